tracks:
  BB: { draw: "1180,460 1320,600", lengthM: 350, speedKmh: 70, axleCounter: true }
  BC: { draw: "1320,600 1370,650 1420,650", lengthM: 200, speedKmh: 70 }
  KA: { draw: ["1420,650 1560,650", "1450,650 1520,720 1560,720"], lengthM: 80, speedKmh: 50 }
  KD: { draw: "1560,650 1720,650", lengthM: 160, speedKmh: 50 }
  KU: { draw: "1560,720 1720,720", lengthM: 160, speedKmh: 50 }
  KB: { draw: ["1720,650 1850,650", "1785,685 1820,650"], lengthM: 80, speedKmh: 50 }
  KC: { draw: ["1720,720 1810,720", "1750,720 1785,685"], lengthM: 50, speedKmh: 50 }
  KS: { draw: "1810,720 1920,720", lengthM: 100, speedKmh: 25, siding: true }
  BD: { draw: "1850,650 1970,650", lengthM: 400, speedKmh: 70, axleCounter: true }
  QA: { draw: ["1970,650 2090,650", "1995,650 2065,720 2090,720"], lengthM: 70, speedKmh: 40 }
  Q1: { draw: "2090,650 2200,650", lengthM: 130, speedKmh: 30 }
  Q2: { draw: "2090,720 2200,720", lengthM: 130, speedKmh: 30 }

points:
  301: { at: "1450,650" }
  302: { at: ["1750,720", "1820,650"] }
  303: { at: "1995,650" }

signals:
  31: { at: "1420,650", faces: right }
  33: { at: "1720,650", faces: right }
  35: { at: "1720,720", faces: right, shunt: true }
  37: { at: "1970,650", faces: right }
  32: { at: "1560,650", faces: left }
  34: { at: "1560,720", faces: left }
  36: { at: "1850,650", faces: left }
  38: { at: "2090,650", faces: left }
  40: { at: "2090,720", faces: left }
  72: { type: shunt, at: "1810,720", faces: left }
  KSB: { type: buffer, at: "1920,720" }
  Q1B: { type: buffer, at: "2200,650" }
  Q2B: { type: buffer, at: "2200,720" }

equipment:
  QUAY: { type: blockSection, at: "1905,595", tracks: BD }
  SW1: { type: switchlock, at: "1890,752", tracks: KS }
  KE_BATT: { type: battery, stem: KE, label: Kestle }

platforms:
  - { box: "1595,668 1685,685", name: 1 }
  - { box: "1595,685 1685,702", name: 2 }
  - { box: "2125,668 2200,685", name: 1 }
  - { box: "2125,685 2200,702", name: 2 }

labels:
  - { at: "1640,585", text: KESTLE, style: place }
  - { at: "2110,585", text: SALTBY QUAY, style: place }
  - { at: "1130,530", text: Saltby branch }
