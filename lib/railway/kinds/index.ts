/** Every kind of object, one to a line. */
export { axleCounter } from './axle-counter';
export { equipment } from './equipment';
export { health } from './health';
export { mastership } from './mastership';
export { points } from './points';
export { route } from './route';
export { signal } from './signal';
export { track } from './track';
