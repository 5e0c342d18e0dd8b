title: Sun in the gaps
# NFRC 100's summer. The panes' averages are typical of bronze, clear and low-e glass.
windows:
  - id: tinted-double
    solids:
      - {thickness_mm: 6, solar_transmittance: 0.482, solar_reflectance: 0.054, visible_transmittance: 0.534, visible_reflectance: 0.057}
      - {thickness_mm: 6, solar_transmittance: 0.775, solar_reflectance: 0.071, visible_transmittance: 0.881, visible_reflectance: 0.080}
    gaps: [{width_mm: 20}]
    <<: &summer {outdoor_c: 32, indoor_c: 24, wind_m_s: 2.75, solar_w_m2: 783}
  - id: low-e-triple
    solids: &triple
      - &low-e
        thickness_mm: 3
        emissivity: [0.84, 0.10]
        solar_transmittance: 0.63
        solar_reflectance: [0.19, 0.22]
        visible_transmittance: 0.85
        visible_reflectance: [0.056, 0.079]
      - {thickness_mm: 6, solar_transmittance: 0.775, solar_reflectance: 0.071, visible_transmittance: 0.881, visible_reflectance: 0.080}
      - {<<: *low-e, flipped: true}
    gaps: &argon [{width_mm: 18, gas: argon 0.9 + air 0.1}, {width_mm: 18, gas: argon 0.9 + air 0.1}]
    <<: *summer
  # Here the middle pane heats one gap from below, and the other from above.
  - {id: low-e-skylight, solids: *triple, gaps: *argon, tilt_deg: 30, height_m: 0.6, <<: *summer}
