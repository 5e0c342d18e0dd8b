"""The map of Nu over Ra and aspect ratio, and its instant answers."""
