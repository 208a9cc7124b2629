"""How well a site and its reference move together from month to month, which hourly correlation hides."""

import math
from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats, Ints
from siting.resource.records import clock
from siting.resource.records.alignment import Pairs, correlation
from siting.resource.records.patterns import means_by
from siting.resource.records.weighting import Timeline

#: The sd of yearly mean speeds that is commonly assumed, as a share of their mean.
USUAL_YEARLY_SD = 0.06

_FEWEST_MONTHS = 6


@dataclass(frozen=True)
class Tracking:
    """`error_m_s` is the standard error of the site's mean about the line. What cannot be known is NaN.

    With two years or more: the correlation of monthly anomalies, and the range of the ratio between years.
    """

    error_m_s: float = math.nan
    anomaly_correlation: float = math.nan
    drift: float = math.nan


def track(pairs: Pairs, slope: float) -> Tracking:
    """From the months that are at least a third full.

    The misses of the line in them have the standard error sd sqrt((1 + r) / (1 - r) / n), r being their
    correlation from one month to the next, raised by its small-sample bias of (1 + 3 r) / n.
    """
    months = clock.months_of(pairs.times_s)
    month, ones = months - months[0], np.ones(months.size)
    full = np.flatnonzero(np.bincount(month) * pairs.step_s >= clock.MONTH_S / 3)
    if full.size < _FEWEST_MONTHS:
        return Tracking()
    site, reference = (means_by(month, 0, each, ones)[full] for each in (pairs.first_m_s, pairs.second_m_s))
    misses, freedom = site - slope * reference, full.size - 1
    anomalies = drift = math.nan
    if full.size >= 24:
        misses, freedom = _anomalies(misses, full), full.size - np.unique(full % 12).size
        anomalies = correlation(_anomalies(site, full), _anomalies(reference, full))
        drift = float(np.ptp(np.convolve(misses, np.ones(12) / 12, "valid")) / max(site.mean(), 1e-9))
    lag = float(np.nan_to_num(correlation(misses[:-1], misses[1:])))
    lag = min(max(lag + (1 + 3 * lag) / full.size, 0), (full.size - 1) / (full.size + 1))
    variance = ((misses - misses.mean()) ** 2).sum() / freedom
    return Tracking(math.sqrt(variance * (1 + lag) / (1 - lag) / full.size), anomalies, drift)


def yearly_sd_m_s(line: Timeline, speeds_m_s: Floats) -> float:
    """The sd of a record's running twelve-month means, or NaN with under three years."""
    month = line.months - line.months[0]
    full = np.flatnonzero(np.bincount(month, line.held_s) >= clock.MONTH_S / 3)
    if full.size < 36:
        return math.nan
    anomalies = _anomalies(means_by(month, 0, speeds_m_s, line.held_s)[full], full)
    yearly = np.convolve(anomalies, np.ones(12) / 12, "valid")
    return math.sqrt((yearly**2).mean() * full.size / (full.size - 12))


def _anomalies(monthly: Floats, months: Ints) -> Floats:
    return np.asarray(monthly - means_by(months % 12, 12, monthly, np.ones(months.size))[months % 12])
