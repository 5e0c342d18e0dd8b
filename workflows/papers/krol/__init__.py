"""Król 2009: a polyethylene foil in a double pane."""
