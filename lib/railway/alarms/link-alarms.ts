import type { LinkDef } from '../../model/links';
import { unique } from '../../util/collections';
import type { LinkView } from '../../wire/links';
import type { AlarmText } from '../journal/events';
import type { Railway } from '../railway';

/** Stations and sides behind one failed link fail within moments of each other; waiting makes that one alarm. */
const PART_ALARM_MS = 1000;

export interface LinkAlarm {
  key: string;
  /** Undefined while it cannot be judged. */
  present: boolean | undefined;
  text: AlarmText;
  delayMs?: number;
}

const LOST = 'Its area cannot be seen or controlled. Call the maintainer.';

function sideAlarms(
  link: LinkDef,
  { sides }: LinkView,
  dead: boolean,
  title: string,
  object: string | null,
): LinkAlarm[] {
  const alarm = (
    code: string,
    present: boolean | undefined,
    priority: AlarmText['priority'],
    message: string,
    advice: string,
  ): LinkAlarm => ({
    key: `link:${link.id}/${code}`,
    present: dead ? undefined : present,
    text: { object, priority, message, advice },
    delayMs: PART_ALARM_MS,
  });
  const each = (link.standby ? ['A', 'B'] : ['A']).flatMap((id) => {
    const side = sides?.sides.find((one) => one.side === id);
    const { faults = [], refusals = [], stoppedHeartbeats = [] } = side ?? {};
    const who = link.standby ? `${title}, side ${id}` : title;
    const heard = side ? side.status !== 'starting' : !link.standby;
    // What both sides suffer is the railway's fault, not this side's, and has an alarm of its own.
    const own = faults.filter((fault) => !sides?.sides.some((other) => other !== side && other.faults.includes(fault)));
    return [
      // When the whole link has failed there is no other side to depend on, and its own alarm says all.
      ...(link.standby ? (['failed', 'degraded'] as const) : []).map((status) => ({
        ...alarm(
          `${id}-${status}`,
          undefined,
          'medium',
          `${who} ${status === 'failed' ? 'has failed' : 'is degraded'}: ${own.join('; ')}`,
          'The link depends on its other side. Call the maintainer.',
        ),
        present: heard ? !dead && side?.status === status && own.length > 0 : undefined,
      })),
      alarm(
        `${id}-controls`,
        heard ? refusals.length > 0 : undefined,
        'high',
        `${who}: ${refusals.join('; ')}`,
        'Its controls may not work. Call the maintainer, who should compare the bit list with the equipment.',
      ),
      alarm(
        `${id}-heartbeat`,
        heard ? stoppedHeartbeats.length > 0 : undefined,
        'low',
        `${who}: heartbeat ${stoppedHeartbeats.join(', ')} has stopped`,
        'Another heartbeat shows that it is not frozen. Call the maintainer.',
      ),
    ];
  });
  if (!link.standby) return each;
  const disagreeing = sides?.disagreeing ?? [];
  const message = `${title}: the two sides disagree on ${disagreeing.join(', ')}`;
  const advice = "The diagram shows the master's indications, which may be the wrong ones. Call the maintainer.";
  return [...each, { ...alarm('disagreement', sides && disagreeing.length > 0, 'high', message, advice), delayMs: 0 }];
}

/** Every alarm that the site's links can have, and whether each is present. */
export function linkAlarms(railway: Railway): LinkAlarm[] {
  const { site, network } = railway;
  const nameOf = (id: string): string => site.interlockings.find((each) => each.id === id)?.name ?? id;
  const text = (message: string): AlarmText => ({ object: null, priority: 'high', message, advice: LOST });
  const views = railway.links();
  return site.links.flatMap((link, index) => {
    const view = views[index];
    if (!view) return [];
    const { id, stations } = view;
    const starting = stations.some(({ status }) => status === 'starting');
    const dead = stations.every(({ status }) => status === 'failed');
    const title = `Link to ${unique(stations.map(({ interlocking }) => nameOf(interlocking))).join(' and ')}`;
    const object = network.all('mastership').find((def) => def.link === id)?.id ?? null;
    return [
      {
        key: `link:${id}`,
        present: starting ? undefined : dead,
        text: text(`${title} has failed: ${stations[0]?.reason}`),
      },
      ...stations.map(({ address, interlocking, status, reason }) => ({
        key: `link:${id}/${address}`,
        present: dead || status === 'starting' ? undefined : status === 'failed',
        text: text(`${nameOf(interlocking)}, station ${address} has failed: ${reason}`),
        delayMs: PART_ALARM_MS,
      })),
      ...sideAlarms(link, view, dead || starting, title, object),
    ];
  });
}
