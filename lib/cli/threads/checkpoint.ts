/** The thread that packs a large site's checkpoint for the cluster's stream. */
import { answerCalls } from '../../journal/calls';
import { packRest } from '../../server/cluster/checkpoint-packing';
import { giveWay } from './low-priority';

giveWay();
answerCalls(() => ({ packRest }));
