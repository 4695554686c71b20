import { InputError, messageOf } from '../../errors';
import type { Standing } from '../../journal/replica';
import type { JournalThread } from '../../journal/thread';
import { sentence } from '../../railway/picture';
import { pause, systemClock as clock } from '../../time/clock';
import type { Cancel } from '../../time/clock';
import { keepHouse } from '../housekeeping';
import type { House } from '../housekeeping';
import { Follower } from './follower';
import type { FollowerListener } from './follower';
import { Greeter } from './hello';
import type { Connected, Seat } from './seat';

const POLL_MS = 100;
/** An election is not worth reporting. */
const QUIET_MS = 12_000;

/** A spell of following the active server, as a standby or as a viewer server. */
export class Following {
  readonly follower: Follower;
  readonly greeter: Greeter;
  /** Rejects when something is wrong that waiting will not mend. */
  readonly running: Promise<void>;
  /** Whether its last reading reached the end of the stream. */
  caughtUp = false;
  /** Why it has long been unable to read. */
  private failure: string | undefined;
  private warning: string | undefined;
  private refusal: string | undefined;
  private readonly stopHousekeeping: Cancel;
  private stopped = false;

  constructor(
    seat: Seat,
    { nats, bundles, roaming }: Connected,
    { role, instance }: { role: 'standby' | 'viewer'; instance?: string },
    disk: JournalThread,
    { position }: Standing,
    listener: Omit<FollowerListener, 'say'>,
  ) {
    const { own, data, options } = seat;
    this.follower = new Follower(bundles, disk, position, { ...listener, say: (text) => seat.say(text) }, clock);
    const said = () => ({
      ...own,
      instance,
      stuck: this.follower.stuck,
      trouble: (this.failure ?? this.warning)?.slice(0, 300),
    });
    this.greeter = new Greeter(nats, role, this.follower, said, clock, ({ peers, refusal }) => {
      roaming.stay();
      seat.peers = peers;
      this.refusal = refusal;
    });
    const startedMs = clock.monotonicMs();
    const house: House = {
      disk,
      clockSetMs: () => startedMs,
      warn: (full, { message }) => void (this.warning = full ? message : undefined),
    };
    this.stopHousekeeping = keepHouse(house, data.folder, options.retention ?? { warnFreeMb: 0 }, clock);
    this.running = this.run(seat);
    // Whoever started it hears of that when they next look.
    this.running.catch(() => undefined);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.greeter.stop();
    this.stopHousekeeping();
    await this.running.catch(() => undefined);
  }

  private async run(seat: Seat): Promise<void> {
    let readMs = clock.monotonicMs();
    while (!this.stopped) {
      if (this.refusal) throw new InputError(this.refusal);
      try {
        this.caughtUp = await this.follower.step();
        [this.failure, readMs] = [undefined, clock.monotonicMs()];
      } catch (error) {
        if (error instanceof InputError) throw error;
        this.caughtUp = false;
        if (clock.monotonicMs() - readMs > QUIET_MS) {
          this.failure ??= `the journal cannot be followed (${messageOf(error)})`;
          seat.say(sentence(this.failure));
        }
        await pause(clock, POLL_MS);
      }
      if (!this.stopped && this.caughtUp) await pause(clock, POLL_MS);
    }
  }
}
