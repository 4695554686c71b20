/** What the journal's entries add up to for the control centre: protection, areas, automation and overrides. */
import type { AreaView, ServerView, WorksiteView } from '../../wire/centre';
import type { Block } from '../../wire/states';
import type { Automation, Entry, Event } from '../../railway/journal/events';

export type BlockRecord = Omit<Block, 'vital'> & { by: string; at: number };
export type AreaMemory = Pick<AreaView, 'holder' | 'since' | 'terms' | 'offeredTo' | 'forced' | 'stopped'>;

export interface OverrideMemory {
  /** When the week to its next test began. */
  weekFrom: number;
  testedBy?: string;
  silencedBy?: string;
  synchronised: string[];
}

export interface CentreMemory {
  /** By object, oldest first. An object with none has no entry. */
  blocks: Map<string, BlockRecord[]>;
  worksites: Map<string, WorksiteView & { lock: string }>;
  /** How many of a thing there have ever been, so that no number is used twice. */
  counts: Map<'worksites', number>;
  areas: Map<string, AreaMemory>;
  automation: Map<string, { what: Automation; route?: string }>;
  overrides: Map<string, OverrideMemory>;
  servers: Map<string, ServerView>;
}

export const emptyCentreMemory = (): CentreMemory => ({
  blocks: new Map(),
  worksites: new Map(),
  counts: new Map(),
  areas: new Map(),
  automation: new Map(),
  overrides: new Map(),
  servers: new Map(),
});

export const FREE: AreaMemory = { holder: null, since: null, terms: 'free', offeredTo: null, stopped: false };

export const holderOf = ({ holder, by }: Pick<Block, 'holder' | 'by'>): string => holder ?? by ?? 'the interlocking';

/** Whether it is this holder's own block, and no part of a worksite. */
export const isHeldFor = (block: Omit<Block, 'vital'>, holder: string): boolean =>
  block.by !== null && !block.worksite && holderOf(block).toLowerCase() === holder.toLowerCase();

function change(
  { blocks }: CentreMemory,
  object: string,
  goes: (block: BlockRecord) => boolean,
  comes?: BlockRecord,
): void {
  const left = [...(blocks.get(object) ?? []).filter((block) => !goes(block)), ...(comes ? [comes] : [])];
  if (left.length > 0) blocks.set(object, left);
  else blocks.delete(object);
}

function overrideAfter(
  was: OverrideMemory,
  { stage, by, route }: Extract<Event, { type: 'override' }>,
  at: number,
): OverrideMemory {
  switch (stage) {
    case 'commissioned':
    case 'tested':
      return { ...was, weekFrom: at, testedBy: by };
    case 'silenced':
    case 'restored':
      return { ...was, silencedBy: stage === 'silenced' ? by : undefined };
    case 'synchronised':
    case 'left':
      return { ...was, synchronised: route ? [...was.synchronised, route] : [] };
  }
}

export function rememberCentre(memory: CentreMemory, { at, event }: Entry): void {
  const area = 'area' in event ? (memory.areas.get(event.area) ?? FREE) : FREE;
  switch (event.type) {
    case 'blocked':
    case 'unblocked': {
      const { object, by, holder } = event;
      // A block that is applied again, to make it vital, is still the one that was first applied.
      const first = memory.blocks.get(object)?.find((block) => holder !== undefined && isHeldFor(block, holder));
      const fresh = { by, at, ...(holder !== undefined && holder !== by && { holder }) };
      const comes =
        event.type === 'blocked'
          ? { ...(first ?? fresh), reason: first && first.by !== by ? first.reason : event.reason }
          : undefined;
      return change(memory, object, (block) => holder === undefined || isHeldFor(block, holder), comes);
    }
    case 'worksite': {
      const { worksite, tracks, objects, holder, reason, by, lock } = event;
      memory.worksites.set(worksite, { id: worksite, tracks, objects, holder, reason, by, at, lock });
      memory.counts.set('worksites', (memory.counts.get('worksites') ?? 0) + 1);
      for (const object of objects) change(memory, object, () => false, { reason, by, at, holder, worksite });
      return;
    }
    case 'worksiteLifted':
      for (const object of event.objects) change(memory, object, ({ worksite }) => worksite === event.worksite);
      return void memory.worksites.delete(event.worksite);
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
    case 'automation':
      if (event.on) memory.automation.set(event.object, { what: event.what, route: event.route });
      else memory.automation.delete(event.object);
      return;
    case 'override': {
      const was = memory.overrides.get(event.object) ?? { weekFrom: at, synchronised: [] };
      return void memory.overrides.set(event.object, overrideAfter(was, event, at));
    }
    case 'server': {
      const { name, status } = event.server;
      return void (status === 'forgotten'
        ? memory.servers.delete(name)
        : memory.servers.set(name, { ...event.server, status }));
    }
    default:
  }
}
