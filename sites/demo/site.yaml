# An invented railway. Down trains run to the right.
format: 1
name: Aldermoor Junction
timeZone: Australia/Sydney

links:
  junction: { system: microlok, naming: microlok, tcp: 127.0.0.1:10001, checkback: true, bits: bits/junction.csv, firstBit: 1 }
  thornwick: { system: microlok, naming: microlok, tcp: 127.0.0.1:10002, checkback: true, bits: bits/thornwick.csv, firstBit: 1 }
  branch: { system: microlok, naming: microlok, tcp: 127.0.0.1:10003, dialect: raw-crc, bits: bits/branch.csv, firstBit: 1 }

interlockings:
  AJ: { name: Aldermoor Junction, link: junction, stations: [1, 2], layout: layout/aldermoor.yaml }
  TW: { name: Thornwick, link: thornwick, stations: 1, layout: layout/thornwick.yaml }
  KE: { name: Kestle, link: branch, stations: 1, layout: layout/kestle.yaml }

views:
  - { name: Aldermoor Junction, box: "-30,40 1320,500" }
  - { name: Thornwick, box: "1240,-10 2240,430" }
  - { name: Kestle branch, box: "940,300 2240,780" }

# Approach locking and route release are much shorter than a railway's, so that nobody waits long to see them.
simulation: { pointsTravelS: 2.5, approachLockS: 20, shuntApproachLockS: 10, routeReleaseS: 15, dwellS: 20 }

services:
  - { name: Down stopper, from: DA, calls: [P2, DR, DT], everyS: 210, lengthM: 120 }
  - { name: Up stopper, from: UA, calls: [UD, P3, UT], everyS: 200, lengthM: 120 }
  - { name: Up branch, from: Q2, calls: [KU, P4, UT], everyS: 900, lengthM: 60, maxTrains: 1 }
  - { name: Down branch, from: DA, calls: [P4, KD, Q1, KU, P4, UT], everyS: 420, firstS: 45, lengthM: 60, maxTrains: 1 }
  - { name: Down goods, from: DA, calls: [P1, GL, DT], everyS: 480, firstS: 120, lengthM: 180, maxTrains: 1 }
  - { name: Up express, from: UA, calls: UT, everyS: 330, firstS: 100, lengthM: 160 }
  - { name: Empty stock, from: CS2, calls: [P4, CS3], everyS: 600, firstS: 20, lengthM: 80, maxTrains: 1 }
