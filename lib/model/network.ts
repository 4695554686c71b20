import { append, must, unique } from '../util/collections';
import type { Point } from './geometry';
import type { DefOf, KindName, Leg, Lie, ObjectDef, PointsEnd, RouteDef, SignalDef, Step, TrackDef } from './objects';
import type { Layout } from './site';

export const legOf = (step: Step): number => step >> 1;
export const reversed = (step: Step): Step => step ^ 1;

/** A way on from the end of a step, and the lie of any points that it needs. */
export interface Onward {
  step: Step;
  points?: { id: string; lie: Lie };
}

export interface Surroundings {
  /** The sections that adjoin it. */
  beside: readonly string[];
  /** Neither it nor they have points, so a train can always pass between them. */
  plain: boolean;
  /** The line, or the diagram, ends in it. */
  isEnd: boolean;
}

/** A layout's objects by name, and how its legs join. */
export class Network {
  private readonly byId = new Map<string, ObjectDef>();
  private readonly byKind = new Map<KindName, ObjectDef[]>();
  private readonly byInterlocking = new Map<string, ObjectDef[]>();
  /** By node. */
  private readonly leaving: Step[][] = [];
  private readonly switches = new Map<number, { id: string; end: PointsEnd }>();
  private readonly approached = new Map<Step, SignalDef>();
  private readonly from = new Map<string, RouteDef[]>();
  private readonly over = new Map<string, RouteDef[]>();
  private readonly surrounding = new Map<TrackDef, Surroundings>();

  constructor(
    readonly layout: { legs: readonly Leg[]; objects: readonly ObjectDef[] } & Partial<Pick<Layout, 'interlockings'>>,
  ) {
    for (const [index, leg] of layout.legs.entries()) {
      for (const [end, node] of leg.nodes.entries())
        this.leaving[node] = (this.leaving[node] ?? []).concat(index * 2 + end);
    }
    for (const def of layout.objects) {
      this.byId.set(def.id, def);
      append(this.byKind, def.kind, def);
      append(this.byInterlocking, def.interlocking, def);
      if (def.kind === 'signal' && def.approach !== undefined) this.approached.set(def.approach, def);
      if (def.kind === 'points') {
        for (const end of def.ends) this.switches.set(this.startNode(end.toe), { id: def.id, end });
      }
      if (def.kind === 'route') {
        append(this.from, def.entrance, def);
        for (const id of [...def.tracks, ...def.overlap, ...def.points.map((each) => each.id)]) {
          append(this.over, id, def);
        }
      }
    }
  }

  find(id: string): ObjectDef | undefined {
    return this.byId.get(id);
  }

  findOf<K extends KindName>(kind: K, id: string): DefOf<K> | undefined {
    const def = this.byId.get(id);
    return def?.kind === kind ? (def as DefOf<K>) : undefined;
  }

  get<K extends KindName>(kind: K, id: string): DefOf<K> {
    return must(this.findOf(kind, id), `${kind} ${id}`);
  }

  all<K extends KindName>(kind: K): readonly DefOf<K>[] {
    return (this.byKind.get(kind) ?? []) as DefOf<K>[];
  }

  allIn(interlocking: string): readonly ObjectDef[] {
    return this.byInterlocking.get(interlocking) ?? [];
  }

  leg(step: Step): Leg {
    return must(this.layout.legs[legOf(step)], 'leg');
  }

  /** A step's line, in the order of travel. */
  line(step: Step): Point[] {
    return step & 1 ? this.leg(step).line.toReversed() : this.leg(step).line;
  }

  startNode(step: Step): number {
    return this.leg(step).nodes[step & 1 ? 1 : 0];
  }

  /** The signal at the end of a step that applies to a train on it. */
  signalAtEnd(step: Step): SignalDef | undefined {
    return this.approached.get(step);
  }

  onward(step: Step): Onward[] {
    const back = reversed(step);
    const node = this.startNode(back);
    const points = this.switches.get(node);
    if (!points) {
      const others = (this.leaving[node] ?? []).filter((each) => each !== back);
      return others.length === 1 ? others.map((each) => ({ step: each })) : [];
    }
    const { id, end } = points;
    if (back !== end.toe) return [{ step: end.toe, points: { id, lie: back === end.normal ? 'normal' : 'reverse' } }];
    return [
      { step: end.normal, points: { id, lie: 'normal' } },
      { step: end.reverse, points: { id, lie: 'reverse' } },
    ];
  }

  surroundings(def: TrackDef): Surroundings {
    const known = this.surrounding.get(def);
    if (known) return known;
    const ends = def.legs.flatMap((leg) => [this.onward(leg * 2), this.onward(leg * 2 + 1)]);
    const beside = this.tracksOf(ends.flat().map(({ step }) => step))
      .filter((id) => id !== def.id)
      .slice();
    const plain = [def, ...beside.map((id) => this.get('track', id))].every(({ legs }) =>
      legs.every((leg) => this.leg(leg * 2).nodes.every((node) => !this.switches.has(node))),
    );
    const found = { beside, plain, isEnd: ends.some((ways) => ways.length === 0) };
    this.surrounding.set(def, found);
    return found;
  }

  /** The sections that a run of steps passes through, in order. */
  tracksOf(steps: readonly Step[]): string[] {
    return unique(steps.map((step) => this.leg(step).track));
  }

  /** The sections that meet any of these on a diamond. */
  crossedBy(tracks: readonly string[]): string[] {
    // The simulator asks this of every route at every step, and `flatMap` is several times slower.
    const crossed: string[] = [];
    for (const id of tracks) for (const other of this.get('track', id).crosses) crossed.push(other);
    return crossed;
  }

  routesFrom(signal: string): readonly RouteDef[] {
    return this.from.get(signal) ?? [];
  }

  /** The routes that run over a section or points, or have the section in their overlap. */
  routesOver(id: string): readonly RouteDef[] {
    return this.over.get(id) ?? [];
  }
}
