"""Arguments in, text and exit codes out: the `panebench` command, and what the package `panebench` calls."""

from workflows.cli.command import main

__all__ = ["main"]
