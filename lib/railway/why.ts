/** Why an object is as it is shown: from other objects, down through its bits, to its links. */
import type { ObjectDef } from '../model/objects';
import { blockAhead } from '../model/paths';
import type { Reason } from '../wire/http';
import { functionsOf } from './catalogue';
import { keyOf } from './journal/memory';
import { lockedBy } from './kinds/points/key';
import { routeUnavailable } from './kinds/route/availability';
import { sentence, stateOf, titleOf } from './picture';
import type { Railway } from './railway';

/** What the diagram shows that would account for it. The interlocking may have reasons that it does not indicate. */
function fromOthers(def: ObjectDef, railway: Railway): Reason[] {
  const { network } = railway;
  const about = (id: string, what: string): Reason => ({
    text: `${titleOf(network.find(id) ?? def)} ${what}`,
    object: id,
  });
  const set = (id: string): boolean => stateOf(railway, 'route', id)?.set === true;
  if (def.kind === 'track')
    return network.routesOver(def.id).flatMap(({ id }) => (set(id) ? about(id, 'is set over it') : []));
  if (def.kind === 'points')
    return [lockedBy(def, railway) ?? []].flat().map((lock) => ({ text: `Locked by ${lock}` }));
  if (def.kind === 'route')
    return set(def.id) ? [] : [routeUnavailable(def, railway) ?? []].flat().map((text) => ({ text }));
  if (def.kind !== 'signal' || def.indications.length === 0) return [];
  const route = network.routesFrom(def.id).find(({ id }) => set(id));
  if (!route && def.type !== 'automatic') return [{ text: 'No route is set from it' }];
  const tracks = route ? [...route.tracks, ...route.overlap] : network.tracksOf(blockAhead(network, def)?.steps ?? []);
  return [
    ...(route ? [about(route.id, 'is set')] : []),
    ...tracks.flatMap(
      (id) =>
        ({ true: about(id, 'is occupied'), undefined: about(id, 'has lost integrity') })[
          String(stateOf(railway, 'track', id)?.occupied)
        ] ?? [],
    ),
    ...(route?.points ?? []).flatMap(({ id, lie }) =>
      stateOf(railway, 'points', id)?.lie === lie ? [] : about(id, `are not detected ${lie}`),
    ),
  ];
}

export function whyOf(def: ObjectDef, railway: Railway): { heading: string; reasons: Reason[] }[] {
  const { wiring, memory } = railway;
  const view = railway.view(def.id);
  const lost = view?.integrity === 'lost';
  const indications = def.indications.flatMap((name) => {
    const [logic, level, spec] = [
      wiring.logicOf(def.id, name),
      railway.bitsOf(def.id)(name),
      functionsOf(def, 'indication')[name],
    ];
    const terms = logic?.map((term) =>
      term
        .map(({ bit }) => `${bit.name} is ${Number(memory.bits.get(keyOf(bit.link, bit.name))?.level ?? NaN)}`)
        .join(' and '),
    );
    return terms && level !== undefined
      ? {
          text: `${spec?.says?.[level ? 0 : 1] ?? `${spec?.meaning}: ${level ? 'yes' : 'no'}`}, since ${terms.join('; ')}`,
        }
      : [];
  });
  const unindicated = (def.unindicated ?? []).map((name) => ({
    text: functionsOf(def, 'indication')[name]?.meaning ?? name,
  }));
  const holds = [...memory.steadyControls].flatMap(([key, { position }]) =>
    key.startsWith(`${def.id}/`) && position
      ? { text: `Signaldesk holds its ${key.slice(def.id.length + 1)} ${position}` }
      : [],
  );
  const guards = wiring.guardsOf(def.id).map((guard) => ({
    text: `${guard.bits.map((bit) => wiring.table.bit(bit).name).join(', ')} ${railway.silence(guard.object) ? 'is not being heard' : railway.fails(guard) ? `forbids believing it: ${guard.reason}` : 'says that it is healthy'}`,
    object: guard.object,
  }));
  const stations = wiring.stationsOf(def.id).map(({ link, station }) => {
    const [known, master] = [memory.stations.get(keyOf(link, station)), memory.sides.get(link)];
    const side = master && master.sides.length > 1 ? `, through side ${master.master}` : '';
    return {
      text: `Link ${link}, station ${station} ${!known ? 'has not answered yet' : known.status === 'up' ? `is working${side}` : `has failed: ${known.reason}`}`,
    };
  });
  const supplies = railway.network.all('equipment').flatMap((each) => {
    const failed =
      each.type === 'acSupply' &&
      each !== def &&
      each.interlocking === def.interlocking &&
      stateOf(railway, 'equipment', each.id)?.levels.load === false;
    return failed ? { text: `${titleOf(each)} is not supplying its load`, object: each.id } : [];
  });
  return [
    { heading: 'Power', reasons: supplies },
    { heading: 'On the diagram', reasons: lost ? [{ text: sentence(view.lostBecause) }] : fromOthers(def, railway) },
    { heading: 'Indications', reasons: lost ? [] : indications },
    { heading: 'Not in the bit list, so unknown', reasons: unindicated },
    { heading: 'Controls', reasons: holds },
    { heading: 'Health', reasons: guards },
    { heading: 'Link', reasons: stations },
  ].filter(({ reasons }) => reasons.length > 0);
}
