import { useState } from 'react';
import type { ReactNode } from 'react';
import { Menu, Popover, SubmenuTrigger } from 'react-aria-components';
import type { Desk } from '../../lib/client/desk';
import { offersFor } from '../../lib/client/offers';
import type { Offer } from '../../lib/client/offers';
import { dateAndTime } from '../../lib/client/time';
import { nameOf, sentence, titleOf } from '../../lib/railway/picture';
import { Choice, PopupMenu } from '../ui/PopupMenu';
import { Sheet } from '../ui/Sheet';
import { useWatch } from '../ui/use-watch';

/** Choosing one of these applies the block at once. The inspector and the command line take any other reason. */
const BLOCK_REASONS = ['Work on track', 'Equipment failure', 'Obstruction', 'Stabled vehicles', 'Power isolation'];

function OfferChoice({ desk, offer }: { desk: Desk; offer: Offer }): ReactNode {
  const { command, refusal } = offer;
  if (command.block !== 'apply' || refusal) {
    return (
      <Choice
        label={command.label + (command.consequence ? '…' : '')}
        refusal={refusal}
        onAction={() => desk.give(offer)}
      />
    );
  }
  return (
    <SubmenuTrigger>
      <Choice label={command.label} />
      <Popover className="popup">
        <Menu aria-label="Reason">
          {BLOCK_REASONS.map((reason) => (
            <Choice key={reason} label={reason} onAction={() => desk.give(offer, reason)} />
          ))}
        </Menu>
      </Popover>
    </SubmenuTrigger>
  );
}

/** The tick is the second, different gesture: no double click or repeated Enter can get through it. */
function Confirmation({ desk, offer: { command, target } }: { desk: Desk; offer: Offer }): ReactNode {
  const [checked, setChecked] = useState(false);
  const blocks = command.block ? (desk.store.view(target.id)?.blocks ?? []) : [];
  return (
    <Sheet role="alertdialog" title={`${command.label}: ${nameOf(target)}`} onClose={() => desk.abandon()}>
      {blocks.map(({ reason, by, at }) => (
        <p key={reason}>
          <strong>{reason}</strong>{' '}
          {by !== null && at !== null && `(${by}, ${dateAndTime(at, desk.store.layout.timeZone)})`}
        </p>
      ))}
      <p>{command.consequence?.(target, desk.store)}</p>
      <label>
        <input type="checkbox" autoFocus checked={checked} onChange={(event) => setChecked(event.target.checked)} /> I
        have made sure of this for {nameOf(target)}
      </label>
      <div className="buttons">
        <button className="primary" disabled={!checked} onClick={() => desk.confirm()}>
          {command.label}
        </button>
        <button onClick={() => desk.abandon()}>Do nothing</button>
      </div>
    </Sheet>
  );
}

/** Whatever the desk is asking: which command, which class of route, or whether to go ahead. */
export function Questions({ desk }: { desk: Desk }): ReactNode {
  useWatch(desk, desk.store);
  const { step } = desk;
  const close = (): void => {
    if (desk.step === step) desk.abandon();
  };
  if (step?.type === 'confirm') return <Confirmation desk={desk} offer={step.offer} />;
  if (step?.type === 'menu') {
    return (
      <PopupMenu title={titleOf(step.def)} at={step.at} onClose={close}>
        {offersFor(step.def, desk.store, desk.user.role).map((offer) => (
          <OfferChoice key={offer.command.name} desk={desk} offer={offer} />
        ))}
      </PopupMenu>
    );
  }
  if (step?.type !== 'class') return null;
  const [first] = step.routes;
  return (
    <PopupMenu
      title={`Route ${first?.entrance} to ${first?.exit}`}
      at={step.at ?? { x: innerWidth * 0.6, y: innerHeight - 240 }}
      onClose={close}
    >
      {step.routes.map((route) => {
        const offer = desk.routeOffer(route);
        const alike = step.routes.some((other) => other !== route && other.class === route.class);
        const reversed = route.points.filter(({ lie }) => lie === 'reverse').map(({ id }) => id);
        const way = alike ? ` by ${reversed.join(', ') || 'no points'} reverse` : '';
        return (
          <Choice
            key={route.id}
            label={`${sentence(route.class)} route${way}`}
            refusal={offer.refusal}
            onAction={() => desk.give(offer)}
          />
        );
      })}
    </PopupMenu>
  );
}
