windows:
  - {id: argon, build_up: 4-16Ar-4LE, gap_mm: {from: 8, to: 24, step: 2}, cfd: false}
cavities:
  - {id: square, rayleigh: 1e4, aspect_ratio: 1}
