import { fields, mapOf } from '../../railway/journal/encoding';
import type { StoredFields } from '../../railway/journal/encoding';
import type { Entry } from '../../railway/journal/events';
import type { Automation } from './events';

export interface AutomationMemory {
  /** By the signal that is fleeting, or the emergency shunt that is enabled. */
  automation: Map<string, { what: Automation; route?: string }>;
}

declare module '../../railway/journal/memory' {
  interface Memory extends AutomationMemory {}
}

export const storedAutomationMemory: StoredFields<AutomationMemory> = {
  automation: ['automation', mapOf(fields({ what: 'what', route: 'route' }))],
};

export function rememberAutomation({ automation }: AutomationMemory, { event }: Entry): void {
  if (event.type !== 'automation') return;
  if (event.on) automation.set(event.object, { what: event.what, route: event.route });
  else automation.delete(event.object);
}
