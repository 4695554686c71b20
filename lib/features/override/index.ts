import { z } from 'zod';
import type { ObjectDef } from '../../model/objects';
import type { Command } from '../../railway/commands/command';
import type { Feature } from '../../railway/feature';
import { positions } from '../../railway/kinds/equipment/override-switch';
import { titleOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import type { Railway } from '../../railway/railway';
import { signalsOnAid } from './all-stop';
import { overrideCommands } from './commands';
import { overrideEvents } from './events';
import { rememberOverrides, storedOverridesMemory } from './memory';
import { mayBeInAuto, overrideOf, overridesIn, panelOf, provedAt } from './override';
import { panelFor } from './panel';
import { overrideView } from './wire';

/** The interlocking knows nothing of a block that Signaldesk holds. */
function overrideCaveat({ interlocking }: ObjectDef, picture: Picture): string | undefined {
  const override = overrideOf(interlocking, picture.network);
  return override && mayBeInAuto(override, picture)
    ? `${titleOf(override)} is at AUTO, and will go on setting routes. Use SIGNALS ON to stop it`
    : undefined;
}

/** Silencing an override's failure alarm puts out its interlocking's indications, until that switch is restored. */
function extinguished({ interlocking }: ObjectDef, { memory, network }: Railway): string | undefined {
  for (const [id, { silencedBy }] of memory.overrides) {
    if (silencedBy !== undefined && network.findOf('equipment', id)?.serves === interlocking)
      return `the failure alarm of override ${id} is silenced`;
  }
  return undefined;
}

/** Working an interlocking through its override, when its remote control has failed. */
export const override: Feature = {
  needs: ['areas', 'protection'],
  events: overrideEvents,
  memory: storedOverridesMemory,
  remember: rememberOverrides,
  commands: overrideCommands as readonly Command[],
  deskCommands: { 'override.synchronise': { label: 'Synchronise the routes of' } },
  centre: {
    schema: { overrides: z.array(overrideView) },
    of: (railway) => ({ overrides: overridesIn(railway.network).map((def) => panelFor(def, railway)) }),
  },
  suspension(interlocking, picture) {
    const def = overrideOf(interlocking, picture.network);
    const position = provedAt(def, picture);
    return def && position && position !== 'normal' ? `${titleOf(def)} is at ${positions[position]}` : undefined;
  },
  objection: ({ name }, { interlocking }, picture) =>
    name === 'route.cancel' && provedAt(overrideOf(interlocking, picture.network), picture) === 'auto'
      ? 'The interlocking is in override, and takes no cancellation. Use SIGNALS ON'
      : undefined,
  putsSignalsOn: (interlocking, picture) =>
    provedAt(overrideOf(interlocking, picture.network), picture) === 'signalsOn',
  loss: extinguished,
  alarmCodes: { override: ['remote', 'remote-controls', 'remote-indications', 'healthy', 'test'] },
  blockCaveat: overrideCaveat,
  // Otherwise one short blockage during a failure would bar the override for the whole of it.
  mayUnblockUnseen({ id, interlocking }, picture) {
    const def = overrideOf(interlocking, picture.network);
    return (def && panelOf(def, picture)?.unsent.includes(id)) || undefined;
  },
  stopAid: signalsOnAid,
};
