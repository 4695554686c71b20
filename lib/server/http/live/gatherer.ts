import { onlyObjects } from '../../../railway/api/messages';
import type { Changes } from '../../../railway/api/messages';
import type { ObjectView } from '../../../railway/views';
import type { Cancel, Clock } from '../../../util/time/clock';

/** Long enough for the answers of links that are polled in step. */
const GATHER_MS = 2;

/** Joins changes of objects that come together, since each message to each client is a call on the system. No state is passed over. */
export class Gatherer {
  private objects = new Map<string, ObjectView>();
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly send: (changes: Changes) => void,
  ) {}

  take(changes: Changes): void {
    const { objects } = changes;
    const others = !onlyObjects(changes);
    if (others || objects.some(({ id }) => this.objects.has(id))) this.flush();
    if (others) return this.send(changes);
    for (const view of objects) this.objects.set(view.id, view);
    this.cancelTimer ??= this.clock.after(GATHER_MS, () => this.flush());
  }

  /** Call this before sending anything that must come after the changes so far. */
  flush(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    const objects = [...this.objects.values()];
    this.objects = new Map();
    if (objects.length > 0) this.send({ objects });
  }
}
