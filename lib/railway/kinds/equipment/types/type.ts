/** How a simple piece of equipment is declared. Its state, alarms, bit names and documentation all follow from this. */
import type { SchemeName } from '../../../../model/links';

/** A function's names in each scheme that has any, as patterns: see `lib/model/pattern.ts`. */
export type Names = Partial<Record<SchemeName, string>>;

export interface Indication {
  /** What a high level says, and a low one. */
  says: readonly [high: string, low: string];
  /** Its level when there is nothing to report. */
  rests: boolean;
  names: Names;
  /** One of the specification's minimum indications. */
  minimum?: true;
  /** No minimum, but the words and the symbol for the equipment at rest speak for it, so its absence must show. */
  principal?: true;
  /** Raised while it is away from rest. */
  alarm?: 'high' | 'medium' | 'low';
  /** It comes and goes in ordinary working, so it does not make the equipment active. */
  quiet?: true;
  /** TS 05260 does not give its sense. */
  assumed?: true;
  /** While it is away from rest, all that the equipment covers has lost integrity. */
  covering?: true;
  /** While it is away from rest, a side of the link is not to be believed: whichever reports it, or the one named. */
  unfit?: 'own' | 'A' | 'B';
}

export interface Control {
  meaning: string;
  names: Names;
  /** `master` is high on whichever side of the link is master. */
  drive: 'pulsed-on' | 'steady' | 'master';
  /** One bit may serve several objects. */
  shared?: true;
  /** The indication that confirms it, without which it cannot be used. */
  confirmedBy?: readonly string[];
}

export type Levels = Readonly<Record<string, boolean | undefined>>;

export interface EquipmentType {
  /** How it is called in the middle of a sentence, before its name. */
  noun: string;
  /** How it is drawn: a symbol of its own, or a plate with these letters. Without one it is on the status page only. */
  symbol?: 'crossing' | 'frame' | 'trainStop' | 'arrows' | 'staff' | { plate: string };
  /** Its state in words while every indication is at rest. */
  atRest: string;
  /** What a signaller should do about its alarms. */
  advice?: string;
  indications: Record<string, Indication>;
  controls?: Record<string, Control>;
  /** Two indications that cannot be high together. */
  exclusive?: readonly (readonly [string, string])[];
  /** Conditions that raise an alarm if they last. A `slow` one is in order for as long as something takes to move. */
  faults?: Record<string, { says: string; slow?: true; when: (levels: Levels) => boolean }>;
  /** Its bits describe the side of the link that reports them, so the two sides need not agree. */
  perSide?: true;
  /** Without `covers` in the layout, it covers its whole interlocking. */
  coversAll?: true;
}

type More = Partial<Omit<Indication, 'says' | 'rests' | 'names'>>;

/** High while all is well. */
export const well = (high: string, low: string, names: Names, more: More = {}): Indication => ({
  says: [high, low],
  rests: true,
  names,
  ...more,
});

/** High while something is the case. */
export const shows = (high: string, low: string, names: Names, more: More = {}): Indication => ({
  says: [high, low],
  rests: false,
  names,
  ...more,
});

/** A health bit that raises an alarm when it falls. */
export const healthy = (what: string, names: Names, more: More = {}): Indication =>
  well(`${what} OK`, `${what} failed`, names, { alarm: 'medium', ...more });

/** An alarm contact whose name does not show its sense. We take it to be energised when all is well, as a safe one is. */
export const contact = (
  high: string,
  low: string,
  alarm: Indication['alarm'],
  names: Names,
  more: More = {},
): Indication => well(high, low, names, { alarm, assumed: true, ...more });

export const pulse = (meaning: string, names: Names, ...confirmedBy: string[]): Control => ({
  meaning,
  names,
  drive: 'pulsed-on',
  confirmedBy,
});

export const minimum = { minimum: true } as const;
