import type { BitDef } from '../../../model/links';
import { functionsOf } from '../../../railway/catalogue';
import type { Entry } from '../../../railway/journal/events';
import { keyOf } from '../../../railway/journal/memory';
import { append, must } from '../../../util/collections';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { Field } from '../links/field';
import type { Recorder } from '../recorder';
import { phraseOf } from './alarms';
import { SteadyControl } from './control';
import { bitsOfControl, steadyControlsOf, keyOfControl, witnessesOf, wordsOf } from './control-ref';
import type { ControlRef } from './control-ref';

/** A server that has stood still for this long, or whose clock has jumped so far, may be a virtual machine put back. */
const ABSENCE_MS = 10_000;

/** How often a station with withheld controls is looked at for signs of a restart. */
const LOOK_MS = 500;

/** Sees that no steady control is written before it has been compared with what the interlocking indicates. */
export class SteadyControls {
  private readonly all = new Map<string, SteadyControl>();
  private readonly byWitness = new Map<string, SteadyControl[]>();
  private readonly byStation = new Map<string, SteadyControl[]>();
  private readonly due = new Set<SteadyControl>();
  /** Those that are kept off the wire, although a position could be assumed or is about to be found. */
  private readonly waiting = new Set<SteadyControl>();
  /** Stations' bytes and registers that hold a pulsed control. */
  private readonly pulsedWords = new Set<string>();
  private cancelLook: Cancel | undefined;
  private recalls = 0;
  private stopped = false;

  /** `doubt` is why the journal may be older than the railway. */
  constructor(
    private readonly recorder: Recorder,
    private readonly field: Field,
    private readonly clock: Clock,
    doubt: string | undefined,
  ) {
    const { railway } = recorder;
    const around = {
      recorder,
      field,
      clock,
      wake: (control: SteadyControl) => this.wake([control]),
      outOfDate: () => this.doubtTheRest(),
    };
    for (const ref of railway.site.objects.flatMap(steadyControlsOf)) {
      const control = new SteadyControl(ref, around, doubt);
      this.all.set(keyOfControl(ref), control);
      append(this.byStation, keyOf(control.bit.link, control.bit.station), control);
      for (const id of witnessesOf(railway, ref)) append(this.byWitness, id, control);
    }
    const pulsed = ({ direction, uses: [use] }: BitDef): boolean => {
      const def = direction === 'control' && use && railway.network.find(use.object);
      return Boolean(def && functionsOf(def, 'control')[use.function]?.drive?.startsWith('pulsed'));
    };
    for (const { bits } of railway.site.links)
      for (const word of wordsOf(railway, bits.filter(pulsed))) this.pulsedWords.add(word);
    recorder.onEntry((entry) => this.take(entry));
    recorder.onExamined((examined) => {
      for (const { id } of examined) for (const control of this.byWitness.get(id) ?? []) this.due.add(control);
      this.review();
    });
  }

  /** Links that are closing hear nothing more, so a doubt is left for the next start to settle. */
  stop(): void {
    this.stopped = true;
    this.cancelLook?.();
    for (const control of this.all.values()) control.stop();
  }

  /** A position may or may not have arrived, and is to be taken from the indications. */
  doubt(ref: ControlRef): void {
    const control = this.control(ref);
    control.withhold('outage');
    this.wake([control]);
  }

  given(ref: ControlRef): void {
    this.control(ref).given();
  }

  isWithheld(ref: ControlRef): boolean {
    return this.control(ref).withheld !== undefined;
  }

  /** Names the bytes or registers that hold a control. */
  placeOf(ref: ControlRef): string {
    return this.wordsOf(this.control(ref)).join();
  }

