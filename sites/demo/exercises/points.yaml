format: 1
title: Points failure
brief: >-
  Signal the trains through Aldermoor. Passengers can use either platform on their own side. If points fail, protect
  them, and keep the trains moving by another way if there is one.
length: "12:00"
events:
  - at: "0:05"
    fail: obstructed 103
  - at: "0:10-0:30"
    train: { name: 6G20, from: DA, calls: [P1, DT], lengthM: 180 }
    say: "Control: goods train 6G20 is to wait in platform 1 at Aldermoor, if you can get it there."
  - at: "0:30-1:00"
    train: { name: 2U21, from: UA, calls: [UD, P3, UT], lengthM: 120 }
  - at: "3:00-3:30"
    say: "Maintainer: I am at 103 points, and there is ballast in the blades. Block them before I put my hands in."
    expect: block.apply 103
  - at: "5:30-6:00"
    restore: obstructed 103
    say: "Maintainer: 103 points are clear, and so am I. You can have them back."
    expect: block.remove 103
  - at: "6:00-6:30"
    train: { name: 2D22, from: DA, calls: [P1, DT], lengthM: 120 }
    say: "Control: 2D22 is booked to call at platform 1."
