/** Two transports with a cable between them, on a manual clock. `lose` may drop or alter what is written to either. */
export function pipeOn(clock) {
  const listeners = [];
  const pipe = {
    lose: () => false,
    written: [],
    end: (index) => ({
      open: (listener) => (listeners[index] = listener).opened(),
      write(bytes) {
        pipe.written.push({ from: index, text: Buffer.from(bytes).toString('latin1') });
        if (!pipe.lose(bytes, index)) clock.after(5, () => listeners[1 - index]?.data(bytes));
      },
      reset: () => undefined,
      close: async () => void (listeners[index] = undefined),
    }),
  };
  return pipe;
}
