/** What can be typed at `signaldesk simulate`. */
import { faultNames } from '../model/faults';
import type { RunningSimulator } from '../simulator/simulator';
import { MAX_SPEED, simulationAction, trainActions } from '../wire/simulation';

export const HELP = [
  'Type one of:',
  `  fail FAULT NAME, restore FAULT NAME. Faults: ${faultNames.join(', ')}`,
  '  sweep-train TRACK, technician-reset TRACK, lose-shunt TRACK',
  '  trains, add-train SIGNAL [TO_TRACK], speed 0..20, restart',
  `  ${trainActions.map((action) => `${action} N`).join(', ')}`,
].join('\n');

function actionOf([action, ...words]: string[]): unknown {
  const [first, second] = words;
  if (action === 'fail' || action === 'restore') return words.length === 2 && { action, fault: first, target: second };
  if (action === 'add-train') return words.length <= 2 && { action, target: first, to: second };
  if (action === 'speed') return words.length === 1 && { action, factor: Number(first) };
  // An exercise needs the demo, which shows its messages and keeps its journal.
  return !action?.endsWith('-exercise') && { action, target: words.join(' ') || undefined };
}

/** Does what a line says, and returns the answer. */
export function obey(line: string, simulator: RunningSimulator): string {
  if (line === 'help') return HELP;
  if (line === 'trains') {
    const rows = simulator.simulation
      .status()
      .running.map(
        ({ id, name, track, speedKmh, doing }) => `${id}  ${name}, on ${track} at ${speedKmh} km/h: ${doing}`,
      );
    return rows.join('\n') || 'There are no trains';
  }
  const { data: action, error } = simulationAction.safeParse(actionOf(line.split(/\s+/)));
  const [{ path = [] } = {}] = error?.issues ?? [];
  if (path[0] === 'factor') return `Not understood: the speed is a whole number from 0 to ${MAX_SPEED}`;
  if (!action || action.action === 'auto-signaller') return `Not understood. ${HELP}`;
  return simulator.act(action) ?? `Done: ${line}`;
}
