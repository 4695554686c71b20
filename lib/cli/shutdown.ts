/** Runs `stop` once, on Ctrl-C or a request to terminate, and then exits. Returns a way to do the same from within. */
export function stopOnSignal(stop: () => Promise<void>): (status: number) => void {
  let stopping = false;
  const shutDown = (status: number): void => {
    if (stopping) return;
    stopping = true;
    void stop().finally(() => process.exit(status));
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => shutDown(0));
  return shutDown;
}
