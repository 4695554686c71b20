import { plainNames } from './scheme';
import type { NamingScheme } from './scheme';

/** Section 4.2 of WestNet Rail's principles. It names no controls, and no bit that says that a route is set. */
export const principles: NamingScheme = {
  relayNames: true,
  controlsFrom: 'microlok',
  legal: plainNames,
  names: {
    signal: {
      indication: {
        // A main signal stays red while it shows its shunt aspect.
        stop: '<id>RGK and not <id>SHGK | <id>RGK',
        clear: '<id>HGK',
        shunt: '<id>SHGK',
        approachFree: '<id>{ALK,(M)ALK}',
        shuntApproachFree: '<id>(S)ALK',
        lampOk: '<id>GEALM',
      },
    },
    route: { indication: { available: '<id>UAK' } },
    points: { indication: { normal: '<id>NWK', reverse: '<id>RWK', free: '<id>WZK', notBolted: '<id>LK' } },
    track: { indication: { clear: '<id>{TK,K}', downFree: '<id>DNULSK', upFree: '<id>UPULSK', blocked: '<id>BK' } },
    health: { indication: { ok: '<id>_OK' } },
  },
  shuntSignal: { indication: { stop: '<id>RGK', clear: '<id>{HGK,SHGK}', shunt: '' } },
};
