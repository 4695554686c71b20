tracks:
  WW: { draw: "0,0 160,0", lengthM: 1400, provesGauge: true }
  WAT: { draw: ["160,0 300,0", "200,0 260,60 300,60"], lengthM: 200, speedKmh: 60 }
  WM: { draw: "300,0 520,0", lengthM: 900, provesGauge: true }
  WL: { draw: "300,60 520,60", lengthM: 900, speedKmh: 40, provesGauge: true }
  WBT: { draw: ["520,0 660,0", "520,60 560,60 620,0"], lengthM: 200, speedKmh: 60 }
  S1: { draw: "660,0 800,0", lengthM: 1300 }
  S2: { draw: "800,0 920,0", lengthM: 700 }
  SX: { draw: "920,0 980,0", lengthM: 30 }
  S3: { draw: "980,0 1140,0", lengthM: 1000 }

points:
  11: { at: "200,0", selfRestoring: true }
  12: { at: "620,0", selfRestoring: true }

signals:
  1: { at: "160,0", faces: right, shunt: true }
  3: { at: "520,0", faces: right, overlap: WBT, shuntOverlap: WBT, approachCleared: true }
  5: { at: "520,60", faces: right, overlap: WBT, shuntOverlap: WBT, approachCleared: true }
  2: { at: "660,0", faces: left }
  4: { at: "300,0", faces: left, overlap: WAT, approachCleared: true }
  6: { at: "300,60", faces: left, overlap: WAT, approachCleared: true }
  R2: { type: automatic, repeater: true, at: "800,0", faces: left }
  A8: { type: automatic, at: "1140,0", faces: left }
  WEST: { type: boundary, at: "0,0" }

singleLines:
  RANGE: { tracks: [S1, S2, SX, S3, S4, S5], permissive: true }

equipment:
  LX1: { type: levelCrossing, at: "950,0", tracks: SX }
  HPS1: { type: halfPilotStaff, at: "700,80", tracks: S1 }
  RANGE_DIR: { type: direction, stem: RANGE, at: "1060,-70", tracks: [S1, S2, SX, S3] }

labels:
  - { at: "410,-80", text: WANDOO, style: place }
