/** The times and distances of the interlocking principles. Each gives way to a setting of the object, then of the site. */
import type { RouteDef, SignalDef, TrackDef } from '../../model/objects';
import type { SimulationSettings } from '../../model/simulation';

/** The longest length in metres for each time in seconds. Beyond the last row, the last step is repeated. */
type Table = readonly (readonly [lengthM: number, seconds: number])[];

/** Table 5. */
const APPROACH_LOCKING: Table = [
  [1600, 150],
  [2000, 180],
  [2400, 210],
  [2900, 240],
  [3300, 270],
  [3700, 300],
  [4100, 330],
  [4500, 360],
  [5000, 390],
  [5400, 420],
  [5800, 450],
  [6000, 480],
];

/** Table 6. */
const ROUTE_RELEASE: Table = [
  [200, 45],
  [300, 50],
  [400, 55],
  [500, 60],
  [600, 65],
  [700, 70],
  [800, 75],
  [900, 80],
  [1000, 85],
  [1100, 90],
  [1200, 95],
  [1400, 100],
  [1600, 110],
  [1800, 120],
  [2000, 130],
  [2200, 140],
  [2600, 160],
  [3000, 180],
  [3400, 200],
  [3800, 220],
  [4200, 240],
  [4600, 260],
  [5000, 280],
  [5500, 300],
  [6000, 320],
  [6500, 340],
  [7000, 360],
  [7500, 380],
  [8000, 400],
];

function lookUp(table: Table, lengthM: number): number {
  const row = table.find(([longest]) => Math.round(lengthM) <= longest);
  const [[beforeM, beforeS] = [0, 0], [lastM, lastS] = [1, 0]] = table.slice(-2);
  return row?.[1] ?? lastS + Math.ceil((lengthM - lastM) / (lastM - beforeM)) * (lastS - beforeS);
}

/** Table 7 is 5 s for each 100 m. It swaps the lengths of its last two rows, which we take for a slip. */
export const approachClearingS = (lengthM: number): number =>
  Math.max(0, (Math.ceil(Math.round(lengthM) / 100) - 6) * 5 + 3);

/** What lies in rear of a signal, as its points lie now. */
export interface Approach {
  /** The nearest first. */
  tracks: string[];
  lengthM: number;
  /** The distance to the main signal in rear, if there is one. */
  rearM?: number;
}

const SIGHTING_M = 250;
const WIDE_GAUGE_APPROACH_M = 2000;

export class Times {
  constructor(readonly settings: SimulationSettings) {}

  /** The worst train's braking distance. */
  brakingM(speedKmh: number): number {
    const { brakingMs2, gauge } = this.settings;
    return (speedKmh / 3.6) ** 2 / (2 * (brakingMs2 ?? (gauge === 'narrow' ? 0.3 : 0.2)));
  }

  approachLockS(signal: SignalDef, route: RouteDef, berth: TrackDef | undefined, { lengthM, rearM }: Approach): number {
    const { approachLockS, shuntApproachLockS, gauge } = this.settings;
    const given = signal.approachLockS ?? (route.class === 'shunt' ? shuntApproachLockS : undefined);
    if (given !== undefined || signal.type === 'shunt') return given ?? 30;
    if (approachLockS !== undefined) return approachLockS;
    if (rearM === undefined) return lengthM < 400 ? 60 : 120;
    const approachM = signal.whenOperated ? rearM + SIGHTING_M : lengthM;
    return lookUp(
      APPROACH_LOCKING,
      Math.max(approachM, (berth?.gauge ?? gauge) === 'narrow' ? 0 : WIDE_GAUGE_APPROACH_M),
    );
  }

  routeReleaseS(track: TrackDef): number {
    return track.routeReleaseS ?? this.settings.routeReleaseS ?? lookUp(ROUTE_RELEASE, track.lengthM);
  }

  approachClearS(signal: SignalDef, berth: TrackDef): number {
    return signal.approachClearS ?? this.settings.approachClearS ?? approachClearingS(berth.lengthM);
  }
}
