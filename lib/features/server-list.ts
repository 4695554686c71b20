/** Each feature's server part, one to a line. */
export { alarms } from './alarms/server';
export { areas } from './areas/server';
export { automation } from './automation/server';
export { describer } from './describer/server';
export { override } from './override/server';
export { protection } from './protection/server';
