/** The thread that searches and replays, so that writes never wait behind those. */
import '../../features';
import { answerCalls } from '../../journal/calls';
import { openReadOnly } from '../../journal/database';
import { queriesOf } from '../../journal/queries';
import { giveWay } from './low-priority';

giveWay();
answerCalls((path) => queriesOf(openReadOnly(path)));
