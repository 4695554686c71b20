import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import type { LinkCounts } from '../../field/link';
import { sideIds } from '../../field/sides/side';
import type { Control } from '../core/control';
import type { Live } from './live';

export const ACTIVE_HELP = 'Whether this server works the railway';

let ofProcess: Registry | undefined;

/** The process's own figures, with some more. Their collectors cannot be stopped, so a server that changes its role keeps them. */
export function processMetrics(more: Record<string, { help: string; value(): number }> = {}): Registry {
  if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()), eventLoopMonitoringPrecision: 100 });
  const registry = Registry.merge([ofProcess]);
  for (const [name, figure] of Object.entries(more)) {
    const gauge: Gauge = new Gauge({
      name: `signaldesk_${name}`,
      help: figure.help,
      registers: [registry],
      collect: () => gauge.set(figure.value()),
    });
  }
  return registry;
}

export function metricsFor({ railway, field }: Control, live: Live): Registry {
  const registry = processMetrics({ active: { help: ACTIVE_HELP, value: () => 1 } });
  const registers = [registry];

  const gauge = (name: string, help: string, labelNames: string[], fill: (gauge: Gauge) => void): Gauge =>
    new Gauge({
      name: `signaldesk_${name}`,
      help,
      labelNames,
      registers,
      collect() {
        fill(this);
      },
    });
  gauge('clients', 'Open live connections', [], (it) => it.set(live.clientCount));
  gauge('objects_lost', 'Objects that have lost integrity', [], (it) =>
    it.set(railway.objects().filter(({ integrity }) => integrity === 'lost').length),
  );
  gauge('alarms_unacknowledged', 'Alarms not yet acknowledged', [], (it) =>
    it.set([...railway.memory.alarms.values()].filter(({ acknowledged }) => !acknowledged).length),
  );
  gauge('station_up', 'Whether a field station is answering', ['link', 'station'], (it) => {
    for (const { id, stations } of railway.links()) {
      for (const { address, status } of stations) it.set({ link: id, station: address }, Number(status === 'up'));
    }
  });

  gauge('side_up', 'Whether a side of a redundant link is wholly working', ['link', 'side'], (it) => {
    for (const { link } of railway.network.all('mastership')) {
      for (const { side, status } of railway.memory.sides.get(link)?.sides ?? [])
        it.set({ link, side }, Number(status === 'up'));
    }
  });
  gauge('side_master', 'Whether a side of a redundant link is master', ['link', 'side'], (it) => {
    for (const { link } of railway.network.all('mastership')) {
      for (const side of sideIds) it.set({ link, side }, Number(railway.memory.sides.get(link)?.master === side));
    }
  });

  const counter = (name: string, help: string, count: keyof LinkCounts): Counter =>
    new Counter({
      name: `signaldesk_link_${name}_total`,
      help,
      labelNames: ['link'],
      registers,
      collect() {
        this.reset();
        for (const [link, { counts }] of field.links) this.inc({ link }, counts[count]);
      },
    });
  counter('requests', 'Requests sent', 'requests');
  counter('timeouts', 'Requests that got no good answer', 'timeouts');
  counter('bad_frames', 'Frames and noise that were rejected', 'badFrames');
  return registry;
}
