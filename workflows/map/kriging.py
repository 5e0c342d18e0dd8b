"""Interpolation in the map: the correlation `panebench`, corrected by a Gaussian process through its residuals.

It is continuous everywhere, also where the points' flow model changes, and weighs each point by its uncertainty.
The method is that of Rasmussen and Williams 2006, Gaussian Processes for Machine Learning, sections 2.2 and 5.4.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cfd.solvers.planning import CELL_ONSET_GRASHOF, ROLL_ONSET_RAYLEIGH
from correlations import fitted
from glazing import Array
from workflows.compare.cavities import groups_of
from workflows.tables.columns import Row

#: The residuals' size, then the distance in each of `_coordinates` over which they stay alike. From the rule `fit`.
SCALES = (0.0297, 0.983, 0.131, 0.212, 4.0, 0.41, 0.435)
SCALE_NAMES = ("size", "log Ra", "A^(-1/2)", "tilt", "log Pr", "rolls", "cells")
#: No point is taken as surer than this, in units of the envelope.
LEAST_NOISE = 3e-3


class Prediction(NamedTuple):
    nusselt: float
    #: A 95 % half-width: that of the interpolation, and the numerical one of the points nearby.
    uncertainty: float
    nearest: Row


def _coordinates(rayleigh: Array, aspect_ratio: Array, prandtl: Array, tilt_deg: Array) -> Array:
    """The last two stretch the map where rolls and cells set in, since Nu bends fastest there."""
    tilt = np.radians(tilt_deg)
    rolls = 1 - 1 / np.maximum(rayleigh * np.cos(tilt) / ROLL_ONSET_RAYLEIGH, 1)
    cells = 1 - 1 / np.maximum(rayleigh * np.sin(tilt) / prandtl / CELL_ONSET_GRASHOF, 1)
    return np.column_stack([np.log(rayleigh), aspect_ratio**-0.5, tilt, np.log(prandtl), rolls, cells])


class Kriging:
    def __init__(
        self, points: Sequence[Row], constants: Sequence[float] = fitted.CONSTANTS, scales: Sequence[float] = SCALES
    ) -> None:
        self.points, self._constants, self._size, self._lengths = points, constants, scales[0], np.array(scales[1:])
        self._places, trend, self._envelope = self._locate(points)
        self._nusselt, uncertainty = (
            np.array([p[name] for p in points]) for name in ("nusselt", "nusselt_uncertainty")
        )
        # Where the gas is at rest the correlation is exact, and a point has nothing to add.
        floor = np.maximum(self._envelope, 1e-12)
        self._residuals, self._errors = (self._nusselt - trend) * (self._envelope > 0) / floor, uncertainty / floor
        self._covariance = self._kernel(self._places) + np.diag((self._errors / 2) ** 2 + LEAST_NOISE**2)
        self._precision = np.linalg.inv(self._covariance)
        self._weights = self._precision @ self._residuals
        #: Each point's squared leave-one-out error, over the variance that the process expects of it.
        self._surprise = self._weights**2 / np.diag(self._precision)

    def _locate(self, rows: Sequence[Row]) -> tuple[Array, Array, Array]:
        """Coordinates, the trend, and the envelope: the unit of a residual, which vanishes with the flow."""
        rayleigh, aspect_ratio, prandtl, tilt = groups_of(rows)
        trend = fitted.formula(self._constants, rayleigh, aspect_ratio, tilt)
        envelope = trend * np.sqrt((trend - 1) / (trend - 0.8))
        return _coordinates(rayleigh, aspect_ratio, prandtl, tilt) / self._lengths, trend, envelope

    def _kernel(self, places: Array) -> Array:
        """Matérn's of order 3/2, between these places and the points."""
        squares = (places**2).sum(axis=1)[:, None] + (self._places**2).sum(axis=1) - 2 * places @ self._places.T
        distance = np.sqrt(3 * np.maximum(squares, 0))
        return np.asarray(self._size**2 * (1 + distance) * np.exp(-distance))

    def predict(self, case: Row) -> Prediction:
        place, (trend,), (envelope,) = self._locate([case])
        (likeness,) = self._kernel(place)
        variance = max(self._size**2 - likeness @ self._precision @ likeness, 0)
        near = likeness / self._size**2 * (self._envelope > 1e-6)
        # Chaotic flow is rougher than the map's average, which the neighbours' own errors show.
        variance *= max(np.average(self._surprise, weights=near**2 + 1e-300), 1)
        # The points' errors are mostly those of their grids, which neighbours share and no averaging removes.
        numerical = np.average(np.minimum(self._errors, 1), weights=near**16 + 1e-300)
        nusselt = max(trend + envelope * likeness @ self._weights, 1.0)
        uncertainty = envelope * np.hypot(2 * np.sqrt(variance), numerical)
        return Prediction(float(nusselt), float(uncertainty), self.points[int(likeness.argmax())])

    def leave_one_out_pct(self) -> Array:
        """How far the other points' prediction of each is from it."""
        return np.asarray(-100 * self._envelope * self._weights / np.diag(self._precision) / self._nusselt)

    def misfit(self) -> float:
        """The negative logarithm of the residuals' likelihood, less a constant."""
        return float(self._residuals @ self._weights + np.linalg.slogdet(self._covariance)[1]) / 2
