"""How much of a whole year each reading stands for."""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats, Ints
from siting.messages import Message
from siting.resource.records import clock
from siting.resource.records.clock import DAY_S, HOUR_S
from siting.resource.records.quality import Checked
from siting.resource.records.remarks import Remarks

#: No month or time of day is stretched to more than this many times what it holds.
_MOST_STRETCH = 3.0


@dataclass(frozen=True)
class Timeline:
    """For each reading: its time, its month since 1970, the time that it covers, and its share of a year."""

    times_s: Ints
    months: Ints
    held_s: Floats
    weights: Floats

    def years(self) -> float:
        return float(self.held_s.sum() / clock.YEAR_S)

    def calendar_months(self) -> int:
        """Those that hold enough to stand for the whole month."""
        return int((_month_fill(self.months, self.held_s) >= 1 / _MOST_STRETCH).sum())


def weigh(checked: Checked, remarks: Remarks) -> tuple[Floats, Timeline | None]:
    """Weights that add up to 1, and the timeline of a record that has one."""
    times_s, count = checked.times_s, checked.summary.valid
    if times_s is None or count < 2:
        remarks.warn("analysis.no_times", count=count)
        return np.full(count, 1 / count), None
    step_s, longest_s = clock.steps_s(times_s)
    if step_s >= DAY_S:
        remarks.warn("analysis.long_means", days=step_s / DAY_S)
    months, held_s = clock.months_of(times_s), _held_s(times_s, step_s, longest_s)
    weights = held_s * _by_time_of_day(times_s, held_s, step_s, remarks)
    fill = _month_fill(months, held_s)
    _name_months(fill, remarks)
    wanted = _month_lengths_s(months) * np.minimum(fill * _MOST_STRETCH, 1)
    calendar = months % 12
    weights *= wanted[calendar] / np.bincount(calendar, weights, 12)[calendar]
    weights /= weights.sum()
    plain, weighted = checked.summary.mean_speed_m_s, float((weights * checked.record.sensor.speed_m_s).sum())
    if abs(weighted - plain) >= 0.005:
        remarks.note("analysis.weighted", plain=plain, weighted=weighted)
    return weights, Timeline(times_s, months, held_s, weights)


def _held_s(times_s: Ints, step_s: int, longest_s: int) -> Floats:
    """Half the way to each neighbour. Beside a hole, a reading reaches as far as on its other side."""
    gaps = np.diff(times_s).astype(float)
    gaps = np.pad(np.where(gaps > 1.5 * longest_s, np.nan, gaps), 1, constant_values=np.nan)
    before, after = gaps[:-1], gaps[1:]
    return np.asarray(np.nan_to_num((np.fmin(before, after) + np.fmax(before, after)) / 2, nan=step_s))


def _by_time_of_day(times_s: Ints, held_s: Floats, step_s: int, remarks: Remarks) -> Floats | float:
    """The factor that gives each part of the day an equal say."""
    if step_s >= DAY_S or times_s[-1] - times_s[0] < 7 * DAY_S:
        return 1.0
    hours = next((size for size in (3, 6, 12) if step_s <= size * HOUR_S), 24)
    if hours * HOUR_S % step_s:
        hours = 12
    part = times_s % DAY_S // (hours * HOUR_S)
    fill = np.bincount(part, held_s, 24 // hours).astype(float)
    fill = fill / fill.max()
    if (thin := np.flatnonzero(fill < 1 / _MOST_STRETCH)).size:
        parts = tuple(Message("analysis.hours", first=int(i) * hours, last=int(i + 1) * hours) for i in thin)
        remarks.warn("analysis.absent_hours", hours=parts)
    return np.asarray(1 / np.maximum(fill, 1 / _MOST_STRETCH)[part])


def _month_lengths_s(months: Ints) -> Floats:
    """The mean length of each calendar month from the first year of the record to its last."""
    spanned = np.arange(months[0], max(months[-1] + 1, months[0] + 12))
    return np.asarray(np.bincount(spanned % 12, clock.month_length_s(spanned)) / np.bincount(spanned % 12))


def _month_fill(months: Ints, held_s: Floats) -> Floats:
    """How many times over the readings fill each calendar month."""
    return np.bincount(months % 12, held_s, 12) / _month_lengths_s(months)


def _name_months(fill: Floats, remarks: Remarks) -> None:
    thin = (fill > 0) & (fill < 1 / _MOST_STRETCH)
    for key, marked in (("analysis.absent_months", fill == 0), ("analysis.thin_months", thin)):
        if marked.any():
            remarks.warn(
                key, months=tuple(Message(f"analysis.month_{i + 1}") for i in np.flatnonzero(marked))
            )
