import { captureOf, segmentsOf } from '../../../field/capture';
import type { LinkCounts } from '../../../field/link';
import { decodeCapture, describeFrame } from '../../../field/protocols/genisys/capture';
import { decodeModbus } from '../../../field/protocols/modbus/capture';
import type { SideId } from '../../../field/sides/side';
import { Tap } from '../../../field/tap';
import { describeAddress } from '../../../field/transports/transport';
import type { LinkDef } from '../../../model/links';
import type { Clock } from '../../../util/time/clock';
import type { MonitorLine, SideHistory } from '../../../wire/maintenance';
import type { OpenTransport } from './link-plan';

export const SAMPLE_MS = 5000;
const KEPT_SAMPLES = 720;
const SHOWN_CHUNKS = 200;

/** The last hour of each side of each link, and its latest frames. None of it is journalled. */
export class LinkMonitor {
  private readonly sides: (SideHistory & { def: LinkDef; tap: Tap; counts: LinkCounts })[] = [];

  constructor(private readonly clock: Clock) {}

  tapping(def: LinkDef, open: OpenTransport): OpenTransport {
    return (address, clock) => {
      const tap = new Tap(open(address, clock), clock);
      const counts = { requests: 0, timeouts: 0, badFrames: 0 };
      this.sides.push({
        link: def.id,
        side: address === def.standby ? 'B' : 'A',
        address: describeAddress(address),
        samples: [],
        def,
        tap,
        counts,
      });
      return tap.transport;
    };
  }

  sample(countsOf: (link: string, side: SideId) => LinkCounts): void {
    for (const each of this.sides) {
      const [was, now] = [each.counts, { ...countsOf(each.link, each.side) }];
      each.counts = now;
      const since = (name: keyof LinkCounts): number => now[name] - was[name];
      const sample = {
        at: this.clock.wallMs(),
        requests: since('requests'),
        timeouts: since('timeouts'),
        badFrames: since('badFrames'),
        ...each.tap.takeTimes(),
      };
      if (each.samples.push(sample) > KEPT_SAMPLES) each.samples.shift();
    }
  }

  history(count: number): SideHistory[] {
    return this.sides.map(({ link, side, address, samples }) => ({
      link,
      side,
      address,
      samples: samples.slice(-count),
    }));
  }

  capture(link: string, side: string, count?: number): string | undefined {
    const found = this.sides.find((each) => each.link === link && each.side === side);
    return found && captureOf(found.tap.latest(count));
  }

  /** Decoded from the same text that is saved, so that the page and `signaldesk decode` agree. */
  frames(link: string, side: string): MonitorLine[] | undefined {
    const [def, capture] = [this.sides.find((each) => each.link === link)?.def, this.capture(link, side, SHOWN_CHUNKS)];
    if (!def || capture === undefined) return undefined;
    const lines =
      def.protocol === 'genisys'
        ? decodeCapture(capture, def.genisys.dialect).map((found) => ({ ...found, text: describeFrame(found) }))
        : def.modbus
          ? decodeModbus(capture, def.modbus.framing)
          : segmentsOf(capture).map(({ t, dir, bytes }) => ({ t, dir, ok: true, text: bytes.toString('hex') }));
    return lines.map(({ t, dir = '', ok, text }) => ({ at: Math.round(Number(t) * 1000), dir, ok, text }));
  }
}
