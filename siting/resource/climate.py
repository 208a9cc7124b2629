"""A wind climate: the share of all the year's hours by speed, calms included, at a height, in some air."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from siting.arrays import Floats, Ints
from siting.resource import air, shear
from siting.resource.distributions import Distribution, Mixed, Weibull

HOURS_PER_YEAR = 8766.0


@dataclass(frozen=True)
class Climate:
    """The climates of many sites, one to a row.

    `calm_share` of the year is at zero. `windy` describes the rest, and `fit` is its Weibull.
    """

    height_m: Floats
    air_density_kg_m3: Floats
    calm_share: Floats
    windy: Distribution
    fit: Weibull

    def __len__(self) -> int:
        return len(self.height_m)

    def hours_above(self, speeds_m_s: ArrayLike) -> Floats:
        """Hours a year above each speed: the speed-duration curve. Sites may share one row of speeds."""
        speeds = np.atleast_2d(np.asarray(speeds_m_s, dtype=float))
        shares = self.windy.exceedance(np.broadcast_to(speeds, (len(self), speeds.shape[1])))
        return HOURS_PER_YEAR * (1 - self.calm_share)[:, None] * shares

    def mean_speed_m_s(self) -> Floats:
        return (1 - self.calm_share) * self.windy.moment(1)

    def scaled(self, factor: Floats) -> "Climate":
        """With every speed multiplied. A calm stays a calm."""
        windy, fit = self.windy.scaled(factor), self.fit.scaled(factor)
        return Climate(self.height_m, self.air_density_kg_m3, self.calm_share, windy, fit)

    def take(self, rows: Ints) -> "Climate":
        height, density, calm, k, c = (values[rows] for values in self._plain())
        return Climate(height, density, calm, self.windy.take(rows), Weibull(k, c))

    def replaced(self, rows: Ints, other: "Climate") -> "Climate":
        """With these rows, which rise, taken from another."""
        kind = np.zeros(len(self), dtype=np.int64)
        kind[rows] = 1
        pairs = zip(self._plain(), other._plain(), strict=True)
        height, density, calm, k, c = (
            np.insert(np.delete(own, rows), rows - np.arange(rows.size), new) for own, new in pairs
        )
        windy = Mixed(kind, (self.windy.take(np.flatnonzero(kind == 0)), other.windy))
        return Climate(height, density, calm, windy, Weibull(k, c))

    def _plain(self) -> tuple[Floats, ...]:
        return self.height_m, self.air_density_kg_m3, self.calm_share, self.fit.k, self.fit.c


@dataclass(frozen=True, eq=False)
class Winds:
    """The sites' climates as given, and the law that carries each to other heights.

    A site follows the log law where it has a `roughness_m`, and the power law where that is NaN. One
    whose `model_row` is not -1 follows neither, but that row of what `model` gives for the height.
    """

    given: Climate
    exponent: Floats
    roughness_m: Floats
    model_row: Ints
    model: Callable[[float], Climate] | None = None

    def __len__(self) -> int:
        return len(self.given)

    def at(self, height_m: float) -> Climate:
        start = self.given.height_m
        factor = np.where(
            np.isnan(self.roughness_m),
            shear.power_law(start, height_m, self.exponent),
            shear.log_law(start, height_m, self.roughness_m),
        )
        density = air.density_above(self.given.air_density_kg_m3, height_m - start)
        lifted = self.given.scaled(factor)
        climate = Climate(np.full_like(start, height_m), density, lifted.calm_share, lifted.windy, lifted.fit)
        if self.model is None or not (rows := np.flatnonzero(self.model_row >= 0)).size:
            return climate
        return climate.replaced(rows, self.model(height_m).take(self.model_row[rows]))

    def take(self, rows: Ints) -> "Winds":
        return Winds(
            self.given.take(rows),
            self.exponent[rows],
            self.roughness_m[rows],
            self.model_row[rows],
            self.model,
        )
