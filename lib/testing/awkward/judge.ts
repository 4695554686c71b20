import { POINTS, PULSED, RESET, restOf, STEADY, TRACKS } from './railway';

/** How long after a command its control may still arrive, from a line that has held it up. */
const ARRIVAL_MS = 15_000;

/** Holds what the server shows and sends against the device's own truth. */
export class Judge {
  breaches = [];
  counts = { looks: 0, moves: 0, resets: 0 };
  /** When each fact, such as `MT occupied`, was last true. */
  trueAtMs = new Map();
  facts = [];
  permits = [];
  /** What each steady control was before the device last lost it. */
  lost = new Map();
  /** What each steady control was before its last move. */
  previous = new Map();
  /** Controls whose last command could not be stored, and so was said not to survive a restart. */
  unstored = new Set();
  /** Moves whose last command has been reported as failed. */
  failed = new Set();
  /** Since when nothing has been wrong that could lose or hold up the end of a pulse. */
  soundSinceMs = 0;
  resetBeganMs = undefined;

  /** `slackMs` is the time that a change may take to reach whoever looks. */
  constructor(clock, { staleMs, slackMs = 0, timesPulses = true }) {
    Object.assign(this, { clock, staleMs, slackMs, timesPulses });
  }

  breach(what) {
    this.breaches.push(`${Math.round(this.clock.monotonicMs())} ms: ${what}`);
  }

  changed() {
    const { occupied, lies } = this.railway;
    for (const fact of this.facts) this.trueAtMs.set(fact, this.clock.monotonicMs());
    this.facts = [
      ...TRACKS.map((id) => `${id} ${occupied.has(id) ? 'occupied' : 'clear'}`),
      ...Object.entries(lies).map(([id, lie]) => `${id} ${lie}`),
    ];
  }

  /** Returns whether everything is shown, and as it is now. */
  look(view) {
    const shown = [...TRACKS, ...Object.keys(POINTS)].flatMap((id) => {
      const { integrity, state } = view(id) ?? {};
      if (integrity !== 'ok') return [];
      return `${id} ${id in POINTS ? state.lie : state.occupied ? 'occupied' : 'clear'}`;
    });
    this.counts.looks += shown.length;
    const old = shown.filter((fact) => !this.facts.includes(fact));
    for (const fact of old) {
      const ageMs = this.clock.monotonicMs() - (this.trueAtMs.get(fact) ?? -Infinity);
      if (ageMs > this.staleMs + this.slackMs) this.breach(`"${fact}" is shown as live, but is ${ageMs} ms old`);
    }
    return shown.length === this.facts.length && old.length === 0;
  }

  /** A command allows one move. */
  permit(move) {
    const permit = { move, untilMs: this.clock.monotonicMs() + ARRIVAL_MS };
    this.permits.push(permit);
    return () => (permit.untilMs = 0);
  }

  spend(move) {
    this.permits = this.permits.filter(({ untilMs }) => untilMs >= this.clock.monotonicMs());
    const at = this.permits.findIndex((permit) => permit.move === move);
    return at >= 0 && this.permits.splice(at, 1).length > 0;
  }

  restarted() {
    this.resetBeganMs = undefined;
    // A restart too quick to be noticed drops a pulse, and the next write of its byte cannot help raising it again.
    const untilMs = this.clock.monotonicMs() + 1500;
    for (const move of PULSED.filter((name) => this.railway.controls.get(name))) this.permits.push({ move, untilMs });
  }

  moved(control, was, now) {
    const [before, previous] = [this.lost.get(control), this.previous.get(control)];
    this.previous.set(control, was);
    this.counts.moves++;
    this.lost.set(control, now);
    if (now === 'invalid') return this.breach(`${control} was sent a combination that has no meaning`);
    if (this.spend(`${control} ${now}`)) return;
    // A device that holds nothing may be sent what it had, or what it indicates.
    if (was === undefined && [before, this.railway.latched[control] ?? restOf(control)].includes(now)) return;
    if (this.unstored.has(control) && control in POINTS && this.railway.lockedByOthers(control)) return;
    // The server must say so when it sends a key that it could not check, or one that the points had not followed.
    const last = was ?? before;
    const unmet = control in POINTS && last !== 'centre' && last !== this.railway.lies[control];
    // A key that the points never followed is taken back once its command has failed.
    if (unmet && [previous, this.railway.lies[control]].includes(now) && this.failed.has(`${control} ${last}`)) return;
    this.unexplained.push({ control, was, now, unmet, atMs: this.clock.monotonicMs() });
  }

  unexplained = [];

  /** Judges the moves that no command allowed, now that any alarm about them has had time to come. */
  explain(alarms) {
    for (const { control, was, now, unmet, atMs } of this.unexplained.splice(0)) {
      const excuse = new RegExp(`^${control} points: key was (sent as${unmet ? '|found' : ''}) ${now}`);
      if (!alarms.some(({ message }) => excuse.test(message)))
        this.breach(`${control} went from ${was} to ${now} with no command, at ${Math.round(atMs)} ms`);
      else this.counts.announced = (this.counts.announced ?? 0) + 1;
    }
  }

  pulsed(name, high) {
    const nowMs = this.clock.monotonicMs();
    if (high && !this.spend(name)) this.breach(`${name} was pulsed with no command`);
    if (name !== RESET) return;
    const lengthMs = nowMs - this.resetBeganMs;
    const judged = this.timesPulses && !high && this.resetBeganMs >= this.soundSinceMs;
    this.resetBeganMs = high ? nowMs : undefined;
    this.counts.resets += Number(judged);
    if (judged && (lengthMs < 500 || lengthMs > 1500)) this.breach(`a reset pulse lasted ${lengthMs} ms`);
  }

  /** What is not yet as it should be on a line that works. */
  unsettled() {
    const { railway } = this;
    const lacking = Object.keys(STEADY).filter((control) => railway.position(control) === undefined);
    const locked = Object.keys(POINTS).some((id) => railway.lockedByOthers(id));
    return [...PULSED.filter((name) => railway.controls.get(name)), ...(locked ? [] : lacking)];
  }
}
