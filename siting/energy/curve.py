"""The mean power of a power curve in a climate."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from siting.arrays import Floats
from siting.resource.air import effective_speed
from siting.resource.climate import HOURS_PER_YEAR, Climate
from siting.schema.turbine import Turbine

_WIDEST_STEP_M_S = 0.5


@dataclass(frozen=True)
class PowerCurve:
    """Power against effective speed, linear between the points and zero below the first.

    The last speed is cut-out. Power then falls to zero by `stopped_m_s`, which is the same speed unless
    the curve as given ends in a ramp. `power_kw` has a column for each of several curves on these speeds.
    """

    speeds_m_s: Floats
    power_kw: Floats
    stopped_m_s: float

    @classmethod
    def of(cls, turbine: Turbine) -> "PowerCurve":
        speeds, power = np.array(turbine.power_curve_kw).T
        running = np.flatnonzero(power)
        first, last = max(running[0] - 1, 0), running[-1]
        fine = np.append(_subdivide(speeds[first : last + 1]), speeds[last])
        return cls(fine, np.interp(fine, speeds, power)[:, None], speeds[min(last + 1, speeds.size - 1)])


def _subdivide(speeds_m_s: Floats) -> Floats:
    """The starts of steps that keep every given speed and are narrow enough to integrate over."""
    steps = (
        np.linspace(low, high, int(np.ceil((high - low) / _WIDEST_STEP_M_S)), endpoint=False)
        for low, high in pairwise(speeds_m_s)
    )
    return np.concatenate([np.empty(0), *steps])


def gross_mwh(curve: PowerCurve, climate: Climate) -> Floats:
    """A year's energy before losses, by site and curve.

    Integrating by parts, mean power is the integral of the curve's slope times the share of time above
    each speed, so no speed is ever binned. Density acts through the effective speed; cut-out stays at the
    true speed.
    """
    speeds, power, windy = curve.speeds_m_s, curve.power_kw, climate.windy
    cut_out, sites = speeds[-1], len(climate)
    thinning = effective_speed(1.0, climate.air_density_kg_m3)[:, None]
    true_speeds = np.minimum(speeds / thinning, cut_out)
    slopes = np.diff(power, axis=0) / np.diff(speeds)[:, None]

    sloping = np.flatnonzero(slopes.any(axis=1)).max(initial=-1) + 1
    mean_kw = windy.exceedance(true_speeds[:, :1]) * power[0]
    mean_kw += (thinning * windy.exceedance_between(true_speeds[:, : sloping + 1])) @ slopes[:sloping]

    if curve.stopped_m_s > cut_out:
        ramp = np.append(_subdivide(np.array([cut_out, curve.stopped_m_s])), curve.stopped_m_s)
        between = windy.exceedance_between(np.tile(ramp, (sites, 1)))
        stopped = between.sum(axis=1, keepdims=True) / (curve.stopped_m_s - cut_out)
    else:
        stopped = windy.exceedance(np.full((sites, 1), cut_out))
    mean_kw -= stopped * (power[0] + (thinning * np.diff(true_speeds)) @ slopes)
    return np.asarray(np.maximum(mean_kw, 0) * (1 - climate.calm_share)[:, None] * HOURS_PER_YEAR / 1000)
