import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { offer } from '../../../lib/client/offers';
import { describeSide } from '../../../lib/railway/kinds/mastership/sides';
import { sentence } from '../../../lib/railway/picture';
import type { LinkView, SideView } from '../../../lib/wire/links';
import { marks } from './marks';
import type { Tone } from './marks';

export const protocolNames: Record<string, string> = {
  genisys: 'GENISYS',
  'modbus-tcp': 'Modbus TCP',
  'modbus-rtu': 'Modbus RTU',
  driver: "the site's driver",
};

const Toned = ({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode => (
  <span className={`tone-${tone}`}>
    <span aria-hidden>{marks[tone]}</span> {children}
  </span>
);

export function toneOf({ status, refusals, stoppedHeartbeats }: SideView): Tone {
  if (status === 'failed' || status === 'starting') return 'lost';
  return status === 'up' && refusals.length + stoppedHeartbeats.length === 0 ? 'normal' : 'alarm';
}

/** A link with one side has no report of its own while all is well, so its stations speak for it. */
export function onlySide({ stations, sides }: LinkView): SideView {
  const down = stations.filter(({ status }) => status !== 'up');
  return {
    side: 'A',
    status: down.length === 0 ? 'up' : down.length < stations.length ? 'degraded' : (down[0]?.status ?? 'failed'),
    faults: down.flatMap(({ address, reason }) =>
      reason ? `${stations.length > 1 ? `station ${address}: ` : ''}${reason}` : [],
    ),
    refusals: sides?.sides[0]?.refusals ?? [],
    stoppedHeartbeats: sides?.sides[0]?.stoppedHeartbeats ?? [],
  };
}

function Sides({ desk, link }: { desk: Desk; link: LinkView }): ReactNode {
  const { store, user } = desk;
  const pair = store.network.all('mastership').find((def) => def.link === link.id);
  if (store.status !== 'live') return <Toned tone="lost">Unknown</Toned>;
  if (!pair || !link.sides)
    return <Toned tone={toneOf(onlySide(link))}>{sentence(describeSide(onlySide(link)))}</Toned>;
  const { master, overlap, sides, disagreeing } = link.sides;
  const change = offer(master === 'A' ? 'mastership.b' : 'mastership.a', pair, store, user);
  return (
    <div className="sides">
      {sides.map((side, index) => (
        <Toned key={side.side} tone={toneOf(side)}>
          Side {side.side}
          {pair.sideNames[index] && ` (${pair.sideNames[index]})`},{' '}
          {side.side === master ? <strong>master</strong> : overlap ? 'in overlap' : 'standby'}: {describeSide(side)}
        </Toned>
      ))}
      {disagreeing.length > 0 && <Toned tone="alarm">They disagree on {disagreeing.join(', ')}</Toned>}
      <button disabled={change.refusal !== undefined} title={change.refusal} onClick={() => desk.give(change)}>
        {change.command.label}…
      </button>
    </div>
  );
}

export function LinkTable({ desk }: { desk: Desk }): ReactNode {
  return (
    <table className="link-table" aria-label="Field links">
      <tbody>
        {desk.store.links.map((link) => (
          <tr key={link.id}>
            <th scope="row">{link.id}</th>
            <td className="dim wide-only">
              {link.system}, by {protocolNames[link.protocol]}
              {desk.store.layout.interlockings.some((each) => each.link === link.id && each.indicationOnly) &&
                '; indications only'}
            </td>
            <td>
              <Sides desk={desk} link={link} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
