"""Times as whole seconds since 1970 on a record's own clock, and the intervals between them."""

import numpy as np

from siting.arrays import Ints
from siting.resource.climate import HOURS_PER_YEAR
from siting.resource.record import Times

HOUR_S = 3600
DAY_S = 24 * HOUR_S
YEAR_S = HOURS_PER_YEAR * HOUR_S
MONTH_S = YEAR_S / 12


def seconds(times: Times) -> Ints:
    return times.astype("datetime64[s]", copy=False).view(np.int64)


def text(time_s: int) -> str:
    """The time to the minute, for a message."""
    return str(np.datetime64(int(time_s), "s"))[:16].replace("T", " ")


def month_start_s(months: Ints) -> Ints:
    return seconds(months.astype("datetime64[M]"))


def month_length_s(months: Ints) -> Ints:
    return month_start_s(months + 1) - month_start_s(months)


def months_of(times_s: Ints) -> Ints:
    """Months since January 1970, of rising times."""
    first, last = times_s[[0, -1]].astype("datetime64[s]").astype("datetime64[M]").view(np.int64)
    months = np.arange(first, last + 2)
    return np.repeat(months[:-1], np.diff(np.searchsorted(times_s, month_start_s(months))))


def steps_s(times_s: Ints) -> tuple[int, int]:
    """The usual interval between two or more rising times, and the longest that is kept to.

    An interval is kept to where it comes twice running, and such pairs fill a twentieth of the time of all.
    """
    gaps = np.diff(times_s)
    regular = gaps[1:][np.abs(np.diff(gaps)) <= 0.1 * gaps[1:]]
    if regular.size < max(0.1 * gaps.size, 1):
        median = int(np.quantile(gaps, 0.5, method="lower"))
        return median, 2 * median
    sizes, counts = np.unique(np.where(regular > 90, (regular + 30) // 60 * 60, regular), return_counts=True)
    filled = np.where(counts >= min(10, int(counts.max())), sizes * counts, 0)
    return int(sizes[filled.argmax()]), int(sizes[filled >= min(filled.sum() / 20, filled.max())].max())
