/** Something that a program installs once, as it starts, for code that must not import it. */
export interface Registry<T> {
  install(value: T): void;
  /** Throws if nothing is installed, since a thread that went on without its features would silently drop what they store. */
  get(): T;
  /** A value that is worked out from what is installed, when it is first wanted. */
  derive<D>(make: (value: T) => D): () => D;
}

export function registry<T>(what: string): Registry<T> {
  let installed: T | undefined;
  const get = (): T => {
    if (installed === undefined) throw new Error(`${what} must be installed first`);
    return installed;
  };
  return {
    install(value) {
      if (installed !== undefined) throw new Error(`${what} can be installed only once`);
      installed = value;
    },
    get,
    derive<D>(make: (value: T) => D) {
      let made: D | undefined;
      return () => (made ??= make(get()));
    },
  };
}
