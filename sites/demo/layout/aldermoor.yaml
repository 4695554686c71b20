tracks:
  # Down main
  DA: { draw: "0,200 80,200", lengthM: 300, direction: right }
  DB: { draw: "80,200 210,200", lengthM: 400, direction: right }
  DC: { draw: ["210,200 340,200", "310,200 280,230"], lengthM: 90 }
  DD: { draw: ["340,200 395,200", "365,200 395,230"], lengthM: 45 }
  DE: { draw: ["395,200 580,200", "430,200 510,120 580,120"], lengthM: 130, speedKmh: 60 }
  P1: { draw: "580,120 820,120", lengthM: 240, speedKmh: 50 }
  P2: { draw: "580,200 820,200", lengthM: 240 }
  DF: { draw: ["820,120 940,120", "860,120 900,160"], lengthM: 70, speedKmh: 50 }
  DG: { draw: ["820,200 985,200", "900,160 940,200"], lengthM: 100 }
  DH: { draw: ["985,200 1085,200", "1060,200 1030,230"], lengthM: 70 }
  DJ: { draw: ["1085,200 1190,200", "1110,200 1140,230"], lengthM: 70 }
  DK: { draw: "1190,200 1280,200", lengthM: 220, direction: right }
  # Up main
  UH: { draw: "1210,260 1330,260", lengthM: 400, direction: left }
  UJ: { draw: ["1085,260 1210,260", "1140,230 1170,260"], lengthM: 90 }
  UK: { draw: ["980,260 1085,260", "1030,230 1000,260"], lengthM: 70 }
  UL: { draw: ["820,260 980,260", "950,260 910,300"], lengthM: 100 }
  UM: { draw: ["820,340 980,340", "910,300 870,340"], lengthM: 100, speedKmh: 50 }
  P3: { draw: "580,260 820,260", lengthM: 240 }
  P4: { draw: "580,340 820,340", lengthM: 240, speedKmh: 50 }
  UN: { draw: ["445,260 580,260", "470,260 510,300"], lengthM: 90 }
  UP: { draw: ["470,340 580,340", "510,300 550,340"], lengthM: 70, speedKmh: 50 }
  UQ: { draw: ["340,260 445,260", "395,230 425,260"], lengthM: 70 }
  UR: { draw: ["200,260 340,260", "280,230 250,260"], lengthM: 90 }
  US: { draw: "90,260 200,260", lengthM: 300, direction: left }
  UT: { draw: "0,260 90,260", lengthM: 300, direction: left }
  # Sidings
  ES: { draw: "940,120 1140,120", lengthM: 150, speedKmh: 25, siding: true }
  CA: { draw: ["300,340 470,340", "440,340 410,370"], lengthM: 90, speedKmh: 25, siding: true }
  CB: { draw: ["410,370 330,450 300,450", "385,395 300,395"], lengthM: 70, speedKmh: 25, siding: true }
  CS1: { draw: "80,340 300,340", lengthM: 200, speedKmh: 25, siding: true }
  CS2: { draw: "80,395 300,395", lengthM: 200, speedKmh: 25, siding: true }
  CS3: { draw: "80,450 300,450", lengthM: 200, speedKmh: 25, siding: true }
  # Branch
  BA: { draw: "980,340 1060,340 1180,460", lengthM: 350, speedKmh: 70, axleCounter: true }

points:
  101: { at: ["310,200", "250,260"] }
  102: { at: ["365,200", "425,260"] }
  103: { at: "430,200" }
  104: { at: ["470,260", "550,340"] }
  105: { at: "440,340", with: isolation }
  106: { at: "385,395" }
  107: { at: ["860,120", "940,200"] }
  108: { at: ["870,340", "950,260"] }
  109: { at: ["1000,260", "1060,200"] }
  110: { at: ["1110,200", "1170,260"] }

signals:
  A1: { type: automatic, at: "80,200", faces: right, with: replacement }
  1: { at: "210,200", faces: right, shunt: true }
  3: { at: "820,120", faces: right, shunt: true }
  5: { at: "820,200", faces: right, with: [reclear, filament] }
  7: { at: "820,260", faces: right }
  9: { at: "820,340", faces: right }
  11: { at: "1280,200", faces: right, overlap: DL }
  10: { at: "1210,260", faces: left }
  14: { at: "980,340", faces: left }
  2: { at: "580,120", faces: left }
  4: { at: "580,200", faces: left }
  6: { at: "580,260", faces: left }
  8: { at: "580,340", faces: left, shunt: true }
  12: { at: "90,260", faces: left, overlap: UT }
  51: { type: shunt, at: "300,340", faces: right }
  53: { type: shunt, at: "300,395", faces: right }
  55: { type: shunt, at: "300,450", faces: right }
  52: { type: shunt, at: "940,120", faces: left }
  WEST: { type: boundary, at: "0,260" }
  CS1B: { type: buffer, at: "80,340" }
  CS2B: { type: buffer, at: "80,395" }
  CS3B: { type: buffer, at: "80,450" }
  ESB: { type: buffer, at: "1140,120" }

health:
  AJ_WEST: { label: Aldermoor west location, covers: [DA, DB, DC, UR, US, UT, A1, 1, 12, 101] }

equipment:
  AJ_MLK: { type: microlok, stem: AJ, label: Aldermoor }
  AJ_SIDE: { type: mastership, stem: AJ, label: Aldermoor }
  AJ_POWER: { type: acSupply, stem: AJ, label: Aldermoor }
  AJ_AIR: { type: air, stem: AJ, label: Aldermoor }
  HL1: { type: highLoad, at: "140,315" }
  NS1: { type: nonStopping, at: "700,385" }
  ESF1: { type: emergencyShunt, at: "520,400" }
  GF1: { type: groundFrame, at: "1090,145", tracks: ES }
  XYZ1: { type: xyzSwitch, at: "220,420", tracks: CS3 }
  DC1: { type: dualControl, at: "40,315" }
  P1TJ: { type: trackTimer, stem: P1, at: "640,92", tracks: P1 }
  BRANCH: { type: direction, at: "1185,400", tracks: [BA, BB, BC] }
  BRANCH_DO: { type: directionOverride, stem: BRANCH, at: "1265,400", tracks: BA }
  LX1: { type: levelCrossing, at: "1042,340", tracks: BA }
  SEQ1: { type: trackSequence, at: "250,130" }
  HPS1: { type: halfPilotStaff, at: "940,400", tracks: BA }

singleLines:
  SALTBY: { tracks: [BA, BB, BC] }

platforms:
  - { box: "610,140 790,160", name: 1 }
  - { box: "610,160 790,180", name: 2 }
  - { box: "610,280 790,300", name: 3 }
  - { box: "610,300 790,320", name: 4 }

labels:
  - { at: "700,60", text: ALDERMOOR JUNCTION, style: place }
  - { at: "60,140", text: From Carrick }
  - { at: "190,490", text: Carriage sidings }
  - { at: "1060,85", text: Engineers' siding }
  - { at: "1250,140", text: Down main }
  - { at: "1270,320", text: Up main }
