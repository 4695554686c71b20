/** One axle counter section, judging its controls by tables 4, 6 and 9 of Appendix C of the TMS interface. */

const MIN_PULSE_MS = 500;
const MAX_PULSE_MS = 1500;
const MAX_SKEW_MS = 500;
const RESET_UNDEFINED_MS = 1500;
const SWITCH_UNDEFINED_MS = 500;
const ACCEPTED_MS = 1000;

type Control = (name: string) => boolean;

/** A pair of controls, which is undefined when both are at one level. */
class ControlPair {
  private undefinedSinceMs: number | undefined = -Infinity;

  /** Returns what the pair asks for, if it is defined. */
  read(r: boolean, n: boolean, nowMs: number): boolean | undefined {
    this.undefinedSinceMs = r === n ? (this.undefinedSinceMs ?? nowMs) : undefined;
    return r === n ? undefined : r;
  }

  undefinedFor(limitMs: number, nowMs: number): boolean {
    return this.undefinedSinceMs !== undefined && nowMs - this.undefinedSinceMs > limitMs;
  }
}

class Pulse {
  private active = false;
  count = 0;
  startMs = 0;
  endMs = 0;

  read(active: boolean, nowMs: number): void {
    if (active && !this.active) {
      this.count++;
      this.startMs = nowMs;
    } else if (!active && this.active) this.endMs = nowMs;
    this.active = active;
  }

  get wellFormed(): boolean {
    return this.count === 1 && this.endMs - this.startMs >= MIN_PULSE_MS && this.endMs - this.startMs <= MAX_PULSE_MS;
  }
}

export class AxleCounter {
  count: 'sound' | 'disturbed' | 'awaitingSweep' | 'sweeping' = 'sound';
  sweep = false;
  ure = false;
  private trainInside = false;
  /** Sweep keeps a section that has been occupied showing so, until it is removed. */
  private heldOccupied = false;
  private acceptedUntilMs = -Infinity;
  private ureAvailable = false;
  private readonly pairs = { reset: new ControlPair(), sweep: new ControlPair(), ure: new ControlPair() };
  private pulses = { r: new Pulse(), n: new Pulse() };

  get cleared(): boolean {
    return this.count === 'sound' && !this.trainInside;
  }

  get occupied(): boolean {
    return !this.cleared || this.heldOccupied;
  }

  get awaitingSweep(): boolean {
    return this.count === 'awaitingSweep' || this.count === 'sweeping';
  }

  control(level: Control, nowMs: number): void {
    const sweep = this.pairs.sweep.read(level('sweepR'), level('sweepN'), nowMs) ?? this.sweep;
    // Removing sweep before its train has been through abandons the reset.
    if (this.sweep && !sweep && this.awaitingSweep) this.count = 'disturbed';
    this.sweep = sweep;
    this.ure = this.pairs.ure.read(level('ureR'), level('ureN'), nowMs) ?? this.ure;

    const available = this.resetAvailable(nowMs);
    const { r, n } = this.pulses;
    r.read(level('resetR'), nowMs);
    n.read(!level('resetN'), nowMs);
    if (this.pairs.reset.read(level('resetR'), level('resetN'), nowMs) !== false) return;
    const inStep = Math.abs(r.startMs - n.startMs) <= MAX_SKEW_MS && Math.abs(r.endMs - n.endMs) <= MAX_SKEW_MS;
    if (available && r.wellFormed && n.wellFormed && inStep) {
      this.count = 'awaitingSweep';
      this.acceptedUntilMs = nowMs + ACCEPTED_MS;
    }
    this.pulses = { r: new Pulse(), n: new Pulse() };
  }

  step(trainInside: boolean, nowMs: number): void {
    this.trainInside = trainInside;
    if (this.count === 'awaitingSweep' && trainInside) this.count = 'sweeping';
    if (this.count === 'sweeping' && !trainInside) this.count = 'sound';
    this.heldOccupied = this.sweep && (this.heldOccupied || !this.cleared);
    if (!this.pairs.ure.undefinedFor(SWITCH_UNDEFINED_MS, nowMs)) this.ureAvailable = this.count !== 'sound';
  }

  /** The spare reset has no meaning of its own, so here it is accepted and does nothing. */
  acceptSpareReset(nowMs: number): void {
    this.acceptedUntilMs = nowMs + ACCEPTED_MS;
  }

  /** The technician's reset. Returns why it was refused, if it was. */
  resetUnconditionally(): string | undefined {
    if (!this.ure) return 'The signaller has not enabled URE';
    if (!this.ureAvailable) return 'No unconditional reset is available';
    this.count = 'sound';
    return undefined;
  }

  indications(nowMs: number): Record<string, boolean> {
    return {
      cleared: this.cleared,
      awaitingSweep: this.awaitingSweep,
      resetAvailable: this.resetAvailable(nowMs),
      resetAccepted: nowMs < this.acceptedUntilMs,
      sweepApplied: this.sweep,
      sweepNormal: !this.sweep,
      sweepFree: !this.pairs.sweep.undefinedFor(SWITCH_UNDEFINED_MS, nowMs),
      ureAvailable: this.ureAvailable,
      ureEnabled: this.ure,
      ureNormal: !this.ure,
      ureFree: !this.pairs.ure.undefinedFor(SWITCH_UNDEFINED_MS, nowMs),
    };
  }

  private resetAvailable(nowMs: number): boolean {
    return this.count === 'disturbed' && !this.trainInside && !this.pairs.reset.undefinedFor(RESET_UNDEFINED_MS, nowMs);
  }
}
