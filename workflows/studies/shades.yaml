title: How wide a slot may be, and which model of a shade is nearest
windows:
  - {id: bare, build_up: 4-12-4}
  # An indoor shade 25 mm from the glass, with equal slots at top and bottom.
  - id: shade-sealed
    solids: [&pane {thickness_mm: 4}, *pane, {material: shade, openings_mm: {top: 0, bottom: 0}}]
    gaps: &behind [{width_mm: 12}, {width_mm: 25}]
  - {id: shade-1mm, gaps: *behind, solids: [*pane, *pane, {material: shade, openings_mm: {top: 1, bottom: 1}}]}
  - {id: shade-2mm, gaps: *behind, solids: [*pane, *pane, {material: shade, openings_mm: {top: 2, bottom: 2}}]}
  - {id: shade-5mm, gaps: *behind, solids: [*pane, *pane, {material: shade, openings_mm: {top: 5, bottom: 5}}]}
  - {id: shade-10mm, gaps: *behind, solids: [*pane, *pane, {material: shade, openings_mm: {top: 10, bottom: 10}}]}
  - {id: shade-25mm, gaps: *behind, solids: [*pane, *pane, {material: shade, openings_mm: {top: 25, bottom: 25}}]}
  # A blind between panes, from open to nearly closed.
  - {id: no-blind, build_up: 4-24-4, height_m: 0.6}
  - id: blind
    solids: [*pane, {material: blind, slats: {width_mm: 15, pitch_mm: 12, angle_deg: [0, 45, 75]}}, *pane]
    gaps: [{width_mm: 12}, {width_mm: 12}]
    height_m: 0.6
