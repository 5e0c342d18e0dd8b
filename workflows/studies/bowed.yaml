# How good is the mean width, where the panes bulge? Ra and A are on that width.
title: Bowed gaps against flat ones of the same mean width
resolution: draft
fields: false
cavities:
  - {id: one-cell, rayleigh: [1000, 2700], aspect_ratio: [30, 100], bow: &bows [-0.333, -0.167, 0, 0.167, 0.333]}
  - {id: one-cell-ra5000, rayleigh: 5000, aspect_ratio: 30, bow: *bows}
  # Coarser grids delay the onset of the cells.
  - {id: cells, rayleigh: 8000, aspect_ratio: 30, bow: *bows, resolution: fine}
