import type { BitDef } from '../../../model/links';
import type { ObjectDef } from '../../../model/objects';
import { keyOf } from '../../../railway/journal/memory';
import type { SteadyMemory } from '../../../railway/journal/memory';
import { compare } from '../../../railway/steady/compare';
import type { Comparison } from '../../../railway/steady/compare';
import { must } from '../../../util/collections';
import type { Clock } from '../../../util/time/clock';
import type { Field } from '../links/field';
import type { Recorder } from '../recorder';
import { reportDifference, reportSentUnproved, reportUnproved, unprovedKey } from './alarms';
import { bitsOfControl, contextOf, specOf, keyOfControl, levelsOf, witnessesOf } from './control-ref';
import type { ControlRef } from './control-ref';
import { SETTLE_MS, SettlingTimer } from './settling-timer';

export interface SteadyControlParts {
  recorder: Recorder;
  field: Field;
  clock: Clock;
  /** Has a control reviewed again. */
  wake(control: SteadyControl): void;
  /** A control has been found in a position that this journal cannot account for. */
  outOfDate(): void;
}

/** A control that is kept off the wire. The station holds whatever it was last sent, so nothing moves meanwhile. */
interface Withheld {
  /** After an `outage` the station may have restarted, and so lost what it was sent. */
  since: 'start' | 'outage';
  /** Why the journal is not to be trusted, where the indications cannot confirm it. */
  doubt?: string;
  latest?: Comparison;
  /** It was inferred against the journal, and is not sent until something needs its byte or register. */
  found?: boolean;
}

/** One steady control, and whether it may be written. docs/operator/restarts.md has the rules. */
export class SteadyControl implements ControlRef {
  readonly def: ObjectDef;
  readonly name: string;
  /** One of its bits, to say where they go. */
  readonly bit: BitDef;
  withheld: Withheld | undefined;
  private timer: SettlingTimer | undefined;
  /** Its command has had time to take effect, so what is shown as that ends need not settle first. */
  private justGiven = false;

  constructor(
    ref: ControlRef,
    private readonly around: SteadyControlParts,
    doubt: string | undefined,
  ) {
    ({ def: this.def, name: this.name } = ref);
    this.bit = must(bitsOfControl(around.recorder.railway.wiring, ref)[0], 'bit');
    this.withheld = { since: 'start', doubt: doubt ?? (this.known?.unproved && 'it was in doubt before the restart') };
  }

  /** It seems to differ from the journal, which is not certain yet. */
  get differing(): boolean {
    return this.withheld?.latest?.is === 'different';
  }

  /** A command is putting it in a new position, which the station may already have. */
  get beingGiven(): boolean {
    return this.known?.wanted !== undefined && Boolean(this.around.recorder.railway.view(this.def.id)?.pending.length);
  }

  /** The position that can be sent if its byte or register must be. With `needs`, one in doubt will do. */
  assumed(needs = false): string | undefined {
    const { latest, doubt, found } = this.withheld ?? {};
    if (!latest || latest.is === 'new') return undefined;
    if (latest.is === 'different') return needs ? latest.found : undefined;
    const trusted = doubt === undefined || found === true || latest.is === 'agreed';
    return trusted || (needs && latest.is === 'possible') ? latest.position : undefined;
  }

  /** Sends the assumed position, for the sake of other controls. */
  release(): void {
    const { latest, doubt, found } = this.withheld ?? {};
    const position = this.assumed(true);
    if (position === undefined) return;
    const { alarms } = this.around.recorder;
    const unsure =
      latest?.is === 'different' ? latest.unsure : doubt !== undefined && !found && latest?.is === 'possible';
    if (unsure) reportSentUnproved(alarms, this, position);
    else if (latest?.is === 'different') reportDifference(alarms, this, latest.position, position);
    this.drive(position);
  }

  /** Keeps it off the wire until it has been compared with the indications again. */
  withhold(since: Withheld['since']): void {
    this.timer?.clear();
    const before = this.withheld;
    this.withheld = { ...before, since: before?.since === 'start' ? 'start' : since, latest: undefined };
    const bits = bitsOfControl(this.around.recorder.railway.wiring, this);
    this.around.field.controls(this.bit).hold(new Map(bits.map(({ bit }) => [bit, undefined])));
  }

  /** It has been given a position, which the station has taken. */
  given(): void {
    this.timer?.clear();
    this.withheld = undefined;
    this.justGiven = true;
    const { alarms, railway } = this.around.recorder;
    if (railway.memory.alarms.has(unprovedKey(this))) reportUnproved(alarms, this);
  }

  stop(): void {
    this.timer?.clear();
  }

  review(): void {
    const { railway } = this.around.recorder;
    this.storeDoubt();
    if (!this.heard() || railway.view(this.def.id)?.pending.length) return this.timer?.clear();
    if (this.withheld) this.check(this.withheld);
    else this.noteWhatIsShown();
  }

  /** The next start will not take this journal for an old one, and may come before the indications have told anything. */
  private storeDoubt(): void {
    const [{ position, wanted, shown } = {}, { doubt, latest, found } = {}] = [this.known, this.withheld];
    if (doubt && !latest && !found && specOf(this).inferred && position !== undefined && !wanted)
      this.record({ unproved: position, shown });
  }

