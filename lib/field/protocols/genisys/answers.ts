import { Header, MODE_BYTE } from './frame';
import type { Frame } from './frame';
import type { StationSettings } from './settings';

export const hexOf = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, '0');

/** What is wrong with a frame as the answer to a poll or to controls. */
export function reportFault({ header, pairs }: Frame, station: StationSettings): string | undefined {
  if (header !== Header.nothingToReport && header !== Header.indications) return `unexpected ${hexOf(header)}`;
  const stray = pairs.find(([byte]) => byte > station.maxByte && byte !== MODE_BYTE);
  return stray && `byte ${stray[0]} is beyond the station's last`;
}

/** Why a frame is not a whole image. */
export function recallFault({ header, pairs }: Frame, station: StationSettings): string | undefined {
  if (header !== Header.indications) return 'no indications in the recall';
  const given = new Set(pairs.map(([byte]) => byte));
  const missing = [...station.indicationBytes].find((byte) => !given.has(byte));
  return missing === undefined ? undefined : `the recall lacks byte ${missing}, which the bit list uses`;
}

/**
 * A station that has restarted has forgotten what it reported, so it answers a poll with every byte, or all but the zeros.
 * One unchanged byte among a few is no sign: a real station gives one that has changed and changed back.
 */
export function looksRestarted({ pairs }: Frame, image: ReadonlyMap<number, number>): boolean {
  if (!pairs.some(([byte, value]) => image.get(byte) === value)) return false;
  const given = pairs.filter(([byte]) => image.get(byte)).length;
  return 2 * given >= [...image.values()].filter(Boolean).length;
}
