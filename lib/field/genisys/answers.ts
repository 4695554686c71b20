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
