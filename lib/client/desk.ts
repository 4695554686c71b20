import { concerns } from '../features/areas/control';
import { ACKNOWLEDGE, labelOf } from '../railway/commands';
import { berthRefusal } from '../features/describer/commands';
import type { BerthCommand } from '../features/describer/commands';
import { chainRefusal, chainsFrom } from '../features/automation/long-routes';
import type { Chain } from '../features/automation/long-routes';
import { titleOf } from '../railway/picture';
import type { ObjectDef, Point, RouteDef } from '../model/site';
import type { Cancel, Clock } from '../util/time/clock';
import type { Outcome, Particulars } from '../wire/messages';
import { mayControl } from '../wire/roles';
import type { User } from '../wire/roles';
import { readLine } from './command-line';
import type { Connection } from './connection';
import { Observable } from './observable';
import { generalRefusal, offer } from './offers';
import type { Offer } from './offers';
import type { Store } from './store';

/** A half-made selection or an unanswered question lapses after this long. */
const LAPSE_MS = 30_000;
const KEPT_NOTICES = 3;

export interface Notice {
  id: Outcome['id'];
  status: Outcome['status'] | 'note';
  text: string;
  /** The server's time, while it is being heard. */
  at: number | undefined;
}

/** What the signaller is in the middle of. `at` is in the window's pixels. */
export type Step =
  | { type: 'exit'; entrance: string; distant: ReadonlyMap<string, Chain[]> }
  | { type: 'chain'; chains: readonly Chain[]; chosen: Chain }
  | { type: 'class'; routes: RouteDef[]; at?: Point }
  | { type: 'menu'; def: ObjectDef; at: Point }
  | { type: 'confirm'; offer: Offer; seen: string };

/** The signaller's hand: selection, half-made commands and their outcomes. It holds no state of the railway. */
export class Desk extends Observable {
  selected: ObjectDef | undefined;
  /** A berth that is selected in place of an object, and the train whose description is being kept in view. */
  berth: string | undefined;
  following: number | undefined;
  hovered: string | undefined;
  step: Step | undefined;
  /** The sections of a worksite that is being marked out. While there is one, a click adds or removes a section. */
  marking: readonly string[] | undefined;
  /** The latest last. */
  notices: readonly Notice[] = [];
  /** Asks the diagram to bring an object into view. */
  readonly reveal = new Observable<ObjectDef>();
  readonly revealPlace = new Observable<Point>();
  /** How often a berth has been chosen. A followed train's moving on is no new choice, and must not end any typing. */
  berthChoices = 0;
  private held: readonly string[] = [];
  private followedTo: string | undefined;
  private cancelLapse: Cancel | undefined;

  constructor(
    readonly store: Store,
    private readonly connection: Pick<Connection, 'send' | 'declined'>,
    readonly user: User,
    private readonly clock: Clock,
  ) {
    super();
    store.subscribe(() => {
      this.checkStep();
      this.keepUp();
      this.noteAreasLost();
    });
  }

  /** The routes from the chosen entrance to a signal. */
  routesTo(exit: string | undefined): RouteDef[] {
    return this.step?.type === 'exit'
      ? this.store.network.routesFrom(this.step.entrance).filter((route) => route.exit === exit)
      : [];
  }

  routeOffer(route: RouteDef): Offer {
    return offer('route.set', route, this.store, this.user);
  }

  click(def: ObjectDef | undefined, at?: Point): void {
    if (this.marking) return this.toggle(def);
    const routes = this.routesTo(def?.id);
    if (routes.length > 0) return this.setOneOf(routes, at);
    const chains = this.chainsTo(def?.id);
    if (chains.length > 0) return this.preview(chains);

    const again = this.step?.type === 'exit' && this.step.entrance === def?.id;
    const entrance =
      def && !again && this.store.network.routesFrom(def.id).length > 0 && this.store.view(def.id)?.integrity === 'ok';
    [this.selected, this.berth] = [def, undefined];
    const barred = entrance && generalRefusal(def, this.store, this.user);
    if (barred && mayControl(this.user.role)) this.tell('note', barred, 'barred');
    const works = entrance && !barred;
    this.begin(works ? { type: 'exit', entrance: def.id, distant: chainsFrom(def.id, this.store.network) } : undefined);
  }

