import { describeEvent } from '../railway/describe-event';
import { functionsOf } from '../railway/kinds';
import { keyOf } from '../railway/memory';
import type { ObjectDef } from '../site/model';
import type { ObjectDetail } from '../wire/http';
import type { Recorder } from './recorder';

const RECENT_ENTRIES = 30;

/** An object's bits and latest journal entries, for the inspector. */
export async function objectDetail({ railway, journal }: Recorder, def: ObjectDef): Promise<ObjectDetail> {
  const own = railway.wiring.bitsOf(def.id);
  const entries = await journal.disk.recent(def.id, RECENT_ENTRIES).catch(() => []);
  const bits = own.map(({ name, direction, link, station, bit, invert, uses }) => {
    const meaning =
      functionsOf(def, direction)[uses.find(({ object }) => object === def.id)?.function ?? '']?.meaning ?? '';
    const firstBit = railway.site.links.find(({ id }) => id === link)?.firstBit ?? 0;
    const heard = railway.memory.stations.get(keyOf(link, station))?.status === 'up';
    return {
      name,
      direction,
      meaning: invert ? `${meaning} (when low)` : meaning,
      address: `${link}, station ${station}, bit ${bit + firstBit}`,
      level: heard ? (railway.memory.bits.get(keyOf(link, name))?.level ?? null) : null,
    };
  });
  const say = (name: string, high: boolean): string | undefined => {
    const bit = own.find((each) => each.name === name);
    const use = bit?.uses.find(({ object }) => object === def.id);
    return bit && use && functionsOf(def, bit.direction)[use.function]?.says?.[high !== bit.invert ? 0 : 1];
  };
  const events = entries
    .filter(({ event }) => !(event.type === 'outcome' && event.status === 'sent') && event.type !== 'hold')
    .map(({ seq, at, event }) => ({ seq, at, text: describeEvent(event, say) }))
    .filter(({ text }) => text);
  return { bits, events };
}
