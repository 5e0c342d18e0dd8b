title: Which correlation to trust, over Ra and aspect ratio
model: 2d
map: true
fields: false
cavities:
  # Conduction and the single cell.
  - rayleigh: [1e2, 3e2, 1e3, 2e3, 3.2e3, 4.5e3, 5.7e3]
    aspect_ratio: &all [5, 7, 10, 12.1, 15, 20, 25, 32, 40, 60, 85, 120]
  # The row of cells, where most sealed units lie.
  - {rayleigh: [6.5e3, 7.5e3, 9.5e3, 1.2e4, 1.7e4, 2.95e4], aspect_ratio: *all}
  # Short gaps stay laminar for longer. The last point of each is just below the change of model.
  - {rayleigh: [6e4, 1.2e5, 2.5e5, 5e5, 1e6, 2e6], aspect_ratio: 5}
  - {rayleigh: [6e4, 1.2e5, 2.5e5, 5e5, 8.7e5], aspect_ratio: 7}
  - {rayleigh: [6e4, 1.2e5, 2e5, 2.99e5], aspect_ratio: 10}
  - {rayleigh: [6e4, 1.1e5, 1.69e5], aspect_ratio: 12.1}
  - {rayleigh: [5e4, 8.85e4], aspect_ratio: 15}
  - {rayleigh: 3.74e4, aspect_ratio: 20}
  # Launder-Sharma.
  - {rayleigh: [8.9e4, 1.2e5, 1.69e5], aspect_ratio: 15}
  - {rayleigh: [3.8e4, 5e4, 7e4, 1.1e5, 1.69e5], aspect_ratio: &tall [20, 25, 32, 40, 60, 85, 120]}
  # Jones-Launder.
  - {rayleigh: [8.8e5, 1.3e6, 2e6], aspect_ratio: 7}
  - {rayleigh: [3.01e5, 5e5, 1e6, 2e6], aspect_ratio: 10}
  - {rayleigh: &high [1.7e5, 2.8e5, 5e5, 1e6, 2e6], aspect_ratio: [12.1, 15]}
  - {rayleigh: *high, aspect_ratio: *tall}
  # Skylights in winter, and in summer.
  - {rayleigh: [1.5e3, 4e3, 1e4], aspect_ratio: 40, tilt_deg: [0, 20, 45, 60, 75, 135]}
