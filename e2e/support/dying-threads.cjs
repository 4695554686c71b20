// Preloaded into a server. When a file named after one of its threads is put in the folder DYING, that thread takes the
// file away and dies at the worst moment: with a call done, and not yet answered.
const { existsSync, rmSync } = process.getBuiltinModule('node:fs');
const { basename, join } = process.getBuiltinModule('node:path');
const { parentPort } = process.getBuiltinModule('node:worker_threads');

if (parentPort) {
  const answer = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (reply) => {
    const order = join(process.env.DYING, basename(process.argv[1], '.js'));
    if (existsSync(order)) process.exit(rmSync(order));
    answer(reply);
  };
}
