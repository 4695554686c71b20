import { groupBy } from '../../../util/collections';
import type { Delivery, OutputRequest } from '../../../field/outputs';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { Controls } from '../commands/control-request';
import type { SteadyControls } from '.';
import type { ControlRef } from './control-ref';

/** Long enough to give a few more keys, and short enough that the signaller is still watching. */
export const GATHER_MS = 30_000;
const LOOK_MS = 100;

export interface Member {
  ref: ControlRef;
  controls: Controls;
  /** Its command could still be given. */
  wanted(): boolean;
}

/** `alone`: the others were not given in time, so nothing was sent. */
export type JointDelivery = Delivery | 'alone';

interface Waiting extends Member {
  untilMs: number;
  settle(result: JointDelivery): void;
}

/**
 * Controls in doubt that share a byte or register can only be written together. Each one's command waits here until the
 * others have been given too, and they then go in one message.
 */
export class JointWrites {
  private readonly waiting = new Set<Waiting>();
  /** The joint request that each member's controls have gone in, until that is answered. */
  private readonly sentIn = new Map<Controls, OutputRequest>();
  private cancelLook: Cancel | undefined;

  constructor(
    private readonly steady: SteadyControls,
    private readonly clock: Clock,
  ) {}

  send(member: Member): Promise<JointDelivery> {
    return new Promise((settle) => {
      this.waiting.add({ ...member, untilMs: this.clock.monotonicMs() + GATHER_MS, settle });
      this.look();
    });
  }

  has(controls: Controls | undefined): boolean {
    return [...this.waiting].some((each) => each.controls === controls);
  }

  /** Forgets one that is waiting, whose promise then never settles. Returns whether it was. */
  drop(controls: Controls | undefined): boolean {
    const found = [...this.waiting].find((each) => each.controls === controls);
    return found !== undefined && this.waiting.delete(found);
  }

  /** Stops retrying the joint request that these controls have gone in. The rest of it cannot go without them. */
  withdraw(controls: Controls): void {
    const request = this.sentIn.get(controls);
    if (request) controls.outputs.withdraw(request);
  }

  private look(): void {
    this.cancelLook?.();
    for (const each of this.waiting) {
      const { outputs, request } = each.controls;
      if (outputs.obstacle(request) === 'offline' || !each.wanted()) this.leave([each], Promise.resolve('unsent'));
      else if (this.clock.monotonicMs() >= each.untilMs) this.leave([each], Promise.resolve('alone'));
    }
    for (const group of groupBy([...this.waiting], ({ ref }) => this.steady.placeOf(ref)).values()) {
      const bits = group.flatMap(({ controls }) => controls.bits);
      const request: OutputRequest = {
        steady: new Map(group.flatMap(({ controls }) => [...(controls.request.steady ?? [])])),
      };
      const outputs = group[0]?.controls.outputs;
      this.steady.makeWayFor(bits, { own: group.map(({ ref }) => ref) });
      if (!outputs || outputs.obstacle(request)) continue;
      for (const { controls } of group) this.sentIn.set(controls, request);
      this.leave(group, outputs.send(request));
    }
    if (this.waiting.size > 0) this.cancelLook = this.clock.after(LOOK_MS, () => this.look());
  }

  private leave(group: readonly Waiting[], delivery: Promise<JointDelivery>): void {
    for (const each of group) {
      this.waiting.delete(each);
      void delivery.then((result) => {
        this.sentIn.delete(each.controls);
        each.settle(result);
      });
    }
  }
}
