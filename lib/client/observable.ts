/** Something that React, or anything else, can watch. `version` changes whenever it does. */
export class Observable<Change = void> {
  version = 0;
  private readonly listeners = new Set<(change: Change) => void>();

  readonly subscribe = (listener: (change: Change) => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  notify(change: Change): void {
    this.version++;
    for (const listener of [...this.listeners]) listener(change);
  }
}
