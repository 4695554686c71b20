import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A TCP relay to a loopback port, which can be cut or made to pass nothing. It notes when each connection came. */
export async function relayTo(port, cleanUp) {
  const sockets = new Set();
  const relay = { state: 'open', connections: [], sent: '' };
  const server = createServer((near) => {
    relay.connections.push(performance.now());
    if (relay.state === 'cut') return void near.destroy();
    const far = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => {
        if (from === near) relay.sent += bytes;
        if (relay.state === 'open') to.write(bytes);
      });
      from.on('error', () => undefined).on('close', () => (sockets.delete(from), to.destroy()));
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  relay.port = server.address().port;
  relay.cut = () => {
    relay.state = 'cut';
    for (const socket of sockets) socket.destroy();
  };
  cleanUp(() => (relay.cut(), server.close()));
  return relay;
}
