import { labelOf } from '../railway/commands';
import type { DeskCommand } from '../railway/commands';
import { chainsFrom, chainsThrough, routesAfter } from '../features/automation/long-routes';
import type { Chain } from '../features/automation/long-routes';
import type { Picture } from '../railway/picture';
import { nameOf } from '../railway/picture';
import type { ObjectDef, RouteDef } from '../model/site';
import { MAX_HOLDER_LENGTH } from '../wire/messages';
import type { User } from '../wire/roles';
import type { BerthStore } from '../../components/features/describer/berth-store';
import { offer, offersFor } from './offers';
import type { Offer } from './offers';
import { readTrainLine, trainCompletions } from '../../components/features/describer/train-lines';
import type { TrainLine } from '../../components/features/describer/train-lines';

export type Typed =
  | { find: ObjectDef }
  | { offer: Offer; reason?: string }
  | { choose: RouteDef[] }
  | { chains: Chain[] }
  | { worksite: string[] }
  | { area: string; name: DeskCommand }
  | { acknowledge: true }
  /** For a block whose object has left the site. */
  | { unblock: string }
  | TrainLine;

export interface Completion {
  /** The whole line once completed. */
  line: string;
  word: string;
  hint: string;
}

const SHORT = new Map(
  Object.entries({
    n: 'normal',
    c: 'centre',
    center: 'centre',
    r: 'reverse',
    x: 'cancel',
    b: 'block',
  }),
);
const AREA_WORDS = { take: 'area.take', release: 'area.release', stop: 'area.stop', resume: 'area.resume' } as const;
const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
const named = ({ network }: Picture, word: string): ObjectDef | undefined =>
  network.layout.objects.find(({ id }) => same(id, word));

/** The lines that start with a word of their own, which yields to any object of that name. */
function readWords(first: string, rest: string[], picture: Picture): Typed | undefined {
  if (same(first, 'ack') && rest.length === 0) return { acknowledge: true };
  if (same(first, 'worksite')) {
    const unknown = rest.find((word) => named(picture, word)?.kind !== 'track');
    return unknown
      ? { error: `There is no track ${unknown}` }
      : { worksite: rest.flatMap((word) => named(picture, word)?.id ?? []) };
  }
  const [, name] = Object.entries(AREA_WORDS).find(([word]) => same(word, first)) ?? [];
  if (!name) return undefined;
  const { areas } = picture.centre;
  const area = areas.find(({ id }) => same(id, rest.join(' ')));
  return area
    ? { area: area.id, name }
    : { error: `"${first}" takes an area: ${areas.map(({ id }) => id).join(', ')}` };
}

/** A block's holder follows its reason, as in `P2 block broken rail @Lee Park`. */
function withHolder({ command, target }: Offer, words: string, picture: Picture, user: User): Typed {
  const [, reason = words, holder] = /^(.*?)(?:^|\s)@\s*(.+)$/.exec(words) ?? [];
  if (command.block === 'remove' && reason) return { error: 'Name a holder like this: unblock @Lee Park' };
  if (holder && holder.length > MAX_HOLDER_LENGTH)
    return { error: `A holder's name has at most ${MAX_HOLDER_LENGTH} characters` };
  return { offer: offer(command.name, target, picture, user, holder), reason };
}

