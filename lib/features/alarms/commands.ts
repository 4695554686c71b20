import { roleRefusal } from '../../railway/commands';
import type { DeskCommand } from '../../railway/feature';
import { mayAcknowledge } from '../../wire/roles';

/** The target of each of these is an alarm's id. */
export const ACKNOWLEDGE = 'alarm.acknowledge';

const managing: DeskCommand = {
  roleRefusal: (role) =>
    role === 'viewer'
      ? roleRefusal(role)
      : mayAcknowledge(role)
        ? undefined
        : `The ${role} role cannot shelve or restore alarms`,
};

export const alarmCommands: Record<string, DeskCommand> = {
  [ACKNOWLEDGE]: {
    roleRefusal: (role) => (mayAcknowledge(role) ? undefined : `The ${role} role cannot acknowledge alarms`),
  },
  'alarm.shelve': managing,
  'alarm.outOfService': managing,
  'alarm.restore': managing,
};
