format: 1
name: Wattle Creek
links:
  main: { system: microlok, naming: microlok, tcp: 127.0.0.1:10001, standby: none, bits: bits.csv, firstBit: 1 }
interlockings:
  WC: { name: Wattle Creek, link: main, stations: 1, layout: layout.yaml }
