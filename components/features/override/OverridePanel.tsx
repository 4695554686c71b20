import { Fragment } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { generalRefusal, offer } from '../../../lib/client/offers';
import { dateAndTime } from '../../../lib/client/time';
import { unrestored } from '../../../lib/features/override/commands';
import { buttonsOf, isSelected, panelOf, provedAt, toSynchronise } from '../../../lib/features/override/override';
import type { EquipmentDef } from '../../../lib/model/objects';
import { positionNames, positions } from '../../../lib/railway/kinds/equipment/override-switch';
import { stateOf } from '../../../lib/railway/picture';
import { Barred, OfferRow } from '../../shell/inspector/Commands';
import { flashingProps } from '../../ui/flash';

type Light = 'off' | 'steady' | 'flashing' | 'fault' | 'unknown';

function Lamp({ name, light }: { name: string; light: Light }): ReactNode {
  return (
    <span className={`lamp lamp-${light}`} role="img" aria-label={`${name}: ${light}`}>
      <i {...(light === 'flashing' && flashingProps)} />
    </span>
  );
}

const lightOf = (level: boolean | undefined, on: Light = 'steady'): Light =>
  level === undefined ? 'unknown' : level ? on : 'off';

function Switch({ desk, def }: { desk: Desk; def: EquipmentDef }): ReactNode {
  const { store, user } = desk;
  const state = stateOf(store, 'equipment', def.id);
  const general = generalRefusal(def, store, user);
  const offers = positionNames.map((name) => ({ name, given: offer(`override.${name}`, def, store, user) }));
  return (
    <>
      <div className="override-switch" role="group" aria-label="Override switch">
        {offers.map(({ name, given }) => (
          <div key={name}>
            <Lamp name={`${positions[name]} proving`} light={lightOf(state?.levels[name])} />
            <button
              aria-pressed={state !== undefined && (state.position ?? provedAt(def, store)) === name}
              disabled={given.refusal !== undefined}
              onClick={() => desk.give(given)}
            >
              {positions[name]}
            </button>
          </div>
        ))}
      </div>
      {offers.map(
        ({ name, given: { refusal } }) =>
          state &&
          refusal &&
          refusal !== general &&
          !state.levels[name] && (
            <p key={name} className="why">
              {positions[name]}: {refusal}
            </p>
          ),
      )}
    </>
  );
}

function Buttons({ desk, def }: { desk: Desk; def: EquipmentDef }): ReactNode {
  const { store, user } = desk;
  return buttonsOf(def, store.network).map((button) => {
    const levels = stateOf(store, 'equipment', button.id)?.levels;
    const selected = isSelected(button, store);
    return (
      <div key={button.id} role="group" aria-label={`Alternative route ${button.label}`}>
        <p>
          <Lamp name={button.label} light={levels?.set ? 'steady' : lightOf(levels && selected, 'flashing')} />{' '}
          <strong>{button.label}</strong>{' '}
          <span className="dim">
            {button.routes?.join(', ')}
            {button.oneTrain && ', one train'}
          </span>
        </p>
        <OfferRow
          desk={desk}
          offer={offer(selected ? 'alternative.cancel' : 'alternative.select', button, store, user)}
        />
      </div>
    );
  });
}

/** An override's switch, lamps and buttons, as they would be on a panel. */
export function OverridePanel({ desk, def }: { desk: Desk; def: EquipmentDef }): ReactNode {
  const { store, user } = desk;
  const { timeZone } = store.layout;
  const panel = store.unheard ? undefined : panelOf(def, store);
  const levels = stateOf(store, 'equipment', def.id)?.levels;
  const routes = toSynchronise(def, store);
  const notYet = generalRefusal(def, store, user) ?? unrestored(def, store);
  const lamp = (name: string, light: Light): ReactNode => (
    <p>
      <Lamp name={name} light={light} /> {name}
    </p>
  );
  return (
    <section aria-label="Override" className="override">
      <h3>Override of {store.layout.interlockings.find(({ id }) => id === def.serves)?.name}</h3>
      <Barred desk={desk} def={def} />
      <Switch desk={desk} def={def} />
      <div className="lamps">
        {lamp('Control fault', lightOf(panel?.controlFault, 'fault'))}
        {lamp('Indication fault', lightOf(panel?.indicationFault, 'fault'))}
        {def.indications.includes('routesLocked') && lamp('Routes locked', lightOf(levels?.routesLocked))}
        {def.indications.includes('local') && lamp('Local switch', lightOf(levels?.local, 'fault'))}
      </div>
      <OfferRow
        desk={desk}
        offer={offer(panel?.silenced ? 'override.restore' : 'override.silence', def, store, user)}
      />
      <p className="dim">
        Through routes:{' '}
        {def.routes?.map((id) => (
          <Fragment key={id}>
            {' '}
            <code>{id}</code>
          </Fragment>
        ))}
      </p>
      {provedAt(def, store) === 'auto' && (
        <>
          <h3>To restore normal working</h3>
          {routes.length > 0 ? (
            <>
              <ul aria-label="Routes to synchronise" className="buttons">
                {routes.map((id) => (
                  <li key={id}>
                    <code>{id}</code>
                  </li>
                ))}
              </ul>
              <div className="offer">
                <button disabled={notYet !== undefined} onClick={() => desk.send('override.synchronise', def.id)}>
                  Synchronise these
                </button>
                <span className="why">{notYet}</span>
              </div>
            </>
          ) : (
            <p>Every route is synchronised. Switch to NORMAL.</p>
          )}
        </>
      )}
      {buttonsOf(def, store.network).length > 0 && <h3>Alternative routes</h3>}
      <Buttons desk={desk} def={def} />
      <h3>Weekly test</h3>
      {panel && (
        <p>
          {panel.tested
            ? `Last made ${dateAndTime(panel.tested.at, timeZone)}, by ${panel.tested.by}`
            : 'None is recorded'}
          .{panel.testDueAt !== null && ` Due by ${dateAndTime(panel.testDueAt, timeZone)}.`}
        </p>
      )}
      <OfferRow desk={desk} offer={offer('override.test', def, store, user)} />
    </section>
  );
}
