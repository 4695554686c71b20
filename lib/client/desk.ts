import type { Point } from '../model/geometry';
import type { KindName, ObjectDef, RouteDef } from '../model/objects';
import { labelOf } from '../railway/commands';
import { titleOf } from '../railway/picture';
import { firstAnswer } from '../util/collections';
import type { Cancel, Clock } from '../util/time/clock';
import type { Outcome, Particulars } from '../wire/messages';
import { mayControl } from '../wire/roles';
import type { User } from '../wire/roles';
import { readLine } from './command-line';
import type { Connection } from './connection';
import { clientFeatures } from './feature';
import type { DeskPart, DeskParts } from './feature';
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

/** What the signaller can be in the middle of, by its type. `at` is in the window's pixels. Features add their own. */
export interface Steps {
  exit: { entrance: string };
  class: { routes: RouteDef[]; at?: Point };
  menu: { def: ObjectDef; at: Point };
  confirm: { offer: Offer; seen: string };
}
export type Step = { [Type in keyof Steps]: { type: Type } & Steps[Type] }[keyof Steps];

/** The signaller's hand: selection, half-made commands and their outcomes. It holds no state of the railway. */
export class Desk extends Observable {
  selected: ObjectDef | undefined;
  hovered: string | undefined;
  step: Step | undefined;
  /** The latest last. */
  notices: readonly Notice[] = [];
  /** Asks the diagram to bring an object into view. */
  readonly reveal = new Observable<ObjectDef>();
  readonly revealPlace = new Observable<Point>();
  readonly parts = {} as DeskParts;
  private cancelLapse: Cancel | undefined;

  constructor(
    readonly store: Store,
    private readonly connection: Pick<Connection, 'send' | 'declined'>,
    readonly user: User,
    private readonly clock: Clock,
  ) {
    super();
    store.subscribe(() => this.checkStep());
    for (const feature of clientFeatures.get()) Object.assign(this.parts, feature.desk?.(this));
  }

  /** The features' parts, in the features' order. */
  get allParts(): DeskPart[] {
    return Object.values(this.parts) as DeskPart[];
  }

  /** The one kind of object that a click can now mean, if there is only one. */
  get picks(): KindName | undefined {
    return firstAnswer(this.allParts, ({ picks }) => picks);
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
    if (firstAnswer(this.allParts.toReversed(), (part) => part.click?.(def))) return;
    const routes = this.routesTo(def?.id);
    if (routes.length > 0) return this.setOneOf(routes, at);
    const again = this.step?.type === 'exit' && this.step.entrance === def?.id;
    const entrance =
      def && !again && this.store.network.routesFrom(def.id).length > 0 && this.store.view(def.id)?.integrity === 'ok';
    this.choose(def);
    const barred = entrance && generalRefusal(def, this.store, this.user);
    if (barred && mayControl(this.user.role)) this.tell('note', barred, 'barred');
    const works = entrance && !barred;
    this.begin(works ? { type: 'exit', entrance: def.id } : undefined);
  }

  hover(id: string | undefined): void {
    if (id === this.hovered) return;
    this.hovered = id;
    if (this.step?.type === 'exit') this.notify();
  }

  openMenu(def: ObjectDef, at: Point): void {
    this.choose(def);
    this.begin({ type: 'menu', def, at });
  }

  select(def: ObjectDef | undefined): void {
    this.choose(def);
    this.begin(undefined);
    if (def) this.reveal.notify(def);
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
  }

  /** Returns whether the line was understood. */
  type(line: string): boolean {
    const typed = readLine(line, this);
    if ('error' in typed) this.tell('refused', typed.error);
    else typed.act();
    return !('error' in typed);
  }

  /** Abandons what is half made, or else whatever is selected. */
  escape(): void {
    if (this.step) return this.abandon();
    for (const part of this.allParts) part.escape?.();
    this.select(undefined);
  }

  /** Gives a command that leaves whatever is half made as it is, and tells only of its end. */
  sendAside(name: string, target: string, particulars: Particulars = {}): void {
    this.connection.send({ id: newId(), name, target, ...particulars }, ({ id, status, reason }) => {
      if (status !== 'sent') this.tell(status, reason, id);
    });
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
  setOneOf(routes: RouteDef[], at?: Point): void {
    const [route, other] = routes;
    if (other && routes.some((each) => !this.routeOffer(each).refusal)) this.begin({ type: 'class', routes, at });
    else if (route) this.give(this.routeOffer(route));
  }

  private choose(def: ObjectDef | undefined): void {
    this.selected = def;
    for (const part of this.allParts) part.deselect?.();
  }

  begin(step: Step | undefined): void {
    this.cancelLapse?.();
    this.step = step;
    if (step) this.cancelLapse = this.clock.after(LAPSE_MS, () => this.lapse('Nothing was chosen for 30 seconds'));
    this.notify();
  }

  private lapse(why: string): void {
    if (this.step?.type !== 'menu') this.tell('note', `${why}, so nothing was sent`);
    this.begin(undefined);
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
