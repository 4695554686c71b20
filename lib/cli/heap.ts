import { setFlagsFromString } from 'node:v8';

/** By default V8 lets garbage grow to three times what is live. Less than this, and collecting it delays indications. */
export const limitGarbage = (): void => setFlagsFromString('--heap-growing-percent=50');
