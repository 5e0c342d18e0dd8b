"""Grey, diffuse long-wave exchange between patches whose view factors are known."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lu_factor, lu_solve

from glazing import Array

#: Perfect mirrors all round would leave the radiosity undefined.
LEAST_ABSORPTANCE = 1e-6


class Radiosity:
    """The radiosity system of some enclosures, factored once. `views` has each one's patches and view factors.

    What a patch transmits leaves from the patch that `opposite` names.
    """

    def __init__(
        self,
        views: Sequence[tuple[slice, Array]],
        emissivity: Array,
        transmittance: Array | None = None,
        opposite: NDArray[np.intp] | None = None,
    ) -> None:
        self._views = views
        self._transmittance = np.zeros(len(emissivity)) if transmittance is None else transmittance
        self._opposite = np.arange(len(emissivity)) if opposite is None else opposite
        self.emissivity = np.maximum(emissivity, LEAST_ABSORPTANCE * (1 - self._transmittance))
        self._reflectance = 1 - self.emissivity - self._transmittance
        system = np.eye(len(emissivity))
        for span, factors in views:
            system[span, span] -= self._reflectance[span, None] * factors
            system[self._opposite[span], span] -= self._transmittance[span, None] * factors
        self._factors = lu_factor(system, overwrite_a=True, check_finite=False)

    def solve(self, emission: Array, from_outside: Array) -> tuple[Array, Array]:
        """Return each patch's irradiation and radiosity, from its black-body emission and what falls on it unseen."""
        irradiation = from_outside.copy()
        direct = self._reflectance * irradiation + self._transmittance * irradiation[self._opposite]
        radiosity = lu_solve(self._factors, self.emissivity * emission + direct, check_finite=False)
        for span, factors in self._views:
            irradiation[span] += factors @ radiosity[span]
        return irradiation, radiosity

    def net_loss(self) -> Array:
        """Return the matrix from the patches' black-body emission to the flux that each loses."""
        emitted = np.diag(self.emissivity)
        radiosity = lu_solve(self._factors, emitted, check_finite=False)
        for span, factors in self._views:
            emitted[span] -= self.emissivity[span, None] * (factors @ radiosity[span])
        return emitted
