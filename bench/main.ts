import { parseArgs } from 'node:util';
import { field } from './field';
import { journal } from './journal';
import { oneArea, tenfold } from './network';
import { screen, soak } from './screen';
import { storm } from './storm';

const SMALL = { links: 10, changesPerS: 1000, clients: 20, ownAreas: false };
const LARGE = { links: 100, changesPerS: 5000, clients: 200, ownAreas: true };
const parts = {
  small: (bench) => field(bench, SMALL),
  large: (bench) => field(bench, LARGE),
  viewers: (bench) => field(bench, { ...LARGE, clients: 1000 }),
  'one-area': (bench) => oneArea(bench, LARGE),
  tenfold: (bench) => tenfold(bench, LARGE),
  'small-nats': (bench) => field(bench, { ...SMALL, cluster: true }),
  'large-nats': (bench) => field(bench, { ...LARGE, cluster: true }),
  storm: (bench) => storm(bench, SMALL),
  journal,
  screen: (bench) => screen(bench, 1),
  'screen-10': (bench) => screen(bench, 10),
  soak,
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    json: { type: 'boolean' },
    profile: { type: 'string' },
    minutes: { type: 'string', default: '30' },
    seconds: { type: 'string', default: '20' },
  },
});
if (
  positionals.some((name) => !Object.hasOwn(parts, name)) ||
  ![values.seconds, values.minutes].every((each) => Number(each) > 0)
) {
  console.error(
    `Usage: npm run bench -- [--json] [--profile FOLDER] [--seconds N] [--minutes N] [${Object.keys(parts).join(' ')}]`,
  );
  process.exit(2);
}

const figures = [];
for (const part of positionals.length > 0 ? positionals : Object.keys(parts).filter((name) => name !== 'soak')) {
  const actions = [];
  const say = (text) => console[values.json ? 'error' : 'log'](`${part.padEnd(10)} ${text}`);
  const bench = {
    seconds: Number(values.seconds),
    minutes: Number(values.minutes),
    profile: values.profile,
    cleanUp: (action) => actions.unshift(action),
    skip: (why) => (figures.push({ part, skipped: why }), say(`skipped: ${why}`)),
    figure(name, exact, { most, least } = {}) {
      const value = Number(exact.toPrecision(3));
      const met =
        (most ?? least) === undefined ? undefined : exact <= (most ?? Infinity) && exact >= (least ?? -Infinity);
      figures.push({ part, name, value, most, least, met });
      say(
        `${name}: ${value}${met === undefined ? '' : ` (${met ? 'met' : 'MISSED'}: ${most === undefined ? `at least ${least}` : `at most ${most}`})`}`,
      );
    },
  };
  try {
    await parts[part](bench);
  } finally {
    for (const action of actions) await action();
  }
}
if (values.json) console.log(JSON.stringify(figures, null, 2));
process.exit(0);
