title: The 2-D turbulence models against measurements
model: 2d
measured_profiles:
  # ERCOFTAC case 79. The first folder that exists is used; with none, our profiles are drawn alone.
  folder: [betts_bokhari, ../shared/data/betts_bokhari]
  # These lie 1.7 K above their neighbours, and look faulty.
  leave_out_mm: {mt_z0_05_lo.dat: [40.57, 45.65, 50.73, 55.81]}
cavities:
  # Betts and Bokhari's rubber lids are nearer a linear temperature than adiabatic. Their Nu is that at mid-height.
  - &low
    id: betts-low
    rayleigh: 0.86e6
    aspect_ratio: 28.6
    lids: linear
    scales: {gap_mm: 76.2, hot_c: 34.7, cold_c: 15.1}
    profiles: lo
    published:
      - {quantity: nusselt_mid_height, value: 5.85, precision: 0.29, tolerance_pct: 15, source: Betts and Bokhari 2000}
  - &high
    id: betts-high
    rayleigh: 1.43e6
    aspect_ratio: 28.6
    lids: linear
    scales: {gap_mm: 76.2, hot_c: 54.7, cold_c: 15.6}
    profiles: hi
    published:
      - {quantity: nusselt_mid_height, value: 7.57, precision: 0.38, tolerance_pct: 15, source: Betts and Bokhari 2000}
  # The other closure, for comparison.
  - {<<: *low, id: betts-low-launder-sharma, model: launder-sharma, profiles: null, published: []}
  - {<<: *high, id: betts-high-launder-sharma, model: launder-sharma, profiles: null, published: []}

  - id: tall
    rayleigh: [3e4, 3.5e4, 5e4, 9e4, 1.5e5, 2e5, 5e5, 1e6, 1.5e6]
    aspect_ratio: 40
    published: &fits
      - {correlation: elsherbiny, tolerance_pct: 12, source: ElSherbiny's fit}
      - {correlation: wright, tolerance_pct: 12, source: Wright's fit}
  - {id: tall, rayleigh: [5e4, 5e5], aspect_ratio: [20, 80], published: *fits}
  - {id: laminar, rayleigh: [1e4, 1.5e4, 2e4, 5e4], aspect_ratio: 40, model: laminar}
