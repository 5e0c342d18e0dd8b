"""Król 2009: a polyethylene foil in a double pane."""

TABLES: dict[str, str | None] = {"krol_saving": None, "krol_optics": None}
