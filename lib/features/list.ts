/** Each feature's pure logic, one to a line. */
export { alarms } from './alarms';
export { areas } from './areas';
export { automation } from './automation';
export { describer } from './describer';
export { override } from './override';
export { protection } from './protection';
