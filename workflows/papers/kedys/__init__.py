"""Kedys and Barkauskas 1999: when Σ U·A holds for a wall with a window."""

TABLES: dict[str, str | None] = {
    "junctions": "Junctions",
    "junction_field": None,
    "junction_surface": None,
    "iso10211": "ISO 10211 verification",
}
