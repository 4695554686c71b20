format: 1
title: Link failure
brief: >-
  Signal the trains between Carrick and Eastleat. If part of the diagram loses its integrity, trust nothing that it
  last showed, and hold trains where you can still see them.
length: "9:00"
events:
  - at: "0:05"
    train: { name: 2U31, from: UA, calls: [UD, P3, UT], lengthM: 120 }
  - at: "0:20-0:40"
    fail: [cut junction/A, silent junction/A]
  - at: "0:50-1:10"
    train: { name: 2D30, from: DA, calls: [P2, DR, DT], lengthM: 120 }
  - at: "1:40-2:00"
    fail: [cut thornwick, silent thornwick]
  - at: "2:20"
    say: "Control: we have lost Thornwick. Block signal 11 at Aldermoor, so that no train is sent that way."
    expect: block.apply 11
  - at: "4:00-4:30"
    restore: [cut thornwick, silent thornwick]
  - at: "4:45"
    restore: [cut junction/A, silent junction/A]
    say: "Maintainer: both links are mended. Check what Thornwick shows, and then resume normal working."
    expect: block.remove 11
