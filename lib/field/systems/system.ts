/** The limits of one make of field equipment. */
export interface FieldSystem {
  name: string;
  maxPulseMs: number;
  bitsPerStation: number;
  stationsPerLink: number;
}
