"""Ficker 2020: the air cavity behind a box shutter."""
