title: Resolved 3-D flow against measurements
model: 3d
measured_profiles:
  # ERCOFTAC case 79. The first folder that exists is used; with none, our profiles are drawn alone.
  folder: [betts_bokhari, ../shared/data/betts_bokhari]
  # These lie 1.7 K above their neighbours, and look faulty.
  leave_out_mm: {mt_z0_05_lo.dat: [40.57, 45.65, 50.73, 55.81]}
# Every one of these experiments had conducting ends.
cavities:
  - id: upright
    rayleigh: [1e4, 1.5e4, 2e4, 3e4, 5e4, 1e5, 2e5]
    aspect_ratio: 40
    lids: linear
    published: &fits
      - &elsherbiny {correlation: elsherbiny, tolerance_pct: 5, source: ElSherbiny's fit}
      - {correlation: wright, tolerance_pct: 5, source: Wright's fit}
  - {id: upright-a80, rayleigh: [1e4, 2e4], aspect_ratio: 80, lids: linear, published: *fits}
  - {id: upright-a20, rayleigh: [2e4, 1e5], aspect_ratio: 20, lids: linear, published: *elsherbiny}

  - id: sloped
    rayleigh: [1e4, 5e4]
    aspect_ratio: 40
    tilt_deg: [0, 15, 30, 45]
    lids: linear
    published: &hollands {correlation: hollands_inclined, tolerance_pct: 7, source: Hollands' fit}
  - {id: sloped-ra3500, rayleigh: 3.5e3, aspect_ratio: 40, tilt_deg: [0, 30], lids: linear, published: *hollands}
  - id: steep-60
    rayleigh: [1e4, 5e4]
    aspect_ratio: 40
    tilt_deg: 60
    lids: linear
    published: [*hollands, {correlation: elsherbiny_60, tolerance_pct: 7, source: ElSherbiny's fit at 60°}]
  - id: steep-75
    rayleigh: [1e4, 5e4]
    aspect_ratio: 40
    tilt_deg: 75
    lids: linear
    published: {correlation: iso15099, tolerance_pct: 7, source: ElSherbiny's interpolation from 60 to 90°}

  # Betts and Bokhari list their Nu under mid-height but call it an average, so both of ours are checked against it.
  - id: betts-low
    rayleigh: 0.86e6
    aspect_ratio: 28.6
    lids: linear
    sides: walls
    span: 6.82
    scales: {gap_mm: 76.2, hot_c: 34.7, cold_c: 15.1}
    profiles: lo
    published:
      - {value: 5.85, precision: 0.29, tolerance_pct: 5, source: Betts and Bokhari 2000}
      - {quantity: nusselt_mid_height, value: 5.85, precision: 0.29, tolerance_pct: 5, source: Betts and Bokhari 2000}
  - id: betts-high
    rayleigh: 1.43e6
    aspect_ratio: 28.6
    lids: linear
    sides: walls
    span: 6.82
    scales: {gap_mm: 76.2, hot_c: 54.7, cold_c: 15.6}
    profiles: hi
    published:
      - {value: 7.57, precision: 0.38, tolerance_pct: 5, source: Betts and Bokhari 2000}
      - {quantity: nusselt_mid_height, value: 7.57, precision: 0.38, tolerance_pct: 5, source: Betts and Bokhari 2000}
