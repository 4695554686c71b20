format: 1
title: Axle counter failure and sweep
brief: >-
  Signal two Down trains from Carrick through Aldermoor and Thornwick. If an axle counter fails, reset it, and have the
  next train sweep the section. A driver passes a signal at stop only when you authorise it, and a failed
  overlap holds the signal before too.
length: "12:00"
events:
  - at: "0:10-0:30"
    fail: [miscount DL, miscount DM]
    expect: [sweep.apply DL-AC, sweep.apply DM-AC]
  - at: "0:45"
    say:
      - "Maintainer: I have walked section DL, and it is clear. You may reset it."
      - "Maintainer: I have walked section DM, and it is clear. You may reset it."
    expect:
      - reset.prepare DL-AC, sweep.remove DL-AC
      - reset.prepare DM-AC, sweep.remove DM-AC
  - at: "0:40-1:00"
    train: { name: 2D10, from: DA, calls: [P2, DT], lengthM: 120 }
  - at: "4:00-4:30"
    train: { name: 2D12, from: DA, calls: [P2, DR, DT], lengthM: 120 }
