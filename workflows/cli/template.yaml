# A panebench study. Run it with `panebench run THIS_FILE`; results go to results/<the file's name>/.
title: My study
resolution: standard        # draft | standard | fine
tolerance_pct: 5            # a model holds if it is surely within this of the truth
solver: both                # compiled | fipy | both: FiPy as well, wherever the flow is steady
cfd: true                   # false: the 1-D models and the range checks only, in seconds

cavities:                   # a list, or the path of a CSV or xlsx table with these column names
  - {id: square, rayleigh: 1e5, aspect_ratio: 1}
  - {id: tall, rayleigh: [2e3, 5e3, 1e4], aspect_ratio: 20}       # a list sweeps
  - {id: argon, gap_mm: 12, height_m: 0.6, hot_c: 12, cold_c: -3, gas: argon}
  # Also: prandtl, tilt_deg (0: hot wall below), lids (adiabatic | linear), model (auto | 3d | 2d | laminar | rans)

windows:                    # layers run from outdoors to indoors
  - {id: double, build_up: 4-12-4}
  - id: low-e
    build_up: 4-16Ar-4LE
    gap_mm: {from: 6, to: 24, step: 1}                            # a sweep gets a plot and its optimum
    cfd: false
  - id: foil
    solids:                 # emissivity is [outdoor face, indoor face]; or {file: CLEAR_3.DAT, flipped: false}
      - {thickness_mm: 4, conductivity: 1.0, emissivity: [0.84, 0.84]}
      - {material: foil}
      - {thickness_mm: 4}
    gaps: [{width_mm: 10}, {width_mm: 10, gas: {argon: 0.9, air: 0.1}}]
    height_m: 1.0
    tilt_deg: 90
    outdoor_c: -18
    indoor_c: 21
    wind_m_s: 5.5
  - {id: framed, build_up: 4-16Ar-4LE, spacer: warm-edge, frame: wood, width_m: 1.2, indoor_humidity_pct: 50, cfd: false}
  - {id: shaded, build_up: 4-16-4-40-shade, cfd: false}
  # Also: solar_w_m2, incidence_deg, pressure_pa, sky_c; and 0.2V for a vacuum gap
  # A real unit: sealed_at_c lets its panes bulge, and uncertainty: typical gives its tolerances

# references: measured.csv          # your own results: rayleigh, aspect_ratio, nusselt; or id, u_value
# correlations: mine.py             # your own functions, decorated with correlations.correlation
# gap_correlations: all             # what each correlation does to U
