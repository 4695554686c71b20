import type { LinkDef } from '../../model/links';
import type { Interlocking } from './interlocking';
import type { Trackside } from './trackside';

/** What an interlocking does when it stops hearing the control system (4.3). */
export class DataLinks {
  private readonly heardRealMs = new Map<LinkDef, number>();
  /** How long each link has been failed, in the railway's time. */
  private readonly failedMs = new Map<LinkDef, number>();

  constructor(
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
  ) {}

  heard(link: LinkDef, realMs: number): void {
    this.heardRealMs.set(link, realMs);
    this.failedMs.delete(link);
  }

  /** A link is found to have failed in real time, since that is what it is polled in. */
  step(elapsedMs: number, realMs: number): void {
    const { singleLineRevertS, revertS } = this.interlocking.times.settings;
    for (const [link, heardMs] of this.heardRealMs) {
      if (realMs - heardMs <= link.poll.staleMs) continue;
      const beforeMs = this.failedMs.get(link) ?? 0;
      this.failedMs.set(link, beforeMs + elapsedMs);
      const runsOut = (seconds: number): boolean => beforeMs < seconds * 1000 && beforeMs + elapsedMs >= seconds * 1000;
      if (runsOut(singleLineRevertS) || runsOut(revertS)) this.revert(link, runsOut(revertS));
    }
  }

  /** A signal with a train on its approach is left for that train. */
  private revert({ stations }: LinkDef, all: boolean): void {
    const { trackside, interlocking } = this;
    for (const { def } of [...interlocking.set.values()]) {
      if (
        !stations.some((station) => station.interlocking === def.interlocking) ||
        interlocking.inAuto.has(def.interlocking) ||
        !(all || interlocking.planOf(def).enters)
      )
        continue;
      const { tracks } = interlocking.approachOf(trackside.network.get('signal', def.entrance));
      if (!tracks.some((track) => trackside.occupied(track))) interlocking.cancel(def);
    }
  }
}
