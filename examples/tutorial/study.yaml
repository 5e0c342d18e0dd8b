title: Two low-e units against the hot box
references: hot-box.csv
windows:
  - id: narrow
    solids: &panes [{thickness_mm: 4}, {file: low-e.dat}]
    gaps: [{width_mm: 8, gas: argon 0.9 + air 0.1}]
    height_m: 0.5
  - id: wide
    solids: *panes
    gaps: [{width_mm: 11, gas: argon 0.9 + air 0.1}]
    height_m: 0.5
  - id: gap
    solids: *panes
    gaps: [{width_mm: {from: 6, to: 24, step: 1}, gas: argon 0.9 + air 0.1}]
    height_m: 0.5
    cfd: false
