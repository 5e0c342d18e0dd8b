title: What a 2-D simulation misses
# The choice of `model: auto`, and the model error of every 2-D result, rest on these pairs.
fields: false
cavities:
  - {id: upright-a40, rayleigh: [7e3, 1.1e4, 1.3e4, 2e4, 3e4, 5e4, 2e5], aspect_ratio: 40, tilt_deg: 90, model: &both [2d, 3d]}
  - {id: upright-a80, rayleigh: [8e3, 1e4, 1.2e4], aspect_ratio: 80, tilt_deg: 90, model: *both}
  - {id: upright-a20, rayleigh: [1e4, 2e4, 5e4, 8e5], aspect_ratio: 20, tilt_deg: 90, model: *both}
  - {id: upright-a14, rayleigh: [2e4, 5e4, 2e5], aspect_ratio: 14, tilt_deg: 90, model: *both}
  - {id: upright-a10, rayleigh: [2e4, 2e5, 1e6], aspect_ratio: 10, tilt_deg: 90, model: *both}
  - {id: upright-a5, rayleigh: [1e5, 2e6], aspect_ratio: 5, tilt_deg: 90, model: *both}
  - {id: upright-a1, rayleigh: [1e6], aspect_ratio: 1, tilt_deg: 90, model: *both}
  - {id: level-a20, rayleigh: [1e4], aspect_ratio: 20, tilt_deg: 0, model: *both}
  - {id: level-a5, rayleigh: [1e4], aspect_ratio: 5, tilt_deg: 0, model: *both}
  - {id: level-a1, rayleigh: [1e5], aspect_ratio: 1, tilt_deg: 0, model: *both}
  - {id: sloped30-a20, rayleigh: [1.8e3, 3e3, 2e4], aspect_ratio: 20, tilt_deg: 30, model: *both}
  - {id: sloped30-a5, rayleigh: [1e4], aspect_ratio: 5, tilt_deg: 30, model: *both}
  - {id: sloped30-a2, rayleigh: [1e4], aspect_ratio: 2, tilt_deg: 30, model: *both}
  - {id: sloped60-a20, rayleigh: [3.8e3], aspect_ratio: 20, tilt_deg: 60, model: *both}
  - {id: sloped60-a1, rayleigh: [1e5], aspect_ratio: 1, tilt_deg: 60, model: *both}
  - {id: steep75-a20, rayleigh: [1e4], aspect_ratio: 20, tilt_deg: 75, model: *both}
  - {id: inverted120-a20, rayleigh: [1e4, 1e5], aspect_ratio: 20, tilt_deg: 120, model: *both}
  - {id: inverted150-a40, rayleigh: [3e4, 1e5], aspect_ratio: 40, tilt_deg: 150, model: *both}
