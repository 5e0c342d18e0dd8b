title: What a night shutter and a screen save in a winter
# NREL's typical year for Sand Point, Alaska, which pvlib installs: a mild, dark and windy winter at 55° N.
cfd: false
windows:
  - &old {id: old, build_up: 4-12-4, weather: "pvlib:703165TY.csv", season: 10-01 to 04-30, indoor_c: 20, indoor_humidity_pct: 50}
  # Ficker's wooden shutter and Smirnov's screen of polished aluminium, both outdoors and airtight.
  - {<<: *old, id: old-shutter, build_up: shutter-60-4-12-4, closed: night}
  - {<<: *old, id: old-screen, build_up: screen-20-4-12-4, closed: night}
  - {<<: *old, id: modern, build_up: 4-16Ar-4LE}
  - {<<: *old, id: modern-shutter, build_up: shutter-60-4-16Ar-4LE, closed: night}
  - {<<: *old, id: modern-screen, build_up: screen-20-4-16Ar-4LE, closed: night}
