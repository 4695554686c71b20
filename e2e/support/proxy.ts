import { once } from 'node:events';
import { createServer, request as ask } from 'node:http';
import { connect } from 'node:net';

/**
 * A proxy that publishes each of `servers`, a map from a path to a URL, and takes the path off. It does not send
 * X-Forwarded-Prefix, nor add a missing slash. `strays` are the requests for anything else.
 */
export async function proxyOf(servers, cleanUp) {
  const [strays, sockets] = [[], new Set()];
  function forwarded({ url, method, headers }) {
    const [, prefix, rest] = /^(\/[^/?]*)\/?(.*)/.exec(url);
    if (!servers[prefix]) return void strays.push(url);
    const added = { 'x-forwarded-host': headers.host, 'x-forwarded-proto': 'http', 'x-forwarded-for': '127.0.0.1' };
    const { port } = new URL(servers[prefix]);
    return { host: '127.0.0.1', port, path: `/${rest}`, method, headers: { ...headers, ...added }, agent: false };
  }
  const proxy = createServer((request, reply) => {
    const options = forwarded(request);
    if (!options) return reply.writeHead(404).end();
    const onward = ask(options, (answer) => answer.pipe(reply.writeHead(answer.statusCode, answer.headers)));
    request.pipe(onward.on('error', () => reply.destroy()));
  });
  proxy.on('upgrade', (request, socket) => {
    const options = forwarded(request);
    if (!options) return socket.destroy();
    const onward = connect(options.port, options.host);
    const headers = Object.entries(options.headers).map(([name, value]) => `${name}: ${value}`);
    onward.write([`GET ${options.path} HTTP/1.1`, ...headers, '', ''].join('\r\n'));
    socket.pipe(onward).pipe(socket);
    sockets.add(socket.on('error', () => undefined).on('close', () => onward.destroy()));
    onward.on('error', () => socket.destroy());
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const cutSockets = () => sockets.forEach((socket) => socket.destroy());
  cleanUp(() => (proxy.close(), proxy.closeAllConnections(), cutSockets()));
  return { url: `http://127.0.0.1:${proxy.address().port}`, strays, cutSockets };
}
