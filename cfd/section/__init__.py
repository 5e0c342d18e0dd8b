"""A window's vertical section: sealed, with an open layer, or by conduction alone."""
