"""How well a site and its reference move together from month to month, which hourly correlation hides."""

import math
from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats
from siting.resource.records import clock
from siting.resource.records.alignment import Pairs
from siting.resource.records.averages import anomalies, correlation, means_by
from siting.resource.records.weighting import Timeline

#: The sd of yearly mean speeds that is commonly assumed, as a share of their mean.
USUAL_YEARLY_SD = 0.06

_USUAL_SEASONAL_SD = 0.15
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
    together = drift = math.nan
    if full.size >= 24:
        misses, freedom = anomalies(misses, full % 12), full.size - np.unique(full % 12).size
        together = correlation(anomalies(site, full % 12), anomalies(reference, full % 12))
        drift = float(np.ptp(np.convolve(misses, np.ones(12) / 12, "valid")) / max(site.mean(), 1e-9))
    lag = float(np.nan_to_num(correlation(misses[:-1], misses[1:])))
    lag = min(max(lag + (1 + 3 * lag) / full.size, 0), (full.size - 1) / (full.size + 1))
    variance = ((misses - misses.mean()) ** 2).sum() / freedom
    return Tracking(math.sqrt(variance * (1 + lag) / (1 - lag) / full.size), together, drift)


def relative_sd(tracking: Tracking, mean_m_s: float, months: float, r: float, yearly_sd: float) -> float:
    """The uncertainty of a corrected mean, after `months` of overlap with the correlation `r`.

    Years that correlate by r leave sqrt(2 (1 - r)) of the yearly sd. One year cannot show that part, so it is
    added, with the readings' r; from two years on it is a floor, with the anomalies'. A part of a year also
    lacks seasons.
    """
    seen = tracking.error_m_s / mean_m_s
    yearly_sd = USUAL_YEARLY_SD if math.isnan(yearly_sd) else yearly_sd
    one_year = math.isnan(tracking.anomaly_correlation)
    unseen = yearly_sd * math.sqrt(2 * (1 - (r if one_year else tracking.anomaly_correlation)) * 12 / months)
    if not one_year:
        return max(seen, unseen)
    seasons = _USUAL_SEASONAL_SD * max(1 - months / 12, 0)
    return math.hypot(yearly_sd if math.isnan(seen) else seen, unseen, seasons)


def yearly_sd_m_s(line: Timeline, speeds_m_s: Floats) -> float:
    """The sd of a record's running twelve-month means, or NaN with under three years."""
    month = line.months - line.months[0]
    full = np.flatnonzero(np.bincount(month, line.held_s) >= clock.MONTH_S / 3)
    if full.size < 36:
        return math.nan
    monthly = anomalies(means_by(month, 0, speeds_m_s, line.held_s)[full], full % 12)
    yearly = np.convolve(monthly, np.ones(12) / 12, "valid")
    return math.sqrt((yearly**2).mean() * full.size / (full.size - 12))
