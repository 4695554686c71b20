import type { Lie, PointsDef } from '../../../../model/objects';
import { keyOf } from '../../../../railway/journal/memory';
import { stateOf } from '../../../../railway/picture';
import { about } from './context';
import type { WatchContext } from './context';

/** Notices points that lose detection after a route has locked them. */
export class PointsWatch {
  /** The points that were detected as a set route needs them, and have been locked ever since. */
  private readonly held = new Map<string, { route: string; lie: Lie }>();

  constructor(private readonly context: WatchContext) {}

  examined(def: PointsDef): void {
    const lie = stateOf(this.context.picture, 'points', def.id)?.lie;
    const route = this.routeOver(def);
    if (lie === undefined || !this.isLocked(def)) this.held.delete(def.id);
    if (lie === 'normal' || lie === 'reverse') {
      if (route?.lie === lie) this.held.set(def.id, route);
      return this.alarm(def, false, '');
    }
    const held = this.held.get(def.id);
    if (!held || !this.held.delete(def.id)) return;
    this.context.shortly(() => {
      // One route may have released them and the next have called them between two polls.
      if (!this.isLocked(def) || (this.routeOver(def) ?? held).lie !== held.lie) return;
      const now = stateOf(this.context.picture, 'points', def.id)?.lie;
      if (now !== held.lie && (now === 'normal' || now === 'reverse')) return;
      this.alarm(def, true, held.route);
      if (now === held.lie) this.alarm(def, false, held.route);
    });
  }

  private alarm(def: PointsDef, present: boolean, route: string): void {
    const advice = 'Stop any train that is on its way over them, and call the maintainer.';
    this.context.alarms.set(
      keyOf(def.id, 'under-route'),
      present,
      about(def, 'high', ` lost detection under route ${route}`, advice),
    );
  }

  private routeOver({ id }: PointsDef): { route: string; lie: Lie } | undefined {
    const { picture } = this.context;
    for (const route of picture.network.routesOver(id)) {
      const lie = route.points.find((each) => each.id === id)?.lie;
      if (lie && stateOf(picture, 'route', route.id)?.set) return { route: route.id, lie };
    }
    return undefined;
  }

  private isLocked(def: PointsDef): boolean {
    const { picture } = this.context;
    return (
      this.routeOver(def) !== undefined ||
      def.ends.some(({ track }) => stateOf(picture, 'track', track)?.locking === 'route')
    );
  }
}
