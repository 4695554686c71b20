tracks:
  S4: { draw: "1140,0 1300,0", lengthM: 1500 }
  S5: { draw: "1300,0 1440,0", lengthM: 1300, provesGauge: true }
  JAT: { draw: ["1440,0 1580,0", "1480,0 1540,60 1580,60"], lengthM: 200, speedKmh: 60 }
  JM: { draw: "1580,0 1800,0", lengthM: 900, provesGauge: true }
  JL: { draw: "1580,60 1800,60", lengthM: 900, speedKmh: 40, provesGauge: true }
  JBT: { draw: ["1800,0 1940,0", "1800,60 1840,60 1900,0"], lengthM: 200, speedKmh: 60 }
  JC: { draw: "1940,0 2040,0", lengthM: 400 }
  JD: { draw: ["2040,0 2140,0", "2070,0 2140,70"], lengthM: 120, speedKmh: 60 }
  JX: { draw: "2140,0 2260,0", lengthM: 80, crosses: MX, gauge: dual }
  JE: { draw: "2260,0 2400,0", lengthM: 1400, provesGauge: true }
  NB: { draw: "2140,70 2140,130 2020,130", lengthM: 800, speedKmh: 40, gauge: narrow }
  # The mine line crosses on the level.
  MN: { draw: "2200,-160 2200,-60", lengthM: 700, speedKmh: 40, gauge: standard, direction: down }
  MX: { draw: "2200,-60 2200,60", lengthM: 80, speedKmh: 40, gauge: standard }
  MS: { draw: "2200,60 2200,200", lengthM: 700, speedKmh: 40, gauge: standard }

points:
  21: { at: "1480,0", selfRestoring: true }
  22: { at: "1900,0", selfRestoring: true }
  23: { at: "2070,0" }

signals:
  A7: { type: automatic, at: "1140,0", faces: right }
  R21: { type: automatic, repeater: true, at: "1300,0", faces: right }
  31: { at: "1440,0", faces: right }
  33: { at: "1800,0", faces: right }
  35: { at: "1800,60", faces: right }
  37: { at: "2040,0", faces: right }
  32: { at: "2260,0", faces: left, whenOperated: true }
  52: { type: shunt, at: "1940,0", faces: left }
  34: { at: "1580,0", faces: left, overlap: JAT, shuntOverlap: JAT }
  36: { at: "1580,60", faces: left, overlap: JAT, shuntOverlap: JAT }
  41: { at: "2200,-60", faces: down }
  EAST: { type: boundary, at: "2400,0" }
  FOREST: { type: boundary, at: "2020,130" }
  MINE: { type: boundary, at: "2200,200" }

equipment:
  HPS2: { type: halfPilotStaff, at: "1400,80", tracks: S5 }
  SW1: { type: switchlock, at: "1220,60", tracks: S4 }

labels:
  - { at: "1690,-80", text: JARRAH, style: place }
  - { at: "1990,175", text: Forest branch (narrow) }
  - { at: "2290,-120", text: Mine line }
