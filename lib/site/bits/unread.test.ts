import { describe, expect, test } from 'vitest';
import { siteOf } from '../../testing/loaded';
import { readerOf } from '../../testing/sites';
import { messagesOf } from '../../testing/starter';
import { checkSite } from '../check';

const GENISYS = 'system: microlok, standby: none, firstBit: 1';
const MODBUS = 'system: scada2000, protocol: modbus-tcp, firstBit: 0, firstAddress: 0';

/** Two tracks and, if the list has its bit, a fire system. */
const tiny = (list, link = GENISYS) => ({
  'site.yaml': `format: 1\nname: Tiny\nlinks:\n  main: { ${link}, naming: microlok, tcp: 127.0.0.1:1, bits: bits.csv }\ninterlockings:\n  T: { link: main, stations: 1, layout: layout.yaml }\n`,
  'layout.yaml': `tracks:\n  AT: { draw: "0,0 100,0" }\n  BT: { draw: "100,0 200,0" }\n${list.includes('F_FIRE') ? 'equipment:\n  F: { type: fire }\n' : ''}`,
  'bits.csv': list,
});
const withColumn = (heading, a, b = '', bits = [1, 2]) =>
  tiny(`direction,bit,name,${heading}\nindication,${bits[0]},ATKR,${a}\nindication,${bits[1]},BTKR,${b}\n`);
const inverted = (files) => siteOf(files).links[0].bits.flatMap(({ name, invert }) => (invert ? name : []));
const errorsOf = (files) => messagesOf(files).filter((message) => message.startsWith('error'));

describe('a column that gives the sense', () => {
  test.each([
    ['Inverted', 'yes', 'no'],
    ['INVERT?', 'Y', 'N'],
    ['Inv.', 'x', ''],
    ['Inverted (Y/N)', 'y', '-'],
    ['is_inverted', 'TRUE', 'FALSE'],
    ['Negate', '1', '0'],
    ['Reverse logic', '✓', ''],
    ['Active Low', 'yes', 'no'],
    ['ActiveLow', 'Y', ''],
    ['Active High', 'no', 'yes'],
    ['Active High,Active Low', ',x', 'x,'],
    ['Polarity', 'Inverted', 'Normal'],
    ['Sense', 'Active low', 'Active high'],
    ['Active level', 'L', 'H'],
    ['invert,Inverted', 'yes,Y', ','],
  ])('%s with %j and %j inverts the first bit only', (heading, a, b) => {
    expect(inverted(withColumn(heading, a, b))).toEqual(['ATKR']);
  });

  test('says which bits a level has turned over', () => {
    expect(messagesOf(withColumn('Active Low', 'yes'))).toEqual([
      expect.stringMatching(/^warning.*read as inverted: ATKR\./),
    ]);
  });

  test('leaves alone a bit that is active low already, and does not guess at one that is said not to be', () => {
    const fire = (cells) =>
      tiny(
        `direction,bit,name,Active Low,invert\nindication,1,ATKR\nindication,2,BTKR\nindication,3,F_FIRE_ALARM,${cells}\n`,
      );
    expect([inverted(fire('yes,')), inverted(fire('no,yes'))]).toEqual([[], ['F_FIRE_ALARM']]);
    expect(errorsOf(fire('no,'))).toEqual([
      expect.stringMatching(/either sense of F_FIRE_ALARM. Put yes or no in an invert/),
    ]);
  });

  test('is read afresh under each header', () => {
    expect(
      inverted(tiny('direction,bit,name\nindication,1,ATKR\nInverted,name,bit,direction\nyes,BTKR,2,indication\n')),
    ).toEqual(['BTKR']);
  });
});

describe('a column that could change a sense or a place', () => {
  const risky = [
    ['Inverted', 'maybe', ''],
    ['Not inverted', 'no', 'yes'],
    ['Invertd', 'yes', ''],
    ['Polarity', '-', '+'],
    ['Sense', '0 = clear', ''],
    ['Active High', '', 'x'],
    ['NC', 'yes', 'no'],
    ['Contact', 'N/C', 'N/O'],
    ['Logic', 'low', 'high'],
    ['Remarks', 'inverted', ''],
    ['', 'yes', ''],
    ['Byte', '3', '3'],
    ['Byte', '1', '1'],
    ['Byte No.', '0x02', '0x03'],
    ['Word', '0', '1'],
    ['Offset', '16', '16'],
    ['Address', '40', '41'],
    ['Bit No.', '9', '4'],
    ['Card', '2', '1'],
    ['Slave', '1', '2'],
  ];

  test.each(risky)('%j with %j and %j is refused, until it is called a note', (heading, a, b) => {
    expect(errorsOf(withColumn(heading, a, b))).toEqual([expect.stringMatching(/cell D[23].*only a note.*"\(note\)"/)]);
    expect(messagesOf(withColumn(`${heading} (note)`, a, b))).toEqual([]);
  });

  test.each(risky)('%j with %j and %j does not keep a journal from replaying', (heading, a, b) => {
    expect(checkSite(readerOf(withColumn(heading, a, b)), { recorded: true }).site.links[0].bits).toHaveLength(2);
  });

  test.each([
    [
      'beyond the last heading',
      tiny('direction,bit,name\nindication,1,ATKR,yes\nindication,2,BTKR\n'),
      /column D \(no heading\)/,
    ],
    ['against another', withColumn('invert,Inverted', 'no,yes'), /contradicts/],
    ['against an empty invert', withColumn('invert,Active Low', ',yes'), /invert cell says otherwise/],
    ['for a direction', tiny('I/O,bit,name\nin,1,ATKR\nout,2,BTKR\n', `${GENISYS}, indicationOnly: true`), /a control/],
    [
      'for the high byte of a register',
      tiny(
        'direction,table,address,bit,name,Byte\nindication,holding,4,0,ATKR,high\nindication,holding,4,1,BTKR,low\n',
        MODBUS,
      ),
      /where the bit is/,
    ],
  ])('is refused %s', (_, files, message) => {
    expect(errorsOf(files)).toEqual([expect.stringMatching(message)]);
  });

  test("can be called a note in the link's entry, with the list untouched", () => {
    expect(messagesOf(tiny(withColumn('Byte', '3', '3')['bits.csv'], `${GENISYS}, notes: byte`))).toEqual([]);
  });
});

