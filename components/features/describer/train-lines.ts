/** The command line's words for berths and trains. */
import type { BerthCommand } from '../../../lib/features/describer/commands';
import type { BerthStore } from './berth-store';

export type TrainLine =
  | { berth: string; follow?: boolean }
  | { describe: BerthCommand; target: string; description?: string }
  | { error: string };

export const TRAIN_WORDS = {
  interpose: 'put a description in a berth',
  replace: 'change a description',
  cancel: 'take a description off',
  confirm: 'vouch for a description that is in doubt',
  find: 'find a train or a berth',
  follow: 'keep a train in view',
};

const same = (a: string | null, b: string): boolean => a?.toLowerCase() === b.toLowerCase();

/** The one berth that a word names, or that holds a train of that name. */
function berthFor(word: string, berths: BerthStore, trains: boolean): string | { error: string } {
  const named = [...berths.defs.keys(), ...berths.all().map(({ id }) => id)].find((id) => same(id, word));
  const holding = trains ? berths.trains().filter(({ description }) => same(description, word)) : [];
  const [found, other] = [...new Set([...(named ? [named] : []), ...holding.map(({ id }) => id)])];
  if (found === undefined) return { error: `There is no ${trains ? 'train or ' : ''}berth ${word}` };
  return other !== undefined && !named
    ? { error: `${word} is in berths ${holding.map(({ id }) => id).join(', ')}. Name one of those` }
    : found;
}

/** Undefined if the line is not about trains at all. */
export function readTrainLine([first = '', ...rest]: readonly string[], berths: BerthStore): TrainLine | undefined {
  const word = first.toLowerCase();
  const [name, description, extra] = rest;
  if (!Object.hasOwn(TRAIN_WORDS, word)) {
    const found = name === undefined && berthFor(first, berths, true);
    return typeof found === 'string' ? { berth: found } : found && found.error.includes(' is in ') ? found : undefined;
  }
  const describes = word === 'interpose' || word === 'replace';
  if (name === undefined || extra !== undefined || describes !== (description !== undefined))
    return {
      error: `Type it like this: ${word} ${word === 'interpose' ? 'BERTH' : 'TRAIN'}${describes ? ' 1A23' : ''}`,
    };
  const target = berthFor(name, berths, word !== 'interpose');
  if (typeof target !== 'string') return target;
  if (word === 'find' || word === 'follow') return { berth: target, follow: word === 'follow' };
  return { describe: `berth.${word}` as BerthCommand, target, description: description?.toUpperCase() };
}

export function trainCompletions(first: string | undefined, berths: BerthStore): { word: string; hint: string }[] {
  const trains = berths
    .trains()
    .map(({ id, description }) => ({ word: description ?? '', hint: `train in berth ${id}` }));
  if (first === undefined) return [...trains, ...Object.entries(TRAIN_WORDS).map(([word, hint]) => ({ word, hint }))];
  if (!Object.hasOwn(TRAIN_WORDS, first.toLowerCase())) return [];
  return same(first, 'interpose') ? [...berths.defs.keys()].map((word) => ({ word, hint: `berth ${word}` })) : trains;
}
