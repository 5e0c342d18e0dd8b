title: What side walls take from a periodic run
model: 3d
fields: false
# Pairs: each case with walls, and without. The gaps are narrow, so that the loss stands out from the runs' noise.
cavities:
  - &cell {id: cell, rayleigh: 5e3, aspect_ratio: 16, tilt_deg: 90}
  - {<<: *cell, id: cell-walls, sides: walls, span: 4}
  - &row {id: row, rayleigh: 1e4, aspect_ratio: 30, tilt_deg: 90}
  - {<<: *row, id: row-walls, sides: walls, span: 4}
  - &chaos {id: chaos, rayleigh: 2e4, aspect_ratio: 30, tilt_deg: 90}
  - {<<: *chaos, id: chaos-walls, sides: walls, span: 8}
  - &fast {id: fast, rayleigh: 1e5, aspect_ratio: 20, tilt_deg: 90}
  - {<<: *fast, id: fast-walls, sides: walls, span: 4}
  - &first-rolls {id: first-rolls, rayleigh: 4e3, aspect_ratio: 12, tilt_deg: 30}
  - {<<: *first-rolls, id: first-rolls-walls, sides: walls, span: 5}
  - &rolls {id: rolls, rayleigh: 1.5e4, aspect_ratio: 12, tilt_deg: 30}
  - {<<: *rolls, id: rolls-walls, sides: walls, span: 4}
  - &fast-rolls {id: fast-rolls, rayleigh: 1e5, aspect_ratio: 10, tilt_deg: 30}
  - {<<: *fast-rolls, id: fast-rolls-walls, sides: walls, span: 4}
  - &from-above {id: from-above, rayleigh: 4e4, aspect_ratio: 16, tilt_deg: 135}
  - {<<: *from-above, id: from-above-walls, sides: walls, span: 4}
