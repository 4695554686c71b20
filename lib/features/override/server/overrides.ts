import type { LinkDef } from '../../../model/links';
import { isFixed } from '../../../model/objects';
import type { Direction, EquipmentDef } from '../../../model/objects';
import { keyOf } from '../../../railway/journal/memory';
import { stateOf, titleOf } from '../../../railway/picture';
import { confirmed } from '../../../server/core/commands/handler';
import type { Ask, Handlers } from '../../../server/core/commands/handler';
import type { Recorder } from '../../../server/core/recorder';
import type { Clock } from '../../../util/time/clock';
import type { Alarm } from '../../../wire/alarms';
import { areaOf, areaRefusal } from '../../areas/control';
import { unrestored } from '../commands';
import { overridesIn, panelOf, provedAt, toSynchronise } from '../override';

/** Controls and indications that fail together are found to within moments of each other; waiting makes that one alarm. */
const TOGETHER_MS = 1000;

/** The desk's side of each override: its failure alarm, the silencing of that, and the reminder of its weekly test. */
export class Overrides {
  private readonly all: { def: EquipmentDef; name: string; link: LinkDef | undefined; signals: string[] }[];
  private readonly silenced = new Set<string>();

  constructor(
    private readonly recorder: Recorder,
    private readonly ask: Ask,
    private readonly clock: Clock,
  ) {
    const { network, site } = recorder.railway;
    this.all = overridesIn(network).map((def) => {
      const served = site.interlockings.find(({ id }) => id === def.serves);
      return {
        def,
        name: served?.name ?? def.id,
        link: site.links.find(({ id }) => id === served?.link),
        signals: network
          .all('signal')
          .flatMap((each) => (each.interlocking === def.serves && !isFixed(each) ? each.id : [])),
      };
    });
    for (const { def } of this.all)
      if (recorder.railway.memory.overrides.get(def.id)?.silencedBy) this.silenced.add(def.id);
    recorder.onExamined(() => this.all.forEach((each) => this.examine(each)));
  }

  /** Called at the start, and from time to time. */
  remind(): void {
    const { railway, alarms } = this.recorder;
    for (const { def } of this.all) {
      if (!railway.memory.overrides.has(def.id))
        this.recorder.record({ type: 'override', object: def.id, stage: 'commissioned' });
      const due = this.clock.wallMs() >= (panelOf(def, railway)?.testDueAt ?? Infinity);
      const message = `${titleOf(def)} is due for its weekly SIGNALS ON test`;
      const advice = 'With no train approaching, switch to SIGNALS ON, see it proved, and record the test.';
      alarms.set(keyOf(def.id, 'test'), due, { object: def.id, priority: 'low', message, advice }, 0, [
        'signaller',
        'maintainer',
      ]);
    }
  }

  handlers(): Handlers {
    const { railway } = this.recorder;
    return {
      'override.synchronise': ({ target, user, from }) => {
        const def = this.all.find((each) => each.def.id === target)?.def;
        if (!def) return `There is no override "${target}"`;
        const routes = toSynchronise(def, railway);
        const refusal =
          areaRefusal(areaOf(railway.centre, def.interlocking), railway, user) ?? unrestored(def, railway);
        if (refusal || routes.length === 0) return refusal ?? 'No route needs synchronising';
        return async () => {
          const results = await Promise.all(
            routes.map((id) =>
              this.ask({ name: 'route.synchronise', target: id, user, from, automation: 'synchronising' }),
            ),
          );
          const left = toSynchronise(def, railway);
          const why = results.find(({ status }) => status !== 'confirmed')?.reason ?? 'They were set meanwhile';
          return left.length > 0
            ? { status: 'failed', reason: `Not synchronised: ${left.join(', ')}. ${why}` }
            : confirmed(`Synchronised: ${routes.join(', ')}. The override can be switched to NORMAL`);
        };
      },
    };
  }

  private examine({ def, name, link, signals }: Overrides['all'][number]): void {
    const { railway, alarms } = this.recorder;
    const { memory } = railway;
    if (!link) return;
    const stations = link.stations
      .filter(({ interlocking }) => interlocking === def.serves)
      .map(({ address }) => address);
    const statusOf = (station: number): string | undefined => memory.stations.get(keyOf(link.id, station))?.status;
    const down = (direction: Direction): boolean =>
      stations.some(
        (station) =>
          statusOf(station) === 'failed' &&
          link.bits.some((bit) => bit.station === station && bit.direction === direction),
      );
    const sides = memory.sides.get(link.id);
    const controls =
      down('control') ||
      stateOf(railway, 'equipment', def.id)?.levels.controlOk === false ||
      sides?.sides.some(({ side, refusals }) => side === sides.master && refusals.length > 0) === true;
    const indications =
      down('indication') ||
      (signals.length > 0 && signals.every((id) => railway.wiring.guardsOf(id).some((guard) => railway.fails(guard))));
    const known = stations.every(statusOf);
    const set = (code: string, present: boolean, priority: Alarm['priority'], message: string, advice: string): void =>
      alarms.set(
        keyOf(def.id, code),
        known ? present : undefined,
        { object: def.id, priority, message, advice },
        TOGETHER_MS,
        ['signaller', 'maintainer'],
      );
    const failed = `Remote control of ${name} has failed`;
    const advice = 'Its override can keep trains moving, or put its signals to stop.';
    // One that has turned into another stands until that is raised, so that its lamp never goes out between the two.
    const active = (code: string): boolean => memory.alarms.get(keyOf(def.id, code))?.active === true;
    const [both, controlsOnly, indicationsOnly] = [
      controls && indications,
      controls && !indications,
      indications && !controls,
    ];
    const settled =
      (both && active('remote')) ||
      (controlsOnly && active('remote-controls')) ||
      (indicationsOnly && active('remote-indications')) ||
      (!controls && !indications);
    set('remote', both || (active('remote') && !settled), 'high', `${failed}: controls and indications`, advice);
    set(
      'remote-controls',
      controlsOnly || (active('remote-controls') && !settled),
      'high',
      `${failed}: controls`,
      advice,
    );
    set(
      'remote-indications',
      indicationsOnly || (active('remote-indications') && !settled),
      'high',
      `${failed}: indications`,
      advice,
    );

    const { silencedBy, synchronised = [] } = memory.overrides.get(def.id) ?? {};
    const healthy = silencedBy !== undefined && panelOf(def, railway)?.indicationFault === false;
    set('healthy', healthy, 'medium', `The indications of ${name} are healthy again`, 'Restore them, at its override.');
    if (silencedBy === undefined) this.silenced.delete(def.id);
    else if (!this.silenced.has(def.id)) this.silence(def, link, silencedBy);
    if (synchronised.length > 0 && provedAt(def, railway) !== 'auto')
      this.recorder.record({ type: 'override', object: def.id, stage: 'left' });
    if (active('test')) this.remind();
  }

  private silence({ id }: EquipmentDef, link: LinkDef, by: string): void {
    this.silenced.add(id);
    for (const [key, { acknowledged, object }] of [...this.recorder.railway.memory.alarms]) {
      const own = key.startsWith(keyOf(id, 'remote')) || key === `link:${link.id}`;
      if (own && !acknowledged) this.recorder.record({ type: 'alarmAcknowledged', key, object, by });
    }
  }
}
