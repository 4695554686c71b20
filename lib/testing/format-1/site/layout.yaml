tracks:
  WT: { draw: "0,0 160,0", lengthM: 600, axleCounter: true }
  AT: { draw: ["160,0 300,0", "200,0 260,60 300,60"], lengthM: 90, speedKmh: 40 }
  MT: { draw: "300,0 560,0", lengthM: 400 }
  LT: { draw: "300,60 560,60", lengthM: 400, speedKmh: 40 }
  BT: { draw: ["560,0 700,0", "560,60 600,60 660,0"], lengthM: 90, speedKmh: 40 }
  ET: { draw: "700,0 860,0", lengthM: 600 }
points:
  101: { at: "200,0" }
  102: { at: "660,0" }
signals:
  1: { at: "160,0", faces: right }
  3: { at: "560,0", faces: right }
  5: { at: "560,60", faces: right }
  2: { at: "700,0", faces: left }
  4: { at: "300,0", faces: left }
  6: { at: "300,60", faces: left }
  WEST: { type: boundary, at: "0,0" }
  EAST: { type: boundary, at: "860,0" }
labels:
  - { at: "430,-60", text: WATTLE CREEK, style: place }
