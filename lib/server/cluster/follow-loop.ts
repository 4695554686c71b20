import { InputError, messageOf } from '../../util/errors';
import type { SetAsideFile, ReplicaStatus } from '../../journal/replica';
import type { JournalThread } from '../../journal/thread';
import { sentence } from '../../railway/picture';
import { every, pause, systemClock as clock } from '../../util/time/clock';
import type { Cancel } from '../../util/time/clock';
import { startHousekeeping } from '../storage/housekeeping';
import type { HousekeepingHost } from '../storage/housekeeping';
import { receiveDirect } from './direct';
import { StreamFollower } from './stream-follower';
import type { FollowerListener } from './stream-follower';
import { HelloSender, MAX_ASIDE } from './hello';
import type { Connected, ClusterNode } from './cluster-node';

const POLL_MS = 100;
/** A failure to read is reported only after this long, so that an ordinary NATS election is not. */
const QUIET_MS = 12_000;

/** A follower that finds nothing new for this long, though the active server has more, is reading from a node that is cut off. */
const STALE_MS = 1000;

const NONE_ACTIVE =
  ', and no server is heard to be active. If NATS is lost, see "When the whole cluster is lost" in the manual.';

/** Follows the active server, for as long as this one is a standby or a viewer server. */
export class FollowLoop {
  readonly follower: StreamFollower;
  readonly hellos: HelloSender;
  /** Rejects when something is wrong that waiting will not mend. */
  readonly running: Promise<void>;
  /** Whether its last reading reached the end of the stream. */
  caughtUp = false;
  /** Why it has long been unable to read. */
  private failure: string | undefined;
  private warning: string | undefined;
  private refusal: string | undefined;
  private failing = false;
  private readonly cancels: Cancel[];
  private stopped = false;

  constructor(
    node: ClusterNode,
    { nodes, stream, nodeSwitcher }: Connected,
    { role, instance }: { role: 'standby' | 'viewer'; instance?: string },
    disk: JournalThread,
    { position }: ReplicaStatus,
    listener: Omit<FollowerListener, 'setAside'>,
  ) {
    const { own, data, options } = node;
    const setAside = ({ file, blocks }: SetAsideFile): void => {
      const among =
        blocks.length > 0
          ? `They block ${[...new Set(blocks.map(({ object }) => object))].join(', ')}`
          : 'They apply no block';
      node.say(`Entries that may not be in the cluster's journal are set aside in ${file}. ${among}`);
      if (role === 'standby') node.unreportedBlocks.push(...blocks);
    };
    const accountsStored = (): Promise<boolean> => data.accounts.stored();
    this.follower = new StreamFollower(stream, disk, position, { ...listener, setAside, accountsStored }, clock);
    const said = () => ({
      ...own,
      instance,
      everyNode: nodes.everyNode,
      stuck: this.follower.stuck,
      setAside: node.unreportedBlocks.slice(0, MAX_ASIDE),
      trouble: (this.failure ?? this.warning)?.slice(0, 300),
    });
    this.hellos = new HelloSender(nodes, role, this.follower, said, clock, ({ peers, refusal }, told) => {
      if (!refusal) node.unreportedBlocks = node.unreportedBlocks.filter((block) => !told.setAside?.includes(block));
      node.lastActiveMs = clock.monotonicMs();
      node.peers = peers;
      this.refusal = refusal;
    });
    const startedMs = clock.monotonicMs();
    const house: HousekeepingHost = {
      disk,
      clockSetMs: () => startedMs,
      warn: (full, { message }) => void (this.warning = full ? message : undefined),
    };
    this.cancels = [
      startHousekeeping(house, data.folder, options.retention ?? { warnFreeMb: 0 }, clock),
      every(clock, POLL_MS, () => void (this.reading && nodeSwitcher.gotThrough())),
      ...(instance ? [receiveDirect(nodes, instance, disk)] : []),
    ];
    this.running = this.run(node);
    // The owner awaits `running` later, so a rejection before then is not an unhandled one.
    this.running.catch(() => undefined);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.hellos.stop();
    for (const cancel of this.cancels) cancel();
    await this.running.catch(() => undefined);
  }

  /** Whether its NATS node is giving it the stream. */
  private get reading(): boolean {
    const { hellos } = this;
    return !this.failing && !(this.caughtUp && hellos.active(STALE_MS) && hellos.lagMs > STALE_MS);
  }

  private async run(node: ClusterNode): Promise<void> {
    let readMs = clock.monotonicMs();
    while (!this.stopped) {
      if (this.refusal) throw new InputError(this.refusal);
      try {
        this.caughtUp = await this.follower.step();
        [this.failing, this.failure, readMs] = [false, undefined, clock.monotonicMs()];
      } catch (error) {
        if (error instanceof InputError) throw error;
        [this.failing, this.caughtUp] = [true, false];
        if (clock.monotonicMs() - readMs > QUIET_MS) {
          this.failure ??= `the journal cannot be followed (${messageOf(error)})`;
          node.say(sentence(this.failure) + (this.hellos.active(QUIET_MS) ? '' : NONE_ACTIVE));
        }
        await pause(clock, POLL_MS);
      }
      if (!this.stopped && this.caughtUp) await pause(clock, POLL_MS);
    }
  }
}
