import { mergeLevels } from '../link';
import type { LinkListener } from '../link';
import type { SideChange, Side, StationState } from './side';

export type MergedListener = Pick<LinkListener, 'indications' | 'stationUp' | 'stationFailed'>;

/** Makes one stream of indications from a link's sides. A change of side passes on only what differs. */
export class Merger {
  source: Side | undefined;
  /** News has been kept back, so the source's whole image must be looked at again. */
  private behind = false;
  private readonly shown = new Map<number, { status: StationState['status']; image: Map<number, boolean> }>();

  constructor(
    private readonly stations: readonly number[],
    private readonly listener: MergedListener,
  ) {}

  review(
    sides: readonly Side[],
    { side: source, hold }: { side: Side; hold: boolean },
    news: SideChange | undefined,
  ): void {
    const switched = this.behind || (this.source !== undefined && source !== this.source);
    this.behind = hold;
    if (hold) return;
    this.source = source;
    // What has failed goes first, so that nothing that it covers is shown, even for one message.
    const failing = new Set(source.failedChecks().flatMap(({ stations }) => stations));
    const rank = (station: number): number =>
      Number(source.stateOf(station).status === 'up') * 2 - Number(failing.has(station));
    for (const station of switched ? this.stations.toSorted((a, b) => rank(a) - rank(b)) : this.stations) {
      const own = news?.side === source && news.station === station ? news : undefined;
      if (source.stateOf(station).status === 'up') this.show(station, source, own, switched);
      else this.hide(station, sides);
    }
    // A recall that was asked of the other side may never be answered now.
    if (switched) for (const station of this.stations) source.link.recall(station);
  }

  private show(station: number, source: Side, news: SideChange | undefined, switched: boolean): void {
    const before = this.shown.get(station);
    const recovered = before?.status !== 'up';
    const image = before && !recovered ? before.image : new Map<number, boolean>();
    const levels = recovered || switched ? source.image(station) : news?.changed;
    if (!levels) return;
    this.shown.set(station, { status: 'up', image });
    const changed = mergeLevels(image, levels);
    const recall = recovered || (!switched && news?.recall === true);
    if (changed.size > 0 || recall) this.listener.indications(station, changed, recall);
    if (recovered) this.listener.stationUp(station);
  }

  private hide(station: number, sides: readonly Side[]): void {
    const before = this.shown.get(station)?.status ?? 'starting';
    const states = sides
      .map((side) => ({ id: side.id, ...side.stateOf(station) }))
      .sort((a, b) => a.id.localeCompare(b.id));
    if (before === 'failed' || (before === 'starting' && states.some(({ status }) => status === 'starting'))) return;
    const reasons = states.flatMap((state) => (state.status === 'failed' ? state : []));
    const alike = reasons.length === sides.length && reasons.every(({ reason }) => reason === reasons[0]?.reason);
    this.shown.set(station, { status: 'failed', image: new Map() });
    this.listener.stationFailed(
      station,
      (alike ? reasons[0]?.reason : reasons.map(({ id, reason }) => `side ${id}: ${reason}`).join('; ')) ||
        'not heard yet',
    );
  }
}
