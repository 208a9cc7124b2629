"""Means by group, departures from them, and correlation."""

import math

import numpy as np

from siting.arrays import Floats, Ints


def means_by(groups: Ints, count: int, values: Floats, weights: Floats) -> Floats:
    """The weighted mean in each group, and NaN in an empty one."""
    with np.errstate(invalid="ignore"):
        return np.bincount(groups, values * weights, count) / np.bincount(groups, weights, count)


def anomalies(values: Floats, groups: Ints) -> Floats:
    """Each value less the mean of its group."""
    return np.asarray(values - means_by(groups, 0, values, np.ones(values.size))[groups])


def correlation(first: Floats, second: Floats) -> float:
    """Pearson's, or NaN where either does not vary."""
    if first.size < 2 or min(np.ptp(first), np.ptp(second)) < 1e-9:
        return math.nan
    return float(np.corrcoef(first, second)[0, 1])
