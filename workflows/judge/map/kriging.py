"""Interpolation in the map: the correlation `panebench`, corrected by a Gaussian process through its residuals.

It is continuous everywhere, also where the points' flow model changes, and weighs each point by its uncertainty.
The method is that of Rasmussen and Williams 2006, Gaussian Processes for Machine Learning, sections 2.2 and 5.4.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cfd.solvers.planning import CELL_ONSET_GRASHOF, ROLL_ONSET_RAYLEIGH
from correlations.nusselt import fitted
from glazing import Array
from workflows.judge.groups import Groups
from workflows.tables.table import Row

#: The residuals' size, then the distance in each of `_coordinates` over which they stay alike. From the rule `fit`.
SCALES = (0.0323, 1.11, 0.159, 0.262, 4.0, 0.417, 0.537)
SCALE_NAMES = ("size", "log Ra", "A^(-1/2)", "tilt", "log Pr", "rolls", "cells")
#: Below this Ra, Nu − 1 goes as Ra², as the correlation does. So the residual stays as it is there.
STILL_RAYLEIGH = 100
#: No point is taken as surer than this, in units of the envelope.
LEAST_NOISE = 3e-3
#: Places that are predicted together: few enough to stay in the processor's cache.
BLOCK = 128
#: A point bears on a place's evidence if it has this share of the weight of the point that has most.
NEIGHBOUR_SHARE = 0.25


class Prediction(NamedTuple):
    nusselt: Array
    #: A 95 % half-width: that of the interpolation, and the numerical one of the points nearby.
    uncertainty: Array
    #: The index of the nearest point.
    nearest: Array
    #: For each of the ratings that were given, the highest among the neighbours.
    ratings: Array


def _coordinates(rayleigh: Array, aspect_ratio: Array, prandtl: Array, tilt_deg: Array) -> Array:
    """Return each place's coordinates. The last two stretch the map where rolls and cells set in."""
    tilt = np.radians(tilt_deg)
    rolls = 1 - 1 / np.maximum(rayleigh * np.cos(tilt) / ROLL_ONSET_RAYLEIGH, 1)
    cells = 1 - 1 / np.maximum(rayleigh * np.sin(tilt) / prandtl / CELL_ONSET_GRASHOF, 1)
    return np.column_stack(
        [np.log(np.maximum(rayleigh, STILL_RAYLEIGH)), aspect_ratio**-0.5, tilt, np.log(prandtl), rolls, cells]
    )


