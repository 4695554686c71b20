/** The baseline: it polls, compares and broadcasts, with no logic and no log. Its arguments are the slaves' ports. */
import { connect } from 'node:net';
import { WebSocketServer } from 'ws';

const REQUEST = Buffer.from([0, 1, 0, 0, 0, 6, 1, 4, 0, 0, 0, 63]);
const POLL_MS = 100;

const ports = process.argv.slice(2).map(Number);
const watchers = ports.map(() => []);
const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
);
server.on('connection', (socket, { url }) => {
  const [, own] = /areas=L(\d+)/.exec(url) ?? [];
  for (const list of own ? [watchers[own]] : watchers) list.push(socket);
  socket.send('{}');
});

for (const [link, port] of ports.entries()) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }, () => socket.write(REQUEST));
  let before;
  socket.on('data', (answer) => {
    const changes = [];
    for (let at = 9; before && at < answer.length; at++)
      for (let bit = 0; answer[at] !== before[at] && bit < 8; bit++)
        if (((answer[at] ^ before[at]) >> bit) & 1) changes.push([((at - 9) ^ 1) * 8 + bit, (answer[at] >> bit) & 1]);
    before = answer;
    const text = changes.length > 0 && JSON.stringify({ link, changes });
    for (const client of text ? watchers[link] : []) client.send(text);
    setTimeout(() => socket.write(REQUEST), POLL_MS);
  });
}
