title: "Król 2009: a polyethylene foil in a double pane"
solver: both
paper:
  name: krol
  cfd_spacings_mm: [16, 22, 28]       # those of her own simulations
  # The paper gives none of the rest.
  outdoor_c: -20
  indoor_c: 20
  height_m: 1.0
  pane_mm: 4
  correlation: elsherbiny
  widest_mm: 50
  # For the cases with radiation.
  wind_m_s: 5.5
  foil_emissivity: 0.12
  foil_ir_transmittance: 0.8
  cfd_real_spacings_mm: [28]          # leave it out to simulate all of the above, in 2 min more
  cfd_foil_positions: []              # from the outer pane, as shares of the widest of these
