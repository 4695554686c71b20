import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { maintenance } from '../../../lib/client/history-api';
import type { Store } from '../../../lib/client/store';
import type { LinkSample, SideHistory } from '../../../lib/wire/maintenance';
import { onlySide, protocolNames, toneOf } from '../status/LinkTable';
import { marks } from '../status/marks';
import { Bars } from '../../ui/Bars';
import { Choice } from '../../ui/Page';
import { usePolled } from '../../ui/use-polled';
import { Servers } from './Servers';

const ROW = 56;
const SAMPLES_A_MINUTE = 12;
const faults = { retries: 'Retries', timeouts: 'Timeouts', badFrames: 'CRC and other bad frames' };

function Drawing({ store, sides }: { store: Store; sides: SideHistory[] }): ReactNode {
  const height = sides.length * ROW;
  return (
    <svg className="systems" width={440} height={height} role="group" aria-label="Systems and links">
      <rect x={1} y={6} width={26} height={height - 12} />
      <text transform={`translate(19 ${height / 2}) rotate(-90)`} textAnchor="middle">
        Server
      </text>
      {sides.map(({ link: id, side: letter, address }, index) => {
        const link = store.links.find((each) => each.id === id);
        if (!link) return null;
        const count = sides.filter((each) => each.link === id).length;
        const side = (count > 1 && link.sides?.sides.find((each) => each.side === letter)) || onlySide(link);
        const duty =
          count === 1 ? '' : link.sides?.master === letter ? 'master' : link.sides?.overlap ? 'in overlap' : 'standby';
        const [tone, y] = [toneOf(side), index * ROW + ROW / 2];
        return (
          <g key={`${id} ${letter}`}>
            <g className={`wire tone-${tone} ${duty}`}>
              <path d={`M27 ${y}H250`} />
              <text x={36} y={y - 7}>
                {marks[tone]} {id}
                {duty && `, side ${letter}, ${duty}`}: {side.status}
              </text>
            </g>
            <text className="small" x={36} y={y + 16}>
              {protocolNames[link.protocol]}, {address}
            </text>
            {letter === 'A' && (
              <>
                <rect x={250} y={y - 22} width={188} height={count * ROW - 12} />
                <text x={260} y={y - 4}>
                  {store.layout.interlockings.flatMap((each) => (each.link === id ? each.name : [])).join(', ')}
                </text>
                <text className="small" x={260} y={y + 13}>
                  {link.system}
                </text>
              </>
            )}
          </g>
        );
      })}
    </svg>
  );
}

function Figures({ samples, slots }: { samples: LinkSample[]; slots: number }): ReactNode {
  const [latest, worst] = [samples.at(-1)?.responseMs, Math.max(0, ...samples.map(({ worstMs }) => worstMs ?? 0))];
  const response =
    samples.length === 0
      ? 'Not measured yet'
      : `${typeof latest === 'number' ? `${latest} ms` : 'No answer'}, worst ${worst} ms`;
  return (
    <>
      <div>
        {response}
        <Bars values={samples.map(({ responseMs }) => responseMs)} slots={slots} label={`Response time: ${response}`} />
      </div>
      {(Object.keys(faults) as (keyof typeof faults)[]).map((name) => {
        const values = samples.map((sample) => sample[name]);
        const total = values.reduce((sum, each) => sum + each, 0);
        return (
          <div key={name}>
            {total}
            <Bars values={values} slots={slots} limit={0} label={`${faults[name]}: ${total}`} />
          </div>
        );
      })}
    </>
  );
}

export function LinkOverview({ desk }: { desk: Desk }): ReactNode {
  const { store } = desk;
  const [minutes, setMinutes] = useState(10);
  const slots = minutes * SAMPLES_A_MINUTE;
  const sides = usePolled(store, ['link history', slots], () => maintenance.history(slots), 2500) ?? [];
  return (
    <div className="page-body" tabIndex={0}>
      <Servers desk={desk} />
      <div className="link-overview">
        <Choice
          label="Period"
          choices={[10, 60]}
          chosen={minutes}
          onChoose={setMinutes}
          wording={(each) => `${each} min`}
        />
        {['Response time', ...Object.values(faults)].map((heading) => (
          <span key={heading} className="dim">
            {heading}
          </span>
        ))}
        <div style={{ gridRow: `span ${Math.max(1, sides.length)}` }}>
          {sides.length > 0 && <Drawing store={store} sides={sides} />}
        </div>
        {sides.map(({ link, side, samples }) => (
          <Figures key={`${link} ${side}`} samples={samples} slots={slots} />
        ))}
      </div>
    </div>
  );
}
