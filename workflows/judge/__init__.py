"""Models against referees: the comparison, the map and adequacy."""
