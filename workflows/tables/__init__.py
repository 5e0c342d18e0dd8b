"""Stored results: every table's columns and words, and their files."""
