import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { ObjectDef } from '../../../lib/model/objects';
import { kindOf } from '../../../lib/railway/catalogue';
import { titleOf } from '../../../lib/railway/picture';
import type { ObjectView } from '../../../lib/railway/views';
import { Table } from '../../ui/Page';
import { useStore } from '../../ui/use-watch';
import { marks } from '../status/marks';
import type { Tone } from '../status/marks';
import { toneOf } from '../status/StatusPage';

const ofType =
  (...types: string[]) =>
  (def: ObjectDef): boolean =>
    def.kind === 'equipment' && types.includes(def.type);

const columns: Record<string, (def: ObjectDef) => boolean> = {
  Power: ofType('acSupply', 'dcSupply', 'battery', 'ups'),
  Air: ofType('air'),
  'Earth leakage': ofType('earthLeakage'),
  Lamps: (def) =>
    def.kind === 'signal' &&
    [...def.indications, ...(def.unindicated ?? [])].some((name) => /lamp|filament/i.test(name)),
  Communications: (def) =>
    def.kind === 'health' || def.kind === 'mastership' || ofType('heartbeat', 'microlok', 'westrace')(def),
};

function toneFor(view: ObjectView | undefined): Tone {
  if (view?.integrity === 'ok' && view.kind === 'signal')
    return view.state.lampFailed || view.state.filamentFailed
      ? 'alarm'
      : view.state.lampFailed === null
        ? 'unknown'
        : 'normal';
  if (view?.integrity === 'ok' && view.kind === 'mastership')
    return view.state.sides.every(({ status }) => status === 'up') ? 'normal' : 'alarm';
  return toneOf(view);
}

function Cell({ desk, defs }: { desk: Desk; defs: ObjectDef[] }): ReactNode {
  const of = (...tones: Tone[]): ObjectDef[] => defs.filter(({ id }) => tones.includes(toneFor(desk.store.view(id))));
  const [well, lost] = [of('normal', 'active'), of('lost', 'unknown')];
  return (
    <>
      {defs.length === 0 && <p className="dim">Not indicated</p>}
      {of('alarm').map((def) => {
        const view = desk.store.view(def.id);
        return (
          <p key={def.id} className="tone-alarm">
            {marks.alarm}{' '}
            <button className="link" onClick={() => desk.select(def)}>
              {titleOf(def)}: {view?.integrity === 'ok' && kindOf(def).describe(view.state).join(', ')}
            </button>
          </p>
        );
      })}
      {lost.length > 0 && <p className="tone-lost">{`${marks.lost} ${lost.length} not known`}</p>}
      {well.length > 0 && <p className="tone-normal">{`${marks.normal} ${well.length} healthy`}</p>}
    </>
  );
}

export function Locations({ desk }: { desk: Desk }): ReactNode {
  useStore(desk.store, 'objects', 'links');
  const { layout, links } = desk.store;
  return (
    <div className="page-body" tabIndex={0}>
      <Table label="Locations" headings={['Location', 'Link', ...Object.keys(columns)]}>
        {layout.interlockings.map(({ id, name }) => {
          const up = links
            .flatMap(({ stations }) => stations)
            .every(({ interlocking, status }) => interlocking !== id || status === 'up');
          return (
            <tr key={id}>
              <th scope="row">{name}</th>
              <td className={up ? 'tone-normal' : 'tone-lost'}>
                {up ? `${marks.normal} working` : `${marks.lost} failed`}
              </td>
              {Object.entries(columns).map(([heading, belongs]) => (
                <td key={heading}>
                  <Cell desk={desk} defs={layout.objects.filter((def) => def.interlocking === id && belongs(def))} />
                </td>
              ))}
            </tr>
          );
        })}
      </Table>
    </div>
  );
}
