"""How the wind as measured varies by month, by hour and from year to year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from siting.arrays import Floats
from siting.resource.record import CALM_M_S
from siting.resource.records import clock
from siting.resource.records.averages import means_by
from siting.resource.records.directions import SECTOR_DEG, SECTORS, Sectors
from siting.resource.records.remarks import Remarks
from siting.resource.records.weighting import Timeline

_MOST_YEARLY_RATIO = 1.35


@dataclass(frozen=True)
class Patterns:
    """Small tables, None where the record cannot give one. A figure that is not known is NaN.

    - `monthly`: month (1 to 12), coverage, mean_speed_m_s, mean_cube_m3_s3, calm_share, prevailing_deg.
      Power density is half the air density times the mean cube.
    - `hourly`: hour (of the file's clock; only those with readings), mean_speed_m_s.
    - `yearly`: year, coverage, mean_speed_m_s.
    - `monthly_rose`: each sector's share of a month's windy hours, indexed by month, a column per sector.
    """

    monthly: pd.DataFrame | None = None
    hourly: pd.DataFrame | None = None
    yearly: pd.DataFrame | None = None
    monthly_rose: pd.DataFrame | None = None


def find_patterns(
    line: Timeline, speeds_m_s: Floats, sectors: Sectors | None, typical_year: bool
) -> Patterns:
    calendar, months = line.months % 12, np.arange(1, 13)
    spanned = np.arange(line.months[0], line.months[-1] + 1)
    possible_s = np.bincount(spanned % 12, clock.month_length_s(spanned), 12)
    rose, prevailing = None, np.full(12, np.nan)
    if sectors is not None:
        table = sectors.table(calendar, 12, line.weights)
        totals = np.where(table.any(axis=1), table.sum(axis=1), np.nan)
        prevailing = np.where(totals > 0, table.argmax(axis=1) * SECTOR_DEG, np.nan)
        degrees = np.arange(SECTORS) * int(SECTOR_DEG)
        rose = pd.DataFrame(table / totals[:, None], pd.Index(months, name="month"), degrees)
    windy = speeds_m_s * (speeds_m_s >= CALM_M_S)
    monthly = pd.DataFrame(
        {
            "month": months,
            "coverage": np.minimum(np.bincount(calendar, line.held_s, 12) / np.maximum(possible_s, 1), 1),
            "mean_speed_m_s": means_by(calendar, 12, windy, line.weights),
            "mean_cube_m3_s3": means_by(calendar, 12, windy * windy * windy, line.weights),
            "calm_share": means_by(calendar, 12, 1.0 * (windy == 0), line.weights),
            "prevailing_deg": prevailing,
        }
    )
    return Patterns(monthly, _hourly(line, windy), None if typical_year else _yearly(line, windy), rose)


def warn_of_change(patterns: Patterns, remarks: Remarks) -> None:
    """Whole years that differ by more than weather does point to a new sensor or new surroundings."""
    if patterns.yearly is None:
        return
    years, coverage, means = patterns.yearly.to_numpy().T
    years, means = years[coverage >= 0.9], means[coverage >= 0.9]
    if means.size and means.max() > _MOST_YEARLY_RATIO * means.min():
        low, high = means.argmin(), means.argmax()
        speeds = {"low": float(means[low]), "high": float(means[high])}
        remarks.warn("analysis.change", low_year=int(years[low]), high_year=int(years[high]), **speeds)


def _hourly(line: Timeline, speeds_m_s: Floats) -> pd.DataFrame | None:
    hour = line.times_s % clock.DAY_S // clock.HOUR_S
    means, readings = means_by(hour, 24, speeds_m_s, line.weights), np.bincount(hour, minlength=24)
    hours = np.flatnonzero(readings > readings.max() / 20)  # a stray report at an odd hour is no pattern
    return pd.DataFrame({"hour": hours, "mean_speed_m_s": means[hours]}) if hours.size > 1 else None


def _yearly(line: Timeline, speeds_m_s: Floats) -> pd.DataFrame:
    years = np.arange(line.months[0] // 12, line.months[-1] // 12 + 1)
    year = line.months // 12 - years[0]
    lengths_s = clock.month_start_s(12 * years + 12) - clock.month_start_s(12 * years)
    coverage = np.minimum(np.bincount(year, line.held_s) / lengths_s, 1)
    means = means_by(year, years.size, speeds_m_s, line.held_s)
    held = coverage > 0
    return pd.DataFrame(
        {"year": 1970 + years[held], "coverage": coverage[held], "mean_speed_m_s": means[held]}
    )
