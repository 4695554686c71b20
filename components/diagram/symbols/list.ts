/** Every kind's symbol, one to a line. */
export { axleCounterSymbol as axleCounter } from './axle-counter';
export { equipmentSymbol as equipment } from './equipment';
export { pointsSymbol as points } from './points';
export { routeSymbol as route } from './route';
export { signalSymbol as signal } from './signal';
export { trackSymbol as track } from './track';
export { undrawn as health } from './undrawn';
export { undrawn as mastership } from './undrawn';
