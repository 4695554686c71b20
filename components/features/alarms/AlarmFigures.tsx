import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { past } from '../../../lib/client/history-api';
import { dateAndTime } from '../../../lib/client/time';
import { Bars } from '../../ui/Bars';
import { Choice, Table } from '../../ui/Page';
import { usePolled } from '../../ui/use-polled';
import { fetchFigures } from './api';

export function AlarmFigures({ desk }: { desk: Desk }): ReactNode {
  const { store } = desk;
  const [hours, setHours] = useState(12);
  const figures = usePolled(
    store,
    ['figures', hours],
    () => past.extent().then(({ from, to }) => fetchFigures({ from: Math.max(from, to - hours * 3_600_000), to })),
    5000,
  );
  const counts = figures?.rate.map(({ count }) => count) ?? [];
  const total = counts.reduce((sum, count) => sum + count, 0);
  const rate = `${total} alarms: ${(total / (counts.length || 1)).toFixed(2)} in the average ten minutes, and ${Math.max(0, ...counts)} in the worst`;
  const time = (at: number): string => dateAndTime(at, store.layout.timeZone);
  return (
    <>
      <Choice
        label="Period"
        choices={[1, 12, 24, 168]}
        chosen={hours}
        onChoose={setHours}
        wording={(each) => (each > 24 ? 'A week' : `${each} h`)}
      />
      {figures && (
        <>
          <h3>Rate</h3>
          <p>{rate}.</p>
          <Bars slots={hours * 6 + 1} values={counts} label={rate} limit={10} />
          <h3>Floods</h3>
          <ul>
            {figures.floods.map(({ from, to, count }) => (
              <li key={from}>
                {count} alarms from {time(from)} to {time(to)}
              </li>
            ))}
            {figures.floods.length === 0 && <li className="dim">No ten minutes had more than 10 alarms.</li>}
          </ul>
          <h3>The worst sources</h3>
          <Table label="The worst sources" headings={['Times', 'Alarm', 'Source']}>
            {figures.worst.map(({ key, message, count }) => (
              <tr key={key}>
                <td>{count}</td>
                <td>{message}</td>
                <td>
                  <code>{key}</code>
                </td>
              </tr>
            ))}
          </Table>
        </>
      )}
    </>
  );
}
