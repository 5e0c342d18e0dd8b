# Drawn by scripts/draw-trials 20261224
title: The map against 20 cavities that it does not hold
fields: false
cavities:
  - {id: tall-1, rayleigh: 11300, aspect_ratio: 191, prandtl: 0.71, tilt_deg: 90}
  - {id: tall-2, rayleigh: 35.9, aspect_ratio: 285, prandtl: 0.71, tilt_deg: 90}
  - {id: tall-3, rayleigh: 7300, aspect_ratio: 273, prandtl: 0.71, tilt_deg: 45}
  - {id: tall-4, rayleigh: 3180, aspect_ratio: 213, prandtl: 0.67, tilt_deg: 45}
  - {id: tall-5, rayleigh: 146, aspect_ratio: 161, prandtl: 0.71, tilt_deg: 135}
  - {id: tall-6, rayleigh: 1330, aspect_ratio: 156, prandtl: 0.71, tilt_deg: 90}
  - {id: tall-7, rayleigh: 170, aspect_ratio: 202, prandtl: 0.67, tilt_deg: 45}
  - {id: tall-8, rayleigh: 11300, aspect_ratio: 228, prandtl: 0.71, tilt_deg: 45}
  - {id: band-9, rayleigh: 10300, aspect_ratio: 85.6, prandtl: 0.71, tilt_deg: 90, model: 3d}
  - {id: band-10, rayleigh: 9640, aspect_ratio: 83.8, prandtl: 0.67, tilt_deg: 90, model: 3d}
  - {id: band-11, rayleigh: 10700, aspect_ratio: 44.2, prandtl: 0.71, tilt_deg: 90, model: 3d}
  - {id: band-12, rayleigh: 9280, aspect_ratio: 21.9, prandtl: 0.71, tilt_deg: 90, model: 3d}
  - {id: band-13, rayleigh: 8160, aspect_ratio: 109, prandtl: 0.71, tilt_deg: 90, model: 3d}
  - {id: band-14, rayleigh: 9620, aspect_ratio: 24.2, prandtl: 0.67, tilt_deg: 90, model: 3d}
  - {id: any-15, rayleigh: 87200, aspect_ratio: 37.8, prandtl: 0.67, tilt_deg: 115}
  - {id: any-16, rayleigh: 31900, aspect_ratio: 10.3, prandtl: 0.67, tilt_deg: 90}
  - {id: any-17, rayleigh: 2860, aspect_ratio: 36.4, prandtl: 0.71, tilt_deg: 95}
  - {id: any-18, rayleigh: 2940, aspect_ratio: 99.6, prandtl: 0.67, tilt_deg: 146}
  - {id: any-19, rayleigh: 26100, aspect_ratio: 32.1, prandtl: 0.67, tilt_deg: 128}
  - {id: any-20, rayleigh: 3530, aspect_ratio: 15.5, prandtl: 0.67, tilt_deg: 90}
