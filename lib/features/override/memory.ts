import { fields, mapOf } from '../../railway/journal/encoding';
import type { StoredFields } from '../../railway/journal/encoding';
import type { Entry, Event } from '../../railway/journal/events';

export interface OverrideMemory {
  /** When the week to its next test began. */
  weekFrom: number;
  testedBy?: string;
  silencedBy?: string;
  synchronised: string[];
}

export interface OverridesMemory {
  overrides: Map<string, OverrideMemory>;
}

declare module '../../railway/journal/memory' {
  interface Memory extends OverridesMemory {}
}

export const storedOverridesMemory: StoredFields<OverridesMemory> = {
  overrides: [
    'overrides',
    mapOf(
      fields({ weekFrom: 'weekFrom', testedBy: 'testedBy', silencedBy: 'silencedBy', synchronised: 'synchronised' }),
    ),
  ],
};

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

export function rememberOverrides({ overrides }: OverridesMemory, { at, event }: Entry): void {
  if (event.type !== 'override') return;
  const was = overrides.get(event.object) ?? { weekFrom: at, synchronised: [] };
  overrides.set(event.object, overrideAfter(was, event, at));
}