  private get known(): SteadyMemory | undefined {
    return this.around.recorder.railway.memory.steadyControls.get(keyOfControl(this));
  }

  /** Its own station is up, and no other that tells of it is about to be heard. */
  private heard(): boolean {
    const { railway } = this.around.recorder;
    if (railway.memory.stations.get(keyOf(this.bit.link, this.bit.station))?.status !== 'up') return false;
    const awaited = (id: string): boolean =>
      railway.wiring.stationsOf(id).some(({ key }) => !railway.memory.stations.has(key)) ||
      railway.awaitsOnlyRecall(id);
    return !this.withheld || !witnessesOf(railway, this).some(awaited);
  }

  private settled(finding: string, forMs?: number): boolean {
    this.timer ??= new SettlingTimer(this.around.clock, () => this.around.wake(this));
    return this.timer.settled(finding, forMs);
  }

  /**
   * An inferred position comes from several bits, which may have been read at different moments. After `staleMs`, they have
   * all been read again.
   */
  private inferredSurely(finding: string): boolean {
    const link = this.around.recorder.railway.site.links.find(({ id }) => id === this.bit.link);
    return this.settled(finding, Math.max(SETTLE_MS, link?.poll.staleMs ?? 0));
  }

  private check(withheld: Withheld): void {
    const { railway, alarms } = this.around.recorder;
    const [spec, context, first] = [specOf(this), contextOf(railway, this), !withheld.latest];
    // That the interlocking was not following a control excuses nothing in a doubted journal, if a bit shows it plainly.
    const known = withheld.doubt && !spec.inferred ? { ...this.known, shown: undefined } : this.known;
    const latest = (withheld.latest = compare(spec, known, context));
    if (latest.is === 'new') {
      const surprising = spec.inferred && latest.found !== spec.rest && latest.found !== this.known?.wanted;
      if (surprising && !this.inferredSurely(`new ${latest.found}`)) return;
      this.record({ position: latest.found }, true);
      // A station that holds no controls has none to lose.
      const guessed = latest.guess && !this.around.field.controls(this.bit).mayBeEmpty;
      const doubt = latest.unsure
        ? 'its last command may or may not have arrived'
        : (withheld.doubt ?? (guessed ? 'the journal has no record of it' : undefined));
      return this.check(Object.assign(withheld, { latest: undefined, found: undefined, doubt }));
    }
    if (latest.is === 'agreed') {
      const surprising = withheld.doubt !== undefined && spec.inferred && latest.position !== spec.rest;
      if (withheld.found) this.timer?.clear();
      else if (surprising && this.inferredSurely('agreed in doubt')) this.drive(latest.position);
      else if (surprising) withheld.latest = { is: 'possible', position: latest.position };
      else if (first || !spec.inferred || this.settled('agreed')) this.drive(latest.position);
      return;
    }
    if (latest.is !== 'different') return this.leaveUnproved(withheld, latest.position);

    const { position, found, unsure } = latest;
    const lost = withheld.since === 'outage' && found === spec.rest;
    if (lost && withheld.doubt === undefined && (unsure || spec.protects(position, context)))
      return this.drive(position);
    if (!(spec.inferred && found !== spec.rest ? this.inferredSurely(found) : this.settled(found))) return;
    reportDifference(alarms, this, position, unsure ? undefined : found);
    if (spec.inferred && position !== spec.permissive) {
      withheld.found = !unsure;
      if (unsure) withheld.doubt ??= 'the indications do not bear the journal out';
      this.record({ position: found }, true);
      if (railway.memory.alarms.has(unprovedKey(this))) reportUnproved(alarms, this);
      this.check(withheld);
    } else this.drive(found);
    if (!lost) this.around.outOfDate();
  }

  private leaveUnproved({ doubt, found }: Withheld, position: string | undefined): void {
    const { railway, alarms } = this.around.recorder;
    this.timer?.clear();
    if (doubt === undefined || found || position === undefined) return;
    if (this.known?.unproved === undefined) this.record({ unproved: position, shown: this.known?.shown });
    if (railway.view(this.def.id)?.integrity === 'ok') reportUnproved(alarms, this, position, doubt);
  }

  /** The journal keeps what the indications show against a control that is being sent, so a restart can tell it is no change. */
  private noteWhatIsShown(): void {
    const { position, wanted, shown } = this.known ?? {};
    const atOnce = this.justGiven;
    this.justGiven = false;
    const allowed = specOf(this).allowed(contextOf(this.around.recorder.railway, this));
    if (!allowed || position === undefined || wanted) return this.timer?.clear();
    const now = allowed.includes(position) ? (allowed.length > 1 ? shown : undefined) : allowed[0];
    if (now === shown) this.timer?.clear();
    else if (now === undefined || atOnce || this.settled(now)) this.record({ position, shown: now });
  }

  private drive(position: string): void {
    const { recorder, field } = this.around;
    this.given();
    this.justGiven = false;
    if (this.known?.position !== position) this.record({ position }, this.known?.unproved !== position);
    field.controls(this.bit).hold(levelsOf(recorder.railway.wiring, this, position).levels);
  }

  private record(memory: SteadyMemory, adopted = false): void {
    const event = { type: 'hold', object: this.def.id, hold: this.name, ...memory } as const;
    this.around.recorder.record(adopted ? { ...event, adopted } : event);
  }
}
