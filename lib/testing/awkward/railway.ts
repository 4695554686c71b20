import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOP } from '../sites';

const rows = readFileSync(join(LOOP, 'bits.csv'), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));
const namesOf = (wanted) => rows.flatMap(([, direction, , name]) => (direction === wanted ? name : []));
export const INDICATIONS = namesOf('indication');
export const CONTROLS = namesOf('control');

export const TRACKS = ['WT', 'AT', 'MT', 'LT', 'BT', 'ET'];
export const POINTS = { 101: 'AT', 102: 'BT' };
export const RESET = 'WT_PREP_RESET(R)';
/** The one route that is worked. It needs 102 points normal. */
export const ROUTE = '3-EAST';

/** Each steady control, with the bits that are high in each of its positions. The first position is its rest. */
export const STEADY = {
  ...Object.fromEntries(
    Object.keys(POINTS).map((id) => [id, { centre: [`${id}(C)R`], normal: [`${id}(N)R`], reverse: [`${id}(R)R`] }]),
  ),
  sweep: { normal: ['WT_SWP(N)'], applied: ['WT_SWP(R)'] },
  ure: { disabled: ['WT_URE(N)'], enabled: ['WT_URE(R)'] },
  ...Object.fromEntries(TRACKS.map((id) => [id, { off: [], on: [`${id}_BLK(R)`] }])),
};
export const PULSED = CONTROLS.filter((name) => name === RESET || /(RSR|UNR)$/.test(name));
export const restOf = (control) => Object.keys(STEADY[control])[0];

/** Just enough of an interlocking for the crossing loop's bits. It shares no code with the simulator. */
export class TinyRailway {
  occupied = new Set();
  lies = { 101: 'normal', 102: 'normal' };
  latched = { sweep: 'normal', ure: 'disabled' };
  routeSet = false;
  resetAtMs = -Infinity;
  /** The control bits that have been written since it last started. */
  controls = new Map();

  /** `observer` hears of each change of the indications, and of each message of controls. */
  constructor(clock, observer) {
    Object.assign(this, { clock, observer });
  }

  /** Undefined until it has been written, and `invalid` if its bits give no position. */
  position(control) {
    const bits = Object.values(STEADY[control]).flat();
    if (bits.every((name) => !this.controls.has(name))) return undefined;
    const high = bits.filter((name) => this.controls.get(name)).join();
    return Object.entries(STEADY[control]).find(([, wanted]) => wanted.join() === high)?.[0] ?? 'invalid';
  }

  lockedByOthers(id) {
    return this.occupied.has(POINTS[id]) || (id === '102' && this.routeSet);
  }

  flip(track) {
    if (!this.occupied.delete(track)) this.occupied.add(track);
    this.observer.changed();
  }

  /** It forgets its controls, so its keys and blocks drop. Sweep and URE are latched. */
  restart() {
    this.observer.restarted();
    this.controls.clear();
    this.observer.changed();
  }

  /** One message of `[name, level]`. */
  write(levels) {
    const before = new Map(this.controls);
    const positions = Object.keys(STEADY).map((control) => [control, this.position(control)]);
    for (const [name, level] of levels) if (name) this.controls.set(name, level);
    for (const [control, was] of positions) {
      const now = this.position(control);
      if (now === was) continue;
      this.observer.moved(control, was, now);
      if (control in this.latched && now !== 'invalid') this.latched[control] = now;
      if (control in POINTS && ['normal', 'reverse'].includes(now) && !this.lockedByOthers(control))
        this.lies[control] = now;
    }
    for (const name of PULSED) {
      const high = this.controls.get(name) === true;
      if (high === (before.get(name) === true)) continue;
      this.observer.pulsed(name, high);
      if (name === RESET && !high) this.resetAtMs = this.clock.monotonicMs();
      if (name === `${ROUTE}RSR` && high) this.routeSet ||= this.lies[102] === 'normal';
      if (name === `${ROUTE}UNR` && high) this.routeSet = false;
    }
    if (this.controls.has(RESET) && this.controls.get(RESET) === this.controls.get('WT_PREP_RESET(N)'))
      this.observer.moved('reset', undefined, 'invalid');
    this.observer.changed();
  }

  /** Every indication's level, in the order of the list. */
  indications() {
    const { latched, lies, routeSet } = this;
    const own = {
      WT_PREP_RESET_AVAIL_KR: true,
      WT_UNCOND_RESET_AVAIL_KR: true,
      WT_RAC_KR: this.clock.monotonicMs() - this.resetAtMs < 1000,
      WT_SWP_RLKR: latched.sweep === 'applied',
      WT_SWP_NLKR: latched.sweep === 'normal',
      WT_URE_RLKR: latched.ure === 'enabled',
      WT_URE_NLKR: latched.ure === 'disabled',
      [`${ROUTE}NLR`]: !routeSet,
      BTUSR: !routeSet,
      ETUSR: !routeSet,
    };
    for (const id of TRACKS) {
      own[`${id}KR`] = !this.occupied.has(id);
      own[`${id}_BLK`] = this.position(id) === 'on';
    }
    for (const id of Object.keys(POINTS)) {
      own[`${id}NWKR`] = lies[id] === 'normal';
      own[`${id}RWKR`] = lies[id] === 'reverse';
      own[`${id}WZR`] = !this.lockedByOthers(id) && !['normal', 'reverse'].includes(this.position(id));
    }
    return INDICATIONS.map((name) => own[name] ?? RESTING_HIGH.has(name));
  }
}

const RESTING_HIGH = new Set(INDICATIONS.filter((name) => /(USR|_OK|_ZR_KR|NGK|ALSR|ECK|NLR|RUZK)$/.test(name)));
