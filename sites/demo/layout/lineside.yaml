# Detectors and alarms that no interlocking reads.
equipment:
  BEAT1: { type: heartbeat }
  BEAT2: { type: heartbeat }
  SLIP1: { type: slip, at: "1310,520", tracks: BB }
  FLOOD1: { type: flood, at: "1350,700" }
  FIRE1: { type: fire, at: "880,60" }
  VENT1: { type: ventilationLock, at: "1440,345" }
  TR1: { type: treadle, at: "1990,720" }
  AJ_SEC: { type: security, stem: AJ, label: Aldermoor }
  AJ_UPS: { type: ups, stem: AJ, label: Aldermoor }
  AJ_ELD: { type: earthLeakage, stem: AJ, label: Aldermoor }
