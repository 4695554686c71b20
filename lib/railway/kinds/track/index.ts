import { stateOf } from '../../picture';
import { steadyBlock } from '../../steady/block';
import { blockControl, blockIndication } from '../blockable';
import { nameIn, only, unknownWords } from '../kind';
import type { Functions, Kind } from '../kind';
import { trackNames } from './bit-names';
import { trackState } from './state';

const indications: Functions = {
  clear: { meaning: 'Unoccupied', says: ['Clear', 'Occupied'], required: true },
  routeFree: { meaning: 'Free of route locking', says: ['No route locking', 'Route locked'] },
  downFree: { meaning: 'Free of route locking in the Down direction', says: ['No Down locking', 'Route locked, Down'] },
  upFree: { meaning: 'Free of route locking in the Up direction', says: ['No Up locking', 'Route locked, Up'] },
  commsOk: {
    meaning: 'Its axle counter is communicating',
    about: "its axle counter's communications",
    minimum: true,
    lostWhenLow: 'its axle counter is not communicating',
  },
  ...blockIndication,
};

export const track: Kind<'track'> = {
  nameOf: ({ id }) => `track ${id}`,
  bitName: (_, named) => nameIn(trackNames, named),
  schema: trackState,
  commands: [],
  indications: () => indications,
  controls: () => blockControl,
  state({ def, bit, picture }) {
    const routes = picture.network.routesOver(def.id);
    const set = routes.filter(({ id }) => stateOf(picture, 'route', id)?.set);
    const over = set.find(({ tracks }) => tracks.includes(def.id));
    const [occupied, unknown] = [!bit('clear'), def.unindicated];
    const free = [bit('routeFree'), bit('downFree'), bit('upFree')];
    const indicated = free.includes(true) || free.includes(false);
    const locked = indicated ? free.includes(false) : over !== undefined;
    const overlap = over ? undefined : set[0];
    if (locked) return { occupied, locking: 'route', route: over?.id ?? null, unknown };
    const unseen = routes.some(({ id }) => !stateOf(picture, 'route', id));
    if (!indicated && unseen) return { occupied, locking: 'unknown', route: null, unknown };
    return { occupied, locking: overlap ? 'overlap' : 'none', route: overlap?.id ?? null, unknown };
  },
  alarms: () => [
    {
      code: 'comms',
      priority: 'high',
      ownHealth: true,
      when: (bit) => bit('commsOk') === false,
      message: 'has lost communication with its axle counter',
      advice: 'Its occupancy is unknown. Call the maintainer.',
    },
  ],
  steadyControls: { block: steadyBlock() },
  describe: ({ occupied, locking, route, unknown }) =>
    only(
      occupied ? 'Occupied' : 'Clear',
      locking === 'route' && (route ? `Locked by route ${route}` : 'Route locked'),
      locking === 'unknown' && 'Route locking not known',
      locking === 'overlap' && `In the overlap of route ${route}`,
      unknownWords(indications, unknown),
    ),
};
