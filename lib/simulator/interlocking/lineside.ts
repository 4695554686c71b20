import type { EquipmentDef, RouteDef } from '../../model/objects';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import type { Aspects } from './aspects';
import { Frame } from './frame';
import type { Interlocking } from './interlocking';
import { Override } from './override';
import type { Trackside } from './trackside';

const OVERRIDE_TIMER_MS = 10_000;
const EMERGENCY_SHUNT_MS = 30_000;
const TRACK_TIMER_MS = 10_000;
const RING_WAIT_MS = 15_000;
const RING_FINISHED_MS = 1000;

interface Memory {
  /** Its one latch: accepted, enabled, in alarm or on its second processor. */
  on: boolean;
  /** When its timer started. */
  sinceMs: number;
  runs?: RouteDef['runs'];
  /** A ring circuit's routes from the entrance that has been pressed. */
  commenced: RouteDef[];
}

/** How the equipment behaves. An indication that it does not mention stays at rest, unless it is made to fail. */
export class Lineside {
  private readonly memories = new Map<EquipmentDef, Memory>();
  /** By name. */
  readonly frames = new Map<string, Frame>();
  /** By the interlocking that each works. */
  readonly overrides = new Map<string | undefined, Override>();
  /** The railway's time. Heartbeats and ring circuits deal with the control system, and keep real time. */
  private nowMs = 0;
  private realMs = 0;

  constructor(
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
    private readonly aspects: Aspects,
    /** Whether an interlocking is receiving its controls. */
    private readonly controlled: (interlocking: string) => boolean,
  ) {
    for (const def of trackside.network.all('equipment')) {
      this.memories.set(def, { on: false, sinceMs: -Infinity, commenced: [] });
      if (def.type === 'override') this.overrides.set(def.serves, new Override(def, trackside, interlocking));
      if (equipmentTypes[def.type].symbol === 'frame')
        this.frames.set(def.id, new Frame(def, trackside, interlocking, aspects));
    }
  }

  step(realMs: number): void {
    const { trackside, interlocking, aspects } = this;
    const { nowMs } = interlocking;
    [this.nowMs, this.realMs] = [nowMs, realMs];
    for (const each of [
      trackside.unsafe,
      aspects.unkeyed,
      interlocking.overridden,
      interlocking.signalsOn,
      interlocking.inAuto,
    ])
      each.clear();
    for (const [served = '', override] of this.overrides) {
      override.step();
      if (override.signalsOn) interlocking.signalsOn.add(served);
      if (override.auto) interlocking.inAuto.add(served);
    }
    for (const [def, memory] of this.memories) {
      if (def.type === 'ringCircuit' && realMs - memory.sinceMs > RING_WAIT_MS) memory.commenced = [];
      const frame = this.frames.get(def.id);
      frame?.step(nowMs);
      if (def.tracks.length === 0) continue;
      const occupied = def.tracks.some((track) => trackside.occupied(track));
      const line = interlocking.singleLines.lines.find(({ tracks }) =>
        tracks.some((track) => def.tracks.includes(track)),
      );
      const entering = [...interlocking.settings].find(
        (setting) => line && interlocking.planOf(setting.def).enters?.line === line,
      );
      const locking =
        entering?.def.runs ?? def.tracks.map((track) => interlocking.locks.get(track)?.def.runs).find(Boolean);
      memory.runs = locking ?? ((line ? interlocking.singleLines.wayOf(line) : occupied) ? memory.runs : undefined);
      if (def.type === 'trackTimer' && !occupied) memory.sinceMs = nowMs;
      const { locked, detected, inLock, normal, notOverridden, overridden } = this.levels(def, 0);
      const unsafe = frame
        ? !locked || !detected || frame.claimedMs !== undefined
        : def.type === 'slip' && !normal && notOverridden;
      for (const track of def.tracks) {
        if (unsafe) trackside.unsafe.add(track);
        if (inLock === false) aspects.unkeyed.add(track);
      }
      if (line && overridden && def.type === 'directionOverride') interlocking.overridden.add(line);
    }
  }

  control(def: EquipmentDef, level: (name: string) => boolean, rose: (name: string) => boolean): void {
    const memory = this.memories.get(def);
    if (!memory) return;
    const asks = def.pulsesOnly ? rose : level;
    if (def.serves) return this.overrides.get(def.serves)?.control(def, asks, rose);
    const frame = this.frames.get(def.id);
    if (frame && asks('release') !== asks('lock')) frame.asked = asks('release');
    if (['accept', 'enable', 'test'].some(rose)) memory.on = true;
    if (['cancel', 'disable'].some(rose)) memory.on = false;
    if (rose('changeover')) memory.on = !memory.on;
    if (rose('set') || rose('request')) memory.sinceMs = this.nowMs;
    if (def.type === 'highLoad' && rose('cancel')) this.trackside.faults.delete(`indicate ${def.id}.noAlarm`);
    if (rose('reset')) this.trackside.faults.delete(`indicate ${def.id}.alarm`);
  }

