import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { timeOfDay } from '../../lib/client/time';
import { useWatch } from '../ui/use-watch';

const headings = { sent: 'Sent', confirmed: 'Confirmed', failed: 'Failed', refused: 'Refused', note: '' };

function prompt(desk: Desk): string | undefined {
  if (desk.marking) return 'Worksite: click each of its sections';
  const followed = desk.store.berths.trains().find(({ train }) => train === desk.following);
  if (desk.step?.type !== 'exit')
    return followed && `Following ${followed.description}, in berth ${followed.id}. Escape stops that`;
  if (desk.chainsTo(desk.hovered).length > 0)
    return `${desk.step.entrance} to ${desk.hovered}: click to see the long route`;
  const refusals = desk.routesTo(desk.hovered).map((route) => desk.routeOffer(route).refusal);
  if (refusals.length === 0) return `Route from ${desk.step.entrance}: choose a ringed exit`;
  return `${desk.step.entrance} to ${desk.hovered}: ${refusals.every(Boolean) ? refusals[0] : 'click to set'}`;
}

/** The latest outcomes, and what the desk is waiting for. */
export function Notices({ desk }: { desk: Desk }): ReactNode {
  useWatch(desk, desk.store);
  const asking = prompt(desk);
  return (
    <div className="notices" role="log" aria-label="Outcomes">
      {desk.notices.map(({ id, status, text, at }) => (
        <p key={`${id} ${status}`} className={status} title={text}>
          {at !== undefined && <time className="dim">{timeOfDay(at, desk.store.layout.timeZone)} </time>}
          {headings[status] && <strong>{headings[status]}: </strong>}
          {text}
        </p>
      ))}
      {asking && <p className="prompt">{asking}</p>}
    </div>
  );
}
