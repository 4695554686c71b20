import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { ageOf, momentOf } from '../../util/time/moment';
import type { Moment } from '../../util/time/moment';
import { ASK_MS } from './peers';

const EVERY_MS = 250;
const GOOD_MS = 3 * ASK_MS;

export interface LoneServerProbeOptions {
  /** Whether the cluster has an active server. */
  anyActive: () => boolean;
  /** Resolves to the URL of a server that is running alone. */
  find: () => Promise<string | undefined>;
  say: (text: string) => void;
  clock: Clock;
}

/** A server that runs alone holds no lease. So while none is active, the others look out for one, and do not take over beside it. */
export class LoneServerProbe {
  readonly stop: Cancel;
  /** The URL of a server that was seen running alone. It stays set when that server stops, since only its journal has what it confirmed. */
  lone: string | undefined;
  private looked: Moment | undefined;
  private looking = false;

  constructor(private readonly options: LoneServerProbeOptions) {
    this.stop = every(options.clock, EVERY_MS, () => void this.look());
  }

  /** Whether the lease may be taken. */
  get clear(): boolean {
    return this.options.anyActive() || (!this.lone && ageOf(this.looked, this.options.clock) < GOOD_MS);
  }

  private async look(): Promise<void> {
    const { anyActive, find, say, clock } = this.options;
    if (anyActive()) return void (this.lone = this.looked = undefined);
    if (this.lone || this.looking || ageOf(this.looked, clock) < ASK_MS) return;
    const began = momentOf(clock);
    this.looking = true;
    [this.lone, this.looked, this.looking] = [await find(), began, false];
    if (this.lone)
      say(
        `The server at ${this.lone} is running alone, so this one will not take over until that one has rejoined. If it has gone for good, restart this one, which will lack all that was done alone.`,
      );
  }
}
