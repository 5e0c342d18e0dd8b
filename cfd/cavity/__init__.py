"""One gap between isothermal walls."""
