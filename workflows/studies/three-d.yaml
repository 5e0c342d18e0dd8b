title: Resolved 3-D flow against measurements
model: 3d
measured_profiles:
  # ERCOFTAC case 79. The first folder that exists is used; with none, our profiles are drawn alone.
  folder: [betts_bokhari, ../shared/data/betts_bokhari]
  # These lie 1.7 K above their neighbours, and look faulty.
  leave_out_mm: {mt_z0_05_lo.dat: [40.57, 45.65, 50.73, 55.81]}
# Every one of these experiments had conducting ends. Each data set's uncertainty was fixed before the comparison:
# docs/verification.md has its source. `robinson` is the curve of Robinson and Powlitch 1954.
cavities:
  - id: upright
    rayleigh: [1e4, 1.5e4, 2e4, 3e4, 5e4, 1e5, 2e5]
    aspect_ratio: 40
    lids: linear
    published: &fits
      - &elsherbiny {correlation: elsherbiny, precision_pct: 5, tolerance_pct: 5, source: ElSherbiny's fit}
      - {correlation: wright, precision_pct: 5, tolerance_pct: 5, source: Wright's fit}
      - &robinson {correlation: robinson, precision_pct: 4.5, tolerance_pct: 7, source: Robinson and Powlitch 1954}
  - {id: one-cell, rayleigh: [3.5e3, 5e3], aspect_ratio: [20, 40], lids: linear, published: [*elsherbiny, *robinson]}
  - {id: upright-a80, rayleigh: [1e4, 2e4], aspect_ratio: 80, lids: linear, published: *fits}
  - {id: upright-a20, rayleigh: [2e4, 1e5], aspect_ratio: 20, lids: linear, published: [*elsherbiny, *robinson]}

  - id: sloped
    rayleigh: [1e4, 5e4]
    aspect_ratio: 40
    tilt_deg: [15, 30]
    lids: linear
    published: &hollands {correlation: hollands_inclined, precision_pct: 5, tolerance_pct: 7, source: Hollands' fit}
  - {id: sloped-ra3500, rayleigh: 3.5e3, aspect_ratio: 40, tilt_deg: 30, lids: linear, published: *hollands}
  - {id: level, rayleigh: [3.5e3, 1e4, 5e4], aspect_ratio: 40, tilt_deg: 0, lids: linear, published: &both [*hollands, *robinson]}
  - {id: roof, rayleigh: [4.5e3, 7.7e3, 1e4, 5e4], aspect_ratio: 40, tilt_deg: 45, lids: linear, published: *both}
  - id: from-above
    rayleigh: [1.42e4, 2.64e4, 1.138e5]
    aspect_ratio: 40
    tilt_deg: 135
    lids: linear
    published: [{correlation: arnold, precision_pct: 5, tolerance_pct: 7, source: Arnold's rule on Waterloo's fit}, *robinson]
  - id: steep-60
    rayleigh: [1e4, 5e4]
    aspect_ratio: 40
    tilt_deg: 60
    lids: linear
    published: [*hollands, {correlation: elsherbiny_60, precision_pct: 5, tolerance_pct: 7, source: ElSherbiny's fit at 60°}]
  - id: steep-75
    rayleigh: [1e4, 5e4]
    aspect_ratio: 40
    tilt_deg: 75
    lids: linear
    published: {correlation: iso15099, precision_pct: 5, tolerance_pct: 7, source: ElSherbiny's interpolation from 60 to 90°}

  # Betts and Bokhari's Nu is their wall gradient at mid-height.
  - id: betts-low
    rayleigh: 0.86e6
    aspect_ratio: 28.6
    lids: linear
    sides: walls
    span: 6.82
    scales: {gap_mm: 76.2, hot_c: 34.7, cold_c: 15.1}
    profiles: lo
    published:
      - {quantity: nusselt_mid_height, value: 5.85, precision: 0.29, tolerance_pct: 5, source: Betts and Bokhari 2000}
      - *elsherbiny
      - *robinson
  - id: betts-high
    rayleigh: 1.43e6
    aspect_ratio: 28.6
    lids: linear
    sides: walls
    span: 6.82
    scales: {gap_mm: 76.2, hot_c: 54.7, cold_c: 15.6}
    profiles: hi
    published:
      - {quantity: nusselt_mid_height, value: 7.57, precision: 0.38, tolerance_pct: 5, source: Betts and Bokhari 2000}
      - *elsherbiny
      - *robinson
