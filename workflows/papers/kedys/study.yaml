title: "Kedys and Barkauskas 1999: windows and walls"
paper:
  name: kedys
  indoor_c: 20
  outdoor_c: -20
  window_resistance: 0.35         # m² K/W, from air to air
  # The paper gives none of the rest.
  indoor_film_w_m2k: 8.7
  outdoor_film_w_m2k: 23
  solid_wall_m: 0.4
  masonry_m: 0.24
  masonry_conductivity: 0.7
  insulation_conductivity: 0.04
  wall_length_m: 1.5
  window_length_m: 0.75
  room_height_m: 2.7
  # Rectangles of any material: x along the wall from the reveal, and depth from the indoor face. A frame:
  # blocks: [{x_m: [-0.07, 0], depth_m: [0.09, 0.23], conductivity: 0.13}]
