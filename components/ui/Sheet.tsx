import type { ReactNode } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';

interface Props {
  title: string;
  role?: 'dialog' | 'alertdialog';
  onClose: () => void;
  children: ReactNode;
}

/** A dialog. It dims nothing, since the railway must stay in sight behind it. */
export function Sheet({ title, role = 'dialog', onClose, children }: Props): ReactNode {
  return (
    <ModalOverlay className="sheet-overlay" isOpen isDismissable={role === 'dialog'} onOpenChange={onClose}>
      <Modal className={`sheet ${role}`}>
        <Dialog role={role}>
          <header>
            <Heading slot="title">{title}</Heading>
            {role === 'dialog' && <button onClick={onClose}>Close</button>}
          </header>
          {children}
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
