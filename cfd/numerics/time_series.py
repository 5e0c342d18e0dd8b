"""The mean of a signal with its 95 % half-width by batch means, and its period."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from cfd.numerics.richardson import Estimate
from glazing import Array

BATCHES, STUDENT_95 = 4, 3.18
Average = Callable[[Array], Estimate]


def _tapered_mean(values: Array) -> float:
    """Return the mean under a Hann window, which keeps a part of a period from biasing it."""
    return float(np.average(values, weights=np.hanning(len(values) + 2)[1:-1]))


def time_average(values: Array) -> Estimate:
    """Return the mean of an evenly sampled signal, with its error from the scatter of batch means."""
    batches = [_tapered_mean(batch) for batch in np.array_split(values, BATCHES)]
    mean = _tapered_mean(values)
    # A drift that has not ended is not averaged away, so it counts in full.
    drift = abs(batches[-1] - mean) if abs(np.sign(np.diff(batches)).sum()) == BATCHES - 1 else 0.0
    return Estimate(mean, max(STUDENT_95 * float(np.std(batches, ddof=1)) / math.sqrt(BATCHES), 2 * drift))


def batch_mean(values: Array) -> Estimate:
    """Return the mean of a short, chaotic signal, with its error from six batches. No taper discards any of it."""
    batches = [batch.mean() for batch in np.array_split(values, 6)]
    return Estimate(float(values.mean()), 2.57 * float(np.std(batches, ddof=1)) / math.sqrt(6))


def ensemble_mean(values: Array) -> Estimate:
    """Return the mean of independent runs, with its error by Student's t."""
    from scipy.special import stdtrit

    error = stdtrit(len(values) - 1, 0.975) * np.std(values, ddof=1) / math.sqrt(len(values))
    return Estimate(float(values.mean()), float(error))


def period(values: Array, step: float) -> float | None:
    """Return the period of an evenly sampled signal, or None unless one line holds most of its variance."""
    padded = 64 * 2 ** math.ceil(math.log2(len(values) / 8))
    signal = (values - _tapered_mean(values)) * np.hanning(len(values))
    power = np.abs(np.fft.rfft(signal, padded)) ** 2
    peak = int(power.argmax())
    width = 2 * padded // len(values)
    if not 2 * width < peak < len(power) - 1 or power[peak - width : peak + width + 1].sum() < 0.7 * power.sum():
        return None
    below, top, above = np.log(power[peak - 1 : peak + 2])
    return float(step * padded / (peak + (below - above) / (2 * (below - 2 * top + above))))
