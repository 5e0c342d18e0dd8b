"""2-D laminar flow in stream function and vorticity, by loops that Numba compiles."""
