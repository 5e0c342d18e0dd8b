"""Smirnov, Tyutikov and Zakharov: polished aluminium screens on a triple unit."""

TABLES: dict[str, str | None] = {"smirnov_resistance": None, "smirnov_fits": "Fitted formulas"}
