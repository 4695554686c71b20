import type { Transport } from './transport';

/** A transport that writes only while it is `permitted`, and leaves nothing behind to arrive later. */
export const fenced = (inner: Transport, permitted: () => boolean): Transport => ({
  open: (listener) => inner.open(listener),
  write: (bytes) => (permitted() ? inner.write(bytes) : inner.reset()),
  reset: (reopenMs) => inner.reset(reopenMs),
  close() {
    inner.reset();
    return inner.close();
  },
});
