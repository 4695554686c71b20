import { expect, test } from 'vitest';
import { placeOn } from '../../lib/model/geometry';
import { Network } from '../../lib/model/network';
import { loadSite } from '../../lib/site/read/folder';
import { DEMO } from '../../lib/testing/sites';
import { wholeLegend } from './legend';
import { symbolOf } from './symbols';
import { edgeMark } from '../features/override/demarcation';

import '../features';

const network = new Network(loadSite(DEMO));
const samples = Object.values(wholeLegend()).flat();
const flashers = samples.filter(({ shapes }) => shapes.some(({ flash }) => flash));
const darkHalf = (shapes) => shapes.filter(({ flash }) => !flash);
const outlineOf = (shapes) => JSON.stringify(shapes.map((shape) => ({ ...shape, colour: 0, flash: 0 })));

test('the legend has every symbol that flashes', () => {
  const sources = import.meta.glob(['../**/*.ts', '!../**/*.test.ts'], {
    query: '?raw',
    import: 'default',
    eager: true,
  });
  const uses = Object.values(sources).flatMap((text) => text.match(/\bflashing\(|\(flashing\)/g) ?? []);
  // Undetected and invalid points are drawn by the same line.
  expect(flashers).toHaveLength(uses.length + 1);
});

test.each(flashers)('"$meaning" shows in both halves of its flash', (sample) => {
  const dark = darkHalf(sample.shapes);
  for (const { colour } of sample.shapes.filter(({ flash }) => flash)) {
    // Any other colour tells of occupancy, a route or an aspect, which must not come and go.
    expect(['attention', 'lost']).toContain(colour);
    expect(dark.map((shape) => shape.colour)).toContain(colour);
  }
  for (const other of samples.filter((each) => each !== sample))
    for (const half of [dark, sample.shapes])
      expect([darkHalf(other.shapes), other.shapes].map(outlineOf), other.meaning).not.toContain(outlineOf(half));
});

test('the edge of a failed remote control is marked in both halves', () => {
  expect(darkHalf(edgeMark(network.line(0)))).toMatchObject([{ colour: 'lost', width: 12 }]);
});

function distance({ x, y }, [a, b]) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.max(0, Math.min(1, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(a.x + along * dx - x, a.y + along * dy - y);
}

test.each([
  ['clear', { occupied: false, locking: 'none', route: null }],
  ['locked', { occupied: false, locking: 'route', route: null }],
  ['occupied', { occupied: true, locking: 'none', route: null }],
])("both legs of all the demo's undetected points are broken in both halves, with the track %s", (_, track) => {
  const states = { track, points: { lie: 'undetected', locked: false, keyed: 'centre' } };
  const view = (id) => {
    const { kind } = network.find(id);
    return { id, kind, integrity: 'ok', state: states[kind], blocks: [], pending: [] };
  };
  const ends = network.all('points').flatMap((def) => def.ends);
  expect(ends.length).toBeGreaterThan(5);
  for (const end of ends) {
    const shapes = symbolOf(network.get('track', end.track), { network, view });
    for (const half of [shapes, darkHalf(shapes)])
      for (const step of [end.normal, end.reverse]) {
        const { at } = placeOn(network.line(step), 9);
        const there = half.filter(({ lines }) =>
          lines.some((line) => line.slice(1).some((to, index) => distance(at, [line[index], to]) < 0.1)),
        );
        expect([...new Set(there.map(({ colour }) => colour))]).toEqual(['attention']);
      }
  }
});
