import type { Camera, Pixel } from './camera';

const DRAG_PX = 6;
const LONG_PRESS_MS = 500;

export interface GestureListener {
  tap(at: Pixel, touch: boolean): void;
  menu(at: Pixel, touch: boolean): void;
  hover(at: Pixel | undefined): void;
}

const apart = (a: Pixel, b: Pixel): number => Math.hypot(a.px - b.px, a.py - b.py);

/** Turns pointer events into taps, menus, pans and zooms. A pointer that has dragged or pinched is never a tap. */
export function listenForGestures(
  element: HTMLElement,
  camera: Camera,
  hand: GestureListener,
  signal: AbortSignal,
): void {
  const pointers = new Map<number, Pixel>();
  let press: { at: Pixel; timer?: number } | undefined;
  let touching = false;
  const pixelOf = ({ clientX, clientY }: MouseEvent): Pixel => {
    const { left, top } = element.getBoundingClientRect();
    return { px: clientX - left, py: clientY - top };
  };
  const endPress = (): void => {
    clearTimeout(press?.timer);
    press = undefined;
  };
  const on = <K extends keyof HTMLElementEventMap>(type: K, listener: (event: HTMLElementEventMap[K]) => void): void =>
    element.addEventListener(type, listener, { signal, passive: false });
  signal.addEventListener('abort', endPress);

  on('pointerdown', (event) => {
    touching = event.pointerType === 'touch';
    if (event.button !== 0) return;
    const at = pixelOf(event);
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, at);
    endPress();
    if (pointers.size > 1) return;
    press = { at };
    if (!touching) return;
    press.timer = window.setTimeout(() => {
      endPress();
      pointers.clear();
      hand.menu(at, true);
    }, LONG_PRESS_MS);
  });

  on('pointermove', (event) => {
    const [before, at] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!before) return hand.hover(at);
    if (press && apart(press.at, at) < DRAG_PX * (touching ? 2 : 1)) return;
    endPress();
    pointers.set(event.pointerId, at);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) camera.zoom(apart(at, other) / (apart(before, other) || 1), other);
    else camera.pan(at.px - before.px, at.py - before.py);
  });

  for (const type of ['pointerup', 'pointercancel'] as const) {
    on(type, (event) => {
      const tapped = pointers.delete(event.pointerId) && type === 'pointerup' ? press?.at : undefined;
      endPress();
      if (tapped) hand.tap(tapped, touching);
    });
  }
  on('pointerleave', () => hand.hover(undefined));
  // The click that a browser makes up after a touch would land on whatever the touch had just opened.
  on('touchend', (event) => event.cancelable && event.preventDefault());
  on('contextmenu', (event) => {
    event.preventDefault();
    if (!touching) hand.menu(pixelOf(event), false);
  });
  on('wheel', (event) => {
    event.preventDefault();
    const deltaPx = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.zoom(Math.exp(-Math.max(-300, Math.min(300, deltaPx)) / 500), pixelOf(event));
  });
}
