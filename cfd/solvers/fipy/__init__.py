"""2-D laminar flow in FiPy's own terms: the solver to read and to change."""
