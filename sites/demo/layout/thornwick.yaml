tracks:
  # Down main
  DL: { draw: "1280,200 1400,200", lengthM: 350, direction: right, axleCounter: true }
  DM: { draw: "1400,200 1530,200", lengthM: 400, direction: right, axleCounter: true }
  DN: { draw: ["1530,200 1690,200", "1570,200 1640,130 1690,130"], lengthM: 110 }
  DR: { draw: "1690,200 1890,200", lengthM: 260, direction: right }
  DP: { draw: ["1890,200 2010,200", "1955,165 1990,200"], lengthM: 80 }
  DQ: { draw: ["2010,200 2110,200", "2070,200 2040,230"], lengthM: 70 }
  DT: { draw: "2110,200 2200,200", lengthM: 300 }
  # Goods loop and yard
  GL: { draw: "1690,130 1890,130", lengthM: 260, speedKmh: 40 }
  GA: { draw: ["1890,130 1960,130", "1920,130 1955,165"], lengthM: 50, speedKmh: 40 }
  YA: { draw: ["1960,130 2070,130", "2030,130 2000,100"], lengthM: 60, speedKmh: 25, siding: true }
  YB: { draw: ["2000,100 1920,20 1890,20", "1975,75 1890,75"], lengthM: 70, speedKmh: 25, siding: true }
  Y1: { draw: "1690,75 1890,75", lengthM: 220, speedKmh: 25, siding: true }
  Y2: { draw: "1690,20 1890,20", lengthM: 220, speedKmh: 25, siding: true }
  HS: { draw: "2070,130 2190,130", lengthM: 220, speedKmh: 25, siding: true }
  # Up main
  UA: { draw: "2110,260 2200,260", lengthM: 300, direction: left }
  UB: { draw: ["1890,260 2110,260", "2040,230 2010,260"], lengthM: 140 }
  UD: { draw: "1690,260 1890,260", lengthM: 260, direction: left }
  UE: { draw: ["1560,260 1690,260", "1590,260 1630,300"], lengthM: 90 }
  UF: { draw: "1450,260 1560,260", lengthM: 350, direction: left, axleCounter: true }
  UG: { draw: "1330,260 1450,260", lengthM: 350, direction: left, axleCounter: true }
  # Up sidings
  RA: { draw: ["1630,300 1720,390 1760,390", "1665,335 1760,335"], lengthM: 70, speedKmh: 25, siding: true }
  R1: { draw: "1760,335 1960,335", lengthM: 200, speedKmh: 25, siding: true }
  R2: { draw: "1760,390 1960,390", lengthM: 200, speedKmh: 25, siding: true }

points:
  201: { at: "1570,200" }
  202: { at: ["1920,130", "1990,200"] }
  203: { at: "2030,130" }
  204: { at: "1975,75" }
  205: { at: ["2070,200", "2010,260"] }
  206: { at: "1590,260" }
  207: { at: "1665,335" }

signals:
  A13: { type: automatic, at: "1400,200", faces: right, with: keySwitch }
  21: { at: "1530,200", faces: right }
  23: { at: "1890,130", faces: right, shunt: true }
  25: { at: "1890,200", faces: right }
  22: { at: "2110,260", faces: left }
  24: { at: "1690,260", faces: left }
  A26: { type: automatic, at: "1450,260", faces: left }
  61: { type: shunt, at: "1890,75", faces: right }
  63: { type: shunt, at: "1890,20", faces: right }
  65: { type: shunt, at: "1560,260", faces: right, side: right }
  62: { type: shunt, at: "2070,130", faces: left }
  64: { type: shunt, at: "2110,200", faces: left }
  66: { type: shunt, at: "1760,335", faces: left }
  68: { type: shunt, at: "1760,390", faces: left }
  EAST: { type: boundary, at: "2200,200" }
  HSB: { type: buffer, at: "2190,130" }
  Y1B: { type: buffer, at: "1690,75" }
  Y2B: { type: buffer, at: "1690,20" }
  R1B: { type: buffer, at: "1960,335" }
  R2B: { type: buffer, at: "1960,390" }

health:
  TW_MAIN: { label: Thornwick relay room }
  TW_YARD: { label: Thornwick yard location, covers: [YA, YB, Y1, Y2, HS, 203, 204, 61, 62, 63] }

equipment:
  TW_LOCAL: { type: localControl, stem: TW, label: Thornwick, at: "1530,105" }
  TW_DC: { type: dcSupply, stem: TW, label: Thornwick }
  TS21: { type: trainStop, at: "1480,150", signal: 21 }
  RS1: { type: releasingSwitch, at: "1900,362", tracks: R2 }
  RING1: { type: ringCircuit, at: "1640,385", covers: [66, 68] }
  CR1: { type: controlRepeater, at: "2160,372" }

platforms:
  - { box: "1730,214 1850,230", name: 1 }
  - { box: "1730,230 1850,246", name: 2 }

labels:
  - { at: "1530,60", text: THORNWICK, style: place }
  - { at: "2070,40", text: Goods yard }
  - { at: "2040,365", text: Up sidings }
  - { at: "2150,320", text: From Eastleat }
