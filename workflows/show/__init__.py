"""Topics, and their rendering as text, figures and HTML."""
