/** The thread that searches and replays, so that writes never wait behind those. */
import { answerCalls } from './calls';
import { openReadOnly } from './database';
import { queriesOf } from './queries';

answerCalls((path) => queriesOf(openReadOnly(path)));
