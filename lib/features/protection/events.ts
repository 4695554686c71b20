import type { EventSpecs } from '../../railway/journal/events';
import type { WorksiteView } from './wire';

export type ProtectionEvent =
  /** With no `holder`, each stands for all of the object's blocks, as it did when an object had only one. */
  | { type: 'blocked'; object: string; reason: string; by: string; holder?: string }
  | { type: 'unblocked'; object: string; by: string; holder?: string }
  /** `lock` is a salted hash of the release code. */
  | ({ type: 'worksite'; worksite: string; lock: string } & Omit<WorksiteView, 'id' | 'at'>)
  | { type: 'worksiteLifted'; worksite: string; objects: string[]; by: string; reason?: string };

declare module '../../railway/journal/events' {
  interface Events {
    protection: ProtectionEvent;
  }
}

const heldFor = ({ holder, by }: { holder?: string; by: string }): string =>
  holder === undefined || holder === by ? '' : `, held for ${holder}`;

export const protectionEvents: EventSpecs<ProtectionEvent> = {
  blocked: { kind: 'protection', words: (event) => `Blocked by ${event.by}${heldFor(event)}: ${event.reason}` },
  unblocked: { kind: 'protection', words: (event) => `Block removed by ${event.by}${heldFor(event)}` },
  worksite: {
    kind: 'protection',
    words: (event) =>
      `Worksite ${event.worksite} protected by ${event.by} for ${event.holder}: ${event.reason}. It blocks ${event.objects.join(', ')}`,
  },
  worksiteLifted: {
    kind: 'protection',
    words: (event) =>
      `Worksite ${event.worksite} lifted by ${event.by} ${event.reason ? `without its code: ${event.reason}` : 'with its release code'}`,
  },
};
