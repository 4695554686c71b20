import type { Dialect } from '../../../model/link-settings';
import type { EquipmentStation } from '../../drivers/driver';
import { bytePacking, packWord, unpackWord } from '../../packing';
import { FrameDecoder } from './decoder';
import { encodeFrame, frame, Header, Mode, MODE_BYTE } from './frame';
import type { Frame, Pair } from './frame';

/** The equipment behind one station address. */
export interface SlaveStation {
  /** The mode byte. It belongs to the equipment, so it outlives a connection. */
  mode: number;
  indications(): readonly number[];
  /** All of one message's control bytes at once. */
  control(pairs: readonly Pair[]): void;
}

/** Equipment that deals in bits, as GENISYS sees it. */
export const byteStation = (station: EquipmentStation & { mode: number }): SlaveStation => ({
  get mode() {
    return station.mode;
  },
  set mode(mode) {
    station.mode = mode;
  },
  indications() {
    const levels = station.indications();
    return bytePacking
      .wordsFor([0, ...levels.keys()])
      .map((byte) => packWord(bytePacking, byte, (bit) => levels.get(bit)));
  },
  control: (pairs) => station.control(new Map(pairs.flatMap(([byte, value]) => unpackWord(bytePacking, byte, value)))),
});

interface Session {
  acknowledged: Map<number, number>;
  /** The last report, repeated until it is acknowledged. */
  reported: readonly Pair[];
  checkedBack: readonly Pair[] | undefined;
}

/** The slave end of one connection, answering for any number of stations. */
export class GenisysSlave {
  private readonly decoder: FrameDecoder;
  private readonly sessions = new Map<number, Session>();

  constructor(
    private readonly dialect: Dialect,
    private readonly stationAt: (address: number) => SlaveStation | undefined,
    private readonly write: (bytes: Uint8Array) => void,
  ) {
    this.decoder = new FrameDecoder(dialect);
  }

  receive(bytes: Uint8Array): void {
    for (const decoded of this.decoder.push(bytes)) {
      // There is no NAK: whatever cannot be understood gets silence, and spoils a checkback in progress.
      if (!decoded.ok) for (const session of this.sessions.values()) session.checkedBack = undefined;
      const answer = decoded.ok ? this.answer(decoded.frame) : undefined;
      if (answer) this.write(encodeFrame(answer, this.dialect));
    }
  }

  private answer({ header, station: address, pairs, secure }: Frame): Frame | undefined {
    const station = this.stationAt(address);
    if (!station) return undefined;
    const session = this.sessions.get(address) ?? { acknowledged: new Map(), reported: [], checkedBack: undefined };
    this.sessions.set(address, session);
    const checkedBack = session.checkedBack;
    session.checkedBack = undefined;

    switch (header) {
      case Header.recall:
        session.acknowledged.clear();
        break;
      case Header.poll:
        if (!secure && station.mode & Mode.securePollsOnly) return undefined;
        break;
      case Header.acknowledge:
        acknowledge(session);
        break;
      case Header.controls:
        if (station.mode & Mode.checkback) {
          session.checkedBack = pairs;
          return frame(Header.checkback, address, pairs);
        }
        apply(station, pairs);
        break;
      case Header.execute:
        if (!checkedBack) return undefined;
        apply(station, checkedBack);
        break;
      default:
        return undefined;
    }
    return this.report(address, station, session, header === Header.recall);
  }

  private report(address: number, station: SlaveStation, session: Session, recall: boolean): Frame {
    const image: Pair[] = [...station.indications().entries()];
    if (this.dialect === 'standard') image.push([MODE_BYTE, station.mode]);
    const repeated = new Set(session.reported.map(([byte]) => byte));
    const news = image.filter(([byte, value]) => repeated.has(byte) || session.acknowledged.get(byte) !== value);
    session.reported = news;
    if (this.dialect === 'raw-crc') acknowledge(session);
    return frame(news.length > 0 || recall ? Header.indications : Header.nothingToReport, address, news);
  }
}

function acknowledge(session: Session): void {
  for (const [byte, value] of session.reported) session.acknowledged.set(byte, value);
  session.reported = [];
}

function apply(station: SlaveStation, pairs: readonly Pair[]): void {
  for (const [byte, value] of pairs) if (byte === MODE_BYTE) station.mode = value;
  station.control(pairs.filter(([byte]) => byte < MODE_BYTE));
}
