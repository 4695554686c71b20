import { HELLO, IMPORTED_API, STREAM } from '../../server/cluster/nats';

const GET = `STREAM.MSG.GET.${STREAM}`;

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
accounts {
  CONTROL {
    jetstream: enabled
    users: [{ user: control, password: "${passwords.control}" }]
    exports: [{ service: "$JS.API.${GET}", accounts: [VIEWER] }, { service: "${HELLO}.viewer", accounts: [VIEWER] }]
  }
  VIEWER {
    users: [{ user: viewer, password: "${passwords.viewer}" }]
    imports: [
      { service: { account: CONTROL, subject: "$JS.API.${GET}" }, to: "${IMPORTED_API}.${GET}" }
      { service: { account: CONTROL, subject: "${HELLO}.viewer" } }
    ]
  }
}
`;
