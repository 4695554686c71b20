import { fields, mapOf } from '../../railway/journal/encoding';
import type { StoredFields, ValueIn } from '../../railway/journal/encoding';
import type { Entry } from '../../railway/journal/events';
import type { AreaView } from './wire';

export type AreaMemory = Pick<AreaView, 'holder' | 'since' | 'terms' | 'offeredTo' | 'forced' | 'stopped'>;

export const FREE: AreaMemory = { holder: null, since: null, terms: 'free', offeredTo: null, stopped: false };

export interface AreasMemory {
  areas: Map<string, AreaMemory>;
}

declare module '../../railway/journal/memory' {
  interface Memory extends AreasMemory {}
}

const area = fields<ValueIn<AreasMemory['areas']>>({
  holder: 'holder',
  since: 'since',
  terms: 'terms',
  offeredTo: 'offeredTo',
  forced: ['forced', fields({ from: 'from', reason: 'reason' })],
  stopped: 'stopped',
});

export const storedAreasMemory: StoredFields<AreasMemory> = {
  areas: ['areas', mapOf(area)],
};

export function rememberAreas(memory: AreasMemory, { at, event }: Entry): void {
  if (!('area' in event)) return;
  const area = memory.areas.get(event.area) ?? FREE;
  switch (event.type) {
    case 'area': {
      const { how, by, was, reason = '' } = event;
      const terms = how === 'borrowed' || how === 'reserved' ? how : 'held';
      const tenure = how === 'released' ? FREE : ({ holder: by, since: at, terms, offeredTo: null } as const);
      return void memory.areas.set(event.area, {
        ...tenure,
        ...(how === 'forced' && was && { forced: { from: was, reason } }),
        stopped: area.stopped,
      });
    }
    case 'areaOffer':
      return void memory.areas.set(event.area, { ...area, offeredTo: event.to });
    case 'areaStop':
      return void memory.areas.set(event.area, { ...area, stopped: event.stopped });
  }
}
