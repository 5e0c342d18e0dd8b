title: A unit declared at 1.1, against two made-up measurements
cfd: false
references: hot-box.csv
uncertainty: typical
windows:
  - &unit {id: sound, build_up: 4-16Ar-4LE, conditions: en673, sealed_at_c: 20}
  - {<<: *unit, id: suspect}
