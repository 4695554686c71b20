import type { ObjectDef } from '../model/objects';
import { nameOf } from '../railway/picture';
import type { Picture } from '../railway/picture';
import { firstAnswer } from '../util/collections';
import { MAX_HOLDER_LENGTH } from '../wire/messages';
import type { Desk } from './desk';
import type { Keyword, Suggestion, Typed } from './feature';
import { offer, offersFor } from './offers';
import type { Offer } from './offers';

export interface Completion extends Suggestion {
  /** The whole line once completed. */
  line: string;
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
export const sameWord = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
export const objectNamed = ({ network }: Picture, word: string): ObjectDef | undefined =>
  network.layout.objects.find(({ id }) => sameWord(id, word));

const keywordsOf = (desk: Desk): [string, Keyword][] =>
  desk.allParts.flatMap(({ keywords = {} }) => Object.entries(keywords));
const keywordFor = (word: string, desk: Desk): Keyword | undefined =>
  keywordsOf(desk).find(([each]) => sameWord(each, word))?.[1];

/** A block's holder follows its reason, as in `P2 block broken rail @Lee Park`. */
function withHolder({ command, target }: Offer, words: string, desk: Desk): Typed {
  const [, reason = words, holder] = /^(.*?)(?:^|\s)@\s*(.+)$/.exec(words) ?? [];
  if (command.block === 'remove' && reason) return { error: 'Name a holder like this: unblock @Lee Park' };
  if (holder && holder.length > MAX_HOLDER_LENGTH)
    return { error: `A holder's name has at most ${MAX_HOLDER_LENGTH} characters` };
  return { act: () => desk.give(offer(command.name, target, desk.store, desk.user, holder), reason) };
}

/** Reads one line. Only whole names and words count, so that a slip of the keyboard does not become another command. */
export function readLine(line: string, desk: Desk): Typed {
  const { store: picture, user, allParts } = desk;
  const [first = '', second, ...rest] = line.trim().split(/\s+/);
  const def = objectNamed(picture, first);
  const words = second === undefined ? [] : [second, ...rest];
  if (!def)
    return (
      keywordFor(first, desk)?.read(words) ??
      firstAnswer(allParts, (part) => part.readOther?.([first, ...words])) ?? { error: `Nothing is named ${first}` }
    );
  if (second === undefined) return { act: () => desk.select(def) };

  const routes = picture.network.routesFrom(def.id).filter(({ exit }) => sameWord(exit, second));
  const signals = words.flatMap(
    (word) => picture.network.findOf('signal', objectNamed(picture, word)?.id ?? '')?.id ?? [],
  );
  const distant = signals.length === words.length && (routes.length === 0 || rest.length > 0);
  const further = distant && firstAnswer(allParts, (part) => part.readSignals?.([def.id, ...signals]));
  if (further) return further;
  if (routes.length > 0 && !(distant && !/^(m|s|main|shunt)$/i.test(rest.join(' ')))) {
    const wanted = rest.join(' ');
    const [route, other] = routes.filter(
      (each) => !wanted || sameWord(each.class, wanted) || sameWord(each.class.charAt(0), wanted),
    );
    if (!route) return { error: `There is no "${wanted}" route from ${def.id} to ${routes[0]?.exit}` };
    return { act: () => desk.setOneOf(other ? routes : [route]) };
  }

  const offers = offersFor(def, picture, user);
  const found = [second, SHORT.get(second.toLowerCase()) ?? ''].flatMap((word) =>
    offers.filter(({ command }) => sameWord(command.word, word)),
  )[0];
  if (found?.command.block) return withHolder(found, rest.join(' '), desk);
  if (found)
    return rest.length > 0
      ? { error: `"${found.command.word}" takes nothing after it` }
      : { act: () => desk.give(found) };
  if (def.kind === 'signal' && objectNamed(picture, second)?.kind === 'signal') {
    const hint = rest.length === 0 && firstAnswer(allParts, (part) => part.hintBetween?.(def.id, second));
    return { error: `There is no route from ${def.id} to ${words.join(' to ')}${hint ? `. ${hint}` : ''}` };
  }
  const exits = new Set(picture.network.routesFrom(def.id).map(({ exit }) => exit));
  const known = [...new Set([...exits, ...offers.map(({ command }) => command.word)])].join(', ');
  return {
    error: `"${second}" is not ${exits.size > 0 ? 'an exit or ' : ''}a command for ${nameOf(def)}${known ? `. Try ${known}` : ''}`,
  };
}

export function completions(line: string, desk: Desk): Completion[] {
  const { store: picture, user, allParts } = desk;
  const words = line.trimStart().split(/\s+/);
  const partial = (words.pop() ?? '').toLowerCase();
  const [first, second] = words;
  const def = first === undefined ? undefined : objectNamed(picture, first);
  const routes = def ? picture.network.routesFrom(def.id) : [];
  let choices: Suggestion[] = [];
  const keyword = def ? undefined : keywordFor(first ?? '', desk);
  if (first === undefined && partial) {
    const objects = picture.network.layout.objects.filter(({ kind }) => kind !== 'route' || partial.includes('-'));
    choices = [
      ...objects.map((each) => ({ word: each.id, hint: nameOf(each) })),
      ...keywordsOf(desk).map(([word, { hint }]) => ({ word, hint })),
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
      ...allParts.flatMap((part) => part.suggestSignals?.(def.id) ?? []),
    ];
  } else if (keyword) {
    choices = keyword.suggest?.(words.slice(1), partial) ?? [];
  } else if (words.length === 2) {
    choices = routes
      .filter(({ exit }) => sameWord(exit, second ?? ''))
      .map((route) => ({ word: route.class, hint: `route ${route.id}` }));
  }
  if (!def && second === undefined && (first !== undefined || partial))
    choices.push(...allParts.flatMap((part) => part.suggestOther?.(first) ?? []));
  return choices
    .filter(
      ({ word }, at) =>
        word.toLowerCase().startsWith(partial) && choices.findIndex((each) => each.word === word) === at,
    )
    .slice(0, 10)
    .map((choice) => ({ ...choice, line: `${[...words, choice.word].join(' ')} ` }));
}
