import type { ObjectDef } from '../site/model';
import type { Cancel, Clock } from '../time/clock';
import type { AlarmText, Event } from './events';
import { kindOf } from './kinds';
import { linkAlarms } from './link-alarms';
import { keyOf } from './memory';
import { titleOf } from './picture';
import type { Railway } from './railway';

const orphanKey = (id: string): string => `orphan:${id}`;

/** Raises and clears alarms as their conditions come and go. */
export class AlarmWatch {
  private readonly timers = new Map<string, Cancel>();

  constructor(
    private readonly railway: Railway,
    private readonly clock: Clock,
    private readonly record: (event: Event) => void,
  ) {}

  /** `present` is undefined when the condition cannot be seen: the alarm then stays as it is. */
  set(key: string, present: boolean | undefined, text: AlarmText, delayMs = 0): void {
    const active = this.railway.memory.alarms.get(key)?.active === true;
    if (!present) {
      this.timers.get(key)?.();
      this.timers.delete(key);
      if (present === false && active) this.record({ type: 'alarmCleared', key, object: text.object });
    } else if (!active && !this.timers.has(key)) {
      const raise = (): void => {
        this.timers.delete(key);
        this.record({ type: 'alarm', key, ...text });
      };
      if (delayMs === 0) raise();
      else this.timers.set(key, this.clock.after(delayMs, raise));
    }
  }

  examine(def: ObjectDef): void {
    const { railway } = this;
    const bit = railway.bitsOf(def.id);
    const sound = railway.view(def.id)?.integrity === 'ok';
    // When a whole location fails its own alarm says so, and its axle counters do not each add theirs.
    const heard = (): boolean =>
      !railway.silence(def.id) &&
      railway.wiring.guardsOf(def.id).every((guard) => guard.object === def.id || !railway.fails(guard));
    for (const { code, priority, after, when, message, advice, ownHealth } of def.indications.length > 0
      ? kindOf(def).alarms(def)
      : []) {
      const text = {
        object: def.id,
        priority,
        message: `${titleOf(def)}${message.startsWith(':') ? '' : ' '}${message}`,
        advice,
      };
      const present = sound || (ownHealth && heard()) ? when(bit) : undefined;
      this.set(keyOf(def.id, code), present, text, after ? railway.site.timing[after] : 0);
    }
    const strays = railway.strayCopies(def.id);
    const message = `${titleOf(def)}: ${strays.join(', ')} differs from the first copy`;
    const text: AlarmText = {
      object: def.id,
      priority: 'medium',
      message,
      advice: 'The diagram shows the first copy. Call the maintainer.',
    };
    this.set(keyOf(def.id, 'copies'), sound ? strays.length > 0 : undefined, text, railway.site.timing.transitionMs);
  }

  examineLinks(): void {
    for (const { key, present, text, delayMs } of linkAlarms(this.railway)) this.set(key, present, text, delayMs);
  }

  /** After a change of site: clears alarms whose source has gone, and reports protection whose object has. */
  examineLeftovers(): void {
    const { memory, network } = this.railway;
    const sources = new Set(linkAlarms(this.railway).map(({ key }) => key));
    const orphans = new Map(
      [...memory.blocks].filter(([id]) => !network.find(id)).map(([id, block]) => [orphanKey(id), { id, block }]),
    );
    for (const [key, alarm] of [...memory.alarms]) {
      const gone = alarm.object ? !network.find(alarm.object) : !sources.has(key) && !orphans.has(key);
      if (gone) this.set(key, false, alarm);
    }
    for (const [key, { id, block }] of orphans) {
      this.set(key, true, {
        object: null,
        priority: 'high',
        message: `${id} is blocked ("${block.reason}", by ${block.by}) but is no longer in the site`,
        advice: `Block whatever replaced it, then give "${id} unblock".`,
      });
    }
  }

  /** The block on an object that has left the site has been removed. */
  clearOrphan(id: string): void {
    const alarm = this.railway.memory.alarms.get(orphanKey(id));
    if (alarm) this.set(orphanKey(id), false, alarm);
  }

  stop(): void {
    for (const cancel of this.timers.values()) cancel();
    this.timers.clear();
  }
}
