import { EMERGENCY_SHUNT_MS } from '../commands';
import { stateOf } from '../../../railway/picture';
import type { Cancel, Clock } from '../../../util/time/clock';
import { automaton } from '../../../wire/roles';
import type { Recorder } from '../../../server/core/recorder';

/** Ends an emergency shunt that Signaldesk holds, once it has been used, has run out or cannot be seen. */
export class EmergencyShunts {
  /** For each that is enabled: its timer, and those of its routes that have been requested since. */
  private readonly enabled = new Map<string, { cancel: Cancel; requested: Set<string> }>();

  constructor(
    private readonly recorder: Recorder,
    private readonly clock: Clock,
  ) {
    recorder.onExamined(() => this.look());
  }

  stop(): void {
    for (const { cancel } of this.enabled.values()) cancel();
  }

  private look(): void {
    const { railway } = this.recorder;
    for (const [id, { what }] of railway.memory.automation) {
      if (what !== 'emergency shunt') continue;
      const known = this.enabled.get(id) ?? {
        cancel: this.clock.after(EMERGENCY_SHUNT_MS, () => this.end(id, 'its time ran out')),
        requested: new Set<string>(),
      };
      this.enabled.set(id, known);
      const routes = railway.network.findOf('equipment', id)?.routes ?? [];
      const setting = (route: string): boolean => railway.view(route)?.pending.includes('route.set') === true;
      for (const route of routes.filter(setting)) known.requested.add(route);
      const used = [...known.requested].find((route) => !setting(route) || stateOf(railway, 'route', route)?.set);
      if (railway.view(id)?.integrity !== 'ok') this.end(id, 'integrity was lost');
      else if (used) this.end(id, `it was used for route ${used}`);
    }
  }

  private end(object: string, because: string): void {
    this.enabled.get(object)?.cancel();
    this.enabled.delete(object);
    const by = automaton('emergency shunt').name;
    this.recorder.record({ type: 'automation', object, what: 'emergency shunt', on: false, by, because });
  }
}