test.each([
  [
    'a heading in two rows',
    tiny('direction,bit,name,Active\n,,,Low\nindication,1,ATKR,yes\nindication,2,BTKR\n'),
    /"Active Low" .* sense/,
  ],
  [
    "a byte beside a spare's row alone",
    tiny('direction,bit,name,Byte\nindication,1,SPARE,3\nindication,2,ATKR\nindication,3,BTKR\n'),
    /where the bit is/,
  ],
  [
    'an address that may be in thousands',
    tiny('direction;table;address;bit;name\nindication;holding;2.000;0;ATKR\nindication;holding;7;1;BTKR\n', MODBUS),
    /"2.000" could be in thousands.*cell C2/,
  ],
  [
    'Inverted beside a bit that its binding inverts already',
    tiny(
      'direction,bit,name,Inverted\nindication,1,OCC,yes\nindication,2,BTKR\n',
      `${GENISYS}, bind: { indications: { AT.clear: not OCC } }`,
    ),
    /active low already/,
  ],
])('%s is refused', (_, files, message) => {
  expect(errorsOf(files)).toEqual([expect.stringMatching(message)]);
});

describe('any other column', () => {
  test.each([
    ['Description', 'Up main', 'Down main'],
    ['Checked', 'yes', 'no'],
    ['No', '1', '2'],
    ['Byte', '0', '0'],
    ['Byte', '1', '2', [8, 9]],
    ['Byte', '', ''],
    ['Offset', '0', '0'],
    ['Mask', '0x01', '0x02'],
    ['Card', '4', '5'],
    ['Slave', '1', '1'],
    ['Address', '1', '1'],
    ['Contact', 'NO', 'front'],
    ['NC', 'no', ''],
  ])('%j with %j and %j is named, and changes nothing', (heading, a, b, bits = [1, 2]) => {
    const files = withColumn(heading, a, b, bits);
    expect(messagesOf(files)).toEqual([expect.stringContaining(`warning: main: column "${heading}" is not read`)]);
    expect(siteOf(files).links[0].bits).toEqual(siteOf(withColumn('', '', '', bits)).links[0].bits);
  });

  test('is named once, with the rest', () => {
    expect(messagesOf(withColumn('Cable,Core,,Cable', 'a,b,c,d'))).toEqual([
      expect.stringContaining('columns "Cable", "Core", F (no heading) are not read'),
    ]);
  });

  test.each([
    ['Remarks', '1 = occupied', /^warning: ATKR.*could change the bit's sense/],
    ['Remarks', 'Wired active low since 2019', /^warning: ATKR.*could change the bit's sense/],
    ['Status', 'Deleted', /^warning: ATKR.*could withdraw the bit/],
    ['Used', 'N', /^warning: ATKR.*could withdraw the bit/],
  ])('%j with %j is pointed out', (heading, cell, message) => {
    expect(messagesOf(withColumn(heading, cell))).toContainEqual(expect.stringMatching(message));
  });
});

test.each([
  ['All inputs are active low\n', '', /^error.*cell A1.*could change the sense/],
  ['', 'Inverted inputs\n', /^error.*cell A4.*could change the sense/],
  ['', 'Station 2\n', /^error.*another station/],
  ['', 'Byte 3\n', /^error.*could change where bits are/],
  ['', 'Offset: 16\n', /^warning.*could change where bits are/],
  ['Bits are numbered from 0\n', '', /^warning.*could change where bits are/],
  ['indication,3,ATUSR\n', '', /^warning.*looks like a bit/],
  ['', 'indication;3;ATUSR\n', /^warning.*looks like a bit/],
  ['', 'indication,3,SPARE,"open\nindication,4,ATUSR,5"\n', /^warning.*quotation mark left open/],
])('a list with %j above it and %j below is reported', (above, below, message) => {
  const list = 'direction,bit,name,(note)\nindication,1,ATKR\nindication,2,BTKR\n';
  expect(messagesOf(tiny(above + list + below))).toEqual([expect.stringMatching(message)]);
  expect(
    messagesOf(tiny(`${above}${list}${below}`.replace(/^(?!direction|indication,[12]|$)/gm, '#').replace('"open', ''))),
  ).toEqual([]);
});
