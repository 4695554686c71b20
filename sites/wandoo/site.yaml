# An invented dual gauge single line, with every time taken from the tables of the interlocking principles.
format: 1
name: Wandoo to Jarrah
timeZone: Australia/Perth
down: right

links:
  wandoo: { system: microlok, naming: microlok, tcp: 127.0.0.1:10021, standby: none, bits: wandoo.csv, firstBit: 1 }
  jarrah: { system: microlok, naming: microlok, tcp: 127.0.0.1:10022, standby: none, bits: jarrah.csv, firstBit: 1 }

interlockings:
  WA: { name: Wandoo, link: wandoo, stations: 1, layout: wandoo.yaml }
  JA: { name: Jarrah, link: jarrah, stations: 1, layout: jarrah.yaml }

views:
  - { name: Wandoo, box: "-40,-140 1240,200" }
  - { name: Jarrah, box: "1100,-200 2440,260" }

simulation: { gauge: dual }

services:
  - { name: Grain, from: WW, calls: JE, everyS: 1500, lengthM: 500, gauge: standard, maxTrains: 1 }
  - { name: Railcar, from: JE, calls: [JL, WL, WW], everyS: 1200, firstS: 30, lengthM: 60, gauge: narrow, maxTrains: 1 }
  - { name: Timber, from: WW, calls: [JL, NB], everyS: 2400, firstS: 500, lengthM: 200, gauge: narrow, maxTrains: 1 }
  - { name: Ore, from: MN, calls: MS, everyS: 900, firstS: 200, lengthM: 300, gauge: standard, maxTrains: 1 }