/** Reads one line. Only whole names and words count, so that a slip of the keyboard does not become another command. */
export function readLine(line: string, picture: Picture, user: User, berths?: BerthStore): Typed {
  const [first = '', second, ...rest] = line.trim().split(/\s+/);
  const def = named(picture, first);
  const words = second === undefined ? [] : [second, ...rest];
  const own = def
    ? undefined
    : (readWords(first, words, picture) ?? (berths && readTrainLine([first, ...words], berths)));
  if (own) return own;
  if (!def) return same(second ?? '', 'unblock') ? { unblock: first } : { error: `Nothing is named ${first}` };
  if (second === undefined) return { find: def };

  const routes = picture.network.routesFrom(def.id).filter(({ exit }) => same(exit, second));
  const signals = words.flatMap((word) => picture.network.findOf('signal', named(picture, word)?.id ?? '')?.id ?? []);
  const distant = signals.length === words.length && (routes.length === 0 || rest.length > 0);
  const chains = distant ? chainsThrough([def.id, ...signals], picture.network) : [];
  if (chains.length > 0) return { chains };
  if (routes.length > 0 && !(distant && !/^(m|s|main|shunt)$/i.test(rest.join(' ')))) {
    const wanted = rest.join(' ');
    const [route, other] = routes.filter(
      (each) => !wanted || same(each.class, wanted) || same(each.class.charAt(0), wanted),
    );
    if (!route) return { error: `There is no "${wanted}" route from ${def.id} to ${routes[0]?.exit}` };
    return other ? { choose: routes } : { offer: offer('route.set', route, picture, user) };
  }

  const offers = offersFor(def, picture, user);
  const found = [second, SHORT.get(second.toLowerCase()) ?? ''].flatMap((word) =>
    offers.filter(({ command }) => same(command.word, word)),
  )[0];
  if (found?.command.block) return withHolder(found, rest.join(' '), picture, user);
  if (found) return rest.length > 0 ? { error: `"${found.command.word}" takes nothing after it` } : { offer: found };
  if (def.kind === 'signal' && named(picture, second)?.kind === 'signal') {
    const { network } = picture;
    const chains = [...chainsFrom(def.id, network).values()].flat();
    const near = [...network.routesFrom(def.id), ...chains.flatMap((chain) => chain.slice(-1))].find((route) =>
      routesAfter(route, network).some(({ entrance }) => rest.length === 0 && same(entrance, second)),
    );
    const hint = near ? `. Automatic signals lead to it from ${near.exit}` : '';
    return { error: `There is no route from ${def.id} to ${words.join(' to ')}${hint}` };
  }
  const exits = new Set(picture.network.routesFrom(def.id).map(({ exit }) => exit));
  const known = [...new Set([...exits, ...offers.map(({ command }) => command.word)])].join(', ');
  return {
    error: `"${second}" is not ${exits.size > 0 ? 'an exit or ' : ''}a command for ${nameOf(def)}${known ? `. Try ${known}` : ''}`,
  };
}

export function completions(line: string, picture: Picture, user: User, berths?: BerthStore): Completion[] {
  const words = line.trimStart().split(/\s+/);
  const partial = (words.pop() ?? '').toLowerCase();
  const [first, second] = words;
  const def = first === undefined ? undefined : named(picture, first);
  const routes = def ? picture.network.routesFrom(def.id) : [];
  let choices: Omit<Completion, 'line'>[] = [];
  if (first === undefined && partial) {
    const objects = picture.network.layout.objects.filter(({ kind }) => kind !== 'route' || partial.includes('-'));
    choices = [
      ...objects.map((each) => ({ word: each.id, hint: nameOf(each) })),
      { word: 'ack', hint: 'acknowledge the first alarm' },
      { word: 'worksite', hint: 'protect the tracks that follow' },
      ...Object.entries(AREA_WORDS).map(([word, name]) => ({ word, hint: `${labelOf(name)} an area` })),
    ];
    choices.sort((a, b) => a.word.length - b.word.length);
  } else if (def && second === undefined) {
    const exits = [...new Set(routes.map(({ exit }) => exit))].map((exit) => ({
      word: exit,
      hint: `route to ${exit}`,
    }));
    choices = [
      ...exits,
      ...offersFor(def, picture, user).map(({ command }) => ({ word: command.word, hint: command.label })),
      ...[...chainsFrom(def.id, picture.network).keys()].map((exit) => ({ word: exit, hint: `long route to ${exit}` })),
    ];
  } else if (!def && second === undefined && Object.keys(AREA_WORDS).some((word) => same(word, first ?? ''))) {
    choices = picture.centre.areas.map(({ id, name }) => ({ word: id, hint: name }));
  } else if (!def && same(first ?? '', 'worksite') && partial) {
    choices = picture.network.all('track').map((each) => ({ word: each.id, hint: nameOf(each) }));
  } else if (words.length === 2) {
    choices = routes
      .filter(({ exit }) => same(exit, second ?? ''))
      .map((route) => ({ word: route.class, hint: `route ${route.id}` }));
  }
  if (berths && !def && second === undefined && (first !== undefined || partial))
    choices.push(...trainCompletions(first, berths));
  return choices
    .filter(
      ({ word }, at) =>
        word.toLowerCase().startsWith(partial) && choices.findIndex((each) => each.word === word) === at,
    )
    .slice(0, 10)
    .map((choice) => ({ ...choice, line: `${[...words, choice.word].join(' ')} ` }));
}
