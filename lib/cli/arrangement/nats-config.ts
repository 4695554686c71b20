import { HELLO, STREAM } from '../../server/cluster/nats';

export interface NodeSettings {
  name: string;
  folder: string;
  port: number;
  routePort: number;
  /** The ports at which it reaches each node, itself included. */
  routes: number[];
  passwords: { control: string; viewer: string };
}

/** One node's configuration. It tells nobody its own ports, so that they reach it only by wires that can be cut. */
export const natsConfig = ({ name, folder, port, routePort, routes, passwords }: NodeSettings): string => `
server_name: ${name}
listen: 127.0.0.1:${port}
jetstream { store_dir: ${JSON.stringify(folder)} }
cluster {
  name: signaldesk
  listen: 127.0.0.1:${routePort}
  advertise: 127.0.0.1:1
  no_advertise: true
  routes: [${routes.map((each) => `"nats://127.0.0.1:${each}"`).join(', ')}]
}
authorization {
  users: [
    { user: control, password: "${passwords.control}" }
    { user: viewer, password: "${passwords.viewer}", permissions: {
      publish: ["$JS.API.STREAM.MSG.GET.${STREAM}", "${HELLO}.viewer"]
      subscribe: ["_INBOX.>"]
    } }
  ]
}
`;
