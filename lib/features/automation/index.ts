import type { Command } from '../../railway/commands/command';
import type { Feature } from '../../railway/feature';
import { only } from '../../railway/kinds/kind';
import { automationCommands } from './commands';
import { automationEvents } from './events';
import { rememberAutomation, storedAutomationMemory } from './memory';
import { automationParticulars } from './wire';

/** Fleeting, long routes, entrance-exit working over separate controls, and emergency shunts. */
export const automation: Feature = {
  events: automationEvents,
  memory: storedAutomationMemory,
  remember: rememberAutomation,
  commands: automationCommands as readonly Command[],
  deskCommands: { 'route.setLong': { label: 'Set a long route from' } },
  particulars: {
    schema: automationParticulars.shape,
    words: ({ routes }) => only(routes && `by ${routes.join(', ')}`),
  },
  automated: (id, memory) => memory.automation.get(id),
};
