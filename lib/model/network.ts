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

const NO_ROUTES: readonly RouteDef[] = [];

/** A layout's objects by name, and how its legs join. */
export class Network {
  /** Each object's place in the layout's list, which is its id in every table of a compiled site. */
  private readonly indexes = new Map<string, number>();
  private readonly byKind = new Map<KindName, ObjectDef[]>();
  private readonly byInterlocking = new Map<string, ObjectDef[]>();
  /** By node. */
  private readonly leaving: Step[][] = [];
  private readonly switches = new Map<number, { id: string; end: PointsEnd }>();
  private readonly approached = new Map<Step, SignalDef>();
  private readonly from = new Map<string, RouteDef[]>();
  private readonly over = new Map<string, RouteDef[]>();
  /** By index. */
  private surrounding: (Surroundings | undefined)[] | undefined;

  constructor(
    readonly layout: { legs: readonly Leg[]; objects: readonly ObjectDef[] } & Partial<Pick<Layout, 'interlockings'>>,
  ) {
    for (let step = 0; step < layout.legs.length * 2; step++) {
      const node = this.startNode(step);
      this.leaving[node] = this.leaving[node]?.concat(step) ?? [step];
    }
    for (const [index, def] of layout.objects.entries()) {
      this.indexes.set(def.id, index);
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

  indexOf(id: string): number | undefined {
    return this.indexes.get(id);
  }

  find(id: string): ObjectDef | undefined {
    const index = this.indexes.get(id);
    return index === undefined ? undefined : this.layout.objects[index];
  }

  findOf<K extends KindName>(kind: K, id: string): DefOf<K> | undefined {
    const def = this.find(id);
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
    const known = (this.surrounding ??= this.layout.objects.map(() => undefined));
    return (known[must(this.indexOf(def.id), def.id)] ??= this.survey(def));
  }

  private survey(def: TrackDef): Surroundings {
    const beside: string[] = [];
    let isEnd = false;
    for (const leg of def.legs) {
      for (const ways of [this.onward(leg * 2), this.onward(leg * 2 + 1)]) {
        isEnd ||= ways.length === 0;
        for (const { step } of ways) {
          const { track } = this.leg(step);
          if (track !== def.id && !beside.includes(track)) beside.push(track);
        }
      }
    }
    const isPlain = ({ legs }: TrackDef): boolean =>
      legs.every((leg) => this.leg(leg * 2).nodes.every((node) => !this.switches.has(node)));
    // A list that has been pushed to keeps room to spare.
    return {
      beside: beside.slice(),
      plain: isPlain(def) && beside.every((id) => isPlain(this.get('track', id))),
      isEnd,
    };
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
    return this.from.get(signal) ?? NO_ROUTES;
  }

  /** The routes that run over a section or points, or have the section in their overlap. */
  routesOver(id: string): readonly RouteDef[] {
    return this.over.get(id) ?? NO_ROUTES;
  }
}
