/** Reads and checks the options of `serve` for a cluster. */
import { InputError, naming } from '../util/errors';
import { isLoopback } from '../field/transports/transport';
import { readArmoured } from '../util/files';
import { hello, nameFromUrl, SERVER_NAME } from '../server/cluster/hello';
import { checkedCreds } from '../server/cluster/nats';
import type { ClusterSettings } from '../server/cluster/cluster-node';

export interface ClusterOptions {
  cluster?: string;
  name?: string;
  url?: string;
  viewer?: boolean;
  rejoin?: boolean;
}

function nodeOf(given: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (!url?.hostname || !['nats:', 'tls:'].includes(url.protocol))
    throw new InputError(
      '--cluster takes NATS addresses, like nats://127.0.0.1:4222,nats://127.0.0.1:4223 or tls://HOST:4222',
    );
  return url;
}

export async function clusterOf(
  {
    cluster = '',
    name,
    url,
    viewer = false,
    rejoin = false,
    host,
    behindProxy,
  }: ClusterOptions & { host: string; behindProxy?: boolean },
  env: NodeJS.ProcessEnv,
  warn: (text: string) => void,
): Promise<ClusterSettings> {
  const nodes = cluster.split(',').map((each) => nodeOf(each.trim()));
  if (name !== undefined && !SERVER_NAME.test(name))
    throw new InputError('--name has up to 64 letters, digits and . _ : -');
  const address = url !== undefined && URL.canParse(url) ? new URL(url) : undefined;
  const published = address?.href.replace(/\/$/, '');
  if (url !== undefined && !hello.shape.url.safeParse(published).success)
    throw new InputError(
      '--url is where browsers reach this server, with no query, like https://desk-a.example.org:8400 or https://example.org/desk-a',
    );
  if (name === undefined && published !== undefined && !SERVER_NAME.test(nameFromUrl(published)))
    throw new InputError('--url is too long to name this server. Give --name');
  if (address?.protocol === 'http:' && !isLoopback(address.hostname))
    throw new InputError('--url is an https URL, or an http one on loopback');
  if (url === undefined && (behindProxy || !isLoopback(host)))
    throw new InputError('Say where browsers reach this server, with --url');
  const tls = nodes.some(({ protocol }) => protocol === 'tls:');
  if (!tls && nodes.some(({ hostname }) => !isLoopback(hostname)))
    warn(
      'The journal and the password hashes go to NATS unencrypted, unless NATS itself insists on TLS. Use tls:// in --cluster.',
    );
  const { username = '', password = '' } = nodes.find((node) => node.username) ?? {};
  const file = env.SIGNALDESK_NATS_CREDS;
  return {
    nats: {
      servers: nodes.map((node) => node.host),
      tls,
      user: decodeURIComponent(username) || env.SIGNALDESK_NATS_USER,
      pass: decodeURIComponent(password) || env.SIGNALDESK_NATS_PASSWORD,
      creds: file ? await naming(`Cannot read ${file}`, () => checkedCreds(readArmoured(file))) : undefined,
    },
    name,
    url: published,
    viewer,
    rejoin,
  };
}
