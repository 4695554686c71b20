# An invented railway. Down trains run to the right.
format: 1
name: Aldermoor Junction
timeZone: Australia/Sydney
down: right

links:
  # A redundant pair, on GENISYS.
  junction:
    system: microlok
    naming: microlok
    tcp: 127.0.0.1:10001
    standby: { tcp: 127.0.0.1:10011 }
    checkback: true
    bits: bits/junction.csv
    firstBit: 1
    bind: # this scheme has no names for a track sequence alarm
      indications: { trackSequence.alarm: <id>_ALM }
      controls: { trackSequence.reset: <id>_RESET }
  # A relay interlocking behind a Kingfisher, on Modbus TCP.
  thornwick:
    system: kingfisher
    protocol: modbus-tcp
    naming: microlok
    tcp: 127.0.0.1:10002
    bits: bits/thornwick.csv
    firstAddress: 0
    firstBit: 0
  branch:
    system: microlok
    naming: microlok
    tcp: 127.0.0.1:10003
    standby: none
    dialect: raw-crc
    bits: bits/branch.csv
    firstBit: 1
  # Telemetry, on Modbus RTU through a terminal server. Its heartbeats are quicker than usual, so a freeze soon shows.
  lineside:
    system: dupline
    naming: microlok
    tcp: 127.0.0.1:10004
    bits: bits/lineside.csv
    table: holding
    base: 0x0010
    freezeMs: 2400
  # Thornwick's override, on line wires of its own.
  override:
    system: microlok
    naming: microlok
    tcp: 127.0.0.1:10005
    standby: none
    bits: bits/override.csv
    firstBit: 1

interlockings:
  AJ: { name: Aldermoor Junction, link: junction, stations: [1, 2], layout: layout/aldermoor.yaml }
  TW: { name: Thornwick, link: thornwick, stations: 1, layout: layout/thornwick.yaml }
  KE: { name: Kestle, link: branch, stations: 1, layout: layout/kestle.yaml }
  LS: { name: Lineside telemetry, link: lineside, stations: 1, layout: layout/lineside.yaml }
  TO: { name: Thornwick override, link: override, stations: 1, layout: layout/override.yaml }

# Thornwick and Kestle are each an area without being listed.
areas:
  AJ: { name: Aldermoor Junction, interlockings: [AJ, LS] }

# Every signal has a berth. These are the others, and the link to the describer to the west.
describer:
  berths:
    C103: { at: "-30,200" }
    C101: { at: "-80,200" }
    22: { ripple: [E1, E2] }
    E1: { at: "2230,260" }
    E2: { at: "2280,260" }
  neighbours:
    carrick:
      name: Carrick
      tcp: 127.0.0.1:10006
      simulated: true
      initialise: CY
      request: CIINTL
      receive: [C103, C101]
      take: A1
      transmit: [1, 12]
      give: WEST
      names: { A1: 0105, WEST: 0104 }

views:
  - { name: Aldermoor Junction, box: "-110,40 1320,500" }
  - { name: Thornwick, box: "1240,-10 2310,430" }
  - { name: Kestle branch, box: "940,300 2240,780" }

# Approach locking and route release are much shorter than a railway's, so that nobody waits long to see them.
simulation:
  { pointsTravelS: 2.5, approachLockS: 20, shuntApproachLockS: 10, routeReleaseS: 15, brakingMs2: 0.8, dwellS: 20 }

exercises:
  - exercises/axle-counter.yaml
  - exercises/points.yaml
  - exercises/link.yaml
  - exercises/worksite.yaml

services:
  - { name: Down stopper, from: DA, calls: [P2, DR, DT], everyS: 210, lengthM: 120 }
  - { name: Up stopper, from: UA, calls: [UD, P3, UT], everyS: 200, lengthM: 120 }
  - { name: Up branch, from: Q2, calls: [KU, P4, UT], everyS: 900, lengthM: 60, maxTrains: 1 }
  - { name: Down branch, from: DA, calls: [P4, KD, Q1, KU, P4, UT], everyS: 420, firstS: 45, lengthM: 60, maxTrains: 1 }
  - { name: Down goods, from: DA, calls: [P1, GL, DT], everyS: 480, firstS: 120, lengthM: 180, maxTrains: 1 }
  - { name: Up express, from: UA, calls: UT, everyS: 330, firstS: 100, lengthM: 160 }
  - { name: Empty stock, from: CS2, calls: [P4, CS3], everyS: 600, firstS: 20, lengthM: 80, maxTrains: 1 }
