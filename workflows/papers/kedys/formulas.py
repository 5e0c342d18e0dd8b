"""A wall with a window by the 1-D method, and the estimates of Kedys and Barkauskas 1999, Statyba 5(3):229."""

from collections.abc import Iterable


def heat_loss_coefficient(parts: Iterable[tuple[float, float]]) -> float:
    """Return Σ U·A in W/K from (U, A) pairs, by the paper's formula 1."""
    return sum(u_value * area for u_value, area in parts)


def indoor_surface_temperature(resistance: float, indoor_film: float, indoor: float, outdoor: float) -> float:
    """Return the indoor surface's temperature, for a `resistance` from air to air."""
    return indoor - (indoor - outdoor) / (resistance * indoor_film)


def conduction_length(conductivity: float, film: float) -> float:
    """Return the length at which Nu = 0.5. Their formula 8."""
    return 0.5 * conductivity / film
