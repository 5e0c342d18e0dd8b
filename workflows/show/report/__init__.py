"""Findings in sentences, the HTML page, and text for the terminal."""