class Kriging:
    def __init__(
        self, points: Sequence[Row], constants: Sequence[float] = fitted.CONSTANTS, scales: Sequence[float] = SCALES
    ) -> None:
        self._constants = constants
        self._variance = scales[0] ** 2
        self._lengths = np.array(scales[1:])
        self._places, trend, self._envelope = self._locate(Groups.of(points))
        self._to_squares: Array = 3 * np.vstack(
            [-2 * self._places.T, np.ones(len(points)), (self._places**2).sum(axis=1)]
        )
        self._nusselt = np.array([point.nusselt for point in points])
        # Where the gas is at rest the correlation is exact, and a point has nothing to add.
        floor = np.maximum(self._envelope, 1e-12)
        self._residuals = (self._nusselt - trend) * (self._envelope > 0) / floor
        self._errors = np.array([point.nusselt_uncertainty for point in points]) / floor
        noise = np.diag((self._errors / 2) ** 2 + LEAST_NOISE**2)
        self._covariance = self._variance * self._correlation(self._places) + noise
        self._precision = np.linalg.inv(self._covariance)
        self._whitening = np.linalg.cholesky(self._precision).astype(np.float32)
        self._weights = self._precision @ self._residuals
        #: The square of each point's standardised leave-one-out residual.
        self._standardised = self._weights**2 / np.diag(self._precision)

    def _locate(self, groups: Groups) -> tuple[Array, Array, Array]:
        """Return the coordinates, the trend, and the envelope: the unit of a residual, which vanishes with the flow."""
        trend = fitted.formula(self._constants, groups.rayleigh, groups.aspect_ratio, groups.tilt_deg)
        envelope = trend * np.sqrt((trend - 1) / (trend - 0.8))
        return _coordinates(*groups) / self._lengths, trend, envelope

    def _correlation(self, places: Array) -> Array:
        """Return Matérn's correlation of order 3/2 between these places and the points."""
        # One product gives 3 |a - b|², and the rest is done in place.
        sizes, ones = (places**2).sum(axis=1), np.ones(len(places))
        squares = np.column_stack([places, sizes, ones]) @ self._to_squares
        distance = np.sqrt(np.abs(squares, out=squares), out=squares)
        decay = np.exp(-distance)
        distance += 1
        return np.multiply(distance, decay, out=distance)

    def mean(self, groups: Groups) -> Array:
        """Return Nu alone, which is several times quicker than `predict`."""
        places, trend, envelope = self._locate(groups)
        blocks = np.split(places, range(BLOCK, len(places), BLOCK))
        residual = np.concatenate([self._correlation(block) @ self._weights for block in blocks])
        return np.maximum(trend + envelope * self._variance * residual, 1.0)

    def _predict_block(self, places: Array, is_at_rest: Array, ratings: Array) -> Array:
        correlation = self._correlation(places)
        residual = self._variance * (correlation @ self._weights)
        # Single precision is twice as quick, and ample for an uncertainty.
        correlation = correlation.astype(np.float32)
        explained = np.square(correlation @ self._whitening).sum(axis=1, dtype=float)
        variance = self._variance * np.maximum(1 - self._variance * explained, 0)
        # Points at rest speak only for places at rest.
        weight = np.square(correlation * ((self._envelope > 1e-6) | (is_at_rest[:, None] > 0))) + 1e-30
        # In proportion to the nearest point's, so that the powers below neither vanish nor slow the processor.
        weight = np.maximum(weight / weight.max(axis=1, keepdims=True), np.float32(1e-4))
        # Chaotic flow is rougher than the map's average, which the neighbours' own errors show.
        variance *= np.maximum(weight @ self._standardised.astype(np.float32) / weight.sum(axis=1), 1)
        # The points' errors are mostly those of their grids, which neighbours share and no averaging removes.
        for _ in range(3):
            weight *= weight
        numerical = weight @ np.minimum(self._errors, 1, dtype=np.float32) / weight.sum(axis=1)
        is_neighbour = weight >= NEIGHBOUR_SHARE * weight.max(axis=1, keepdims=True)
        rows, neighbours = np.nonzero(is_neighbour)
        highest = np.maximum.reduceat(ratings[:, neighbours], np.searchsorted(rows, range(len(places))), axis=1)
        return np.array([residual, np.hypot(2 * np.sqrt(variance), numerical), correlation.argmax(axis=1), *highest])

    def predict(self, groups: Groups, ratings: Array) -> Prediction:
        """Return Nu with its uncertainty. Each row of `ratings` has a number for every point, such as its error."""
        places, trend, envelope = self._locate(groups)
        blocks = [np.empty((3 + len(ratings), 0))]
        for first in range(0, len(places), BLOCK):
            block = slice(first, first + BLOCK)
            blocks.append(self._predict_block(places[block], 1.0 * (envelope[block] == 0), ratings))
        residual, uncertainty, nearest, *highest = np.concatenate(blocks, axis=1)
        return Prediction(
            np.maximum(trend + envelope * residual, 1.0), envelope * uncertainty, nearest, np.array(highest)
        )

    def leave_one_out_pct(self) -> Array:
        """Return how far the other points' prediction of each point is from it."""
        return np.asarray(-100 * self._envelope * self._weights / np.diag(self._precision) / self._nusselt)

    def misfit(self) -> float:
        """Return the negative logarithm of the residuals' likelihood, less a constant."""
        return float(self._residuals @ self._weights + np.linalg.slogdet(self._covariance)[1]) / 2
