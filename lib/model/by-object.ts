import type { Network } from './network';

/** A value for each of a layout's objects. Unlike one more map of 50,000 names, it costs no further wait for memory. */
export class ByObject<T> {
  private readonly values: (T | undefined)[];

  constructor(private readonly network: Pick<Network, 'layout' | 'indexOf'>) {
    this.values = network.layout.objects.map(() => undefined);
  }

  get(id: string): T | undefined {
    const index = this.network.indexOf(id);
    return index === undefined ? undefined : this.values[index];
  }

  set(id: string, value: T | undefined): void {
    const index = this.network.indexOf(id);
    if (index !== undefined) this.values[index] = value;
  }
}
