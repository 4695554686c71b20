import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { maintenance } from '../../../lib/client/history-api';
import { preciseTime } from '../../../lib/util/time/zone';
import { Choice, Table } from '../../ui/Page';
import { usePolled } from '../../ui/use-polled';

const SHOWN = 150;
const CHARTED = 16;

export function BitTable({
  desk,
  charted,
  onChart,
}: {
  desk: Desk;
  charted: readonly string[];
  onChart: (bits: readonly string[]) => void;
}): ReactNode {
  const { store, selected } = desk;
  const [link, setLink] = useState(
    store.layout.interlockings.find(({ id }) => id === selected?.interlocking)?.link ?? store.links[0]?.id ?? '',
  );
  const [words, setWords] = useState(selected?.id ?? '');
  const all = usePolled(store, ['bits', link], () => maintenance.bits(link));
  const wanted = words.trim().toLowerCase();
  const rows = all?.filter(({ name, address, feeds }) =>
    [name, ...(store.network.find(words.trim()) ? [] : [address]), ...feeds.map(({ object }) => object)].some((text) =>
      text.toLowerCase().includes(wanted),
    ),
  );
  return (
    <>
      <div className="tools">
        <Choice label="Link" choices={store.links.map(({ id }) => id)} chosen={link} onChoose={setLink} />
        <input
          aria-label="Find bits"
          placeholder="Name, address or object"
          value={words}
          onChange={({ target }) => setWords(target.value)}
        />
        <span className="dim">
          {!rows ? 'Not known' : rows.length > SHOWN ? `The first ${SHOWN} of ${rows.length}` : `${rows.length} bits`}
        </span>
        <button disabled={charted.length === 0} onClick={() => onChart([])}>
          Untick all {charted.length}
        </button>
      </div>
      <div className="page-body" tabIndex={0}>
        <Table label="Bits" headings={['Chart', 'Name', 'Address', 'Value', 'Quality', 'Last change', 'Feeds']}>
          {rows?.slice(0, SHOWN).map(({ name, direction, address, level, quality, changedAt, feeds }) => {
            const key = `${link}/${name}`;
            const on = charted.includes(key);
            return (
              <tr key={name}>
                <td>
                  <input
                    type="checkbox"
                    aria-label={`Chart ${name}`}
                    checked={on}
                    disabled={!on && charted.length >= CHARTED}
                    onChange={() => onChart(on ? charted.filter((each) => each !== key) : [...charted, key])}
                  />
                </td>
                <th scope="row">
                  <code>{name}</code>
                </th>
                <td>
                  {direction === 'control' ? 'To' : 'From'} {address}
                </td>
                <td>{level === null ? <code className="lost">?</code> : <code>{Number(level)}</code>}</td>
                <td className={level === null ? 'lost' : 'dim'}>{quality}</td>
                <td>
                  {changedAt !== null && <time>{preciseTime(changedAt, store.layout.timeZone).slice(5, 23)}</time>}
                </td>
                <td>
                  {feeds.slice(0, 2).map(({ object, function: used }) => (
                    <button
                      key={`${object} ${used}`}
                      className="link feed"
                      onClick={() => desk.select(store.network.find(object))}
                    >
                      {object} {used}
                    </button>
                  ))}
                  {feeds.length > 2 && `and ${feeds.length - 2} more`}
                </td>
              </tr>
            );
          })}
        </Table>
      </div>
    </>
  );
}
