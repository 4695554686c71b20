import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { emptyMemory, remember } from '../railway/journal/memory';
import { ManualClock } from '../testing/manual-clock';
import { scratch } from '../testing/sites';
import { openReadOnly } from './database';
import { Journal } from './journal';
import { copyMemory, saveMemory } from './snapshot';
import { JournalStore } from './store';
import { verify } from './verify';

/** A journal on a real file. `it.fault` may throw before a write, and `it.after` once it has been committed. */
function journalOnFile() {
  const path = join(scratch(cleanUp), 'journal.sqlite');
  const [store, clock, memory] = [new JournalStore(path), new ManualClock(), emptyMemory()];
  const it = { store, clock, memory, largest: 0, saves: 0, health: [], verdict: () => verify(openReadOnly(path)) };
  const write = async (given) => {
    it.largest = Math.max(it.largest, given.entries.length);
    it.fault?.();
    store.write(given);
    it.after?.();
  };
  it.journal = new Journal({ write }, 0, clock, {
    snapshot: () => (it.saves++, copyMemory(memory)),
    health: (failure) => it.health.push(failure),
  });
  let count = 0;
  it.add = (entries, objects = []) => {
    for (let left = entries; left > 0; left--, count++)
      remember(
        memory,
        it.journal.append(
          { type: 'indications', link: 'a', station: 1, bits: { [`b${count % 4999}`]: count & 1 } },
          objects,
        ),
      );
  };
  return it;
}

const full = () => {
  throw new Error('disk is full');
};

test('while the disk is out, a try costs a small batch however much waits, and then all is stored', async () => {
  const it = journalOnFile();
  it.fault = full;
  for (let second = 0; second < 10; second++) {
    it.add(1000);
    await it.clock.run(1000);
  }
  it.fault = undefined;
  await it.clock.run(1200);
  expect(it.largest).toBeLessThanOrEqual(2000);
  expect([it.saves, it.health]).toEqual([1, ['disk is full', undefined]]);
  expect(it.verdict()).toMatchObject({ entries: 10_000, gaps: [], fault: undefined });
});

test('a write that was committed but not answered is not doubled', async () => {
  const it = journalOnFile();
  it.after = full;
  it.add(3);
  expect(await it.journal.stored()).toBe(false);
  it.after = undefined;
  it.add(2);
  await it.clock.run(1200);
  expect(await it.journal.stored()).toBe(true);
  expect(it.verdict()).toMatchObject({ entries: 5, gaps: [], fault: undefined });
});

test('too much to keep gives way to a snapshot, which is stored with the first entries beyond the gap', async () => {
  const it = journalOnFile();
  it.add(1);
  await it.journal.stored();
  it.fault = full;
  for (let second = 0; second < 6; second++) {
    it.add(500, Array(999).fill('T1'));
    await it.clock.run(1000);
  }
  expect(it.saves).toBe(1);
  // The disk takes the empty write that tries it, and one batch.
  let writes = 0;
  it.fault = () => ++writes > 2 && full();
  await it.clock.run(3000);
  expect(it.verdict()).toMatchObject({ entries: 3, gaps: [expect.stringMatching(/^2 to 2\d{3}$/)], fault: undefined });
  it.store.check();
  expect(it.store.saved()).toEqual({ seq: 3001, memory: saveMemory(it.memory) });
  expect(it.saves).toBe(2);
});
