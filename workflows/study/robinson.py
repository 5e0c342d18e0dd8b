"""Nu of air spaces at four tilts, measured by Robinson and Powlitch 1954 (NBS; Housing Research Paper 32).

It is derived, with ISO 15099's air, from the resistances that the ASHRAE Handbook of Fundamentals gives for those data.
They are smoothed, and wrong near the onset of rolls, so nothing is extrapolated.
"""

import numpy as np

from glazing import InputError

RAYLEIGH = (3350, 4500, 7700, 14200, 26400, 61700, 113800, 208500, 484600, 1.45e6)
NUSSELT_BY_TILT = {
    0: (1.61, 1.77, 2.05, 2.44, 2.92, 3.76, 4.39, 5.25, 6.74, 9.24),
    45: (1.24, 1.37, 1.65, 2.06, 2.52, 3.25, 3.84, 4.62, 5.96, 8.47),
    90: (1.02, 1.06, 1.17, 1.38, 1.75, 2.53, 3.18, 3.88, 5.04, 7.06),
    135: (1.01, 1.03, 1.06, 1.16, 1.33, 1.75, 2.20, 2.76, 3.75, 5.24),
}


def nusselt(rayleigh: float, tilt_deg: float) -> float:
    if tilt_deg not in NUSSELT_BY_TILT or not RAYLEIGH[0] <= rayleigh <= RAYLEIGH[-1]:
        raise InputError("robinson has the tilts 0, 45, 90 and 135°, and Ra from 3350 to 1.45e6")
    return float(np.exp(np.interp(np.log(rayleigh), np.log(RAYLEIGH), np.log(NUSSELT_BY_TILT[int(tilt_deg)]))))
