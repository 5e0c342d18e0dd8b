title: Which correlation to trust, over Ra, aspect ratio and tilt
map: true
fields: false
# The points are staggered, and crowd where Nu bends. None is a case of the study `two-d`, which tests the map.
cavities:
  # Where `auto` stays 2-D. Upright: conduction and the single cell, which lasts in short gaps.
  - {rayleigh: [1e2, 1e3, 2.5e3, 4e3, 5.5e3], aspect_ratio: [5, 7, 10, 15, 25, 50, 150, 400]}
  - {rayleigh: [6.5e3, 8e3, 1.03e4], aspect_ratio: [5, 7, 10]}
  - {rayleigh: [1.6e4, 2.8e4, 5e4], aspect_ratio: [5, 7, 10, 13]}
  - {rayleigh: [1.2e5, 2.8e5], aspect_ratio: [5, 7, 10]}
  - {rayleigh: [6e5], aspect_ratio: [5, 7]}
  - {rayleigh: [1.1e6, 1.9e6], aspect_ratio: 5}
  # Heated from below, up to the onset of rolls.
  - {rayleigh: [1e2, 1e3, 1.7e3], aspect_ratio: &few [10, 25, 150], tilt_deg: [0, 10, 25]}
  - {rayleigh: [1e2, 1e3, 2.2e3], aspect_ratio: *few, tilt_deg: [40, 60, 75]}
  - {rayleigh: 3.3e3, aspect_ratio: *few, tilt_deg: [60, 75]}
  - {rayleigh: [5e3, 6.4e3], aspect_ratio: &some [10, 16, 30, 80], tilt_deg: [75, 82]}
  - {rayleigh: [8e3, 1e4], aspect_ratio: *some, tilt_deg: 82}
  # Heated from above.
  - {rayleigh: [1e2, 1.5e3, 5e3], aspect_ratio: *few, tilt_deg: [105, 125, 145, 165, 180]}
  - {rayleigh: [7.5e3, 1.05e4], aspect_ratio: *some, tilt_deg: [105, 120]}
  - {rayleigh: [9e3, 1.4e4], aspect_ratio: *some, tilt_deg: 135}
  - {rayleigh: [1.2e4, 2e4], aspect_ratio: *some, tilt_deg: [150, 165]}
  - {rayleigh: 4e4, aspect_ratio: *some, tilt_deg: [165, 174]}
  - {rayleigh: 1e5, aspect_ratio: *some, tilt_deg: 174}
  - {rayleigh: [4e4, 6e5], aspect_ratio: *few, tilt_deg: 180}
  # The noble gases.
  - {rayleigh: 4e3, aspect_ratio: [10, 25, 50], prandtl: 0.66}
  - {rayleigh: [6.5e3, 8e3, 9.5e3], aspect_ratio: 10, prandtl: 0.66}
  # Very tall gaps.
  - {rayleigh: [1e3, 2.2e3], aspect_ratio: 400, tilt_deg: [40, 75]}
  - {rayleigh: [1.5e3, 5e3], aspect_ratio: 400, tilt_deg: [125, 165]}
  - {model: 3d, aspect_ratio: 400, rayleigh: [1.8e4]}

  # The first cells, where most low-e glazing lies. They bend slowly, and need long runs.
  - {model: 3d, resolution: fine, aspect_ratio: 15, rayleigh: [7e3, 1e4]}
  - {model: 3d, resolution: fine, aspect_ratio: 22, rayleigh: [6.5e3, 9e3]}
  - {model: 3d, resolution: fine, aspect_ratio: 32, rayleigh: [7.5e3, 1.03e4]}
  - {model: 3d, resolution: fine, aspect_ratio: 50, rayleigh: [6.5e3, 8.5e3]}
  - {model: 3d, resolution: fine, aspect_ratio: 64, prandtl: 0.67, rayleigh: [7.2e3, 9.6e3]}
  - {model: 3d, resolution: fine, aspect_ratio: 110, rayleigh: [8e3]}

  # Elsewhere the map takes 3-D flow: what `auto` gives, without a 2-D run beside it, and never RANS.
  - {model: 3d, aspect_ratio: 7, rayleigh: [2e6]}
  - {model: 3d, aspect_ratio: 10, rayleigh: [6e5, 2e6]}
  - {model: 3d, aspect_ratio: 13, rayleigh: [1.1e5, 3.5e5]}
  - {model: 3d, aspect_ratio: 17, rayleigh: [1.4e4, 2.6e4, 6e4, 1e6]}
  - {model: 3d, aspect_ratio: 22, rayleigh: [1.3e4, 1.8e4, 3.5e4, 1.2e5, 3.5e5]}
  - {model: 3d, aspect_ratio: 28, rayleigh: [1.2e4, 1.6e4, 2.4e4, 7e4, 2e6]}
  - {model: 3d, aspect_ratio: 45, rayleigh: [1.25e4, 1.6e4, 2.4e4, 4e4, 1.5e5, 5e5]}
  - {model: 3d, aspect_ratio: 80, rayleigh: [1.7e4, 6e4]}
  - {model: 3d, aspect_ratio: 150, rayleigh: [1.3e4, 2.6e4]}
  - {model: 3d, aspect_ratio: 45, rayleigh: [1.25e4, 2.4e4], prandtl: 0.66}
  - {model: 3d, aspect_ratio: 22, rayleigh: [1.2e5], prandtl: 0.66}

  - {model: 3d, tilt_deg: 0, aspect_ratio: 10, rayleigh: [2.2e3, 5e3, 2e4, 1.5e5, 6e5]}
  - {model: 3d, tilt_deg: 0, aspect_ratio: 22, rayleigh: [3e3, 8e3, 5e4]}
  - {model: 3d, tilt_deg: 7, aspect_ratio: 16, rayleigh: [1.2e4, 7e4]}
  - {model: 3d, tilt_deg: 15, aspect_ratio: 10, rayleigh: [2.6e3, 7e3, 3e4, 3e5]}
  - {model: 3d, tilt_deg: 15, aspect_ratio: 30, rayleigh: [4.2e3, 1.3e4, 1e5]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 10, rayleigh: [2.8e3, 1.2e4, 7e4]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 18, rayleigh: [2.3e3, 5e3, 3.5e4, 6e5]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 32, rayleigh: [3.4e3, 7e4, 2e5]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 70, rayleigh: [8e3, 2e4]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 18, rayleigh: [1e4], prandtl: 0.66}
  - {model: 3d, tilt_deg: 45, aspect_ratio: 10, rayleigh: [4.2e3, 2.2e4, 1.5e5]}
  - {model: 3d, tilt_deg: 45, aspect_ratio: 22, rayleigh: [3e3, 6.5e3, 5e4, 3e5]}
  - {model: 3d, tilt_deg: 45, aspect_ratio: 50, rayleigh: [1.4e4]}
  - {model: 3d, tilt_deg: 60, aspect_ratio: 10, rayleigh: [6e3, 1.3e4, 4.5e4, 6e5]}
  - {model: 3d, tilt_deg: 60, aspect_ratio: 22, rayleigh: [4.6e3, 1.8e4, 1.5e5]}
  - {model: 3d, tilt_deg: 60, aspect_ratio: 45, rayleigh: [8e3, 3.5e4]}
  - {model: 3d, tilt_deg: 73, aspect_ratio: 10, rayleigh: [9e3, 2.5e4, 1e5, 4e5]}
  - {model: 3d, tilt_deg: 73, aspect_ratio: 30, rayleigh: [8e3, 1.5e4, 3e4, 1.5e5]}
  - {model: 3d, tilt_deg: 82, aspect_ratio: 16, rayleigh: [1.6e4, 5e4]}
  - {model: 3d, tilt_deg: 105, aspect_ratio: 10, rayleigh: [2.5e4, 1e5, 4e5]}
  - {model: 3d, tilt_deg: 105, aspect_ratio: 22, rayleigh: [2e4, 6e4, 4e5]}
  - {model: 3d, tilt_deg: 105, aspect_ratio: 50, rayleigh: [1.5e4, 4e4]}
  - {model: 3d, tilt_deg: 125, aspect_ratio: 10, rayleigh: [2e4, 7e4, 2e5, 6e5]}
  - {model: 3d, tilt_deg: 125, aspect_ratio: 22, rayleigh: [3.5e4, 4e5]}
  - {model: 3d, tilt_deg: 125, aspect_ratio: 55, rayleigh: [2e4, 8e4]}
  - {model: 3d, tilt_deg: 145, aspect_ratio: 10, rayleigh: [4e4, 1.5e5, 6e5]}
  - {model: 3d, tilt_deg: 145, aspect_ratio: 25, rayleigh: [5e4, 2.5e5]}
  - {model: 3d, tilt_deg: 145, aspect_ratio: 65, rayleigh: [4e4, 1.5e5]}
  - {model: 3d, tilt_deg: 165, aspect_ratio: 10, rayleigh: [1.2e5, 5e5]}
  - {model: 3d, tilt_deg: 165, aspect_ratio: 35, rayleigh: [1.2e5, 4e5]}
  - {model: 3d, tilt_deg: 174, aspect_ratio: 16, rayleigh: [4e5]}

  # Between those, where the interpolation was least sure for the least work.
  - {model: 3d, tilt_deg: 0, aspect_ratio: 10, rayleigh: [9.5e3, 5.5e4]}
  - {model: 3d, tilt_deg: 0, aspect_ratio: 19, rayleigh: [1.45e4]}
  - {model: 3d, tilt_deg: 0, aspect_ratio: 26, rayleigh: [1.3e5]}
  - {model: 3d, tilt_deg: 0, aspect_ratio: 36, rayleigh: [2.2e4, 5.5e4]}
  - {model: 3d, tilt_deg: 0, aspect_ratio: 55, rayleigh: [6e3, 1.45e4]}
  - {model: 3d, tilt_deg: 10, aspect_ratio: 10, rayleigh: [2.2e4]}
  - {model: 3d, tilt_deg: 10, aspect_ratio: 14, rayleigh: [1.3e5]}
  - {model: 3d, tilt_deg: 10, aspect_ratio: 19, rayleigh: [6e3, 2.2e4, 2.2e5]}
  - {model: 3d, tilt_deg: 10, aspect_ratio: 26, rayleigh: [5.5e4, 8.5e4]}
  - {model: 3d, tilt_deg: 10, aspect_ratio: 36, rayleigh: [2.5e3]}
  - {model: 3d, tilt_deg: 10, aspect_ratio: 55, rayleigh: [9.5e3, 2.2e4]}
  - {model: 3d, tilt_deg: 22, aspect_ratio: 10, rayleigh: [3.3e4, 5.5e4]}
  - {model: 3d, tilt_deg: 22, aspect_ratio: 14, rayleigh: [9.5e3]}
  - {model: 3d, tilt_deg: 22, aspect_ratio: 26, rayleigh: [1.45e4, 2.2e4, 3.3e4, 5.5e4]}
  - {model: 3d, tilt_deg: 22, aspect_ratio: 36, rayleigh: [6e3]}
  - {model: 3d, tilt_deg: 22, aspect_ratio: 55, rayleigh: [1.45e4]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 10, rayleigh: [6e3, 2.2e5]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 14, rayleigh: [1.45e4, 2.2e4, 1.3e5]}
  - {model: 3d, tilt_deg: 30, aspect_ratio: 36, rayleigh: [1.45e4]}
  - {model: 3d, tilt_deg: 38, aspect_ratio: 10, rayleigh: [1.45e4, 5.5e4]}
  - {model: 3d, tilt_deg: 38, aspect_ratio: 14, rayleigh: [9.5e3]}
  - {model: 3d, tilt_deg: 38, aspect_ratio: 19, rayleigh: [1.45e4]}
  - {model: 3d, tilt_deg: 38, aspect_ratio: 26, rayleigh: [2.2e4, 8.5e4]}
  - {model: 3d, tilt_deg: 38, aspect_ratio: 36, rayleigh: [9.5e3, 3.3e4]}
  - {model: 3d, tilt_deg: 52, aspect_ratio: 10, rayleigh: [8.5e4]}
  - {model: 3d, tilt_deg: 52, aspect_ratio: 14, rayleigh: [9.5e3, 3.3e4]}
  - {model: 3d, tilt_deg: 52, aspect_ratio: 19, rayleigh: [1.45e4]}
  - {model: 3d, tilt_deg: 52, aspect_ratio: 26, rayleigh: [8.5e4]}
  - {model: 3d, tilt_deg: 52, aspect_ratio: 36, rayleigh: [9.5e3, 2.2e4]}
  - {model: 3d, tilt_deg: 66, aspect_ratio: 14, rayleigh: [2.2e4]}
  - {model: 3d, tilt_deg: 66, aspect_ratio: 19, rayleigh: [9.5e3, 5.5e4]}
  - {model: 3d, tilt_deg: 66, aspect_ratio: 55, rayleigh: [1.45e4]}
  - {model: 3d, tilt_deg: 80, aspect_ratio: 14, rayleigh: [2.2e4, 1.3e5]}
  - {model: 3d, tilt_deg: 80, aspect_ratio: 36, rayleigh: [1.45e4, 2.2e4, 5.5e4]}
  - {model: 3d, tilt_deg: 90, aspect_ratio: 19, rayleigh: [5.5e4, 8.5e4, 2.2e5, 8e5]}
  - {model: 3d, tilt_deg: 90, aspect_ratio: 36, rayleigh: [3.3e4, 8.5e4]}
  - {model: 3d, tilt_deg: 115, aspect_ratio: 19, rayleigh: [8.5e4]}
  - {model: 3d, tilt_deg: 115, aspect_ratio: 26, rayleigh: [2.2e4, 1.3e5]}
  - {model: 3d, tilt_deg: 135, aspect_ratio: 19, rayleigh: [8.5e4, 2.2e5]}
  - {model: 3d, tilt_deg: 135, aspect_ratio: 26, rayleigh: [3.3e4]}
  - {model: 3d, tilt_deg: 155, aspect_ratio: 19, rayleigh: [8.5e4, 2.2e5]}

  # Where skylights are: tall gaps, a little above the onset of rolls.
  - {model: 3d, tilt_deg: 30, aspect_ratio: 64, prandtl: 0.68, rayleigh: [3.8e3, 5.6e3, 1.25e4, 3.3e4]}

  # Where chaos sets in, in short gaps and in those heated from above, Nu bends sharply.
  - {model: 3d, aspect_ratio: 10, rayleigh: [1.1e6]}
  - {model: 3d, aspect_ratio: 13, rayleigh: [8e4, 1.6e5, 2.3e5, 8e5, 2e6]}
  - {model: 3d, aspect_ratio: 20, rayleigh: [2e6]}
  - {model: 3d, aspect_ratio: 28, rayleigh: [1.1e6, 1.5e6]}
  - {model: 3d, tilt_deg: 125, aspect_ratio: 10, rayleigh: [4e4, 1.1e5]}
  - {model: 3d, tilt_deg: 145, aspect_ratio: 10, rayleigh: [3.3e5]}
  - {model: 3d, tilt_deg: 155, aspect_ratio: 10, rayleigh: [5e5]}
  - {model: 3d, tilt_deg: 155, aspect_ratio: 19, rayleigh: [5e4, 1.3e5]}
  - {model: 3d, tilt_deg: 165, aspect_ratio: 35, rayleigh: [8.5e4, 1.65e5, 2.2e5]}
  - {model: 3d, aspect_ratio: 10, rayleigh: [8e5]}
  - {model: 3d, aspect_ratio: 13, rayleigh: [1.9e5]}
  - {model: 3d, tilt_deg: 165, aspect_ratio: 35, rayleigh: [1.9e5]}
