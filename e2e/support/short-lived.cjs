// Tests load this into the Node processes that they start. Those live for seconds, so optimising their code early costs more than it saves.
const { setFlagsFromString } = process.getBuiltinModule('node:v8');

if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  setFlagsFromString('--interrupt-budget=1500000');
  setFlagsFromString('--semi-space-growth-factor=16');
}
