import type { AnimationEvent } from 'react';

/** Each half of a flash. All flashing follows the wall clock, so that a desk's monitors and panels keep time together. */
export const FLASH_MS = 500;

export const isFlashOn = (wallMs: number): boolean => Math.floor(wallMs / FLASH_MS) % 2 === 0;

/** The properties of an element that flashes. A CSS animation would otherwise count from when its element appeared. */
export const flashingProps = {
  className: 'flashing',
  onAnimationStart({ currentTarget }: AnimationEvent): void {
    for (const animation of currentTarget.getAnimations()) animation.currentTime = Date.now() % (2 * FLASH_MS);
  },
};
