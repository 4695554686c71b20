import { expect, test } from 'vitest';
import { Drawn } from './drawn';
import { circle } from './shapes';

test('endless appearances take a bounded number of graphics, and each shows only its own shapes', () => {
  const [drawn, used] = [new Drawn(), new Set()];
  for (let x = 0; x < 200; x++) {
    const flashing = x % 3 === 0 ? [{ ...circle({ x, y: 50 }, 1, 'text'), flash: true }] : [];
    drawn.show([circle({ x, y: 0 }, 1, 'text'), ...flashing]);
    drawn.prepare(() => true, false);
    const [steady] = drawn.container.children;
    expect([steady.visible, { ...steady.bounds }]).toMatchObject([true, { minX: x - 1, maxX: x + 1, maxY: 1 }]);
    for (const graphics of drawn.container.children) used.add(graphics);
  }
  expect(used.size).toBeLessThanOrEqual(14);
});
