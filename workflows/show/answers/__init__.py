"""Answers to one question, for the terminal, for JSON and for notebooks: a window, a cavity, or their ranges."""