  /**
   * Lets a command's bits be written, if every withheld control that shares their bytes or registers has a position to assume.
   * One in doubt is assumed only for a command that `mustGo`. `own` are the controls that are being given.
   */
  makeWayFor(
    bits: readonly BitDef[],
    { mustGo = false, own = [] }: { mustGo?: boolean; own?: readonly ControlRef[] },
  ): void {
    const sharing = this.sharing(bits, own);
    if (sharing.some((other) => other.assumed(mustGo) === undefined)) return;
    for (const other of sharing) other.release();
  }

  /** The controls whose unknown positions keep these bits off the wire, in words. */
  inTheWayOf(bits: readonly BitDef[], own: readonly ControlRef[]): string {
    const unknown = this.sharing(bits, own).filter((other) => other.assumed() === undefined);
    return unknown.map(phraseOf).join(', ') || 'another control';
  }

  private sharing(bits: readonly BitDef[], own: readonly ControlRef[]): SteadyControl[] {
    const [first, words, given] = [bits[0], wordsOf(this.recorder.railway, bits), own.map((ref) => this.control(ref))];
    return (first ? (this.byStation.get(keyOf(first.link, first.station)) ?? []) : []).filter(
      (other) => other.withheld && !given.includes(other) && this.wordsOf(other).some((word) => words.includes(word)),
    );
  }

  private control(ref: ControlRef): SteadyControl {
    return must(this.all.get(keyOfControl(ref)), ref.name);
  }

  private wordsOf(control: SteadyControl): string[] {
    const { railway } = this.recorder;
    return wordsOf(railway, bitsOfControl(railway.wiring, control));
  }

  private take({ event }: Entry): void {
    if (this.stopped) return;
    if (event.type === 'station') {
      for (const control of this.byStation.get(keyOf(event.link, event.station)) ?? []) {
        if (event.status === 'failed') control.withhold('outage');
        this.due.add(control);
      }
    }
    const absentMs = event.type === 'stalled' ? event.forMs : event.type === 'clockStep' ? event.byMs : 0;
    if (absentMs >= ABSENCE_MS) this.compareAfresh();
  }

  private compareAfresh(): void {
    for (const control of this.all.values()) control.withhold('start');
    this.recalls++;
    void this.field.recallAll().then(() => {
      this.recalls--;
      this.wake(this.all.values());
    });
  }

  private wake(controls: Iterable<SteadyControl>): void {
    for (const control of controls) this.due.add(control);
    // That ends by examining the railway, which reviews them.
    this.recorder.together(() => undefined);
  }

  private doubtTheRest(): void {
    for (const control of this.all.values()) {
      if (!control.withheld || control.withheld.doubt) continue;
      control.withheld.doubt = 'the journal differs from the railway elsewhere';
      this.due.add(control);
    }
  }

  private review(): void {
    if (this.stopped || this.recalls > 0 || this.due.size === 0) return;
    let changed = false;
    for (const control of this.due) {
      this.due.delete(control);
      const before = control.withheld?.latest?.is;
      control.review();
      if (control.withheld?.latest) this.waiting.add(control);
      else this.waiting.delete(control);
      changed ||= before !== control.withheld?.latest?.is;
    }
    if (changed) this.releaseWhatCannotWait();
  }

  /** A pulse may have been cut short, or the station may have lost what it held. Either way its word must be written. */
  private releaseWhatCannotWait(): void {
    for (const control of this.waiting) if (!control.withheld) this.waiting.delete(control);
    const waiting = [...this.waiting];
    this.cancelLook?.();
    if (waiting.length > 0) this.cancelLook = this.clock.after(LOOK_MS, () => this.releaseWhatCannotWait());
    if (waiting.some(({ differing }) => differing)) return;
    for (const control of waiting) {
      if (control.beingGiven || control.assumed() === undefined) continue;
      const { since, latest } = control.withheld ?? {};
      const mayBeLost = this.field.controls(control.bit).mayBeEmpty || (since === 'outage' && latest?.is !== 'hidden');
      const pressing = mayBeLost || this.wordsOf(control).some((word) => this.pulsedWords.has(word));
      if (pressing) control.release();
    }
  }
}
