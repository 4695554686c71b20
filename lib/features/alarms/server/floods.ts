/** Many like alarms in one interlocking have one cause, such as a failing supply. They are gathered beneath one alarm that names it. */
import type { ObjectDef } from '../../../model/objects';
import { floodKey, isFlood, isInferred } from '../../../railway/alarms/order';
import type { AlarmText, Event } from '../../../railway/journal/events';
import type { Railway } from '../../../railway/railway';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { Alarm } from '../../../wire/alarms';

/** A flood starts when this many objects are alarmed within the window, and gathers until fewer than `EBB` are. */
const FLOOD = 10;
const EBB = 3;
const WINDOW_MS = 30_000;
const REVIEW_MS = 1000;
const TRACKS = 'tracks';

interface Family {
  name: string;
  /** As `kind/code`. Only faults of equipment: what may endanger a train, such as a signal passed at danger, is never gathered. */
  alarms: string[];
  message(place: string): string;
  advice: string;
}

const families: Family[] = [
  {
    name: TRACKS,
    alarms: ['track/occupied-sequence', 'track/cleared-sequence', 'track/flickering'],
    message: (place) => `Many tracks at ${place} are changing out of sequence`,
    advice: 'Their supply is probably failing. Rely on no track there, and call the maintainer.',
  },
  {
    name: 'points',
    alarms: ['points/undetected', 'points/invalid'],
    message: (place) => `Many points at ${place} have lost detection`,
    advice: 'Their supply has probably failed. Call the maintainer.',
  },
  {
    name: 'signals',
    alarms: ['signal/invalid', 'signal/lamp'],
    message: (place) => `Many signals at ${place} have failed`,
    advice: 'Their supply has probably failed, and they may be dark. Warn the drivers, and call the maintainer.',
  },
  {
    name: 'counters',
    alarms: ['axleCounter/reset', 'track/comms'],
    message: (place) => `Many axle counters at ${place} have failed`,
    advice: 'Their evaluator or its supply has probably failed. Call the maintainer.',
  },
];
const familyOf = new Map(families.flatMap((family) => family.alarms.map((alarm) => [alarm, family])));

interface Flood {
  /** When each object was last alarmed, oldest first. */
  recent: Map<string, { ms: number; keys: string[] }>;
  /** When each alarm that is only inferred from its tracks was last raised. */
  inferred: Map<string, number>;
  gathering: boolean;
  /** The keys of the alarms that were put beneath it. Some may have gone since. */
  members: Set<string>;
}

export interface FloodParts {
  railway: Railway;
  clock: Clock;
  record: (event: Event) => void;
  /** Raises by itself an alarm that its flood no longer accounts for. */
  release: (key: string, alarm: Alarm) => void;
}

export class Floods {
  private readonly floods = new Map<string, Flood>();
  private cancelReview: Cancel | undefined;

  constructor(private readonly parts: FloodParts) {}

  /** Takes up the floods that the journal had. They gather nothing until they are seen again. */
  resume(): void {
    for (const [key, { under }] of this.parts.railway.memory.alarms) {
      if (isFlood(key)) this.floodAt(key);
      if (isFlood(under)) this.floodAt(under).members.add(key);
    }
  }

  /** Notes that an alarm is coming, or has come again. Returns the key and the words of the flood that accounts for it, if one does. */
  note(key: string, def: ObjectDef | undefined): { key: string; message: string } | undefined {
    const family = def && key.startsWith(`${def.id}/`) && familyOf.get(def.kind + key.slice(def.id.length));
    if (!family) return undefined;
    const { railway, clock } = this.parts;
    const own = floodKey(def.interlocking, family.name);
    const flood = this.floodAt(own);
    const keys = flood.recent.get(def.id)?.keys ?? [];
    flood.recent.delete(def.id);
    flood.recent.set(def.id, { ms: clock.monotonicMs(), keys: keys.includes(key) ? keys : [...keys, key] });
    this.age(flood);
    if (!flood.gathering && flood.recent.size >= FLOOD) {
      const place = railway.site.interlockings.find(({ id }) => id === def.interlocking)?.name ?? def.interlocking;
      this.begin(own, flood, { object: null, priority: 'high', message: family.message(place), advice: family.advice });
    }
    const alarm = railway.memory.alarms.get(own);
    // As with a supply, one whose own alarm is silenced hides nothing.
    if (!flood.gathering || !alarm || alarm.shelf) return undefined;
    flood.members.add(key);
    return { key: own, message: alarm.message };
  }

