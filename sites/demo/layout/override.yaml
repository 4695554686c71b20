equipment:
  OVR: { type: override, serves: TW, stem: TW_OVR, at: "1400,105", routes: [21-25, 25-EAST, 22-24, 24-A26] }
  LOOP: { type: alternativeRoute, serves: TW, stem: TW_LOOP, at: "1300,50", routes: [21-23, 23-EAST] }
  LEAVE: { type: alternativeRoute, serves: TW, stem: TW_LEAVE, at: "1360,50", routes: 23-EAST, oneTrain: true }
  YARD: { type: alternativeRoute, serves: TW, stem: TW_YARD, at: "1420,50", routes: 23-HSB(S), oneTrain: true }
