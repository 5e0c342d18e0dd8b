"""A study's topics as an HTML page, in the index of its folder, and in the terminal."""