  /** The long routes from the chosen entrance to a signal that no one route reaches. */
  chainsTo(exit: string | undefined): readonly Chain[] {
    const distant = this.step?.type === 'exit' && exit !== this.step.entrance && this.routesTo(exit).length === 0;
    return (distant && this.step?.type === 'exit' && this.step.distant.get(exit ?? '')) || [];
  }

  chainRefusal(chain: Chain): string | undefined {
    return chainRefusal(chain, this.store, this.user);
  }

  /** Shows one of several long routes, by default the first that can be set, and waits to be told to set it. */
  preview(chains: readonly Chain[], chosen = chains.find((chain) => !this.chainRefusal(chain)) ?? chains[0]): void {
    this.begin(chosen && { type: 'chain', chains, chosen });
  }

  mark(tracks: readonly string[] | undefined): void {
    this.marking = tracks;
    this.selected = this.berth = undefined;
    this.begin(undefined);
  }

  hover(id: string | undefined): void {
    if (id === this.hovered) return;
    this.hovered = id;
    if (this.step?.type === 'exit') this.notify();
  }

  openMenu(def: ObjectDef, at: Point): void {
    [this.selected, this.berth] = [def, undefined];
    this.begin({ type: 'menu', def, at });
  }

  select(def: ObjectDef | undefined): void {
    [this.selected, this.berth] = [def, undefined];
    this.begin(undefined);
    if (def) this.reveal.notify(def);
  }

  selectBerth(id: string, reveal = true): void {
    [this.selected, this.berth] = [undefined, id];
    this.berthChoices++;
    this.begin(undefined);
    const at = this.store.berths.defs.get(id)?.at;
    if (at && reveal) this.revealPlace.notify(at);
  }

  /** Keeps the train that is now in a berth in view, wherever it goes. With no berth, stops that. */
  follow(berth: string | undefined): void {
    const train = this.store.berths.view(berth ?? '')?.train ?? undefined;
    [this.following, this.followedTo] = [train, berth];
    if (berth === undefined) this.notify();
    else if (train === undefined) this.tell('refused', `Berth ${berth} has no train to follow`);
    else this.selectBerth(berth);
  }

  berthRefusal(name: BerthCommand, berth: string, description?: string): string | undefined {
    return berthRefusal(name, berth, { description, user: this.user }, this.store.berths, this.store);
  }

  describe(name: BerthCommand, berth: string, description?: string): void {
    const refusal = this.berthRefusal(name, berth, description);
    if (refusal) this.tell('refused', refusal);
    else this.send(name, berth, { description, was: this.store.berths.view(berth)?.description ?? undefined });
  }

  abandon(): void {
    this.begin(undefined);
  }

  /** Gives a command, or asks first if it is risky. */
  give(given: Offer, reason?: string): void {
    if (given.refusal) {
      this.connection.declined(given.command.name, given.target.id, given.refusal);
      return this.tell('refused', given.refusal);
    }
    if (given.command.consequence)
      return this.begin({ type: 'confirm', offer: given, seen: this.fingerprint(given.target) });
    this.send(given.command.name, given.target.id, { reason: reason || undefined, holder: given.holder });
  }

  confirm(): void {
    const { step } = this;
    if (step?.type === 'confirm')
      this.send(step.offer.command.name, step.offer.target.id, { holder: step.offer.holder });
    if (step?.type === 'chain')
      this.send('route.setLong', step.chosen[0]?.entrance ?? '', { routes: step.chosen.map(({ id }) => id) });
  }

  acknowledge(alarm: string): void {
    this.commandAlarm(ACKNOWLEDGE, alarm);
  }

  commandAlarm(name: string, alarm: string, more: { reason?: string; minutes?: number } = {}): void {
    this.connection.send({ id: newId(), name, target: alarm, ...more }, ({ id, status, reason }) => {
      if (status !== 'sent') this.tell(status, reason, id);
    });
  }

  /** Returns whether the line was understood. */
  type(line: string): boolean {
    const typed = readLine(line, this.store, this.user, this.store.berths);
    if ('error' in typed) this.tell('refused', typed.error);
    else if ('find' in typed) this.select(typed.find);
    else if ('offer' in typed) this.give(typed.offer, typed.reason);
    else if ('choose' in typed) this.setOneOf(typed.choose);
    else if ('describe' in typed) this.describe(typed.describe, typed.target, typed.description);
    else if ('berth' in typed) this[typed.follow ? 'follow' : 'selectBerth'](typed.berth);
    else if ('chains' in typed) this.preview(typed.chains);
    else if ('worksite' in typed) this.mark(typed.worksite);
    else if ('area' in typed) this.send(typed.name, typed.area);
    else if ('unblock' in typed) this.send('block.remove', typed.unblock);
    else {
      const alarm = this.store.alarms.find(
        (each) => !each.acknowledged && concerns(each, this.store.centre, this.user),
      );
      if (alarm) this.acknowledge(alarm.id);
      else this.tell('note', 'No alarm is waiting to be acknowledged');
    }
    return !('error' in typed);
  }

