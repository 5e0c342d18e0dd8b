"""Ficker 2020: the air cavity behind a box shutter."""

TABLES: dict[str, str | None] = {"ficker_temperature": None}
