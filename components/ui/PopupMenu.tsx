import { useEffect, useRef } from 'react';
import type { ReactNode } from 'react';
import { Menu, MenuItem, Popover, Text } from 'react-aria-components';
import type { Point } from '../../lib/model/geometry';

/** The second half of a double click must not close the menu that its first half opened. */
const DOUBLE_CLICK_MS = 400;

/** A menu at a place in the window. Its items close it by acting. */
export function PopupMenu({
  title,
  at,
  onClose,
  children,
}: {
  title: string;
  at: Point;
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  const anchor = useRef<HTMLDivElement>(null);
  const openedMs = useRef(0);
  // The browser's own menu must not open over ours, as it does where a right click is reported on its release.
  useEffect(() => {
    openedMs.current = performance.now();
    const suppress = (event: MouseEvent): void => event.preventDefault();
    addEventListener('contextmenu', suppress);
    return () => removeEventListener('contextmenu', suppress);
  }, []);
  return (
    <>
      <div ref={anchor} style={{ position: 'fixed', left: at.x, top: at.y }} />
      <Popover
        className="popup"
        triggerRef={anchor}
        isOpen
        onOpenChange={onClose}
        shouldCloseOnInteractOutside={() => performance.now() - openedMs.current > DOUBLE_CLICK_MS}
        placement="bottom start"
        offset={10}
        crossOffset={10}
        aria-label={title}
      >
        <div className="popup-title">{title}</div>
        <Menu aria-label={title} autoFocus shouldCloseOnSelect={false} onClose={onClose}>
          {children}
        </Menu>
      </Popover>
    </>
  );
}

/** An unavailable choice stays in its place, with the reason. */
export function Choice({
  label,
  refusal,
  onAction,
}: {
  label: string;
  refusal?: string;
  onAction?: () => void;
}): ReactNode {
  return (
    <MenuItem className="choice" textValue={label} isDisabled={refusal !== undefined} onAction={onAction}>
      <Text slot="label">{label}</Text>
      {refusal !== undefined && <Text slot="description">{refusal}</Text>}
    </MenuItem>
  );
}
