import type { ReactNode } from 'react';
import { Menu, Popover, SubmenuTrigger } from 'react-aria-components';
import type { Desk } from '../../../lib/client/desk';
import type { Offer } from '../../../lib/client/offers';
import { Choice } from '../../ui/PopupMenu';

/** Choosing one of these applies the block at once. The inspector and the command line take any other reason. */
const BLOCK_REASONS = ['Work on track', 'Equipment failure', 'Obstruction', 'Stabled vehicles', 'Power isolation'];

export function BlockChoice({ desk, offer }: { desk: Desk; offer: Offer }): ReactNode {
  const { command } = offer;
  return (
    <SubmenuTrigger>
      <Choice label={command.label} />
      <Popover className="popup">
        <Menu aria-label="Reason">
          {BLOCK_REASONS.map((reason) => (
            <Choice key={reason} label={reason} onAction={() => desk.give(offer, reason)} />
          ))}
        </Menu>
      </Popover>
    </SubmenuTrigger>
  );
}
