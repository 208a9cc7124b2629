"""What the ground does to the wind at some places, and the climates that follow there."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from siting.arrays import Bools, Floats, Ints
from siting.resource.distributions import Histogram
from siting.schema.terrain import Obstacle
from siting.terrain.drag import Pair
from siting.terrain.generalised import Generalised, moment
from siting.terrain.grid import Field, Grid
from siting.terrain.relief import in_the_lee
from siting.terrain.roughness import Upwind, upwind
from siting.terrain.shelter import shelter

if TYPE_CHECKING:
    from siting.terrain.hills import Hills

_CLASSES = 200
#: A place is flagged if this share of its wind's energy comes from sectors with the fault.
_FLAGGED_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Ground:
    """No `elevation` is flat ground. `roughness` is a map, or one length for all."""

    elevation: Grid | None
    roughness: Grid | float

    @property
    def usual_roughness_m(self) -> float:
        return float(np.median(self.roughness.values) if isinstance(self.roughness, Grid) else self.roughness)

    @cached_property
    def hills(self) -> "Hills | None":
        from siting.terrain.hills import Hills  # SciPy's transforms are slow to import

        return Hills(self.elevation, self.usual_roughness_m) if self.elevation else None


@dataclass(frozen=True, eq=False)
class Points:
    """Places on the ground. `roughness_m` is a place's own, or NaN; `obstacles` go by its index."""

    ground: Ground
    x_m: Floats
    y_m: Floats
    roughness_m: Floats
    obstacles: Mapping[int, Sequence[Obstacle]] = field(default_factory=dict)
    _strains: dict[int, Field] = field(default_factory=dict)

    def strain(self, height_m: float, rows: Ints) -> Floats:
        """The hills' three fields, worked out at heights a factor of root 2 apart, and interpolated."""
        rung, part = divmod(2 * np.log2(height_m / 10) + 1e-9, 1)
        below = self._strain(int(rung))[:, rows].astype(float)
        return below if part < 1e-6 else below + part * (self._strain(int(rung) + 1)[:, rows] - below)

    def _strain(self, rung: int) -> Field:
        if rung not in self._strains:
            hills, grid = self.ground.hills, self.ground.elevation
            assert hills and grid
            fields = (replace(grid, values=values) for values in hills.strain(10 * 2 ** (rung / 2)))
            self._strains[rung] = np.array(
                [each.sample(self.x_m, self.y_m) for each in fields], dtype=np.float32
            )
        return self._strains[rung]


@dataclass(frozen=True, eq=False)
class Exposure:
    """Some of the points, for wind from each sector. Arrays are by place and sector."""

    points: Points
    rows: Ints
    directions_deg: Floats

    @cached_property
    def _upwind(self) -> Upwind | None:
        points, rows, mapped = self.points, self.rows, self.points.ground.roughness
        if not isinstance(mapped, Grid):
            return None
        return upwind(
            mapped, points.x_m[rows], points.y_m[rows], self.directions_deg, points.roughness_m[rows]
        )

    @cached_property
    def roughness_m(self) -> Floats:
        """That on which the drag law acts. With no map of it, a place's own holds all around it."""
        if self._upwind:
            return self._upwind.reference_m
        own = np.nan_to_num(self.points.roughness_m[self.rows], nan=self.points.ground.usual_roughness_m)
        return np.repeat(own[:, None], self.directions_deg.size, axis=1)

    def _hills(self, height_m: float) -> tuple[Floats, Bools]:
        if not self.points.ground.elevation:
            return np.ones(self.roughness_m.shape), np.zeros(self.roughness_m.shape, dtype=bool)
        from siting.terrain.hills import speed_up

        factor, clipped = speed_up(self.points.strain(height_m, self.rows), self.directions_deg)
        return factor.T, clipped.T

    def factor(self, height_m: float) -> Floats:
        """The speed over that on flat, even and open ground."""
        factor = self._hills(height_m)[0] * (self._upwind.factor(height_m) if self._upwind else 1)
        for index in np.flatnonzero(np.isin(self.rows, list(self.points.obstacles))):
            obstacles, roughness_m = (
                self.points.obstacles[self.rows[index]],
                np.median(self.roughness_m[index]),
            )
            factor[index] *= shelter(obstacles, height_m, float(roughness_m), self.directions_deg)
        return factor

    def wind(self, climate: Generalised, height_m: float) -> Pair:
        """Each sector's k and c."""
        alike = (self.roughness_m == self.roughness_m[0]).all()
        k, c = climate.over(height_m, self.roughness_m[:1] if alike else self.roughness_m)
        return k, c * self.factor(height_m)

    def faults(self, climate: Generalised, height_m: float) -> tuple[Bools, Bools]:
        """By place: whether it is on a lee slope, and whether its flow was clipped."""
        points, elevation = self.points, self.points.ground.elevation
        clipped = lee = self._hills(height_m)[1]
        if elevation:
            lee = in_the_lee(elevation, points.x_m[self.rows], points.y_m[self.rows], self.directions_deg)
        usual = np.full((1, self.directions_deg.size), points.ground.usual_roughness_m)
        energy = moment(3, climate.frequency(usual), climate.over(height_m, usual))[0]
        energy /= energy.sum()
        return lee @ energy > _FLAGGED_SHARE, clipped @ energy > _FLAGGED_SHARE / 5

    def sector_shares(self, climate: Generalised, height_m: float) -> tuple[Floats, Floats]:
        """Fine speed classes by place, and the share of the windy hours by place, sector and class."""
        k, c = np.broadcast_arrays(*self.wind(climate, height_m))
        edges = (c * climate.reach() ** (1 / k)).max(axis=1, keepdims=True) * np.linspace(
            0, 1, _CLASSES + 1
        ) ** 1.3
        with np.errstate(over="ignore"):
            above = [
                climate.exceedance(s, (edges / c[:, s, None]) ** k[:, s, None]) for s in range(k.shape[1])
            ]
        return edges, -np.diff(np.stack(above, axis=1)) * climate.frequency(self.roughness_m)[..., None]

    def histogram(self, climate: Generalised, height_m: float) -> Histogram:
        edges, shares = self.sector_shares(climate, height_m)
        return Histogram(edges, shares.sum(axis=1) / shares.sum(axis=(1, 2))[:, None])
