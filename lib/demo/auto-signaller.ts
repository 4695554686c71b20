import { commandNamed, refusalOf } from '../railway/commands';
import type { Control } from '../server/core/control';
import type { Cancel, Clock } from '../util/time/clock';
import { automaton } from '../wire/roles';

const LOOK_MS = 500;
/** After a person cancels a route, its signal is left to them for this long. */
const HANDS_OFF_MS = 60_000;
const user = automaton('auto signaller');

/**
 * Keeps the demo's trains moving by asking for the routes that they want. It goes through the same checks and journal
 * as a person, so blocks and keys stop it too, and it never cancels anything.
 */
export class AutoSignaller {
  on = true;
  private readonly cancelledMs = new Map<string, number>();
  private cancelTimer: Cancel | undefined;
  private stopped = false;

  constructor(
    private readonly control: Control,
    private readonly wantedRoutes: () => Promise<string[]>,
    private readonly clock: Clock,
  ) {
    control.recorder.onChanges(({ objects }) => {
      for (const { id } of objects.filter(({ pending }) => pending.includes('route.cancel'))) {
        this.cancelledMs.set(control.railway.network.get('route', id).entrance, clock.monotonicMs());
      }
    });
    void this.look();
  }

  stop(): void {
    this.stopped = true;
    this.cancelTimer?.();
  }

  private async look(): Promise<void> {
    const { railway, dispatcher } = this.control;
    const set = commandNamed('route.set');
    const wanted = await this.wantedRoutes().catch(() => []);
    if (this.stopped) return;
    for (const id of this.on ? wanted : []) {
      const route = railway.network.get('route', id);
      const handsOff = this.clock.monotonicMs() - (this.cancelledMs.get(route.entrance) ?? -Infinity) < HANDS_OFF_MS;
      if (handsOff || railway.automated(route.entrance) || !set || refusalOf(set, route, railway, { user })) continue;
      void dispatcher.ask({ name: set.name, target: id, user, from: 'demo' });
    }
    this.cancelTimer = this.clock.after(LOOK_MS, () => void this.look());
  }
}
