import type { BerthDef, DescriberSettings } from '../../../model/describer';
import type { LinkDef } from '../../../model/links';
import type { ObjectDef } from '../../../model/objects';
import type { FeatureSettings } from '../../../site/check/feature-settings';
import type { Where } from '../../../site/format/problems';
import { readBerths, readSteps } from './berths';
import type { Sources } from './berths';
import { bindFeeds } from './feed-binding';
import { readFeeds } from './feeds';
import type { ReadFeeds } from './feeds';
import { readNeighbours } from './neighbours';
import * as schema from './schema';

function readDescriber(
  sources: Sources & { links: readonly LinkDef[]; feeds: ReadFeeds; whereOf: (def: ObjectDef) => Where },
): { berths: BerthDef[]; describer: DescriberSettings } | undefined {
  const { main, network, links, feeds, whereOf, problems } = sources;
  const settings = main.read(['describer'], schema.describer);
  if (!settings) return undefined;
  const fed = bindFeeds(feeds.areas, network, whereOf, problems);
  const berths = readBerths(sources, settings.deriveBerths, settings.without);
  const steps = readSteps(sources, berths);
  const neighbours = readNeighbours(sources, berths, links);
  for (const { id } of neighbours.filter((each) =>
    [...feeds.areas, ...feeds.feeds].some((other) => other.id === each.id),
  ))
    problems.error(main.where(['describer', 'neighbours', id], id), 'a feed or one of its areas already has this name');
  // What a neighbour reports is for it to step.
  const ours = ({ from }: { from: string }): boolean =>
    !berths.get(from)?.source || berths.get(from)?.handover === 'take';
  const { confirmMs, gapMs, reportMs } = settings;
  return {
    berths: [...berths.values(), ...fed],
    describer: { steps: steps.filter(ours), confirmMs, gapMs, reportMs, neighbours, feeds: feeds.feeds },
  };
}

export const describerSettings: FeatureSettings = {
  names: ['describer'],
  begin({ main, taken, textOf, problems }) {
    const feeds = readFeeds(main, taken, textOf, problems);
    return {
      unlinked: feeds.drawn,
      suffices: feeds.feeds.length > 0,
      finish({ network, ...site }) {
        const read = network && readDescriber({ ...site, main, network, feeds, problems });
        return read && { ...read, feedAreas: feeds.areas };
      },
    };
  },
};
