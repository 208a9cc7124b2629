"""Divides readings among twelve sectors, however coarsely their directions were written."""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Bools, Floats, Ints
from siting.resource.records.speeds import Spread
from siting.resource.rose import Rose

SECTORS = 12
SECTOR_DEG = 360 / SECTORS

_COMPASS_DEG = 22.5
_STEPS_DEG = (45.0, _COMPASS_DEG, 10.0, 5.0, 1.0)


@dataclass(frozen=True)
class Sectors:
    """For each reading that is `known`: the sectors that its rounding interval touches, and their shares."""

    known: Bools
    sectors: Ints
    shares: Floats

    def table(self, rows: Ints, count: int, weights: Floats) -> Floats:
        """The readings' weights summed by their row, of `count`, and by sector."""
        cells, amounts = rows[self.known] * SECTORS + self.sectors, weights[self.known] * self.shares
        sums = np.bincount(cells.ravel(), amounts.ravel(), count * SECTORS)
        return np.asarray(sums, dtype=float).reshape(count, SECTORS)


def is_known(direction_deg: Floats) -> Bools:
    return (direction_deg >= 0) & (direction_deg <= 360)


def divide(direction_deg: Floats, windy: Bools) -> Sectors | None:
    """None where no windy reading has a direction."""
    known = windy & is_known(direction_deg)
    if not known.any():
        return None
    degrees = direction_deg[known]
    step = _step_deg(degrees[:: degrees.size // 5000 + 1])
    if step == _COMPASS_DEG:
        degrees = np.rint(degrees / step) * step
    start, width = (degrees - step / 2) / SECTOR_DEG + 0.5, step / SECTOR_DEG
    first = np.floor(start)
    further = np.arange(3 if width > 1 else 2)[:, None]
    shares = np.diff(np.minimum((first + 1 - start + further) / width, 1), axis=0, prepend=0)
    return Sectors(known, (first.astype(np.int64) + further) % SECTORS, shares)


def _step_deg(degrees: Floats) -> float:
    """Compass points may be written to the whole degree: 22 or 23 for north-north-east."""
    if np.unique(degrees).size >= 4:
        for step in _STEPS_DEG:
            miss = np.abs(degrees - np.rint(degrees / step) * step)
            if (miss <= (0.51 if step == _COMPASS_DEG else 0.01)).mean() >= 0.9:
                return step
    return 0.01


def to_rose(sectors: Sectors, spread: Spread, weights: Floats) -> Rose:
    speed = np.zeros(weights.size, dtype=np.int64)
    speed[spread.windy] = spread.speed
    edges = spread.edges()
    amounts = spread.classed(sectors.table(speed, len(spread.shares), weights).T, edges)
    return Rose(edges, amounts / amounts.sum())
