/** The legend's samples: small railways in given states, drawn by the diagram's own symbol code. */
import { Network } from '../../lib/model/network';
import { isFixed } from '../../lib/model/objects';
import type { Leg, ObjectDef, SignalType } from '../../lib/model/objects';
import { emptyCentre } from '../../lib/railway/centre';
import type { States } from '../../lib/railway/kinds/kind';
import type { Picture } from '../../lib/railway/picture';
import type { Block, ObjectView } from '../../lib/railway/views';
import { browserFeatures } from '../ui/feature';
import { availableExit, brackets, unavailableExit } from './highlights';
import { equipmentLegend } from './legend-equipment';
import type { Colour } from './palette';
import { signalPose } from './places';
import type { Shape } from './shapes';
import { inPaintOrder, symbolOf, symbolSamples } from './symbols';

type Overrides = { [K in keyof States]?: Partial<States[K]> } & {
  type?: SignalType;
  lost?: boolean;
  on?: keyof States;
  blocks?: Block[];
  pending?: string[];
};

export interface Sample {
  meaning: string;
  shapes: Shape[];
  words?: { text: string; colour: Colour };
}

const resting: Partial<States> = {
  track: { occupied: false, locking: 'none', route: null },
  points: { lie: 'normal', locked: false, keyed: 'centre' },
  signal: { aspect: 'stop', approachLocked: false, lampFailed: false },
  route: { set: false, available: true },
  health: { ok: true },
  axleCounter: {
    sweep: 'normal',
    ure: 'disabled',
    sweepFree: true,
    ureFree: true,
    cleared: true,
    awaitingSweep: false,
    resetAvailable: false,
    resetAccepted: false,
    ureAvailable: false,
  },
};

const common = (id: string) => ({ id, label: id, interlocking: '', indications: [], controls: [] });
const leg = (x1: number, x2: number, y2: number, nodes: [number, number]): Leg => ({
  track: 'track',
  nodes,
  lengthM: 1,
  hidden: false,
  line: [
    { x: x1, y: 0 },
    { x: x2, y: y2 },
  ],
});
const signalAt = (type: SignalType) =>
  ({
    ...common('signal'),
    kind: 'signal',
    type,
    at: { x: 56, y: 0 },
    heading: { x: 1, y: 0 },
    side: 'left',
    shunt: false,
    overlap: [],
  }) satisfies ObjectDef;

export function sample(meaning: string, given: Overrides): Sample {
  const legs = given.points
    ? [leg(0, 26, 0, [0, 1]), leg(26, 72, 0, [1, 2]), leg(26, 52, 26, [1, 3])]
    : [leg(0, isFixed(given) ? 56 : 72, 0, [0, 1])];
  const objects: ObjectDef[] = [
    {
      ...common('track'),
      kind: 'track',
      legs: [...legs.keys()],
      points: [],
      crosses: [],
      speedKmh: 0,
      lengthM: 1,
      siding: false,
    },
  ];
  if (given.points)
    objects.push({
      ...common('points'),
      kind: 'points',
      controls: ['centre'],
      ends: [{ at: { x: 26, y: 0 }, track: 'track', toe: 1, normal: 2, reverse: 4 }],
    });
  if (given.signal) objects.push({ ...signalAt(given.type ?? 'main'), ahead: 0, indications: ['keySwitch'] });
  if (given.axleCounter) objects.push({ ...common('axleCounter'), kind: 'axleCounter', track: 'track' });
  if (given.route) {
    objects.push({ ...signalAt('main'), id: 'entrance', at: { x: 26, y: 0 } });
    objects.push({
      ...common('route'),
      kind: 'route',
      entrance: 'entrance',
      exit: '',
      class: 'main',
      steps: [0],
      tracks: [],
      points: [],
      via: [],
      overlap: [],
      runs: 'down',
    });
  }
  const picture: Picture = {
    network: new Network({ legs, objects }),
    centre: emptyCentre(),
    view(id) {
      const kind = (id === 'entrance' ? 'signal' : id) as keyof States;
      const own = given.on === kind ? given : {};
      const state = given.lost ? null : { ...resting[kind], ...given[kind] };
      return {
        id,
        kind,
        integrity: state ? 'ok' : 'lost',
        state,
        blocks: own.blocks ?? [],
        pending: own.pending ?? [],
      } as ObjectView;
    },
  };
  return { meaning, shapes: inPaintOrder(objects).flatMap((def) => symbolOf(def, picture)) };
}

const block = (vital: boolean): Block[] => [{ reason: '', by: null, at: null, vital }];
export const ringed = (
  meaning: string,
  ring: (at: ReturnType<typeof signalPose>['at']) => Shape | Shape[],
): Sample => ({
  meaning,
  shapes: [sample('', { signal: {} }).shapes, ring(signalPose(signalAt('main')).at)].flat(),
});

