import type { AlarmRaiser } from '../../railway/alarms/raiser';
import type { Railway } from '../../railway/railway';

export const NO_TRAIN = 'no train is detected there';
export const NO_POSITION = 'its position is not being reported';

const advice = new Map([
  [NO_TRAIN, 'Find the train. Cancel this description, and give it to the right berth. Check those ahead of it too.'],
  [NO_POSITION, 'Find out where the train is.'],
]);

export const isStray = (doubt: string | null | undefined): boolean => advice.has(doubt ?? '');

/** An alarm stands for as long as a berth is marked as holding a description without its train. */
export class StrayAlarms {
  /** The key of each berth's alarm. */
  private readonly standing = new Map<string, string>();

  constructor(
    private readonly railway: Railway,
    private readonly alarms: Pick<AlarmRaiser, 'set'>,
  ) {}

  /** Takes over the alarms that were standing when the server last ran. */
  start(): void {
    const { memory } = this.railway;
    for (const id of this.railway.parts.berths.defs.keys()) this.examine(id);
    const wanted = new Set(this.standing.values());
    for (const [key, alarm] of [...memory.alarms])
      if (key.startsWith('stray:') && !wanted.has(key)) this.alarms.set(key, false, alarm);
  }

  examine(id: string): void {
    const { memory, parts } = this.railway;
    const [{ holds, doubt = '' } = {}, def] = [memory.berths.get(id), parts.berths.defs.get(id)];
    const key = def && holds && isStray(doubt) ? `stray:${id}:${holds.description}` : undefined;
    const was = this.standing.get(id);
    if (key === was) return;
    const text = {
      object: def?.signal ?? null,
      priority: 'medium',
      message: `${holds?.description} is in berth ${id}, but ${doubt}`,
      advice: advice.get(doubt) ?? '',
    } as const;
    if (key === undefined) this.standing.delete(id);
    else this.standing.set(id, key);
    if (was !== undefined) this.alarms.set(was, false, text);
    if (key !== undefined) this.alarms.set(key, true, text, 0, ['signaller']);
  }
}
