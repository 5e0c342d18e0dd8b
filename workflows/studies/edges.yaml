title: What the standard's edge model misses
# ISO 10077-2's own air and surface resistances, so that the two models differ in the gaps alone.
windows:
  - id: double
    build_up: 4-20Ar-4LE
    <<: &edges
      spacer: [aluminium, stainless, warm-edge, foam]
      frame: wood
      height_m: 0.8
      width_m: 1.0
      films: iso6946
      outdoor_c: 0
      indoor_c: 20
      indoor_humidity_pct: 55
  - id: triple
    build_up: 4LE-14Ar-4-14Ar-4LE
    <<: *edges