  /** The buttons of one message. A button is an entrance if its ring is free, and an exit if not. */
  press(routes: readonly RouteDef[], rose: (route: RouteDef, name: string) => boolean): void {
    for (const [{ id }, memory] of this.memories) {
      const own = routes.filter(({ ring }) => ring === id);
      if (memory.commenced.some((route) => rose(route, 'cancel'))) memory.commenced = [];
      if (!own.some((route) => rose(route, 'commence') || rose(route, 'finish'))) continue;
      const finished = memory.commenced.find((route) => rose(route, 'finish'));
      if (finished && !this.interlocking.inAuto.has(finished.interlocking)) this.interlocking.request(finished);
      memory.on = finished !== undefined;
      memory.commenced = memory.commenced.length > 0 ? [] : own.filter((route) => rose(route, 'commence'));
      memory.sinceMs = this.realMs;
    }
  }

  /** `beatMs` is how long a heartbeat stays at each level. */
  levels(def: EquipmentDef, beatMs: number): Record<string, boolean> {
    const { indications } = equipmentTypes[def.type];
    const failed = (name: string): boolean =>
      this.trackside.faults.size > 0 && this.trackside.has('indicate', `${def.id}.${name}`);
    const own = this.behaviour(def, failed, beatMs);
    const levels: Record<string, boolean> = {};
    for (const name in indications) {
      const rests = indications[name]?.rests === true;
      levels[name] = failed(name) ? !rests : (own[name] ?? rests);
    }
    return levels;
  }

  private behaviour(def: EquipmentDef, failed: (name: string) => boolean, beatMs: number): Record<string, boolean> {
    const { on = false, sinceMs = 0, runs, commenced = [] } = this.memories.get(def) ?? {};
    const elapsedMs = this.nowMs - sinceMs;
    const occupied = def.tracks.some((track) => this.trackside.occupied(track));
    const frame = this.frames.get(def.id);
    if (frame) {
      const { released, thrown } = frame;
      // A frame that is knocked out of detection while locked stays locked; one that was thrown waits to be put back.
      return {
        released,
        locked: !released && !thrown,
        detected: !thrown && !failed('detected'),
        reverse: thrown,
        free: frame.free || released,
      };
    }
    if (def.serves) return { ...this.overrides.get(def.serves)?.levels(def), controlOk: this.controlled(def.serves) };
    switch (def.type) {
      case 'levelCrossing': {
        const open = !this.aspects.crossings.some((each) => each.def === def && each.crossing.warning);
        return { normal: open, notCalled: open };
      }
      case 'trainStop': {
        const lowered =
          def.signal !== undefined && this.aspects.of(this.trackside.network.get('signal', def.signal)) !== 'red';
        return { normal: !lowered, reverse: lowered };
      }
      case 'direction':
        return { up: runs === 'up', down: runs === 'down' };
      case 'blockSection':
        return { upClear: !occupied || runs === 'down', downClear: !occupied || runs === 'up' };
      case 'directionOverride':
        return {
          timing: elapsedMs < OVERRIDE_TIMER_MS,
          overridden: elapsedMs >= OVERRIDE_TIMER_MS && elapsedMs < 2 * OVERRIDE_TIMER_MS,
        };
      case 'emergencyShunt':
        return { enabled: elapsedMs < EMERGENCY_SHUNT_MS };
      case 'trackTimer':
        return { expired: occupied && elapsedMs >= TRACK_TIMER_MS };
      case 'ringCircuit':
        return { inUse: commenced.length > 0, finished: on && this.realMs - sinceMs < RING_FINISHED_MS };
      case 'localControl':
        return { remote: !failed('local'), overrideOff: !failed('overrideAuto') && !failed('overrideForced') };
      case 'acSupply':
        return { standbyInUse: failed('normalInUse'), load: this.trackside.powered(def.id) };
      case 'westrace':
        return { primaryActive: !on, secondaryActive: on };
      case 'heartbeat': {
        // Each has its own flasher, so no two are in step.
        const phase = [...this.memories.keys()].filter(({ type }) => type === 'heartbeat').indexOf(def) / 2;
        return { beat: Math.floor(this.realMs / beatMs + phase) % 2 === 1 };
      }
      default:
        return { accepted: on, enabled: on, ...(def.type === 'highLoad' && { noAlarm: !on }) };
    }
  }
}
