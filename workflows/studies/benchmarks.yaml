title: Published benchmarks beside the computed values
model: 2d
# precision is half of the last printed digit, and nothing more.
cavities:
  - id: square-1e3
    rayleigh: 1e3
    aspect_ratio: 1
    published:
      - {value: 1.118, precision: 0.0005, tolerance_pct: 0.1, source: "de Vahl Davis 1983"}
      - {quantity: peak_u_centreline, value: 3.649, precision: 0.0005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
      - {quantity: peak_v_mid_height, value: 3.697, precision: 0.0005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
  - id: square-1e4
    rayleigh: 1e4
    aspect_ratio: 1
    published:
      - {value: 2.24475, precision: 0.000005, tolerance_pct: 0.1, source: "Hortmann et al. 1990"}
      - {quantity: peak_u_centreline, value: 16.178, precision: 0.0005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
      - {quantity: peak_v_mid_height, value: 19.617, precision: 0.0005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
  - id: square-1e5
    rayleigh: 1e5
    aspect_ratio: 1
    published:
      - {value: 4.52164, precision: 0.000005, tolerance_pct: 0.1, source: "Hortmann et al. 1990"}
      - {quantity: peak_u_centreline, value: 34.73, precision: 0.005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
      - {quantity: peak_v_mid_height, value: 68.59, precision: 0.005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
  - id: square-1e6
    rayleigh: 1e6
    aspect_ratio: 1
    published:
      - {value: 8.8252, precision: 0.00005, tolerance_pct: 0.1, source: "Le Quéré 1991"}
      - {quantity: peak_u_centreline, value: 64.63, precision: 0.005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
      - {quantity: peak_v_mid_height, value: 219.36, precision: 0.005, tolerance_pct: 1, source: "de Vahl Davis 1983"}
  - id: square-1e7
    rayleigh: 1e7
    aspect_ratio: 1
    published:
      - {value: 16.523, precision: 0.0005, tolerance_pct: 0.1, source: "Le Quéré 1991 (unconfirmed)"}
  - id: square-1e8
    rayleigh: 1e8
    aspect_ratio: 1
    published:
      - {value: 30.225, precision: 0.0005, tolerance_pct: 0.5, source: "Le Quéré 1991 (unconfirmed)"}
  - id: below-1e4
    rayleigh: 1e4
    aspect_ratio: 1
    tilt_deg: 0
    published:
      - {value: 2.158, precision: 0.0005, tolerance_pct: 0.5, source: "Ouertatani et al. 2008 (unconfirmed)"}
  - id: below-1e5
    rayleigh: 1e5
    aspect_ratio: 1
    tilt_deg: 0
    published:
      - {value: 3.9103, precision: 0.00005, tolerance_pct: 0.5, source: "Ouertatani et al. 2008 (unconfirmed)"}
  - id: below-1e6
    rayleigh: 1e6
    aspect_ratio: 1
    tilt_deg: 0
    published:
      - {value: 6.3092, precision: 0.00005, tolerance_pct: 0.5, source: "Ouertatani et al. 2008 (unconfirmed)"}
  - id: tilted
    rayleigh: 1e5
    aspect_ratio: 1
    tilt_deg: 60
    published:
      - {value: 4.6185, precision: 0.00005, tolerance_pct: 0.5, source: "finite elements (FreeFem++), unpublished"}
  - id: tall-10
    rayleigh: 1e4
    aspect_ratio: 10
    published:
      - {value: 1.6828, precision: 0.00005, tolerance_pct: 0.5, source: "finite elements (FreeFem++), unpublished"}
  - id: tall-10-linear
    rayleigh: 1e4
    aspect_ratio: 10
    lids: linear
    published:
      - {value: 1.576, precision: 0.0005, tolerance_pct: 0.5, source: "finite elements (FreeFem++), unpublished"}
  - id: tall-40-5000
    rayleigh: 5e3
    aspect_ratio: 40
    published:
      - {value: 1.09286, precision: 0.000005, tolerance_pct: 0.5, source: "finite elements (FreeFem++), unpublished"}
  - id: tall-5-2e4
    rayleigh: 2e4
    aspect_ratio: 5
    published:
      - {value: 2.452, precision: 0.0005, tolerance_pct: 0.5, source: "Chebyshev collocation, unpublished"}
  - id: tall-10-2e4
    rayleigh: 2e4
    aspect_ratio: 10
    published:
      - {value: 2.069, precision: 0.0005, tolerance_pct: 0.5, source: "Chebyshev collocation, unpublished"}
  - id: tall-20-5e3
    rayleigh: 5e3
    aspect_ratio: 20
    published:
      - {value: 1.186, precision: 0.0005, tolerance_pct: 0.5, source: "Chebyshev collocation, unpublished"}
  - id: tall-80-5e3
    rayleigh: 5e3
    aspect_ratio: 80
    published:
      - {value: 1.047, precision: 0.0005, tolerance_pct: 0.5, source: "Chebyshev collocation, unpublished and not refined"}
  - id: cells-3550
    rayleigh: 3550
    aspect_ratio: 40
    published:
      - {value: 1.064, precision: 0.0005, tolerance_pct: 2, source: "Lartigue et al. 2000 (unconfirmed)"}
  - id: cells-6800
    rayleigh: 6800
    aspect_ratio: 40
    published:
      - {value: 1.167, precision: 0.0005, tolerance_pct: 2, source: "Lartigue et al. 2000 (unconfirmed)"}
  - id: cells-10102
    rayleigh: 10102
    aspect_ratio: 40
    published:
      - {value: 1.292, precision: 0.0005, tolerance_pct: 2, source: "Lartigue et al. 2000 (unconfirmed)"}
  - id: cells-14200
    rayleigh: 14200
    aspect_ratio: 40
    published:
      - {value: 1.388, precision: 0.0005, tolerance_pct: 2, source: "Lartigue et al. 2000 (unconfirmed)"}
  - id: cells-17750
    rayleigh: 17750
    aspect_ratio: 40
    published:
      - {value: 1.484, precision: 0.0005, tolerance_pct: 2, source: "Lartigue et al. 2000 (unconfirmed)"}
  - id: eight-to-one
    rayleigh: 3.4e5
    aspect_ratio: 8
    published:
      - {value: 4.57946, precision: 0.000005, tolerance_pct: 1, source: "Xin and Le Quéré 2002"}
      - {quantity: period, value: 3.4115, precision: 0.00005, tolerance_pct: 2, source: "Xin and Le Quéré 2002"}
  - id: radiating-1e4-e0.2
    rayleigh: 1e4
    aspect_ratio: 1
    emissivity: 0.2
    scales: {gap_mm: 21, hot_c: 25.35, cold_c: 15.35, conductivity: 0.025}
    published:
      - {value: 2.26, precision: 0.005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
      - {quantity: nusselt_radiative, value: 0.507, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
  - id: radiating-1e5-e0.2
    rayleigh: 1e5
    aspect_ratio: 1
    emissivity: 0.2
    scales: {gap_mm: 45, hot_c: 25.35, cold_c: 15.35, conductivity: 0.025}
    published:
      - {value: 4.394, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
      - {quantity: nusselt_radiative, value: 1.09, precision: 0.005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
  - id: radiating-1e6-e0.2
    rayleigh: 1e6
    aspect_ratio: 1
    emissivity: 0.2
    scales: {gap_mm: 97, hot_c: 25.35, cold_c: 15.35, conductivity: 0.025}
    published:
      - {value: 8.381, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
      - {quantity: nusselt_radiative, value: 2.355, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
  - id: radiating-1e4-e0.8
    rayleigh: 1e4
    aspect_ratio: 1
    emissivity: 0.8
    scales: {gap_mm: 21, hot_c: 25.35, cold_c: 15.35, conductivity: 0.025}
    published:
      - {value: 2.249, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
      - {quantity: nusselt_radiative, value: 2.401, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
  - id: radiating-1e5-e0.8
    rayleigh: 1e5
    aspect_ratio: 1
    emissivity: 0.8
    scales: {gap_mm: 45, hot_c: 25.35, cold_c: 15.35, conductivity: 0.025}
    published:
      - {value: 4.189, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
      - {quantity: nusselt_radiative, value: 5.196, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
  - id: radiating-1e6-e0.8
    rayleigh: 1e6
    aspect_ratio: 1
    emissivity: 0.8
    scales: {gap_mm: 97, hot_c: 25.35, cold_c: 15.35, conductivity: 0.025}
    published:
      - {value: 7.815, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
      - {quantity: nusselt_radiative, value: 11.265, precision: 0.0005, tolerance_pct: 1.5, source: "Wang et al. 2006 (unconfirmed)"}
