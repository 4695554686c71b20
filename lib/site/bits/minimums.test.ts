import { describe, expect, test } from 'vitest';
import { kindOf } from '../../railway/catalogue';
import { commandNamed } from '../../railway/commands';
import { emptyMemory } from '../../railway/journal/memory';
import { nextResetStep } from '../../railway/kinds/axle-counter';
import { Railway } from '../../railway/railway';
import { objectView } from '../../railway/views';
import { siteOf } from '../../testing/loaded';
import { edited } from '../../testing/sites';
import { grownFiles, messagesOf } from '../../testing/starter';

const without = (files, names) => ({
  ...files,
  'bits.csv': edited(files['bits.csv'], [new RegExp(`,(${names})$`, 'gm'), ',SPARE']),
});
const principles = { system: 'microlok', naming: 'principles' };

/** The railway with the bits that match high, and the rest low. */
function railwayOf(files, high = /$^/) {
  const site = siteOf(files);
  const railway = new Railway(site, emptyMemory());
  const bits = Object.fromEntries(
    site.links[0].bits.map(({ name }) => [name, Number(high.test(name) || name.endsWith('_OK'))]),
  );
  railway.apply({ seq: 1, at: 0, event: { type: 'indications', link: 'main', station: 1, recall: true, bits } });
  railway.apply({ seq: 2, at: 0, event: { type: 'station', link: 'main', station: 1, status: 'up' } });
  railway.refresh();
  return railway;
}
const wordsOf = (railway, id) => kindOf(railway.view(id)).describe(railway.view(id).state).join(' · ');

test.each([
  ['microlok', '1ALSR', '1', { approachLocked: null, unknown: ['approachFree'] }, 'approach locking'],
  ['microlok', '1ECK', '1', { lampFailed: null, unknown: ['lampOk'] }, 'lamp proving'],
  ['microlok', '1-3RUZK', '1-3', { available: null }, 'availability'],
  ['microlok', 'WT_COMM_OK', 'WT', { unknown: ['commsOk'] }, "its axle counter's communications"],
  ['microlok', 'WT_UNCOND_RESET_AVAIL_KR', 'WT-AC', { ureAvailable: null }, 'unconditional reset available'],
  ['westrace', '1_ALSK', '1', { approachLocked: null }, 'approach locking'],
  ['westrace', '1_ECK', '1', { lampFailed: null }, 'lamp proving'],
  ['westrace', '1-3RUZR', '1-3', { available: null }, 'availability'],
  ['ssi', 'S1T.toal', '1', { approachLocked: null }, 'approach locking'],
  ['ssi', 'S1T.lp', '1', { lampFailed: null }, 'lamp proving'],
  [principles, '1ALK', '1', { approachLocked: null }, 'approach locking'],
  [principles, '1-3UAK', '1-3', { available: null }, 'availability'],
])('in %j, a list without %s is warned of, and %s says unknown', (system, name, id, state, words) => {
  const files = without(grownFiles(system), name);
  expect(messagesOf(files)).toEqual([
    expect.stringMatching(`^warning: ${id}: it is short of the minimum.* lacks ${name},`),
  ]);
  const railway = railwayOf(files, /toal|ALSR/);
  expect(objectView().parse(railway.view(id)).state).toMatchObject(state);
  expect(wordsOf(railway, id)).toContain(`No indication of: ${words}`);
});

test('like warnings come once, with a count', () => {
  expect(messagesOf(without(grownFiles('microlok'), '\\dECK'))).toEqual([
    expect.stringMatching(/6 objects, from this one on.*lacks 1ECK, .* and 1 more, so signal.lampOk is unknown/),
  ]);
});

test('a signal whose main approach locking alone is indicated may be locked for shunting', () => {
  const files = without(grownFiles(principles, { layout: [['  1: {', '  1: { shunt: true,']] }), '1\\(S\\)ALK');
  expect(messagesOf(files)).toEqual([]);
  files['bits.csv'] = edited(files['bits.csv'], [',1ALK', ',1(M)ALK']);
  expect(messagesOf(files)).toEqual([expect.stringContaining('lacks 1(S)ALK')]);
  expect(railwayOf(files, /ALK/).view('1').state.approachLocked).toBeNull();
});

describe('a minimum is asked only of a function that is in use', () => {
  test('such as one that the layout names', () => {
    const files = grownFiles('microlok', { layout: [['  1: {', '  1: { with: filament,']] });
    expect(messagesOf(without(files, '1FCKR'))).toEqual([expect.stringContaining('so signal.filamentOk is unknown')]);
  });

  test("and an axle counter's others are null, and lead to no reset step", () => {
    const files = without(grownFiles('microlok'), 'WT_(SWP\\(.\\)|CHK_KR|URE.*|UNCOND.*)');
    expect(messagesOf(files)).toEqual([expect.stringContaining('lacks WT_CHK_KR')]);
    const { state } = railwayOf(files, /SWP_RLKR/).view('WT-AC');
    expect([state.cleared, state.ureFree, nextResetStep(state)]).toEqual([null, null, undefined]);
  });

  test("and a lamp group stands in for its signals' own lamps", () => {
    const files = without(grownFiles('microlok', { equipment: ['LG: { type: lampGroup }'] }), '\\dECK');
    expect([messagesOf(files), railwayOf(files).view('1').state.lampFailed]).toEqual([[], null]);
  });
});

test.each([
  ['levelCrossing, at: "60,0", tracks: WT', 'EXNR|EXR', /E_NO|E_LOW/, 'Open to the road'],
  ['direction, at: "60,60"', 'EDDKR', /$^/, 'No direction set'],
  ['fire', 'E_FIRE_ALARM', /FAULT/, 'No fire'],
])('equipment of type %s without %s does not claim to be at rest', (type, names, high, atRest) => {
  const words = wordsOf(
    railwayOf(without(grownFiles('microlok', { equipment: [`E: { type: ${type} }`] }), names), high),
    'E',
  );
  expect(words).toContain('No indication of');
  expect(words).not.toContain(atRest);
});

test('a cancellation that leaves a route set says that unindicated approach locking may hold it', () => {
  const railway = railwayOf(without(grownFiles('microlok'), '1ALSR'), /NGK/);
  expect(commandNamed('route.cancel').progress(railway.network.find('1-3'), railway).waitingFor).toMatch(
    /may be approach locked/,
  );
});

test('URE is offered by URE ZR, whatever Uncond Reset Avail says', () => {
  const files = grownFiles('microlok');
  const refusal = (high) => {
    const railway = railwayOf(files, high);
    return commandNamed('ure.enable').refusal(railway.network.find('WT-AC'), railway);
  };
  expect([refusal(/URE_NLKR|URE_ZR/), refusal(/URE_NLKR|UNCOND/)]).toEqual([
    undefined,
    'URE is not free to change on WT',
  ]);
});
