"""A textbook exercise: a 1 mm air gap between panes at 20 and 0 °C."""
