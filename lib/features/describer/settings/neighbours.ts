import { COUT, STIN } from '../../../field/protocols/describer/messages';
import { describeAddress } from '../../../field/transports/transport';
import type { BerthDef, NeighbourDef } from '../../../model/describer';
import type { Address } from '../../../model/link-settings';
import type { LinkDef } from '../../../model/links';
import { NAME_PATTERN, NAME_RULE } from '../../../model/values';
import type { Sources } from './berths';
import * as schema from './schema';

/** Also marks the berths that depend on each neighbour. */
export function readNeighbours(
  { main, problems }: Sources,
  berths: ReadonlyMap<string, BerthDef>,
  links: readonly LinkDef[],
): NeighbourDef[] {
  const used = new Map<string, string>(
    links.flatMap(({ id, address, standby }) =>
      [address, standby ?? []].flat().map((each) => [describeAddress(each), `link ${id}`] as const),
    ),
  );
  return main.named(['describer', 'neighbours'], schema.neighbour).flatMap(({ id, value, where }): NeighbourDef[] => {
    const { name = id, tcp, listen, serial, baud, parity, names, ...settings } = value;
    const { transmit, receive, give, take, transmitOnly } = settings;
    const complain = (fault: string | false | undefined): void => void (fault && problems.error(where, fault));
    const addresses: (Address | undefined)[] = [
      tcp,
      listen && { ...listen, accepts: true },
      serial === undefined ? undefined : { type: 'serial', path: serial, baud, parity, stopBits: 1 },
    ];
    const [address, second] = addresses.filter((each) => each !== undefined);
    const all = [...transmit, ...receive, ...give, ...take];
    complain(!NAME_PATTERN.test(id) && NAME_RULE);
    complain(links.some((link) => link.id === id) && 'a link already has this name');
    complain((!address || second !== undefined) && 'give one of tcp, listen and serial');
    complain(
      address &&
        used.has(describeAddress(address)) &&
        `${used.get(describeAddress(address))} already uses ${describeAddress(address)}`,
    );
    complain(all.length === 0 && 'it has no berths: give transmit, receive, give or take');
    complain(transmitOnly && all.length > transmit.length && 'a transmitOnly link has only transmit berths');
    for (const berth of Object.keys(names))
      complain(!all.includes(berth) && `names has ${berth}, which is not one of its berths`);

    const external = new Map<string, string>();
    for (const each of all) {
      const [berth, outside] = [
        berths.get(each),
        (Object.hasOwn(names, each) ? names[each] : undefined) ?? each.padStart(4, '0'),
      ];
      const twin = [...external].find(([, other]) => other === outside)?.[0];
      const depends = !transmit.includes(each);
      complain(
        (!berth && `there is no berth ${each}`) ||
          (external.has(each) && `berth ${each} is listed twice`) ||
          ((!/^[ -~]{4}$/.test(outside) || outside === STIN || outside === COUT) &&
            `berth ${each} needs an external name of four characters, under names`) ||
          (twin && `berths ${twin} and ${each} would both be ${outside} on the link`) ||
          (depends && berth?.source && `berth ${each} already depends on ${berth.source}`),
      );
      external.set(each, outside);
      if (berth && depends)
        Object.assign(berth, {
          source: id,
          handover: give.includes(each) ? 'give' : take.includes(each) ? 'take' : undefined,
        });
    }
    if (!address) return [];
    used.set(describeAddress(address), `neighbour ${id}`);
    return [{ id, name, address, external: Object.fromEntries(external), ...settings }];
  });
}
