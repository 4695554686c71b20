import { sameWord } from '../../../lib/client/command-line';
import type { Desk } from '../../../lib/client/desk';
import type { DeskPart, Keyword } from '../../../lib/client/feature';
import type { AreaView } from '../../../lib/features/areas/wire';
import { labelOf } from '../../../lib/railway/commands';

declare module '../../../lib/client/feature' {
  interface DeskParts {
    areas: DeskPart;
  }
}

/** Tells a desk when another has taken one of its areas. */
function watchForLosses(desk: Desk): void {
  const { store, user } = desk;
  let held: readonly string[] = [];
  store.changed.centre.subscribe(() => {
    const [{ areas }, before] = [store.centre, held];
    held = areas.flatMap(({ id, holder }) => (holder === user.name ? id : []));
    for (const { id, name, holder, forced } of areas)
      if (before.includes(id) && holder !== null && holder !== user.name)
        desk.tell('note', `${holder} has ${forced ? `taken ${name} by force: ${forced.reason}` : `accepted ${name}`}`);
  });
}

function keyword(word: string, desk: Desk): Keyword {
  const areas = (): AreaView[] => desk.store.centre.areas;
  return {
    hint: `${labelOf(`area.${word}`)} an area`,
    read(rest) {
      const area = areas().find(({ id }) => sameWord(id, rest.join(' ')));
      return area
        ? { act: () => desk.send(`area.${word}`, area.id) }
        : {
            error: `"${word}" takes an area: ${areas()
              .map(({ id }) => id)
              .join(', ')}`,
          };
    },
    suggest: (given) => (given.length > 0 ? [] : areas().map(({ id, name }) => ({ word: id, hint: name }))),
  };
}

export function areaDesk(desk: Desk): DeskPart {
  watchForLosses(desk);
  return {
    keywords: Object.fromEntries(['take', 'release', 'stop', 'resume'].map((word) => [word, keyword(word, desk)])),
  };
}
