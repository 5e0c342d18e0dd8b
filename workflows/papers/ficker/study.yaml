title: "Ficker 2020: a box shutter"
paper:
  name: ficker
  height_m: 1.2
  gap_mm: 60
  width_m: 0.8
  hot_c: 20
  cold_c: -10
  glass_emissivity: 0.92
  shutter_emissivity: 0.87
  # His air at 278 K, in SI. Change these with the temperatures.
  kinematic_viscosity: 13.932e-6
  diffusivity: 19.596e-6
  prandtl: 0.7127
  conductivity: 0.02454
  # The whole assembly, which the paper does not describe.
  pane_mm: 4
  glazing_gap_mm: 12
  shutter_mm: 20
  wind_m_s: 5.5
