"""The figures that any study can have. Each reads stored results alone."""
