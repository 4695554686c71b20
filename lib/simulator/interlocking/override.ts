import { clash } from '../../model/conflicts';
import type { EquipmentDef, RouteDef } from '../../model/objects';
import type { Interlocking } from './interlocking';
import type { Setting } from './setting';
import type { Trackside } from './trackside';

const PRESELECTION_MS = 5000;
const POSITIONS = ['signalsOn', 'normal', 'auto'] as const;
type Position = (typeof POSITIONS)[number];

interface Selection {
  /** Since when no other button's route has stood in its way, if one ever did. */
  clearSinceMs: number;
  /** The routes that it has had set, which for one train it never sets again. */
  called: Map<RouteDef, Setting>;
}

/** The relays of a remote control override at the interlocking. Numbers are those of SSP 50's paragraphs. */
export class Override {
  private switched: Position = 'normal';
  private position: Position = 'normal';
  /** In the order in which they were pushed. */
  private readonly selected = new Map<EquipmentDef, Selection>();
  /** What override has set or kept, and the routes that the desk has requested since it began. */
  private readonly own = new WeakSet<Setting>();
  private readonly synchronised = new Set<RouteDef>();
  /** The latest setting of each route that a button has called, which may outlast its selection. */
  private readonly buttonOf = new WeakMap<Setting, EquipmentDef>();

  constructor(
    readonly def: EquipmentDef,
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
  ) {}

  get auto(): boolean {
    return this.position === 'auto';
  }

  get signalsOn(): boolean {
    return this.position === 'signalsOn';
  }

  reset(): void {
    this.selected.clear();
  }

  control(def: EquipmentDef, asks: (name: string) => boolean, rose: (name: string) => boolean): void {
    const [position, other] = def === this.def ? POSITIONS.filter(asks) : [];
    if (position && !other) this.switched = position;
    if (def === this.def || !this.auto) return;
    if (rose('cancel') && this.selected.delete(def)) for (const route of this.routesOf(def)) this.cancelUnwanted(route);
    const inhibited = [...this.selected.keys()].some(
      (each) => this.clash(def, each) && !(def.oneTrain && each.oneTrain),
    );
    if (rose('select') && !inhibited && !this.selected.has(def))
      this.selected.set(def, { clearSinceMs: -Infinity, called: new Map() });
  }

  /** A request from the desk sets nothing in AUTO. It marks the route as one to keep when AUTO ends (6.3). */
  requested(route: RouteDef): void {
    this.synchronised.add(route);
  }

  step(): void {
    const local = this.trackside.has('indicate', `${this.def.id}.local`);
    const position = this.switched === 'normal' && local ? 'auto' : this.switched;
    if (position !== this.position) {
      if (this.auto) this.leave();
      this.position = position;
      if (this.auto) this.enter();
    }
    if (!this.auto) return;
    const active = [...this.selected].filter(([button, selection]) => this.isEffective(button, selection));
    const chosen = active.flatMap(([button]) => button.routes ?? []);
    const wanted = [...this.selected.keys()].flatMap(({ routes = [] }) => routes);
    // Each is tried by itself, so one that cannot be set holds up no other (3.5).
    for (const route of this.routesOf(this.def)) {
      if (!clash([route.id], wanted, this.trackside.network)) this.call(route);
      else if (!wanted.includes(route.id) && clash([route.id], chosen, this.trackside.network)) this.restore(route);
    }
    for (const [button, { called }] of active) {
      const routes = this.routesOf(button);
      for (const route of routes.filter((each) => !button.oneTrain || !called.has(each))) {
        const setting = this.call(route);
        if (!setting || setting.entered) continue;
        called.set(route, setting);
        this.buttonOf.set(setting, button);
      }
      const spent = (route: RouteDef): boolean =>
        called.has(route) && this.interlocking.set.get(route.entrance) !== called.get(route);
      if (button.oneTrain && routes.every(spent)) this.selected.delete(button);
    }
  }

