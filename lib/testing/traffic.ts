import { emptyMemory } from '../railway/journal/memory';
import { Control } from '../server/core/control';
import { ManualClock } from './manual-clock';
import { panelFor } from './panel';

/**
 * The server's logic fed straight from the simulator's bits, with no protocol between them, which is quick enough for
 * hours of traffic. Stations are read in turn, so that changes which happen together are reported up to 0.5 s apart.
 */
export function trafficOn(site, { trains = true } = {}) {
  const clock = new ManualClock();
  const panel = panelFor(site, { trains });
  // The day's first trains are placed before anyone is watching.
  panel.run(0.25);
  const disk = { write: async () => undefined };
  const idle = { open: () => undefined, write: () => undefined, reset: () => undefined, close: async () => undefined };
  // With no neighbours, every train is described as it appears.
  const berths = site.berths.map((def) => ({ ...def, source: undefined, handover: undefined }));
  const alone = { ...site, berths, describer: { ...site.describer, neighbours: [] } };
  const control = new Control({
    site: alone,
    restored: { memory: emptyMemory(), seq: 0 },
    disk,
    clock,
    openTransport: () => idle,
  });
  const { recorder } = control;
  const alarms = [];
  const record = recorder.record.bind(recorder);
  recorder.record = (event) => (
    event.type === 'alarm' && event.key !== 'journal' && alarms.push({ ...event, atS: clock.now / 1000 }),
    record(event)
  );
  const stations = site.links.flatMap((link) =>
    link.stations.map(({ address }) => ({
      link: link.id,
      station: address,
      bits: link.bits.filter((bit) => bit.station === address && bit.direction === 'indication'),
      levels: new Map(),
    })),
  );
  function poll({ link, station, bits, levels }, recall = false) {
    const image = panel.simulation.station(link, station).indications();
    const changed = bits.filter(({ bit }) => levels.get(bit) !== image.get(bit));
    for (const { bit } of changed) levels.set(bit, image.get(bit));
    if (changed.length === 0 && !recall) return;
    const entries = changed.map(({ name, bit }) => [name, Number(image.get(bit))]);
    recorder.record({ type: 'indications', link, station, recall, bits: Object.fromEntries(entries) });
  }
  for (const each of stations) poll(each, true);
  for (const { link, station } of stations) recorder.record({ type: 'station', link, station, status: 'up' });
  for (const each of stations) poll(each, true);

  let ticks = 0;
  const tick = (each) => () => {
    clock.advance(250);
    ticks++;
    control.features.describer.trainsAppeared({ day: 1, trains: panel.simulation.appearances });
    for (const [index, station] of stations.entries()) if (index % 2 === ticks % 2) poll(station);
    each?.();
  };
  return {
    panel,
    control,
    clock,
    alarms,
    simulation: panel.simulation,
    run: (seconds, each) => panel.run(seconds, tick(each)),
    work: (seconds, each) => panel.work(seconds, tick(each)),
  };
}
