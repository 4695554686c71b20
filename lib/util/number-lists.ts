/** A list of whole numbers for each of many owners, which are numbered from 0. It takes a tenth of the memory of arrays. */
export class NumberLists {
  private readonly starts: Int32Array;
  private readonly values: Int32Array;

  /** `fill` is called twice, and must add the same both times. */
  constructor(owners: number, fill: (add: (owner: number, value: number) => void) => void) {
    const starts = (this.starts = new Int32Array(owners + 2));
    fill((owner) => void (starts[owner + 2] = (starts[owner + 2] ?? 0) + 1));
    for (let at = 2; at < starts.length; at++) starts[at] = (starts[at] ?? 0) + (starts[at - 1] ?? 0);
    const values = (this.values = new Int32Array(starts[owners + 1] ?? 0));
    fill((owner, value) => {
      const at = starts[owner + 1] ?? 0;
      values[at] = value;
      starts[owner + 1] = at + 1;
    });
  }

  of(owner: number): number[] {
    const first = this.starts[owner] ?? 0;
    const end = this.starts[owner + 1] ?? 0;
    const list = new Array<number>(end - first);
    for (let at = first; at < end; at++) list[at - first] = this.values[at] ?? 0;
    return list;
  }

  at(owner: number, place: number): number {
    return this.values[(this.starts[owner] ?? 0) + place] ?? 0;
  }
}