  levels(def: EquipmentDef): Record<string, boolean> {
    if (def !== this.def)
      return {
        selected: this.selected.has(def),
        set: this.selected.get(def)?.called.size === def.routes?.length && this.isLocked(def),
      };
    const { position } = this;
    return {
      signalsOn: position === 'signalsOn',
      normal: position === 'normal',
      auto: this.auto,
      routesLocked: this.auto && this.isLocked(def),
    };
  }

  private routesOf({ routes = [] }: EquipmentDef): RouteDef[] {
    return routes.map((id) => this.trackside.network.get('route', id));
  }

  private clash(a: EquipmentDef, b: EquipmentDef): boolean {
    return a !== b && clash(a.routes ?? [], b.routes ?? [], this.trackside.network);
  }

  /** Its routes are called, and their points are locked and detected (7.1). A passing train does not put the light out. */
  private isLocked(def: EquipmentDef): boolean {
    const { interlocking, trackside } = this;
    return this.routesOf(def).every(
      (route) =>
        [...interlocking.settings].some((setting) => setting.def === route) &&
        route.points.every(({ id, lie }) => trackside.detected(id) === lie),
    );
  }

  /** A preselected button takes effect 5 s after the route that was in its way has cleared (4.4). */
  private isEffective(button: EquipmentDef, selection: Selection): boolean {
    const { nowMs, settings } = this.interlocking;
    if (!button.oneTrain || selection.called.size > 0) return true;
    const buttons = [...this.selected.keys()];
    const ahead = [
      ...buttons.slice(0, buttons.indexOf(button)),
      ...[...settings].flatMap((setting) => this.buttonOf.get(setting) ?? []),
    ];
    if (ahead.some((other) => this.clash(button, other))) selection.clearSinceMs = Infinity;
    else selection.clearSinceMs = Math.min(selection.clearSinceMs, nowMs);
    return nowMs - selection.clearSinceMs >= PRESELECTION_MS;
  }

  private call(route: RouteDef): Setting | undefined {
    const { interlocking } = this;
    if (!interlocking.isSet(route)) interlocking.request(route);
    const setting = interlocking.set.get(route.entrance);
    if (setting?.def !== route || setting.cancelled) return undefined;
    this.own.add(setting);
    return setting;
  }

  /** A main route is left for a train that is approaching it, and is then cancelled by that train (3.3, 3.4). */
  private restore(route: RouteDef): void {
    const { interlocking, trackside } = this;
    if (!interlocking.isSet(route)) return;
    const signal = trackside.network.get('signal', route.entrance);
    const off = interlocking.set.get(route.entrance)?.approachLocked;
    const approached =
      !signal.whenOperated && interlocking.approachOf(signal).tracks.some((track) => trackside.occupied(track));
    if (route.class === 'shunt' || !off || !approached) interlocking.cancel(route);
  }

  private cancelUnwanted(route: RouteDef): void {
    if (![this.def, ...this.selected.keys()].some(({ routes }) => routes?.includes(route.id)))
      this.interlocking.cancel(route);
  }

  private settingsHere(): Setting[] {
    return [...this.interlocking.set.values()].filter(({ def }) => def.interlocking === this.def.serves);
  }

  private enter(): void {
    const { interlocking, trackside } = this;
    this.synchronised.clear();
    for (const signals of [interlocking.replaced, interlocking.reclearing])
      for (const id of [...signals.keys()]) if (trackside.ownerOf(id) === this.def.serves) signals.delete(id);
    for (const { def } of this.settingsHere()) if (!this.def.routes?.includes(def.id)) this.restore(def);
  }

  /** Automatic working ends, and signals stay off, provided that the desk has their routes set too (6.2, 6.3). */
  private leave(): void {
    this.selected.clear();
    for (const setting of this.settingsHere()) {
      const kept = this.synchronised.has(setting.def) || !setting.def.controls.includes('request');
      if (this.own.has(setting) && !kept) this.interlocking.cancel(setting.def);
    }
  }
}
