title: "Smirnov, Tyutikov and Zakharov: aluminium screens"
paper:
  name: smirnov
  build_up: 4M1x10x4M1x10x4M1     # any build-up gets its own fitted formulas, in smirnov_fits.csv
  screen_gap_mm: 10
  indoor_c: 20
  cfd_differences_k: [10, 20, 40, 60]
  # The paper gives neither.
  screen_emissivity: 0.05
  height_m: 1.0
