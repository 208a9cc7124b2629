"""Four ways to fit a Weibull to one site's windy hours. Each gives (k, c), or NaNs where it cannot."""

import math

import numpy as np
from scipy.special import gammaln

from siting.arrays import Floats
from siting.resource.distributions import Histogram
from siting.roots import find_roots

Parameters = tuple[float, float]

NO_FIT = (math.nan, math.nan)
_LOG_K_RANGE = (math.log(0.2), math.log(100))
_HIGHEST_CUMULATIVE_SHARE = 0.99999


def midpoints(classes: Histogram) -> Floats:
    return np.asarray(classes.edges_m_s[0, :-1] + classes.edges_m_s[0, 1:]) / 2


def weibull_plot(classes: Histogram) -> tuple[Floats, Floats]:
    """x = ln(midpoint) and y = ln(-ln(1 - F)), F the share up to and including the class, at most 0.99999.

    Empty classes count, except those before the first reading, where y has no value.
    """
    cumulative = np.minimum(np.cumsum(classes.shares[0]), _HIGHEST_CUMULATIVE_SHARE)
    begun = cumulative > 0
    return np.log(midpoints(classes)[begun]), np.log(-np.log1p(-cumulative[begun]))


def least_squares(classes: Histogram) -> Parameters:
    """The line through the Weibull plot, as the Kermanshah and Ilam studies draw it."""
    x, y = weibull_plot(classes)
    if np.ptp(y) == 0:
        return NO_FIT
    slope, intercept = np.polyfit(x, y, 1)
    if slope < math.exp(_LOG_K_RANGE[0]):
        return NO_FIT
    return float(slope), math.exp(-intercept / slope)


def moments(windy: Histogram) -> Parameters:
    """k = (sd / mean)^-1.086 and c = mean k^2.6674 / (0.184 + 0.816 k^2.73855), after Rafati and Karimi."""
    mean = float(windy.moment(1)[0])
    variance = float(windy.moment(2)[0]) - mean**2
    if variance <= 0:
        return NO_FIT
    k = (math.sqrt(variance) / mean) ** -1.086
    return k, mean * k**2.6674 / (0.184 + 0.816 * k**2.73855)


def wind_atlas_of_many(windy: Histogram) -> tuple[Floats, Floats]:
    """The Weibull with the measured mean cube and the measured share of time above the mean speed."""
    mean, cube = windy.moment(1), windy.moment(3)
    target = np.log(-np.log(windy.exceedance(mean[:, None])[:, 0]))

    def log_c(k: Floats) -> Floats:
        return np.asarray((np.log(cube) - gammaln(1 + 3 / k)) / 3)

    def miss(log_k: Floats) -> Floats:
        return np.asarray(np.exp(log_k) * (np.log(mean) - log_c(np.exp(log_k))) - target)

    k = np.exp(find_roots(miss, *np.outer(_LOG_K_RANGE, np.ones_like(mean))))
    return k, np.exp(log_c(k))


def wind_atlas(windy: Histogram) -> Parameters:
    k, c = wind_atlas_of_many(windy)
    return float(k[0]), float(c[0])


def maximum_likelihood(speeds_m_s: Floats, weights: Floats) -> Parameters:
    """For exact readings above zero: 1/k = sum(w v^k ln v) / sum(w v^k) - mean(ln v), and c^k = mean(v^k)."""
    shares, top = weights / weights.sum(), speeds_m_s.max()
    logs = np.log(speeds_m_s / top)
    mean_log = (shares * logs).sum()

    def miss(log_k: Floats) -> Floats:
        powers = shares * np.exp(np.exp(log_k) * logs)
        return np.asarray(np.log(max((powers * logs).sum() / powers.sum() - mean_log, 1e-300)) + log_k)

    k = math.exp(find_roots(miss, *_LOG_K_RANGE)[0])
    return k, float(top * (shares * np.exp(k * logs)).sum() ** (1 / k))


def grouped_maximum_likelihood(classes: Histogram) -> Parameters:
    """For readings known only by class, so that the class width does not bias k.

    Expectation-maximisation: place each class's readings as the current fit would, fit those, and repeat.
    """
    filled = classes.shares[0] > 0
    if filled.sum() < 3:
        return NO_FIT
    low, high = classes.edges_m_s[0, :-1][filled, None], classes.edges_m_s[0, 1:][filled, None]
    nodes, node_weights = np.polynomial.legendre.leggauss(12)
    speeds = low + (high - low) * (nodes + 1) / 2
    k, c = moments(classes)
    for _ in range(200):
        log_density = (k - 1) * np.log(speeds) - (speeds / c) ** k
        weights = node_weights * np.exp(log_density - log_density.max(axis=1, keepdims=True))
        weights *= classes.shares[0, filled, None] / weights.sum(axis=1, keepdims=True)
        before = k
        k, c = maximum_likelihood(speeds.ravel(), weights.ravel())
        if not abs(k - before) > 1e-8:
            break
    return k, c
