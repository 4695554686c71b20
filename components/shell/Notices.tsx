import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { timeOfDay } from '../../lib/client/time';
import { firstAnswer } from '../../lib/util/collections';
import { useWatch } from '../ui/use-watch';
import { useStep } from './use-step';

const headings = { sent: 'Sent', confirmed: 'Confirmed', failed: 'Failed', refused: 'Refused', note: '' };

function prompt(desk: Desk): string | undefined {
  const own = firstAnswer(desk.allParts.toReversed(), (part) => part.prompt?.());
  if (own !== undefined || desk.step?.type !== 'exit') return own;
  const refusals = desk.routesTo(desk.hovered).map((route) => desk.routeOffer(route).refusal);
  if (refusals.length === 0) return `Route from ${desk.step.entrance}: choose a ringed exit`;
  return `${desk.step.entrance} to ${desk.hovered}: ${refusals.every(Boolean) ? refusals[0] : 'click to set'}`;
}

/** The latest outcomes, and what the desk is waiting for. */
export function Notices({ desk }: { desk: Desk }): ReactNode {
  useWatch(desk);
  useStep(desk);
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
