"""Pairs the readings of two records in time."""

import math
from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats, Ints
from siting.errors import refusal
from siting.resource.records.averages import anomalies, correlation
from siting.resource.records.clock import DAY_S, HOUR_S
from siting.resource.records.quality import Checked
from siting.resource.records.remarks import Remarks

_SHIFTS_H = range(-12, 13)
_FEWEST_FOR_SHIFT = 100


@dataclass(frozen=True)
class Series:
    times_s: Ints
    speeds_m_s: Floats
    step_s: int


@dataclass(frozen=True)
class Pairs:
    """Concurrent speeds. Times are on the first record's clock, which is `ahead_s` ahead of the second's."""

    times_s: Ints
    first_m_s: Floats
    second_m_s: Floats
    step_s: int
    ahead_s: int


def nearest(times_s: Ints, wanted_s: Ints) -> tuple[Ints, Ints]:
    """For each wanted time: the index of the nearest time, the earlier on a tie, and how far off that is."""
    after = np.searchsorted(times_s, wanted_s).clip(max=times_s.size - 1)
    before = np.maximum(after - 1, 0)
    index = np.where(wanted_s - times_s[before] <= times_s[after] - wanted_s, before, after)
    return index, np.abs(times_s[index] - wanted_s)


def align(first: Checked, second: Checked, remarks: Remarks) -> Pairs:
    zones = first.record.utc_offset_hours, second.record.utc_offset_hours
    if zones[0] is None or zones[1] is None:
        ahead_s = 0
        unknown = tuple(
            each.record.source for each in (first, second) if each.record.utc_offset_hours is None
        )
        remarks.warn("long_term.unknown_zone", sources=unknown)
    else:
        ahead_s = round((zones[0] - zones[1]) * HOUR_S)
    one, other = _series(first, 0), _series(second, ahead_s)
    swapped = other.step_s > one.step_s
    coarse, fine = (other, one) if swapped else (one, other)
    rows, matched = _match(coarse, fine, remarks)
    if not rows.size:
        periods = " and ".join(f"{each.summary.start} to {each.summary.end}" for each in (first, second))
        raise refusal(
            f"{first.record.source} and {second.record.source}",
            f"the records have no readings at the same times: they cover {periods}. Give two that overlap",
        )
    own = coarse.speeds_m_s[rows]
    if shift := _better_shift(coarse, fine, correlation(own, matched)):
        hours, plain, shifted = shift
        hours *= -1 if swapped else 1
        remarks.warn(
            "long_term.shift", source=second.record.source, hours=hours, plain=plain, shifted=shifted
        )
    speeds = (matched, own) if swapped else (own, matched)
    return Pairs(coarse.times_s[rows], *speeds, coarse.step_s, ahead_s)


def _series(checked: Checked, ahead_s: int) -> Series:
    record, times_s = checked.record, checked.times_s
    if times_s is None or record.typical_year:
        what = "has no times" if times_s is None else "is a typical year, with no real dates"
        raise refusal(record.source, f"it {what}, so it cannot be matched with another. Give a dated record")
    step_s = round(60 * (checked.summary.step_minutes or 60))
    return Series(times_s + ahead_s, record.sensor.speed_m_s, step_s)


def _match(coarse: Series, fine: Series, remarks: Remarks) -> tuple[Ints, Floats]:
    """The rows of the coarser record that have a match, and the finer one's speed for each.

    Readings more than an hour and less than a day apart are spot readings. Others may be means, stamped at
    the start, middle or end of their interval: files seldom say, so the reading that agrees best is taken.
    """
    spot = _spot(coarse, fine)
    if coarse.step_s < 2 * fine.step_s or HOUR_S < coarse.step_s < DAY_S:
        return spot
    ways = [_averaged(coarse, fine, lead) for lead in (0, 0.5, 1)] + ([spot] if coarse.step_s < DAY_S else [])
    most = max(rows.size for rows, _ in ways)
    ways = [way for way in ways if way[0].size >= most / 2]
    best = max(ways, key=lambda way: np.nan_to_num(correlation(coarse.speeds_m_s[way[0]], way[1]), nan=-1))
    if best is not spot:
        remarks.note("long_term.averaged", fine=fine.step_s / 60, coarse=coarse.step_s / 60)
    return best


def _spot(coarse: Series, fine: Series, shift_s: int = 0) -> tuple[Ints, Floats]:
    """The nearest reading within half the finer step. None is used twice."""
    index, off_s = nearest(fine.times_s, coarse.times_s - shift_s)
    rows = np.flatnonzero(off_s <= fine.step_s / 2)
    rows = rows[np.lexsort((off_s[rows], index[rows]))]
    rows = rows[np.diff(index[rows], prepend=-1) > 0]
    return rows, fine.speeds_m_s[index[rows]]


def _averaged(coarse: Series, fine: Series, lead: float) -> tuple[Ints, Floats]:
    """Means over intervals that begin `lead` steps before their stamps, and are at least two thirds full."""
    starts_s = coarse.times_s - round(lead * coarse.step_s)
    first, end = np.searchsorted(fine.times_s, (starts_s, starts_s + coarse.step_s))
    rows = np.flatnonzero(3 * (end - first) * fine.step_s >= 2 * coarse.step_s)
    sums = np.concatenate(([0], np.cumsum(fine.speeds_m_s)))
    return rows, (sums[end] - sums[first])[rows] / (end - first)[rows]


def _better_shift(coarse: Series, fine: Series, achieved: float) -> tuple[int, float, float] | None:
    """Hours to add to the finer clock, and the correlation without and with them, if it is clearly better.

    The daily cycle peaks at other hours at other heights, so the shift must also help once that is taken out.
    """
    first, end = np.searchsorted(coarse.times_s, fine.times_s[[0, -1]])
    if coarse.step_s >= DAY_S or end - first < _FEWEST_FOR_SHIFT:
        return None
    some = slice(first, end, (end - first) // 5000 + 1)
    sample = Series(coarse.times_s[some], coarse.speeds_m_s[some], coarse.step_s)
    plain, weather = {}, {}
    for hours in _SHIFTS_H:
        rows, matched = _spot(sample, fine, hours * HOUR_S)
        own, hour = sample.speeds_m_s[rows], sample.times_s[rows] % DAY_S // HOUR_S
        if rows.size >= _FEWEST_FOR_SHIFT and not math.isnan(r := correlation(own, matched)):
            plain[hours], weather[hours] = r, correlation(anomalies(own, hour), anomalies(matched, hour))
    if 0 not in plain:
        return None
    best = max(weather, key=weather.__getitem__)
    clear = all(r[best] - r[0] > max(0.01, 0.1 * (1 - r[0])) for r in (plain, weather))
    return (best, plain[0], plain[best]) if clear and plain[best] > achieved else None
