import { describe, expect, test } from 'vitest';
import { siteOf } from '../../testing/loaded';
import { edited, loopFiles } from '../../testing/sites';
import { grownFiles, messagesOf, starterFiles } from '../../testing/starter';

const setting = (line) => ({ 'site.yaml': [['    bits:', `    ${line}\n    bits:`]] });
const site = (...changes) => ({ 'site.yaml': changes });
const bits = (...changes) => ({ 'bits.csv': changes });
const layout = (...changes) => ({ 'layout.yaml': changes });
const modbus = { system: 'kingfisher', protocol: 'modbus-tcp' };

test.each([
  ['microlok', setting('pulseMs: 2001'), /error.*at most 2000 ms/],
  ['microlok', site([/ {4}standby.*\n/, '']), /warning.*meant to have two sides/],
  ['microlok', site(['10002', '10001']), /error.*already uses 127.0.0.1:10001/],
  ['microlok', layout([/health:\n.*\n/, '']), /warning.*no slave-OK or cardfile bit/],
  ['microlok', setting('maxGap: 2'), /error.*maxGap applies only to Modbus/],
  ['microlok', setting('protocol: modbus-tcp'), /error.*protocol must be genisys for Microlok II/],
  ['wsp2g', site(['tcp: 127.0.0.1:10001', 'serial: /dev/ttyS0']), /error.*WSP2G is reached by tcp/],
  ['wsp2g', layout([/ {2}CPU.*\n/, '']), /error.*needs equipment of type wsp2g/],
  ['wsp2g', bits(['WC_RESERVE_OK', 'SPARE']), /warning.*short of the minimum indications.*WC_RESERVE_OK/],
  ['westrace', setting('pulseMs: 5001'), /error.*at most 5000 ms/],
  ['westrace', setting('controlsTo: both'), /error.*master side only/],
  ['westrace', setting('overlapMs: 0'), /error.*overlap is at least/],
  ['westrace', setting('checkback: true'), /error.*checkback applies only to GENISYS/],
  ['westrace', site([/ {4}firstAddress.*\n/, '']), /error.*firstAddress is missing/],
  ['westrace', layout(['label: Wattle Creek location', 'covers: MT']), /error.*location-OK bits.*covers WT, AT/],
  [
    'westrace',
    {
      ...setting('bind: { indications: { MT.blocked: MB }, controls: { MT.block: MBC } }'),
      ...bits([/$/, '1,indication,input register,30,0,MB\n1,control,holding register,30,0,MBC\n']),
    },
    /error.*steady controls for points only/,
  ],
  ['kingfisher', layout([/health:\n.*\n/, '']), /error.*location-OK bits/],
  ['kingfisher', site([/ {4}protocol.*\n/, '']), /error.*protocol must be genisys or modbus-tcp/],
  [modbus, site(['tcp: 127.0.0.1:10001', 'serial: /dev/ttyS0']), /error.*Modbus TCP is reached by tcp/],
  [modbus, bits([/holding register,\d+,\d+,101\(R\)R/, 'holding register,9,0,101(R)R']), /error.*change together/],
  [
    modbus,
    bits([/holding register(,\d+,\d+,1-3RSR)/, 'input register$1']),
    /error.*cannot be written to input registers \(cell C\d+\)/,
  ],
  [
    modbus,
    bits([/input register,\d+,\d+,MTKR/, 'holding register,2,15,MTKR'], [/holding register,2,15,(?!MTKR).*\n|$/, '']),
    /error.*written whole|already/,
  ],
  [modbus, bits([/input register,\d+,\d+,MTKR/, 'input,2,15,MTKR']), /error.*table must be coil or discrete input/],
  [
    modbus,
    bits([/input register,\d+,\d+,MTKR/, 'input register,50,16,MTKR']),
    /error.*bit 16 is outside 0 to 15 \(cell E\d+\)/,
  ],
  [modbus, bits([/input register,\d+,\d+,MTKR/, 'coil,50,3,MTKR']), /error.*leave bit empty/],
  [modbus, site(['firstAddress: 0', 'firstAddress: 1']), /error.*address 0 is outside 1 to 65536/],
  ['dupline', bits([/$/, '1,control,P1,TXA,1-3RSR\n']), /error.*Dupline takes no controls/],
  ['dupline', bits(['A2,', 'Q2,']), /error.*channel must be A1 to P8, not "Q2" \(cell C3\)/],
  ['dupline', bits(['A2,', 'A9,']), /error.*channel must be A1 to P8/],
  ['dupline', bits(['A3,', 'A2,']), /error.*channel A2 of station 1 is already/],
  ['dupline', bits(['TXB_OK', 'SPARE']), /error.*main-TXB: bits.csv lacks TXB_OK/],
  ['dupline', bits(['TXB,TXB_OK', 'TXA,TXB_OK']), /error.*must be one of that module's channels/],
  ['dupline', bits(['A2,TXA', 'A2,']), /error.*module must say which transmitter/],
  ['dupline', layout([/ {2}BEAT2.*\n/, '']), /error.*needs two pieces of equipment of type heartbeat/],
  ['dupline', bits([/TX\w,BEAT1/, 'TXA,BEAT1'], [/TX\w,BEAT2/, 'TXA,BEAT2']), /error.*on different modules/],
  ['dupline', site([/ {4}base.*\n/, '']), /error.*base is missing/],
  ['imac', bits([/$/, '1,control,99,1,1-3RSR\n']), /error.*iMAC takes no controls/],
  ['imac', site([/ {4}statusMask.*\n/, '']), /error.*statusMask is missing/],
  ['imac', site(['statusValue: 0x0001', 'statusValue: 2']), /error.*outside statusMask/],
  ['imac', bits(['indication,1,0,', 'indication,0,0,']), /error.*module 0 is outside 1 to 255/],
  ['ssi', site([/ {4}protocol.*\n/, '']), /error.*wire format is not public/],
  ['ssi', setting('indicationOnly: true'), /warning.*is for indications only/],
  ['westlock', layout([/ {2}STATUS.*\n/, '']), /error.*needs equipment of type ssiStatus/],
  ['smartlock', site([/ {4}bind:\n.*\n.*\n.*\n/, '']), /error.*no name for signal.stop and signal.clear/],
  ['scada2000', setting('overlapMs: 4999'), /error.*overlap is at least 5000 ms/],
  [{ system: 'scada2000', protocol: 'driver' }, site(['driver.mjs', 'absent.mjs']), /error.*cannot read absent.mjs/],
  [{ system: 'microlok', naming: 'principles' }, site([/down: .*\n/, '']), /error.*which way Down trains run/],

  ['microlok', bits(['MTKR', 'MT KR']), /error.*no spaces \(cell D\d+\)/],
  ['microlok', bits(['MTKR', 'MT.KR']), /error.*only letters, digits/],
  ['microlok', bits(['MTKR', 'MT*']), /error.*only letters, digits/],
  ['microlok', bits(['MTUSR', 'true']), /error.*reserved/],
  ['microlok', bits([/1(,indication,\d+,MTKR)/, '#REF!$1']), /error.*station is a formula with no value/],
  ['microlok', bits([/1,indication,\d+,SPARE\n/g, '']), /warning.*indications and \d spare, which is under 15%/],
  ['microlok', bits(['MTUSR', 'YARD_FIRE_ALARM']), /warning.*no object.*such as "YARD: \{ type: fire \}"/],
  [
    'microlok',
    bits([/$/, '1,control,200,1_ARR\n']),
    /warning.*lacks 1\(A\)SR, 1_ARXR, so its auto re-clear controls are not used/,
  ],
  ['microlok', layout([/$/, '  F: { type: flood }\n']), /error.*F: bits.csv lacks F_FLOOD_ALARM/],
  ['microlok', layout([/$/, '  F: { type: flood, tracks: ZT }\n']), /error.*no track ZT/],
  ['microlok', layout([/$/, '  F: { type: floud }\n']), /error.*type must be/],
  [
    'microlok',
    setting('bind: { indications: { 101.normal: NOPE } }'),
    /error.*101.normal: bits.csv has no indication NOPE/,
  ],
  [
    'microlok',
    setting('bind: { indications: { 101.nomral: MTKR } }'),
    /error.*has no indication "nomral"; it has normal, reverse/,
  ],
  [
    'microlok',
    setting('bind: { indications: { 999.normal: MTKR } }'),
    /error.*no object, or kind of object, named 999/,
  ],
  ['microlok', setting('bind: { indications: { MT.clear: A and } }'), /error.*joined by not, and, or/],
  ['microlok', setting('bind: { controls: { 1-3.request: 1-3RSR or 1-5RSR } }'), /error.*a control is one bit/],
  [
    'microlok',
    setting('bind: { controls: { 1-3.request: 1-3RSR, 2-4.request: 1-3RSR } }'),
    /error.*one control cannot be both/,
  ],
  ['microlok', bits(['MTKR', 'mtkr']), /error.*lacks MTKR \(line \d+ has mtkr, and case matters/],
  ['microlok', bits(['MTKR', 'P3_MTKR']), /error.*does the link need "portPrefix: P3_"/],
  [
    'microlok',
    bits([/$/, '1,indication,200,GF2NKR\n1,indication,201,GF2RLR\n']),
    /GF2NKR.*such as "GF2: \{ type: groundFrame/,
  ],
  ['microlok', bits([/$/, '1,control,200,1EMRR\n']), /signal 1 would, with "type: automatic"/],
  ['microlok', bits([/^/, 'A title\n'], [',name', ',label']), /error.*comes closest, and has no column headed name$/],
  ['microlok', setting('bind: { indications: { MT.clear: (A or B) and C } }'), /error.*no brackets/],
  ['dupline', bits(['A3,TXA', 'A3,Txa']), /error.*differ only in case/],
  [
    'ssi',
    bits(['WCStatus.timeout', 'SPARE']),
    /warning.*lacks WCStatus.timeout, so its critical indication is made from the rest/,
  ],
  ['ssi', bits([/WCStatus.(newcrit|ackcrit|timeout)/g, 'SPARE']), /error.*lacks WCStatus.newcrit/],
  [
    'westrace',
    { ...layout(['type: acSupply', 'type: dcSupply']), ...bits(['WC_120VNORMAL_AVAIL', 'WC_24VWARN_PSK']) },
    /WC_FAIL_PSK: no object.*acSupply/,
  ],
])('%j with %j is reported', (system, changes, message) => {
  expect(messagesOf(starterFiles(system, changes))).toContainEqual(expect.stringMatching(message));
});

test('a WSP2G takes a longer pulse than a Microlok', () => {
  expect(
    messagesOf(starterFiles('wsp2g', { ...setting('pulseMs: 8000'), ...layout([', axleCounter: true', '']) })).filter(
      (each) => each.startsWith('error'),
    ),
  ).toEqual([]);
});

test('with single writes, controls that change together are given one register, and refused in two', () => {
  const frames = [1, 2, 3].map((each) => `GF${each}: { type: groundFrame }`);
  const grown = (link) =>
    grownFiles(modbus, { link, equipment: frames, layout: [['ET: {', 'ET: { axleCounter: true,']] });
  const single = grown(['writes: single']);
  expect(messagesOf(single)).toEqual([]);
  expect(messagesOf({ ...single, 'bits.csv': grown([])['bits.csv'] })).toContainEqual(
    expect.stringMatching(/^error.*with "writes: single" they must be in one register/),
  );
});

describe('a second system', () => {
  const second = (rows, more = '') => ({
    ...loopFiles({
      'site.yaml': [
        [
          'interlockings:',
          `  far: { system: scada2000, protocol: genisys, naming: microlok, tcp: 127.0.0.1:2, bits: far.csv, firstBit: 1${more} }\ninterlockings:`,
        ],
        [/$/, '  FR: { link: far, stations: 1, layout: far.yaml }\n'],
      ],
    }),
    'far.yaml': 'tracks:\n  FT: { draw: "0,200 100,200" }\n',
    'far.csv': `direction,bit,name\nindication,1,FTKR\n${rows}`,
  });

  test("cannot have part of the first one's object, by name or by hand", () => {
    expect(messagesOf(second('indication,2,1FCKR\n'))).toEqual([
      expect.stringMatching(/1 is in interlocking WC, on another link. An object cannot be split/),
    ]);
    expect(messagesOf(second('indication,2,X\n', ', bind: { indications: { 1.filamentOk: X } }'))).toContainEqual(
      expect.stringMatching(/error.*cannot be split/),
    );
  });

  test('may have a numbered copy of its indication', () => {
    expect(messagesOf(second('indication,2,ETKR-2\n'))).toEqual([]);
  });
});

describe('names bind alike', () => {
  const clean = grownFiles('microlok');
  const shape = (files, strip = (id) => id) =>
    siteOf(files).links[0].bits.map(({ direction, bit, uses }) => [
      direction,
      bit,
      uses.map((use) => `${strip(use.object)}.${use.function}`),
    ]);
  const renamed = (change) =>
    clean['bits.csv'].replace(/^(1,\w+,\d+,)(?!SPARE)(.*)$/gm, (_, address, name) => address + change(name));

  test.each([
    ['with the interlocking prefix', (name) => `WC${name}`],
    ['with the prefix and an underscore', (name) => `WC_${name}`],
    ['without the last R', (name) => name.replace(/_?R$/, '')],
    ['as first copies', (name) => `${name}-1`],
    ['with a port prefix, the interlocking prefix and no R', (name) => `P2_WC${name.replace(/_?R$/, '')}`],
  ])('%s', (_, change) => {
    const files = {
      ...clean,
      'bits.csv': renamed(change),
      'site.yaml': edited(clean['site.yaml'], ['    bits:', '    portPrefix: [P1_, P2_]\n    bits:']),
    };
    expect(messagesOf(files)).toEqual([]);
    expect(shape(files)).toEqual(shape(clean));
  });

  test('but a port prefix is never guessed', () => {
    expect(messagesOf({ ...clean, 'bits.csv': renamed((name) => `P2_${name}`) })).toContainEqual(
      expect.stringMatching(/error.*lacks MTKR/),
    );
  });

  test('for two interlockings on one link, whose data use the same names', () => {
    const files = {
      'site.yaml': loopFiles()['site.yaml'].replace(
        / {2}WC:.*/,
        '  AA: { link: main, stations: 1, layout: a.yaml }\n  BB: { link: main, stations: 2, layout: b.yaml }',
      ),
      'a.yaml': 'tracks:\n  AA1T: { draw: "0,0 100,0" }\n',
      'b.yaml': 'tracks:\n  BB1T: { draw: "100,0 200,0" }\n',
      'bits.csv': 'station,direction,bit,name\n2,indication,1,1TKR\n1,indication,2,1TKR\n',
    };
    expect(siteOf(files).links[0].bits).toMatchObject([
      { name: 'BB:1TKR', station: 2, uses: [{ object: 'BB1T' }] },
      { name: 'AA:1TKR', station: 1, uses: [{ object: 'AA1T' }] },
    ]);
  });

  test('by hand, for one object or for a kind, with logic', () => {
    const bind =
      'bind: { indications: { MT.clear: not MAIN_OCC, points.free: not <id>_LOCKED }, controls: { 1-3.request: GO_MAIN } }';
    const files = starterFiles('microlok', {
      ...setting(bind),
      ...bits(['MTKR', 'MAIN_OCC'], [/(10\d)WZR/g, '$1_LOCKED'], ['1-3RSR', 'GO_MAIN']),
    });
    expect([messagesOf(files), shape(files)]).toEqual([[], shape(clean)]);
    expect(siteOf(files).links[0].sources).toContainEqual({
      object: '102',
      function: 'free',
      logic: [[{ name: '102_LOCKED', high: false }]],
    });
  });

  test("by a kind's binding in its loose forms, and never by the scheme's in another sense", () => {
    const { sources } = siteOf(starterFiles('microlok', setting('bind: { indications: { track.clear: not <id>K } }')))
      .links[0];
    expect(sources).toContainEqual({ object: 'MT', function: 'clear', logic: [[{ name: 'MTKR', high: false }]] });
  });

  test('and a loose form that fits two objects binds to neither', () => {
    const files = starterFiles('microlok', {
      ...layout([/$/, '  A: { type: ups }\n  B: { type: ups }\n']),
      ...bits([/$/, '1,indication,200,UPS_NOR\n']),
    });
    expect(messagesOf(files)).toContainEqual(expect.stringMatching(/UPS_NOR: it could belong to A or B/));
  });
});

test('a Modbus list gives the same addresses counted from 0, from 1 or as references', () => {
  const clean = starterFiles(modbus);
  const counted = (firstAddress, firstBit, address) =>
    siteOf({
      ...clean,
      'site.yaml': clean['site.yaml']
        .replace('firstAddress: 0', `firstAddress: ${firstAddress}`)
        .replace('firstBit: 0', `firstBit: ${firstBit}`),
      'bits.csv': clean['bits.csv'].replace(
        /(\w+) register,(\d+),(\d+)/g,
        (_, table, at, bit) => `${table} register,${address(table, Number(at))},${Number(bit) + firstBit}`,
      ),
    }).links[0].bits;
  const expected = siteOf(clean).links[0].bits;
  expect(counted(1, 1, (_, at) => at + 1)).toEqual(expected);
  expect(counted(40001, 0, (table, at) => at + (table === 'input' ? 30001 : 40001))).toEqual(expected);
  expect(counted(40001, 0, (table, at) => at + (table === 'input' ? 300001 : 400001))).toEqual(expected);
});
