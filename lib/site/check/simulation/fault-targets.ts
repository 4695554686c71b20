import { failsByIndication } from '../../../model/faults';
import type { FaultTarget } from '../../../model/faults';
import type { Network } from '../../../model/network';
import type { Site } from '../../../model/site';
import { equipmentTypes } from '../../../railway/kinds/equipment/types';

const nouns: Partial<Record<FaultTarget, string>> = {
  axleCounter: 'axle counter',
  link: 'link or side (like main/B)',
  indication: 'indication of equipment (like LX1.ok)',
  frame: 'ground frame or switchlock',
};

/** The proper name of what a fault is to be put on. */
export function faultTarget(
  kind: FaultTarget,
  named: string,
  { links, describer }: Pick<Site, 'links'> & Partial<Pick<Site, 'describer'>>,
  network: Network,
): { target: string } | { problem: string } {
  const names = (): string[] => {
    switch (kind) {
      case 'link':
        return [
          ...links.flatMap(({ id, standby }) => [id, ...(standby ? [`${id}/A`, `${id}/B`] : [])]),
          ...(describer?.neighbours.map(({ id }) => id) ?? []),
        ];
      case 'interlocking':
        return links.flatMap(({ stations }) => stations.map(({ interlocking }) => interlocking));
      case 'indication':
        return network.layout.objects
          .filter(failsByIndication)
          .flatMap(({ id, indications }) => indications.map((name) => `${id}.${name}`));
      case 'frame':
        return network.all('equipment').flatMap(({ id, type }) => (equipmentTypes[type].symbol === 'frame' ? id : []));
      default:
        return network.all(kind).map(({ id }) => id);
    }
  };
  const target = (kind === 'axleCounter' && network.findOf('track', named)?.axleCounter) || named;
  return names().includes(target) ? { target } : { problem: `There is no ${nouns[kind] ?? kind} ${named}` };
}
