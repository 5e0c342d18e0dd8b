"""A window with an open layer, solved whole by FiPy: its solids are a drag on the flow."""
