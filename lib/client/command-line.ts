import type { Picture } from '../railway/picture';
import { nameOf } from '../railway/picture';
import type { ObjectDef, RouteDef } from '../site/model';
import type { Role } from '../wire/roles';
import { offer, offersFor } from './offers';
import type { Offer } from './offers';

export type Typed =
  | { find: ObjectDef }
  | { offer: Offer; reason?: string }
  | { choose: RouteDef[] }
  | { acknowledge: true }
  /** For a block whose object has left the site. */
  | { unblock: string }
  | { error: string };

export interface Completion {
  /** The whole line once completed. */
  line: string;
  word: string;
  hint: string;
}

const SHORT: Record<string, string> = {
  n: 'normal',
  c: 'centre',
  center: 'centre',
  r: 'reverse',
  x: 'cancel',
  b: 'block',
};
const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
const named = ({ network }: Picture, word: string): ObjectDef | undefined =>
  network.layout.objects.find(({ id }) => same(id, word));

/** Reads one line. Only whole names and words count, so that a slip of the keyboard does not become another command. */
export function readLine(line: string, picture: Picture, role: Role): Typed {
  const [first = '', second, ...rest] = line.trim().split(/\s+/);
  const def = named(picture, first);
  if (!def && same(first, 'ack') && second === undefined) return { acknowledge: true };
  if (!def) return same(second ?? '', 'unblock') ? { unblock: first } : { error: `Nothing is named ${first}` };
  if (second === undefined) return { find: def };

  const routes = picture.network.routesFrom(def.id).filter(({ exit }) => same(exit, second));
  if (routes.length > 0) {
    const wanted = rest.join(' ');
    const [route, other] = routes.filter(
      (each) => !wanted || same(each.class, wanted) || same(each.class.charAt(0), wanted),
    );
    if (!route) return { error: `There is no "${wanted}" route from ${def.id} to ${routes[0]?.exit}` };
    return other ? { choose: routes } : { offer: offer('route.set', route, picture, role) };
  }

  const offers = offersFor(def, picture, role);
  const found = [second, SHORT[second.toLowerCase()] ?? ''].flatMap((word) =>
    offers.filter(({ command }) => same(command.word, word)),
  )[0];
  if (found?.command.block === 'apply') return { offer: found, reason: rest.join(' ') };
  if (found) return rest.length > 0 ? { error: `"${found.command.word}" takes nothing after it` } : { offer: found };
  if (def.kind === 'signal' && named(picture, second)?.kind === 'signal')
    return { error: `There is no route from ${def.id} to ${second}` };
  const exits = new Set(picture.network.routesFrom(def.id).map(({ exit }) => exit));
  const words = [...exits, ...offers.map(({ command }) => command.word)].join(', ');
  return {
    error: `"${second}" is not ${exits.size > 0 ? 'an exit or ' : ''}a command for ${nameOf(def)}${words ? `. Try ${words}` : ''}`,
  };
}

export function completions(line: string, picture: Picture, role: Role): Completion[] {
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
    ];
    choices.sort((a, b) => a.word.length - b.word.length);
  } else if (def && second === undefined) {
    const exits = [...new Set(routes.map(({ exit }) => exit))].map((exit) => ({
      word: exit,
      hint: `route to ${exit}`,
    }));
    choices = [
      ...exits,
      ...offersFor(def, picture, role).map(({ command }) => ({ word: command.word, hint: command.label })),
    ];
  } else if (words.length === 2) {
    choices = routes
      .filter(({ exit }) => same(exit, second ?? ''))
      .map((route) => ({ word: route.class, hint: `route ${route.id}` }));
  }
  return choices
    .filter(({ word }) => word.toLowerCase().startsWith(partial))
    .slice(0, 10)
    .map((choice) => ({ ...choice, line: `${[...words, choice.word].join(' ')} ` }));
}
