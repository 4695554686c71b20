import { only } from '../../../railway/kinds/kind';
import type { Picture } from '../../../railway/picture';
import { confirmed } from '../../../server/core/commands/handler';
import type { Ask, Handlers, Request, Result } from '../../../server/core/commands/handler';
import { chainRefusal, stillToSet } from '../long-routes';
import type { Chain } from '../long-routes';

const list = (routes: Chain): string => routes.map(({ id }) => id).join(', ');

/** The farthest goes first, so that a failure never lets a train start on a way that leads nowhere. */
async function set(chain: Chain, { user, from }: Request, picture: Picture, ask: Ask): Promise<Result> {
  const already = chain.filter((route) => !stillToSet(chain, picture).includes(route));
  for (const route of stillToSet(chain, picture).toReversed()) {
    const [gone] = stillToSet(chain.slice(chain.indexOf(route) + 1), picture).filter((each) => !already.includes(each));
    const outcome: Result = gone
      ? { status: 'failed', reason: `Route ${gone.id} is no longer set` }
      : stillToSet([route], picture).length === 0
        ? confirmed('')
        : await ask({ name: 'route.set', target: route.id, user, from, automation: 'long route' });
    if (outcome.status === 'confirmed') continue;
    const unset = stillToSet(chain, picture);
    const standing = chain.filter((each) => !unset.includes(each));
    const parts = only(
      `The long route stopped at ${route.id}: ${outcome.reason}`,
      `Set: ${list(standing) || 'none'}`,
      unset.length > 0 && `Not set: ${list(unset)}`,
    );
    return { status: 'failed', reason: parts.join('. ') };
  }
  return confirmed(`Long route set: ${list(chain)}`);
}

export const longRoutes = (picture: Picture, ask: Ask): Handlers => ({
  'route.setLong'(request) {
    const { routes = [], target, user } = request;
    const unknown = routes.find((id) => !picture.network.findOf('route', id));
    if (unknown) return `There is no route "${unknown}"`;
    const chain = routes.map((id) => picture.network.get('route', id));
    if (chain[0]?.entrance !== target)
      return `Give its "routes" in the order of travel, starting from signal ${target}`;
    return chainRefusal(chain, picture, user) ?? (() => set(chain, request, picture, ask));
  },
});
