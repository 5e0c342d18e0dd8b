# Drawn by scripts/draw-trials 20261224
title: The map against fresh simulations of 30 windows' gaps
simulate: gaps
windows:
  - {id: window-1, build_up: 4-11Kr-4, height_m: 2.04, tilt_deg: 90, outdoor_c: -10}
  - {id: window-2, build_up: 4LE-11Kr-4-11Kr-4LE, height_m: 1.95, tilt_deg: 90, outdoor_c: -18}
  - {id: window-3, build_up: 4-7-4LE, height_m: 1.10, tilt_deg: 36, outdoor_c: -18}
  - {id: window-4, build_up: 4LE-14-4-14-4LE, height_m: 1.32, tilt_deg: 90, outdoor_c: 0}
  - {id: window-5, build_up: 4-12Ar-4LE, height_m: 0.54, tilt_deg: 90, outdoor_c: -18}
  - {id: window-6, build_up: 4LE-14Ar-4-14Ar-4LE, height_m: 1.32, tilt_deg: 43, outdoor_c: 0}
  - {id: window-7, build_up: 4-8Kr-4, height_m: 1.68, tilt_deg: 90, outdoor_c: -10}
  - {id: window-8, build_up: 4LE-9-4-9-4LE, height_m: 0.73, tilt_deg: 90, outdoor_c: 0}
  - {id: window-9, build_up: 4-10Ar-4LE, height_m: 0.76, tilt_deg: 47, outdoor_c: 0}
  - {id: window-10, build_up: 4LE-12Ar-4-12Ar-4LE, height_m: 1.60, tilt_deg: 90, outdoor_c: -10}
  - {id: window-11, build_up: 4-15-4LE, height_m: 0.53, tilt_deg: 90, outdoor_c: -18}
  - {id: window-12, build_up: 4LE-12Kr-4-12Kr-4LE, height_m: 1.21, tilt_deg: 55, outdoor_c: 0}
  - {id: window-13, build_up: 4-12Kr-4LE, height_m: 1.39, tilt_deg: 90, outdoor_c: -10}
  - {id: window-14, build_up: 4LE-18Ar-4-18Ar-4LE, height_m: 1.95, tilt_deg: 90, outdoor_c: -10}
  - {id: window-15, build_up: 4-17Ar-4LE, height_m: 1.76, tilt_deg: 60, outdoor_c: 0}
  - {id: window-16, build_up: 4LE-14Ar-4-14Ar-4LE, height_m: 1.26, tilt_deg: 90, outdoor_c: 0}
  - {id: window-17, build_up: 4-13-4, height_m: 1.06, tilt_deg: 90, outdoor_c: -10}
  - {id: window-18, build_up: 4LE-9Kr-4-9Kr-4LE, height_m: 2.16, tilt_deg: 27, outdoor_c: -18}
  - {id: window-19, build_up: 4-9Ar-4, height_m: 1.41, tilt_deg: 90, outdoor_c: -10}
  - {id: window-20, build_up: 4LE-12Ar-4-12Ar-4LE, height_m: 1.54, tilt_deg: 90, outdoor_c: -18}
  - {id: window-21, build_up: 4-12-4, height_m: 2.00, tilt_deg: 28, outdoor_c: -18}
  - {id: window-22, build_up: 4LE-12Ar-4-12Ar-4LE, height_m: 2.16, tilt_deg: 90, outdoor_c: -18}
  - {id: window-23, build_up: 4-12Ar-4LE, height_m: 1.48, tilt_deg: 90, outdoor_c: 0}
  - {id: window-24, build_up: 4LE-8Kr-4-8Kr-4LE, height_m: 1.03, tilt_deg: 43, outdoor_c: -18}
  - {id: window-25, build_up: 4-11-4, height_m: 1.07, tilt_deg: 90, outdoor_c: -18}
  - {id: window-26, build_up: 4LE-17Ar-4-17Ar-4LE, height_m: 0.85, tilt_deg: 90, outdoor_c: 0}
  - {id: window-27, build_up: 4-8Kr-4LE, height_m: 1.97, tilt_deg: 48, outdoor_c: 0}
  - {id: window-28, build_up: 4LE-9Kr-4-9Kr-4LE, height_m: 2.18, tilt_deg: 90, outdoor_c: -10}
  - {id: window-29, build_up: 4-9Ar-4LE, height_m: 1.58, tilt_deg: 90, outdoor_c: -10}
  - {id: window-30, build_up: 4LE-12-4-12-4LE, height_m: 1.63, tilt_deg: 44, outdoor_c: 0}
