import type { NamingScheme } from './scheme';

/** The SSI, Westlock and Smartlock names. A signal's aspect has none: its designer must say how its bits combine. */
export const ssi: NamingScheme = {
  relayNames: false,
  legal: {
    pattern: /^[A-Za-z0-9_().-]+$/,
    rule: 'an SSI bit name has only letters, digits and - _ ( ) . with no spaces',
  },
  names: {
    signal: {
      indication: {
        approachFree: 'S<id>T.toal',
        lampOk: 'S<id>T.lp',
        leverReverse: 'S<id>T.ascon | L<id>LPR',
        keySwitch: '<id>_GZK',
        automatic: 'S<id>T.auto',
        reclearing: 'S<id>T.auto',
      },
    },
    route: { indication: { normal: 'not R<id>.set' }, control: { request: 'QR<id>', cancel: 'QXS<entrance>' } },
    points: {
      indication: { normal: 'P<id>.cn and P<id>.dn', reverse: 'P<id>.cr and P<id>.dr', free: 'L<id>WZ' },
      control: { normal: 'QP<id>QN', centre: 'QP<id>KC', reverse: 'QP<id>QR' },
    },
    track: { indication: { clear: 'T<id>.clear and not T<id>.bar' } },
    health: { indication: { ok: '<id>_OK' } },
  },
};
