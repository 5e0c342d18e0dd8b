title: Common double and triple units, 1-D beside CFD
gap_correlations: all
# All in NFRC 100's winter, 1 m high. LE is a coating of emissivity 0.04.
windows:
  - {id: double-12, build_up: 4-12-4}
  - {id: double-16, build_up: 4-16-4}
  - {id: low-e-12, build_up: 4-12Ar-4LE}
  - {id: low-e-16, build_up: 4-16Ar-4LE}
  - {id: triple, build_up: 4-12-4-12-4}
  - {id: triple-low-e, build_up: 4LE-12Ar-4-12Ar-4LE}
  - {id: foil, build_up: 4-12-foil-12-4}
  - {id: screen, build_up: screen-10-4-12-4}
  - {id: narrow, build_up: 4-6-4}
  - {id: narrow-foil, build_up: 4-6-foil-6-4}
  - {id: summer, build_up: 4-16Ar-4LE, outdoor_c: 32, indoor_c: 24, wind_m_s: 2.75}
  - {id: skylight, build_up: 4-12Ar-4LE, tilt_deg: 20}
  - {id: width, build_up: [4-16-4LE, 4-16Ar-4LE, 4-16Kr-4LE], gap_mm: {from: 5, to: 30, step: 0.5}, cfd: false}
  - {id: position, build_up: 4-14-foil-14-4, foil_position: {from: 0.1, to: 0.9, step: 0.05}, cfd: false}
  - {id: frost, build_up: 4-16Ar-4LE, outdoor_c: {from: -30, to: 15, step: 2.5}, cfd: false}
  - {id: wind, build_up: 4-16-4, wind_m_s: {from: 0, to: 10, step: 0.5}, cfd: false}
