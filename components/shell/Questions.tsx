import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { labelOfOffer, offersFor } from '../../lib/client/offers';
import type { Offer } from '../../lib/client/offers';
import { nameOf, sentence, titleOf } from '../../lib/railway/picture';
import { firstAnswer } from '../../lib/util/collections';
import { Confirm } from '../ui/Confirm';
import { browserFeatures } from '../ui/feature';
import { FeatureSlot } from '../ui/FeatureSlot';
import { Choice, PopupMenu } from '../ui/PopupMenu';
import { useWatch } from '../ui/use-watch';
import { useStep } from './use-step';

function OfferChoice({ desk, offer }: { desk: Desk; offer: Offer }): ReactNode {
  return (
    firstAnswer(browserFeatures(), (feature) => feature.offerChoice?.(desk, offer)) ?? (
      <Choice
        label={labelOfOffer(offer) + (offer.command.consequence ? '…' : '')}
        refusal={offer.refusal}
        onAction={() => desk.give(offer)}
      />
    )
  );
}

function Confirmation({ desk, offer }: { desk: Desk; offer: Offer }): ReactNode {
  const { store, user } = desk;
  const { command, target, holder } = offer;
  return (
    <Confirm
      title={`${command.label}: ${nameOf(target)}`}
      sure={`I have made sure of this for ${nameOf(target)}`}
      action={command.label}
      onConfirm={() => desk.confirm()}
      onClose={() => desk.abandon()}
    >
      {firstAnswer(browserFeatures(), (feature) => feature.confirming?.(desk, offer))}
      <p>{command.consequence?.(target, store, { user, holder })}</p>
    </Confirm>
  );
}

/** Whatever the desk is asking: which command, which class of route, or whether to go ahead. */
export function Questions({ desk }: { desk: Desk }): ReactNode {
  useWatch(desk);
  useStep(desk);
  const { step } = desk;
  const close = (): void => {
    if (desk.step === step) desk.abandon();
  };
  if (step?.type === 'confirm') return <Confirmation desk={desk} offer={step.offer} />;
  if (step?.type === 'menu') {
    return (
      <PopupMenu title={titleOf(step.def)} at={step.at} onClose={close}>
        {offersFor(step.def, desk.store, desk.user).map((offer) => (
          <OfferChoice key={labelOfOffer(offer)} desk={desk} offer={offer} />
        ))}
        <FeatureSlot name="MenuItems" desk={desk} def={step.def} />
      </PopupMenu>
    );
  }
  if (step?.type !== 'class')
    return step && firstAnswer(browserFeatures(), (feature) => feature.question?.(desk, step));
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
