import { seeded } from '../../simulator/random';
import { Judge } from './judge';
import { AwkwardLine, LINE_FAULTS } from './line';
import { POINTS, RESET, ROUTE, STEADY, TinyRailway, TRACKS } from './railway';

const SERVER_FAULTS = ['kill', 'restore', 'full disk'];
export const FAULTS = [...LINE_FAULTS, ...SERVER_FAULTS];
/** These lose nothing and hold nothing up for long, so a reset pulse must keep its length through them. */
const HARMLESS = ['echo', 'slow', 'pieces', 'full disk'];
const STEP_MS = 50;
/** Longer than the period at which controls are sent again to a station that would not tell of a restart. */
const RECOVERY_MS = 45_000;

/** Each command, with the one move that it allows. */
const COMMANDS = [
  ...Object.keys(POINTS).flatMap((id) => Object.keys(STEADY[id]).map((to) => [`points.${to}`, id, `${id} ${to}`])),
  ['sweep.apply', 'WT-AC', 'sweep applied'],
  ['sweep.remove', 'WT-AC', 'sweep normal'],
  ['ure.enable', 'WT-AC', 'ure enabled'],
  ['ure.remove', 'WT-AC', 'ure disabled'],
  ['reset.prepare', 'WT-AC', RESET],
  ['reset.prepare', 'WT-AC', RESET],
  ['route.set', ROUTE, `${ROUTE}RSR`],
  ['route.cancel', ROUTE, `${ROUTE}UNR`],
  ...['MT', 'LT'].flatMap((id) => [
    ['block.apply', id, `${id} on`],
    ['block.remove', id, `${id} off`],
  ]),
];

/** A bad day on one link: trains move and a signaller works, while one fault follows another. All of it comes from the seed. */
export class BadDay {
  story = [];
  confirmed = 0;

  constructor(link, seed, clock, limits) {
    this.clock = clock;
    this.random = seeded(seed);
    this.judge = new Judge(clock, limits);
    this.railway = this.judge.railway = new TinyRailway(clock, this.judge);
    this.line = new AwkwardLine(link.device(this.railway), clock, seeded(seed + 1), link.terminalServer);
    this.judge.changed();
  }

  pick(list) {
    return list[Math.floor(this.random() * list.length)];
  }

  tell(what) {
    this.story.push(`${Math.round(this.clock.monotonicMs())} ms: ${what}`);
  }

  /** Goes through the faults, one or two at a time, and stops at the first breach. */
  async run(server, faults) {
    this.server = server;
    await server.start();
    await this.recover();
    await server.backUp();
    for (const together of faults) {
      await this.suffer(together);
      if (this.judge.breaches.length > 0) return;
      if (this.random() < 0.2) await server.backUp();
    }
  }

  async suffer(faults) {
    const { server, line, judge } = this;
    await this.work(500 + this.random() * 2000);
    this.tell(`${faults.join(' and ')} begins`);
    const harmful = faults.some((fault) => !HARMLESS.includes(fault));
    if (harmful) judge.soundSinceMs = Infinity;
    for (const fault of faults.filter((each) => LINE_FAULTS.includes(each))) line.begin(fault);
    if (faults.includes('full disk')) await server.starve(true);
    const down = faults.includes('kill') || faults.includes('restore');
    if (down) {
      judge.explain(await server.alarms());
      await server.kill();
    }
    // Whatever goes stale must be seen to be wrong.
    await this.pass(this.random() * 300);
    this.railway.flip(this.pick(TRACKS));
    if (faults.includes('restore')) await server.restore();
    if (down) await server.start();
    await this.work(1000 + this.random() * 5000);
    for (const fault of faults) line.end(fault);
    if (faults.includes('full disk')) await server.starve(false);
    this.tell('it ends');
    await this.recover();
    if (harmful) judge.soundSinceMs = this.clock.monotonicMs() + 1000;
  }

  /** The railway must come to be shown as it is, with every control in place. */
  async recover() {
    const { judge, server, clock } = this;
    const endMs = clock.monotonicMs() + RECOVERY_MS;
    const waitingFor = () => [
      ...(judge.look(server.view) ? [] : ['the indications']),
      ...judge.unsettled(),
      ...(this.line.queue.length > 2 ? ['the line'] : []),
    ];
    while (waitingFor().length > 0 && judge.breaches.length === 0) {
      if (clock.monotonicMs() > endMs) judge.breach(`still waiting for ${waitingFor().join(', ')}`);
      await this.pass(STEP_MS);
    }
    judge.explain(await server.alarms());
  }

  async work(ms) {
    for (let left = ms; left > 0; left -= 250) {
      if (this.random() < 0.15) this.railway.flip(this.pick(TRACKS));
      if (this.random() < 0.5) this.give(...this.pick(COMMANDS));
      await this.pass(250);
    }
  }

  give(name, target, move) {
    const { judge } = this;
    const revoke = judge.permit(move);
    if (this.server.starved) judge.unstored.add(target);
    this.tell(`${name} ${target}`);
    this.server.give(name, target, ({ status, reason }) => {
      this.tell(`${name} ${target} ${status}: ${reason}`);
      if (status === 'refused') revoke();
      else judge.failed[status === 'failed' ? 'add' : 'delete'](move);
      this.confirmed += Number(status === 'confirmed');
      if (status === 'confirmed' && !reason.includes('NOT be stored')) judge.unstored.delete(target);
    });
  }

  async pass(ms) {
    for (let left = ms; left > 0; left -= STEP_MS) {
      await this.server.wait(STEP_MS);
      this.judge.look(this.server.view);
    }
  }
}

/** Every fault alone, and then others at random, of which half come in pairs. */
export function faultsFor(seed, count) {
  const random = seeded(seed + 2);
  const any = () => FAULTS[Math.floor(random() * FAULTS.length)];
  const faults = FAULTS.map((fault) => [fault]).sort(() => random() - 0.5);
  while (faults.flat().length < count) faults.push([...new Set(random() < 0.5 ? [any()] : [any(), any()])]);
  return faults;
}
