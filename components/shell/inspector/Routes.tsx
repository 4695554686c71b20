import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { SignalDef } from '../../../lib/model/objects';
import { OfferRow } from './Commands';

export function Routes({ desk, signal }: { desk: Desk; signal: SignalDef }): ReactNode {
  const routes = desk.store.network.routesFrom(signal.id);
  if (routes.length === 0) return null;
  return (
    <section aria-label="Routes">
      <h3>Routes</h3>
      {routes.map((route) => (
        <OfferRow
          key={route.id}
          desk={desk}
          offer={desk.routeOffer(route)}
          label={`Set to ${route.exit}${route.class === 'shunt' ? ' shunt' : ''}`}
        >
          <button
            type="button"
            className="link"
            aria-label={`Inspect route ${route.id}`}
            onClick={() => desk.select(route)}
          >
            Inspect
          </button>
        </OfferRow>
      ))}
    </section>
  );
}
