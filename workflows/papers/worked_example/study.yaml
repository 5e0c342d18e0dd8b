title: "A worked example: a 1 mm air gap"
paper:
  name: worked-example
  gap_mm: 1
  area_m2: 1
  height_m: 1
  hot_c: 20
  cold_c: 0
  emissivity: 0.92
  transmittance: 0.9
  reflectance: 0.02
  # Its air at 300 K, in SI.
  conductivity: 0.0263
  kinematic_viscosity: 15.89e-6
  diffusivity: 22.5e-6
