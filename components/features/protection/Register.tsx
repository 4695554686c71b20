import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { dateAndTime } from '../../../lib/client/time';
import type { WorksiteView } from '../../../lib/features/protection/wire';
import { titleOf } from '../../../lib/railway/picture';
import { restrictionsOf, widelyInForce } from '../../../lib/railway/restrictions';
import { holderOf } from '../../../lib/railway/views';
import { Table } from '../../ui/Page';

/** Every worksite, block and other restriction in force. With `actions` it is the screen's, and without, the printer's. */
export function Register({
  desk,
  actions,
}: {
  desk: Desk;
  actions?: (worksite: WorksiteView) => ReactNode;
}): ReactNode {
  const { store } = desk;
  const { network, centre } = store;
  const time = (at: number | null): ReactNode => at !== null && <time>{dateAndTime(at, store.layout.timeZone)}</time>;
  const views = store.objects();
  const name = (id: string): ReactNode => {
    const def = network.find(id);
    return def && actions ? (
      <button className="link" onClick={() => desk.select(def)}>
        {titleOf(def)}
      </button>
    ) : (
      def && titleOf(def)
    );
  };
  const byKind = (ids: string[]): string =>
    Object.entries({ track: 'Tracks', signal: 'Signals', points: 'Points', route: 'Routes' })
      .flatMap(([kind, word]) => {
        const own = ids.filter((id) => network.find(id)?.kind === kind);
        return own.length > 0
          ? `${word} ${own.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).join(', ')}`
          : [];
      })
      .join('. ');
  const blocks = views.flatMap(({ id, blocks: own }) => own.flatMap((block) => (block.worksite ? [] : { id, block })));
  const others = [
    ...widelyInForce(store).flatMap((each) =>
      'place' in each ? { key: `place ${each.place}`, what: each.place, words: [each.text] } : [],
    ),
    ...views.map((view) => ({ key: view.id, what: name(view.id), words: restrictionsOf({ ...view, blocks: [] }) })),
  ].filter(({ words }) => words.length > 0);
  const section = (label: string, headings: string[], rows: ReactNode[]): ReactNode => (
    <>
      <h3>{label}</h3>
      {rows.length > 0 ? (
        <Table label={label} headings={headings}>
          {rows}
        </Table>
      ) : (
        <p className="dim">None</p>
      )}
    </>
  );
  return (
    <>
      {views.some(({ integrity }) => integrity === 'lost') && (
        <p className="lost">Where integrity is lost, only Signaldesk&apos;s own record of blocks is listed.</p>
      )}
      {section(
        'Worksites',
        [
          'No.',
          'Sections',
          'Reason',
          'Holder',
          'Applied by',
          'Since',
          'Also blocked',
          'Vital',
          ...(actions ? ['Actions'] : []),
        ],
        centre.worksites.map((worksite) => {
          const { id, tracks, objects, reason, holder, by, at } = worksite;
          return (
            <tr key={id}>
              <th scope="row">{id}</th>
              <td>{tracks.join(', ')}</td>
              <td>{reason}</td>
              <td>{holder}</td>
              <td>{by}</td>
              <td>{time(at)}</td>
              <td>{byKind(objects.filter((each) => !tracks.includes(each)))}</td>
              <td>{byKind(objects.filter((each) => store.view(each)?.blocks[0]?.vital)) || 'None'}</td>
              {actions && <td>{actions(worksite)}</td>}
            </tr>
          );
        }),
      )}
      {section(
        'Blocks',
        ['Object', 'Reason', 'Holder', 'Applied by', 'Since', 'Held in'],
        blocks.map(({ id, block }) => (
          <tr key={`${id} ${holderOf(block)}`}>
            <th scope="row">{name(id)}</th>
            <td>{block.reason}</td>
            <td>{holderOf(block)}</td>
            <td>{block.by}</td>
            <td>{time(block.at)}</td>
            <td>
              {block.vital ? 'The interlocking' : 'Signaldesk'}
              {block.unconfirmed && '. NOT YET CONFIRMED'}
            </td>
          </tr>
        )),
      )}
      {section(
        'Also in force',
        ['Object', 'What'],
        others.map(({ key, what, words }) => (
          <tr key={key}>
            <th scope="row">{what}</th>
            <td>{words.join(', ')}</td>
          </tr>
        )),
      )}
    </>
  );
}
