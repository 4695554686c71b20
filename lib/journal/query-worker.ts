/** The thread that searches and replays, so that writes never wait behind those. */
import { workerData } from 'node:worker_threads';
import Database from 'better-sqlite3';
import { answerCalls } from './calls';
import { queriesOf } from './queries';

answerCalls(queriesOf(new Database(workerData as string, { readonly: true })));
