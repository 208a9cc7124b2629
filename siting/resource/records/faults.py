"""Finds the readings of one sensor that are not wind. Every array holds that sensor's valid readings only."""

import numpy as np

from siting.arrays import Bools, Floats, Ints
from siting.resource.record import CALM_M_S
from siting.resource.records.clock import DAY_S, HOUR_S

HIGHEST_M_S = 75.0
STORM_M_S = 25.0

_STUCK_S = 6 * HOUR_S
_STUCK_READINGS = 6
_STUCK_CHANCE = 1e-6
_LONGEST_ORDINARY_RUN = 12
_TURNS_ANY_CUP_M_S = 4.0
_LONGEST_CALM_S = 7 * DAY_S


def extremes(speeds_m_s: Floats) -> Bools:
    """Readings above 25 m/s and above twice the 99th percentile of the others."""
    high = speeds_m_s > STORM_M_S
    if not high.any() or high.all():
        return np.zeros_like(high)
    return high & (speeds_m_s > 2 * np.quantile(speeds_m_s[~high], 0.99))


def spikes(speeds_m_s: Floats, witness_m_s: Floats) -> Bools:
    """Extremes over three times both neighbours, and over twice `witness_m_s`, the mast's next highest."""
    padded = np.pad(speeds_m_s, 1)
    alone = speeds_m_s > 3 * np.maximum(padded[:-2], padded[2:])
    alone &= (speeds_m_s > STORM_M_S) & ~(witness_m_s >= speeds_m_s / 2)
    return alone & extremes(speeds_m_s) if alone.any() else alone


class Runs:
    """The stretches over which a sensor's reading does not change. Without times, readings are hourly."""

    def __init__(self, speeds_m_s: Floats, times_s: Ints | None) -> None:
        self.starts = np.flatnonzero(np.diff(speeds_m_s, prepend=-1))
        self.lengths = np.diff(self.starts, append=speeds_m_s.size)
        self.speeds_m_s = speeds_m_s[self.starts]
        clock = np.arange(speeds_m_s.size) * HOUR_S if times_s is None else times_s
        self.spans_s = clock[self.starts + self.lengths - 1] - clock[self.starts]
        self.long = (self.lengths >= _STUCK_READINGS) & (self.spans_s >= _STUCK_S)

    def stuck(self, witness_m_s: Floats) -> Bools:
        """Long runs that chance does not explain, and long calms while the rest of the mast has wind."""
        if self.starts.size < 2 or not self.long.any():
            return np.zeros(witness_m_s.size, dtype=bool)
        contradicted = np.add.reduceat(witness_m_s > _TURNS_ANY_CUP_M_S, self.starts) > self.lengths / 2
        faulty = np.where(self.speeds_m_s < CALM_M_S, contradicted, self._unlikely())
        return np.repeat(self.long & faulty, self.lengths)

    def long_calms(self) -> Bools:
        calm = self.long & (self.speeds_m_s < CALM_M_S) & (self.spans_s >= _LONGEST_CALM_S)
        return np.repeat(calm, self.lengths)

    def _unlikely(self) -> Bools:
        """A run of n has the chance p^(n - 1), p being how often that speed repeats in its other runs."""
        speed = np.rint(self.speeds_m_s * 100).astype(np.int64)
        lengths = np.minimum(self.lengths, _LONGEST_ORDINARY_RUN)
        runs = np.bincount(speed)[speed]
        readings = np.bincount(speed, lengths)[speed] - lengths + lengths.mean()
        repeats = np.maximum(1 - runs / readings, 0.01)
        return np.asarray((self.lengths - 1) * np.log(repeats) < np.log(_STUCK_CHANCE / self.starts.size))
