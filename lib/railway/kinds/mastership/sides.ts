import type { SideView } from '../../../wire/links';

export function describeSide({ status, faults, refusals, stoppedHeartbeats }: SideView): string {
  const troubles = [...faults, ...refusals, ...stoppedHeartbeats.map((name) => `heartbeat ${name} has stopped`)];
  return `${status === 'up' ? 'working' : status}${troubles.length > 0 ? ` (${troubles.join('; ')})` : ''}`;
}
