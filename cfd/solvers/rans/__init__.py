"""2-D Reynolds-averaged flow, with low-Reynolds k-ε models."""
