/** The thread that waits on the disk, so that polls and pulses never do. */
import { workerData } from 'node:worker_threads';
import { answerCalls } from './calls';
import { JournalStore } from './store';

answerCalls<Pick<JournalStore, keyof JournalStore>>(new JournalStore(workerData as string));
