import './alarms.css';
import type { Desk } from '../../../lib/client/desk';
import type { DeskPart } from '../../../lib/client/feature';
import { ACKNOWLEDGE } from '../../../lib/features/alarms/commands';
import { concerns } from '../../../lib/railway/alarms/concern';
import type { BrowserFeature } from '../../ui/feature';
import { AlarmPage } from './AlarmPage';
import { AlarmsThen } from './AlarmsThen';
import { AlarmStrip } from './AlarmStrip';
import { TrendTables } from './TrendTables';

declare module '../../../lib/client/feature' {
  interface DeskParts {
    alarms: DeskPart;
  }
}

function acknowledgeFirst(desk: Desk): void {
  const { store, user } = desk;
  const alarm = store.alarms.find((each) => !each.acknowledged && concerns(each, store.centre, user));
  if (alarm) desk.sendAside(ACKNOWLEDGE, alarm.id);
  else desk.tell('note', 'No alarm is waiting to be acknowledged');
}

export const alarms: BrowserFeature = {
  desk: (desk) => ({
    alarms: {
      keywords: {
        ack: {
          hint: 'acknowledge the first alarm',
          read: (rest) => (rest.length === 0 ? { act: () => acknowledgeFirst(desk) } : undefined),
        },
      },
    },
  }),
  pages: [{ name: 'Alarms', route: 'alarms', shortcut: 'a', unlisted: true, Component: AlarmPage }],
  maintainerTabs: { Trends: TrendTables },
  Footer: AlarmStrip,
  Replayed: AlarmsThen,
  examples: [['ack', 'Acknowledge the first alarm']],
};
