import { features, kindOf } from './catalogue';
import type { Picture } from './picture';
import type { Block, ObjectView } from './views';

const blockWords = ({ reason, by, holder: named, worksite, unconfirmed }: Block, _: number, all: Block[]): string => {
  const holder = named ?? (all.length > 1 ? by : null);
  return `${unconfirmed ? 'NOT YET CONFIRMED as ' : ''}blocked${worksite ? ` for worksite ${worksite}` : holder ? ` for ${holder}` : ''}: ${reason}`;
};

/** For a list that gives each worksite once, and not block by block. */
export const withoutWorksites = (view: ObjectView): ObjectView => ({
  ...view,
  blocks: view.blocks.filter(({ worksite }) => !worksite),
});

/** What a signaller has put on an object, and must remember to take off. */
export function restrictionsOf(view: ObjectView): string[] {
  const blocks = view.blocks.map(blockWords);
  return view.state ? blocks.concat(kindOf(view).restrictions?.(view.state) ?? []) : blocks;
}

/** Something that is in force over several objects, such as a worksite, or over a whole place. */
export type InForce = { text: string } & ({ objects: readonly string[] } | { place: string });

export const widelyInForce = (picture: Picture): InForce[] =>
  features().flatMap((feature) => feature.inForce?.(picture) ?? []);
