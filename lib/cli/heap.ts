import { setFlagsFromString } from 'node:v8';

export function limitGarbage(): void {
  // By default V8 lets garbage grow to three times what is live. With much less than this, collecting it delays indications.
  setFlagsFromString('--heap-growing-percent=50');
  // Otherwise a helper whose results lasted while the site was read goes on putting them straight into the old heap.
  setFlagsFromString('--no-allocation-site-pretenuring');
}
