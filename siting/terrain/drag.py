"""Between the wind near flat, even ground and the geostrophic wind above it. Speeds are Weibull (k, c).

The neutral step is the log law with the drag law, G = (u* / 0.4) sqrt((ln(u* / (f z0)) - 1.8)^2 + 4.5^2).
Stability then scales the mean and the standard deviation. Its constants 1.5, 0.25 and 2.7 were fitted to
two of WAsP's sample climates, and are not from the literature.
"""

import numpy as np
from scipy.special import gamma

from siting.arrays import Floats

Pair = tuple[Floats, Floats]

_KARMAN, _A, _B = 0.4, 1.8, 4.5
_LOWEST_LATITUDE = 10.0
_BUOYANCY = 2.5 * 9.81 / (288 * 1005 * 1.225)
_MEAN_HEAT_FLUX_W_M2, _RMS_HEAT_FLUX_W_M2 = -40.0, 100.0
# A Weibull is carried by two of its speeds, at which (v / c)^k is 1 and this.
_UPPER = 3.0

_SHAPES = np.geomspace(200, 0.3, 4000)
_LOG_VARIATION = np.log(gamma(1 + 2 / _SHAPES) / gamma(1 + 1 / _SHAPES) ** 2 - 1) / 2
_LOG_CUBE = np.log(np.log(gamma(1 + 3 / _SHAPES) / gamma(1 + 1 / _SHAPES) ** 3))


def from_mean_and_cube(mean: Floats, cube: Floats) -> Pair:
    """The Weibull that has this mean and this mean cube."""
    k = np.interp(np.log(np.maximum(np.log(cube / mean**3), 1e-9)), _LOG_CUBE, _SHAPES)
    return k, mean / gamma(1 + 1 / k)


def coriolis(latitude: float) -> float:
    """f, in 1/s. It vanishes at the equator, where the drag law fails, and is held at that of 10 degrees."""
    return float(2 * 7.292e-5 * np.sin(np.radians(max(abs(latitude), _LOWEST_LATITUDE))))


def _drag(friction_m_s: Floats, roughness_m: Floats, f: float) -> Floats:
    """G over u*."""
    return np.asarray(np.hypot(np.log(friction_m_s / (f * roughness_m)) - _A, _B) / _KARMAN)


def _log_law(height_m: float, roughness_m: Floats) -> Floats:
    return np.asarray(np.maximum(np.log(height_m / roughness_m), 1) / _KARMAN)


def _two_speeds(wind: Pair) -> Floats:
    k, c = wind
    return np.array([c, c * _UPPER ** (1 / k)])


def _from_two_speeds(speeds: Floats) -> Pair:
    return np.log(_UPPER) / np.log(speeds[1] / speeds[0]), speeds[0]


def _stability(height_m: float, roughness_m: Floats, f: float, scale_m_s: Floats) -> Pair:
    """The factors on the mean and on the standard deviation."""
    mean_flux, rms_flux = (
        _BUOYANCY * flux / (f * scale_m_s**2) for flux in (_MEAN_HEAT_FLUX_W_M2, _RMS_HEAT_FLUX_W_M2)
    )
    steadiest_m = 0.002 * roughness_m * (scale_m_s / (f * roughness_m)) ** 0.9
    g = height_m / steadiest_m * _log_law(1, roughness_m / steadiest_m) / _log_law(height_m, roughness_m)
    return 1 + mean_flux * (1 - 2.7 * g), 1 + rms_flux * np.abs(1 - g)


def _scaled(wind: Pair, on_mean: Floats, on_deviation: Floats) -> Pair:
    k, c = wind
    variation = np.interp(-k, -_SHAPES, _LOG_VARIATION) + np.log(on_deviation / on_mean)
    new_k = np.interp(variation, _LOG_VARIATION, _SHAPES)
    return new_k, c * gamma(1 + 1 / k) * on_mean / gamma(1 + 1 / new_k)


def up(wind: Pair, height_m: float, roughness_m: Floats, f: float) -> tuple[Pair, Floats]:
    """The geostrophic wind, and the speed that scales the effect of stability under it."""

    def geostrophic(neutral: Pair) -> Pair:
        friction = _two_speeds(neutral) / _log_law(height_m, roughness_m)
        return _from_two_speeds(friction * _drag(friction, roughness_m, f))

    k, c = geostrophic(wind)
    at_most_energy = c * (1 + 2 / wind[0]) ** (1 / k)
    scale_m_s = np.maximum(1.5 * at_most_energy, np.sqrt(_BUOYANCY * _RMS_HEAT_FLUX_W_M2 / (0.25 * f)))
    on_mean, on_deviation = _stability(height_m, roughness_m, f, scale_m_s)
    return geostrophic(_scaled(wind, 1 / on_mean, 1 / on_deviation)), scale_m_s


def down(geostrophic: Pair, scale_m_s: Floats, height_m: float, roughness_m: Floats, f: float) -> Pair:
    """The inverse of `up`. `roughness_m` is by place and sector."""
    above = _two_speeds(geostrophic)[:, None, :]
    friction = above / 25
    for _ in range(7):  # each round gains a digit
        friction = above / _drag(friction, roughness_m, f)
    neutral = _from_two_speeds(friction * _log_law(height_m, roughness_m))
    return _scaled(neutral, *_stability(height_m, roughness_m, f, scale_m_s))
