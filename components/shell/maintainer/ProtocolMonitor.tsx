import { useState } from 'react';
import type { ReactNode } from 'react';
import { maintenance } from '../../../lib/client/history-api';
import type { Store } from '../../../lib/client/store';
import { preciseTime } from '../../../lib/util/time/zone';
import type { MonitorLine } from '../../../lib/wire/maintenance';
import { Download } from '../../ui/Download';
import { Choice, Table } from '../../ui/Page';
import { usePolled } from '../../ui/use-polled';

export function ProtocolMonitor({ store }: { store: Store }): ReactNode {
  const paired = store.network.all('mastership').map(({ link }) => link);
  const sides = store.links.flatMap(({ id }) => (paired.includes(id) ? [`${id}/A`, `${id}/B`] : `${id}/A`));
  const [side, setSide] = useState(sides[0] ?? '');
  const [held, setHeld] = useState<MonitorLine[]>();
  const latest = usePolled(store, ['frames', side], () => maintenance.frames(side));
  return (
    <>
      <div className="tools">
        <Choice
          label="Link"
          choices={sides}
          chosen={side}
          onChoose={(each) => (setSide(each), setHeld(undefined))}
          wording={(each) => (paired.includes(each.slice(0, -2)) ? each : each.slice(0, -2))}
        />
        <button onClick={() => setHeld(held ? undefined : latest)}>{held ? 'Follow live' : 'Hold'}</button>
        <Download path={`links/${side}/capture`}>Save a capture</Download>
      </div>
      <div className="page-body" tabIndex={0}>
        <Table label="Frames" headings={['Time', 'Way', 'Frame']}>
          {(held ?? latest)?.toReversed().map(({ at, dir, ok, text }, index) => (
            <tr key={index} className={ok ? undefined : 'refused'}>
              <td>
                <time>{preciseTime(at, store.layout.timeZone).slice(11, 23)}</time>
              </td>
              <td>{dir}</td>
              <td className="frame">
                <code>{text}</code>
              </td>
            </tr>
          ))}
        </Table>
      </div>
    </>
  );
}