  /** Notes that an alarm is coming. Returns the key of the flood that puts it in doubt, if one does. */
  doubt(key: string, def: ObjectDef | undefined): string | undefined {
    if (!def || !isInferred(key)) return undefined;
    const own = floodKey(def.interlocking, TRACKS);
    const flood = this.floodAt(own);
    flood.inferred.set(key, this.parts.clock.monotonicMs());
    return flood.gathering ? own : undefined;
  }

  /** The keys of the alarms that are beneath a flood's. */
  gathered(key: string): string[] {
    const { alarms } = this.parts.railway.memory;
    return [...(this.floods.get(key)?.members ?? [])].filter((each) => alarms.get(each)?.under === key);
  }

  stop(): void {
    this.cancelReview?.();
  }

  private floodAt(key: string): Flood {
    const flood = this.floods.get(key) ?? {
      recent: new Map(),
      inferred: new Map(),
      gathering: false,
      members: new Set(),
    };
    this.floods.set(key, flood);
    this.cancelReview ??= this.parts.clock.after(REVIEW_MS, () => this.review());
    return flood;
  }

  private age(flood: Flood): void {
    const oldestMs = this.parts.clock.monotonicMs() - WINDOW_MS;
    for (const [id, { ms }] of flood.recent) {
      if (ms > oldestMs) break;
      flood.recent.delete(id);
    }
    flood.gathering &&= flood.recent.size >= EBB;
  }

  /** It is raised afresh even if it still stands from an earlier burst, so that it sounds again. */
  private begin(key: string, flood: Flood, text: AlarmText): void {
    const { railway, record } = this.parts;
    const { alarms } = railway.memory;
    const gathers = [...flood.recent.values()]
      .flatMap(({ keys }) => keys)
      .filter((each) => alarms.has(each) && !alarms.get(each)?.shelf && !alarms.get(each)?.suppressed);
    flood.gathering = true;
    for (const each of gathers) flood.members.add(each);
    const shelved = alarms.get(key)?.shelf && true;
    const doubted = [...flood.inferred.keys()].filter((each) => alarms.has(each) && !alarms.get(each)?.suppressed);
    const roles: Alarm['roles'] = ['signaller', 'maintainer'];
    record({ type: 'alarm', key, ...text, roles, gathers: [...gathers, ...doubted], shelved });
  }

  private review(): void {
    this.cancelReview = undefined;
    for (const [key, flood] of [...this.floods]) {
      this.age(flood);
      const oldestMs = this.parts.clock.monotonicMs() - WINDOW_MS;
      for (const [each, ms] of flood.inferred) if (ms <= oldestMs) flood.inferred.delete(each);
      const alarm = this.parts.railway.memory.alarms.get(key);
      if (!flood.gathering || alarm?.shelf) this.ebb(key, flood, alarm);
      if (flood.recent.size + flood.inferred.size === 0 && !this.parts.railway.memory.alarms.has(key))
        this.floods.delete(key);
      else this.floodAt(key);
    }
  }

  /** A flood stands while so many of its faults do that raising them would be another. Warnings for the maintainer stay beneath it. */
  private ebb(key: string, flood: Flood, own: Alarm | undefined): void {
    const { railway, record, release } = this.parts;
    const standing: [string, Alarm][] = [];
    for (const each of flood.members) {
      const alarm = railway.memory.alarms.get(each);
      if (alarm?.under !== key || (alarm.priority === 'low' && alarm.acknowledged)) flood.members.delete(each);
      else if (alarm.active && alarm.priority !== 'low') standing.push([each, alarm]);
      if (standing.length >= FLOOD && own?.active && !own.shelf) return;
    }
    if (!flood.gathering && standing.length < FLOOD && own?.active) record({ type: 'alarmCleared', key, object: null });
    for (const [each, alarm] of standing) release(each, alarm);
  }
}
