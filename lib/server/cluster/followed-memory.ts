import { loadMemory } from '../../journal/snapshot';
import type { JournalThread } from '../../journal/thread';
import { remember } from '../../railway/journal/memory';
import type { Memory } from '../../railway/journal/memory';
import type { Bundle } from './journal-stream';

/** A standby's memory, kept up with its journal so that a takeover need not restore it. */
export class FollowedMemory {
  private known: { memory: Memory; seq: number } | undefined;

  constructor(private readonly disk: JournalThread) {}

  /** With no stretches, it reads the journal afresh. */
  async take(stretches: readonly Pick<Bundle, 'entries'>[] | undefined): Promise<{ memory: Memory; seq: number }> {
    const { known } = this;
    const entries = stretches?.flatMap((stretch) => stretch.entries);
    if (known && entries?.every(({ entry }, index) => entry.seq === known.seq + 1 + index)) {
      for (const { entry } of entries) remember(known.memory, entry);
      known.seq += entries.length;
      return known;
    }
    this.known = undefined;
    const { memory, seq } = await this.disk.thread.call('saved');
    return (this.known = { memory: loadMemory(memory), seq });
  }

  /** As it stands after the journal's last entry. */
  async atHead(): Promise<{ memory: Memory; seq: number }> {
    const { thread } = this.disk;
    const found = await this.take(this.known && [await thread.call('tail', this.known.seq)]);
    return found.seq === (await thread.call('standing')).head ? found : this.take(undefined);
  }
}
