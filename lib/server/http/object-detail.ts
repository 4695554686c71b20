import type { Disk } from '../../journal/journal';
import type { ObjectDef } from '../../model/objects';
import { functionsOf } from '../../railway/catalogue';
import { describeEvent, saysOf } from '../../railway/journal/describe-event';
import { keyOf } from '../../railway/journal/memory';
import type { Railway } from '../../railway/railway';
import { whyOf } from '../../railway/why';
import { addressingOf } from '../../site/bits/addressing';
import { must } from '../../util/collections';
import type { ObjectDetail } from '../../wire/http';

const RECENT_ENTRIES = 30;

/** An object's bits and latest journal entries, for the inspector. */
export async function objectDetail(railway: Railway, disk: Disk, def: ObjectDef): Promise<ObjectDetail> {
  const own = railway.wiring.bitsOf(def.id);
  const entries = await disk.recent(def.id, RECENT_ENTRIES).catch(() => []);
  const bits = own.map(({ name, direction, link, station, bit, invert, uses, copyOf }) => {
    const meanings = uses
      .filter(({ object }) => object === def.id)
      .map(({ function: used, reading }) => {
        const meaning = functionsOf(def, direction)[used]?.meaning ?? '';
        if (reading === 'part') return `Part of: ${meaning}`;
        return invert !== (reading === 'inverse') ? `${meaning} (when low)` : meaning;
      });
    const place = addressingOf(
      must(
        railway.site.links.find(({ id }) => id === link),
        link,
      ),
    ).describe(bit);
    const heard = !railway.behind && railway.memory.stations.get(keyOf(link, station))?.status === 'up';
    return {
      name,
      direction,
      meaning: copyOf === undefined ? meanings.join('. ') : `A copy of ${copyOf}`,
      address: `${link}, station ${station}, ${place}`,
      level: heard ? (railway.memory.bits.get(keyOf(link, name))?.level ?? null) : null,
    };
  });
  const say = (name: string, high: boolean): string | undefined => {
    const bit = own.find((each) => each.name === name);
    const use = bit?.uses.find(({ object }) => object === def.id);
    if (!bit || !use || bit.copyOf !== undefined) return undefined;
    if (use.reading === 'part') return `${name} ${Number(high)}`;
    return saysOf(def, bit, use, high);
  };
  const events = entries
    .filter(({ event }) => !(event.type === 'outcome' && event.status === 'sent') && event.type !== 'hold')
    .map(({ seq, at, event }) => ({ seq, at, text: describeEvent(event, say) }))
    .filter(({ text }) => text);
  return { why: whyOf(def, railway), bits, events };
}