const trackLegend = (): Record<string, Sample[]> => ({
  Track: [
    sample('Clear', {}),
    sample('Route set', { track: { locking: 'route' } }),
    sample('Overlap', { track: { locking: 'overlap' } }),
    sample('Occupied', { track: { occupied: true } }),
    sample('Integrity lost: nothing is known', { lost: true, signal: {} }),
    sample('Clear, routes not known', { track: { locking: 'unknown' } }),
    sample('Request in flight', { route: {}, on: 'route', pending: ['route.set'] }),
    sample('Buffer stop', { signal: {}, type: 'buffer' }),
    sample('Edge of the area', { signal: {}, type: 'boundary' }),
  ],
  Points: [
    sample('Normal', { points: {} }),
    sample('Reverse', { points: { lie: 'reverse' } }),
    sample('Not detected (flashes)', { points: { lie: 'undetected' } }),
    sample('Locked', { points: { locked: true } }),
    sample('Keyed normal', { points: { keyed: 'normal' } }),
    sample('Keyed reverse', { points: { lie: 'reverse', keyed: 'reverse' } }),
    sample('Key not known', { points: { locked: true, keyed: 'unknown' } }),
    sample('Invalid indication', { points: { lie: 'invalid' } }),
    sample('Isolated for maintenance', { points: { isolated: true } }),
    sample('Section occupied', { points: {}, track: { occupied: true } }),
  ],
  Signals: [
    sample('At stop', { signal: {} }),
    sample('Green', { signal: { aspect: 'proceed' } }),
    sample('Yellow', { signal: { aspect: 'caution' } }),
    sample('Clear, colour not indicated', { signal: { aspect: 'clear' } }),
    sample('Clear for shunting', { signal: { aspect: 'shunt' } }),
    sample('Automatic signal', { signal: { aspect: 'proceed' }, type: 'automatic' }),
    sample('Shunt signal at stop', { signal: {}, type: 'shunt' }),
    sample('Shunt signal clear', { signal: { aspect: 'shunt' }, type: 'shunt' }),
  ],
  'Signal functions': [
    sample('Emergency replaced', { signal: { replaced: true }, type: 'automatic' }),
    sample('Auto re-clear', { signal: { aspect: 'proceed', reclearing: true } }),
    sample('Fleeting', { signal: { aspect: 'proceed', fleeting: 'route' } }),
    sample('Key switch operated', { signal: { keySwitchOperated: true } }),
  ],
  'Signal marks': [
    sample('Approach locked (flashes)', { signal: { approachLocked: true } }),
    sample('Approach locked, train passing', { signal: { approachLocked: true }, track: { occupied: true } }),
    sample('Lamp failed', { signal: { lampFailed: true } }),
    sample('First filament failed', { signal: { filamentFailed: true } }),
    sample('An indication is not provided', { signal: { lampFailed: null, unknown: ['lampOk'] } }),
    sample('Changing aspect', { signal: { aspect: 'changing' } }),
    sample('Invalid indication', { signal: { aspect: 'invalid' } }),
    ringed('Selected', brackets),
    ringed('Available exit', availableExit),
    ringed('Unavailable exit', unavailableExit),
  ],
  Blocks: [
    sample('Vital, in the interlocking', { on: 'track', blocks: block(true) }),
    sample('Held by Signaldesk', { on: 'track', blocks: block(false) }),
    sample('Not yet confirmed', { on: 'track', blocks: block(false).map((each) => ({ ...each, unconfirmed: true })) }),
    sample('On a signal', { signal: {}, on: 'signal', blocks: block(false) }),
    sample('On points', { points: {}, on: 'points', blocks: block(false) }),
    sample('On a route from this signal', { route: {}, on: 'route', blocks: block(false) }),
  ],
  'Axle counters': [
    sample('Axle counter section', { axleCounter: {} }),
    sample('Reset available', { axleCounter: { resetAvailable: true } }),
    sample('Sweep applied', { axleCounter: { sweep: 'applied' } }),
    sample('Awaiting sweep', { axleCounter: { awaitingSweep: true } }),
    sample('URE enabled', { axleCounter: { ure: 'enabled' } }),
    sample('Undefined', { axleCounter: { sweep: 'undefined' } }),
  ],
});

/** By heading. A feature's samples join those that have the same heading. */
export function wholeLegend(): Record<string, Sample[]> {
  const whole: Record<string, Sample[]> = {};
  const added = browserFeatures().map((feature) => feature.legend?.() ?? {});
  for (const [heading, samples] of [trackLegend(), ...added, equipmentLegend].flatMap((each) => Object.entries(each)))
    whole[heading] = [...(whole[heading] ?? []), ...samples];
  const others = symbolSamples();
  return others.length > 0 ? { ...whole, 'Other objects': others } : whole;
}
