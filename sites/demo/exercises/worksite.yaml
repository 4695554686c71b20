format: 1
title: Protecting a worksite
brief: >-
  A gang needs a platform line at Aldermoor. Protect it when you are asked, signal the trains round it, and lift the
  protection only when the gang reports clear.
length: "11:00"
events:
  - at: "0:15-0:30"
    say:
      - "Protection officer: I need platform 2 line, track P2. Block it, and leave it blocked until I call."
      - "Protection officer: I need platform 3 line, track P3. Block it, and leave it blocked until I call."
    expect: [block.apply P2, block.apply P3]
  - at: "1:00"
    fail: [workers P2, workers P3]
  - at: "1:00-1:30"
    train: { name: 2D40, from: DA, calls: DT, lengthM: 120 }
  - at: "1:00-1:30"
    train: { name: 2U41, from: UA, calls: UT, lengthM: 120 }
  - at: "5:00-5:30"
    restore: [workers P2, workers P3]
    say:
      - "Protection officer: we are all clear of P2. The line is yours."
      - "Protection officer: we are all clear of P3. The line is yours."
    expect: [block.remove P2, block.remove P3]
  - at: "5:45"
    train: { name: 2D42, from: DA, calls: [P2, DT], lengthM: 120 }
