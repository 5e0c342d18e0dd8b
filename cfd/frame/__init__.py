"""A frame's cross-section on triangles: conduction, with its cavities by a rule or by flow and radiation."""
