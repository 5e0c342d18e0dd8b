"""The bundled studies. Those that audit a paper lie in its folder under `papers`."""
