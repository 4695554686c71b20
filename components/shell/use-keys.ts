import { useEffect } from 'react';
import type { Desk } from '../../lib/client/desk';
import type { Camera } from '../diagram/camera';

export const COMMAND_LINE_ID = 'command-line';
const PAN_PX = 120;

/** The keys that work whenever nothing is being typed. `pages` are those that open something. */
export function useKeys(desk: Desk, camera: Camera, pages: Record<string, () => void>): void {
  useEffect(() => {
    const toCommandLine = (): void => document.getElementById(COMMAND_LINE_ID)?.focus();
    const keys: Record<string, () => void> = {
      ...pages,
      '/': toCommandLine,
      Escape: () => desk.escape(),
      '+': () => camera.zoom(1.25),
      '=': () => camera.zoom(1.25),
      '-': () => camera.zoom(0.8),
      ArrowLeft: () => camera.pan(PAN_PX, 0),
      ArrowRight: () => camera.pan(-PAN_PX, 0),
      ArrowUp: () => camera.pan(0, PAN_PX),
      ArrowDown: () => camera.pan(0, -PAN_PX),
    };
    const press = (event: KeyboardEvent): void => {
      const { key, target, ctrlKey, metaKey, altKey } = event;
      const busy =
        target instanceof Element &&
        target.closest('input:not([type=checkbox]), select, [role=dialog], [role=alertdialog], [role=menu]');
      if (busy || ctrlKey || metaKey || altKey) return;
      const action = /^\d$/.test(key)
        ? () => camera.show(Number(key))
        : key === 'Enter' && target === document.body
          ? toCommandLine
          : keys[key];
      if (!action) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  }, [desk, camera, pages]);
}
