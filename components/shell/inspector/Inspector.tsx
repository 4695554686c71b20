import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { Store } from '../../../lib/client/store';
import { dateAndTime } from '../../../lib/client/time';
import type { Network } from '../../../lib/model/network';
import type { ObjectDef } from '../../../lib/model/objects';
import { kindOf } from '../../../lib/railway/catalogue';
import { commandNamed } from '../../../lib/railway/commands';
import { lockedBy } from '../../../lib/railway/kinds/points/key';
import { stateOf, titleOf } from '../../../lib/railway/picture';
import { firstAnswer } from '../../../lib/util/collections';
import { browserFeatures } from '../../ui/feature';
import { FeatureSlot } from '../../ui/FeatureSlot';
import { useStore } from '../../ui/use-watch';
import { ObjectFaults, SweepTrain } from '../simulation/ObjectFaults';
import { Commands } from './Commands';
import { ObjectRecord } from './ObjectRecord';
import { ResetGuide } from './ResetGuide';
import { Routes } from './Routes';

/** A section and its axle counter are one thing to a signaller. */
export function partsOf(def: ObjectDef, network: Network): [ObjectDef, ...ObjectDef[]] {
  if (def.kind === 'axleCounter') return [network.get('track', def.track), def];
  return def.kind === 'track' && def.axleCounter ? [def, network.get('axleCounter', def.axleCounter)] : [def];
}

export function State({ store, def }: { store: Store; def: ObjectDef }): ReactNode {
  const view = store.view(def.id);
  if (!view) return null;
  const { timeZone } = store.layout;
  const kind = kindOf(def);
  const lock = def.kind === 'points' && stateOf(store, 'points', def.id)?.locked && lockedBy(def, store);
  return (
    <>
      {view.integrity === 'ok' ? (
        <p className={def.kind === 'axleCounter' ? undefined : 'state'}>
          {kind.describe(view.state).join(' · ')}
          {lock && ` by ${lock}`}
        </p>
      ) : (
        <>
          {def.kind !== 'axleCounter' && (
            <p className="lost">
              <strong>Integrity lost:</strong> {view.lostBecause}
            </p>
          )}
          {view.lastKnown && (
            <p className="dim">
              Last known, until {dateAndTime(view.lastKnown.at, timeZone)}:{' '}
              {kind.describe(view.lastKnown.state).join(' · ')}
            </p>
          )}
        </>
      )}
      {view.pending.map((name) => (
        <p key={name} className="in-flight">
          In flight: {commandNamed(name)?.label}
        </p>
      ))}
      {view.blocks.map(({ reason, by, at, vital, holder, worksite, unconfirmed }) => (
        <p key={`${worksite} ${holder} ${by}`} className="blocked">
          <strong>
            {unconfirmed ? 'NOT YET CONFIRMED as blocked' : 'Blocked'}: {reason}
          </strong>
          <br />
          {worksite && `Worksite ${worksite}. `}
          {vital ? 'Vital, in the interlocking' : 'Held by Signaldesk'}
          {holder && `. For ${holder}`}
          {by !== null && at !== null && `. By ${by}, ${dateAndTime(at, timeZone)}`}
        </p>
      ))}
    </>
  );
}

export function Inspector({ desk, def, simulating }: { desk: Desk; def: ObjectDef; simulating: boolean }): ReactNode {
  const { store } = desk;
  useStore(store, 'objects', 'centre');
  const parts = partsOf(def, store.network);
  const [main, counter] = parts;
  const interlocking = store.layout.interlockings.find(({ id }) => id === def.interlocking)?.name;
  const sort =
    main.kind === 'signal'
      ? main.type
      : main.kind === 'route'
        ? `${main.class}, ${main.entrance} to ${main.exit}`
        : counter && 'axle counter';
  return (
    <>
      <div role="status" aria-atomic>
        <header>
          <h2>{titleOf(main)}</h2>
          <button onClick={() => desk.select(undefined)}>Close</button>
        </header>
        <p className="dim">{[interlocking, sort].filter(Boolean).join(' · ')}</p>
        {parts.map((part) => (
          <State key={part.id} store={store} def={part} />
        ))}
      </div>
      {counter?.kind === 'axleCounter' && (
        <ResetGuide desk={desk} def={counter} sweepTrain={simulating && <SweepTrain desk={desk} def={counter} />} />
      )}
      {main.kind === 'signal' && <Routes desk={desk} signal={main} />}
      {firstAnswer(browserFeatures(), (feature) => feature.controls?.(desk, main)) ?? (
        <Commands desk={desk} def={main} />
      )}
      <FeatureSlot name="Inspected" desk={desk} def={main} />
      {simulating && <ObjectFaults desk={desk} defs={parts} />}
      {parts.map((part) => (
        <ObjectRecord key={part.id} desk={desk} def={part} />
      ))}
    </>
  );
}
