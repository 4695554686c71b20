import { expect, test } from 'vitest';
import { NodeList } from './node-list';

const node = (number, state) => ({
  address: `host${number}:4222`,
  name: state === 'never' ? undefined : `n${number}`,
  reached: state === 'up',
});

test.each([
  [['up', 'up', 'up'], { n3: false }, 'n1 ready, n2 ready, n3 behind'],
  [['up', 'lost', 'lost'], { n1: true, n2: true, n3: true }, 'n1 ready, n2 unreached, n3 unreached'],
  [['up', 'up', 'never'], {}, 'host3:4222 unreached, n1 ready, n2 ready'],
  [['up', 'up', 'never'], { n1: true, n2: true, n3: false }, 'n1 ready, n2 ready, n3 unreached'],
  [['up'], { n1: true, n2: true, n3: false }, 'n1 ready, n2 ready, n3 behind'],
])('nodes that are %j, of which NATS says %j, are listed as %s', (states, keepingUp, listed) => {
  const list = new NodeList(undefined, { nodes: states.map((state, at) => node(at + 1, state)) });
  list.keepingUp = new Map(Object.entries(keepingUp));
  expect(
    list
      .views()
      .map(({ name, status }) => `${name} ${status}`)
      .join(', '),
  ).toBe(listed);
});
