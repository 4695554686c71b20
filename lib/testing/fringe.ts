import { loopFiles } from './sites';

/**
 * Two crossing loops, end to end. `west` gives trains to `east` at a berth that is its EAST and the other's 1, and takes
 * them at one that is its 2 and the other's WEST. Each also shows the other's nearest platform berth.
 */
export function fringeFiles(side, link, more = '') {
  const berths =
    side === 'west'
      ? 'give: EAST, take: 2, transmit: 3, receive: FAR, names: { EAST: H001, 2: H002, 3: W003, FAR: E003 }'
      : 'take: 1, give: WEST, transmit: 3, receive: FAR, names: { 1: H001, WEST: H002, 3: E003, FAR: W003 }';
  const describer = `describer:\n  berths: { FAR: {} }\n  neighbours:\n    other: { ${link}, ${berths}${more && `, ${more}`} }\n`;
  return loopFiles({ 'site.yaml': [[/$/, describer]] });
}