  tell(status: Notice['status'], text: string, id: Notice['id'] = newId()): void {
    const at = this.store.status === 'live' ? this.store.heardAt : undefined;
    this.notices = [...this.notices.filter((notice) => notice.id !== id), { id, status, text, at }].slice(
      -KEPT_NOTICES,
    );
    this.notify();
  }

  /** Gives a command with no more questions. `ended` hears its final outcome. */
  send(name: string, target: string, particulars: Particulars = {}, ended?: (outcome: Outcome) => void): void {
    this.begin(undefined);
    this.connection.send({ id: newId(), name, target, ...particulars }, (outcome) => {
      const { id, status, reason: text } = outcome;
      // Outcomes arrive out of turn, so a bad one must say which command it is about.
      const unnamed =
        (status === 'failed' || status === 'refused') &&
        !text.includes(this.store.network.findOf('axleCounter', target)?.track ?? target);
      this.tell(status, unnamed ? `${labelOf(name)} ${target}: ${text}` : text, id);
      if (status !== 'sent') ended?.(outcome);
    });
  }

  /** Asks for the class where there is a choice, unless none of them can be set. */
  private setOneOf(routes: RouteDef[], at?: Point): void {
    const [route, other] = routes;
    if (other && routes.some((each) => !this.routeOffer(each).refusal)) this.begin({ type: 'class', routes, at });
    else if (route) this.give(this.routeOffer(route));
  }

  private toggle(def: ObjectDef | undefined): void {
    const track = def?.kind === 'track' && def.id;
    const marked = this.marking ?? [];
    if (track) this.mark(marked.includes(track) ? marked.filter((id) => id !== track) : [...marked, track]);
  }

  private begin(step: Step | undefined): void {
    this.cancelLapse?.();
    this.step = step;
    if (step) this.cancelLapse = this.clock.after(LAPSE_MS, () => this.lapse('Nothing was chosen for 30 seconds'));
    this.notify();
  }

  private lapse(why: string): void {
    if (this.step?.type !== 'menu') this.tell('note', `${why}, so nothing was sent`);
    this.begin(undefined);
  }

  private keepUp(): void {
    if (this.following === undefined) return;
    const { id } = this.store.berths.trains().find(({ train }) => train === this.following) ?? {};
    if (id === this.followedTo) return;
    if (id === undefined) {
      this.following = undefined;
      return this.tell('note', `The train that you were following has gone from berth ${this.followedTo}`);
    }
    // Only the view moves. Whatever the signaller is in the middle of goes on.
    if (this.berth === this.followedTo) this.berth = id;
    this.followedTo = id;
    const at = this.store.berths.defs.get(id)?.at;
    if (at && !this.step) this.revealPlace.notify(at);
    this.notify();
  }

  private noteAreasLost(): void {
    const { areas } = this.store.centre;
    const before = this.held;
    this.held = areas.flatMap(({ id, holder }) => (holder === this.user.name ? id : []));
    for (const { id, name, holder, forced } of areas)
      if (before.includes(id) && holder !== null && holder !== this.user.name)
        this.tell('note', `${holder} has ${forced ? `taken ${name} by force: ${forced.reason}` : `accepted ${name}`}`);
  }

  private checkStep(): void {
    const { step } = this;
    if (step?.type === 'confirm' && step.seen !== this.fingerprint(step.offer.target))
      this.lapse(`${titleOf(step.offer.target)} changed`);
    else if (step && step.type !== 'menu' && this.store.status !== 'live')
      this.lapse('Contact with the server was lost');
  }

  private fingerprint(def: ObjectDef): string {
    const ids = def.kind === 'axleCounter' ? [def.id, def.track] : [def.id];
    return JSON.stringify(ids.map((id) => [this.store.view(id)?.state, this.store.view(id)?.blocks]));
  }
}

const newId = (): string => [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join('');
