/** The thread that waits on the disk, so that polls and pulses never do. */
import '../../features';
import { existsSync } from 'node:fs';
import { answerCalls } from '../../journal/calls';
import { JournalStore } from '../../journal/store';

answerCalls<Pick<JournalStore, keyof JournalStore>>((path) => {
  // A thread that is started again must not begin a new journal in place of one that has gone.
  if (!existsSync(path)) throw new Error(`${path} has gone`);
  return new JournalStore(path);
});
