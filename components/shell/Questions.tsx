import type { ReactNode } from 'react';
import { Menu, Popover, SubmenuTrigger } from 'react-aria-components';
import type { Desk } from '../../lib/client/desk';
import { labelOfOffer, offersFor } from '../../lib/client/offers';
import type { Offer } from '../../lib/client/offers';
import { dateAndTime } from '../../lib/client/time';
import { holderOf } from '../../lib/features/protection/memory';
import { blockMeant } from '../../lib/features/protection/commands';
import { berthBarred } from '../../lib/features/describer/commands';
import { nameOf, sentence, titleOf } from '../../lib/railway/picture';
import { Confirm } from '../ui/Confirm';
import { Choice, PopupMenu } from '../ui/PopupMenu';
import { useWatch } from '../ui/use-watch';
import { LongRoute } from '../features/automation/LongRoute';

/** Choosing one of these applies the block at once. The inspector and the command line take any other reason. */
const BLOCK_REASONS = ['Work on track', 'Equipment failure', 'Obstruction', 'Stabled vehicles', 'Power isolation'];

function OfferChoice({ desk, offer }: { desk: Desk; offer: Offer }): ReactNode {
  const { command, refusal } = offer;
  if (command.block !== 'apply' || refusal) {
    return (
      <Choice
        label={labelOfOffer(offer) + (command.consequence ? '…' : '')}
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

function Confirmation({ desk, offer: { command, target, holder } }: { desk: Desk; offer: Offer }): ReactNode {
  const { store, user } = desk;
  const block = command.block && blockMeant(target, store, { user, holder });
  return (
    <Confirm
      title={`${command.label}: ${nameOf(target)}`}
      sure={`I have made sure of this for ${nameOf(target)}`}
      action={command.label}
      onConfirm={() => desk.confirm()}
      onClose={() => desk.abandon()}
    >
      {block && (
        <p>
          <strong>{block.reason}</strong>{' '}
          {block.at !== null && `(${holderOf(block)}, ${dateAndTime(block.at, store.layout.timeZone)})`}
        </p>
      )}
      <p>{command.consequence?.(target, store, { user, holder })}</p>
    </Confirm>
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
  if (step?.type === 'chain') return <LongRoute desk={desk} step={step} />;
  if (step?.type === 'menu') {
    const berth = desk.store.berths.ofSignal(step.def.id)?.id;
    return (
      <PopupMenu title={titleOf(step.def)} at={step.at} onClose={close}>
        {offersFor(step.def, desk.store, desk.user).map((offer) => (
          <OfferChoice key={labelOfOffer(offer)} desk={desk} offer={offer} />
        ))}
        {berth !== undefined && (
          <Choice
            label="Train description…"
            refusal={berthBarred(berth, desk.store.berths, desk.store, desk.user)}
            onAction={() => desk.selectBerth(berth, false)}
          />
        )}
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
