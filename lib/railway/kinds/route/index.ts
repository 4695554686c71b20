import { steadyBlock } from '../../steady/block';
import { blockControl, blockIndication } from '../blockable';
import { nameIn, only, unknownWords } from '../kind';
import type { Functions, Kind } from '../kind';
import { routeNames, shuntRouteNames } from './bit-names';
import { routeCommands } from './commands';
import { routeState } from './state';

const indications: Functions = {
  normal: { meaning: 'Not set', says: ['Not set', 'Set'], required: true },
  available: { meaning: 'Available to be set', about: 'availability', minimum: true },
  called: {
    meaning: 'Its signal is called, where there are separate controls',
    says: ['Called', 'Not called'],
    shared: true,
  },
  ...blockIndication,
};

const controls: Functions = {
  request: { meaning: 'Set the route', group: 'route', drive: 'pulsed-on', unless: ['commence', 'call'] },
  cancel: { meaning: 'Cancel the route', group: 'route', drive: 'pulsed-on', shared: true },
  commence: {
    meaning: "Press the entrance's button of a ring circuit",
    group: 'ring circuit',
    drive: 'pulsed-on',
    shared: true,
  },
  finish: {
    meaning: "Press the exit's button of a ring circuit",
    group: 'ring circuit',
    drive: 'pulsed-on',
    shared: true,
  },
  call: {
    meaning: 'Call its signal, once its points are detected',
    group: 'separate',
    drive: 'pulsed-on',
    shared: true,
  },
  ...blockControl,
};

export const route: Kind<'route'> = {
  nameOf: ({ id }) => `route ${id}`,
  bitName: (def, named) =>
    (def.class === 'shunt' ? nameIn(shuntRouteNames, named) : undefined) ?? nameIn(routeNames, named),
  schema: routeState,
  commands: routeCommands,
  indications: () => indications,
  controls: () => controls,
  state: ({ def, bit }) => ({
    set: !bit('normal'),
    available: bit('available') ?? null,
    unknown: def.unindicated,
    called: bit('called'),
  }),
  alarms: () => [],
  steadyControls: { block: steadyBlock() },
  describe: ({ set, unknown }) => only(set ? 'Set' : 'Not set', unknownWords(indications, unknown)),
};
