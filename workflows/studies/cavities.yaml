title: Air and argon gaps of sealed units
solver: both
# The faces of a double unit's gap on a frosty day. The 20 mm gap is 3-D.
cavities:
  - {id: air, gap_mm: [6, 10, 12, 14, 16], height_m: [1.0], hot_c: 12, cold_c: -3, gas: air}
  - {id: argon, gap_mm: [6, 10, 12, 14], height_m: [1.0], hot_c: 12, cold_c: -3, gas: argon}
  - {id: air, gap_mm: [12], height_m: [0.5], hot_c: 12, cold_c: -3, gas: air}
  - {id: argon, gap_mm: [12, 16, 20], height_m: [0.5], hot_c: 12, cold_c: -3, gas: argon}
