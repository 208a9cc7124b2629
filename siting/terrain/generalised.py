"""Generalised climates: the wind of a region over flat, even ground, for any height and roughness."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from scipy.special import gamma

from siting.arrays import Floats
from siting.resource.distributions import Histogram, Weibull
from siting.resource.rose import Rose
from siting.terrain import drag
from siting.terrain.drag import Pair

WATER_M = 0.0002
_EVEN_SECTORS = 12


class Generalised(Protocol):
    """Arrays are by place and sector."""

    @property
    def directions_deg(self) -> Floats: ...

    @property
    def calm_share(self) -> float: ...

    def frequency(self, roughness_m: Floats) -> Floats:
        """Each sector's share of the windy hours."""

    def over(self, height_m: float, roughness_m: Floats) -> Pair:
        """Each sector's k and c."""

    def exceedance(self, sector: int, reduced: Floats) -> Floats:
        """The share of a sector's time above the speed at which (v / c)^k is `reduced`."""

    def reach(self) -> Floats:
        """Each sector's highest (v / c)^k."""


@dataclass(frozen=True, eq=False)
class Station:
    """A station's wind, carried up. Each sector keeps the shape of its measured speeds, stretched.

    `shares` is by sector and class of `edges_m_s`, and `fit` is each sector's Weibull as measured.
    """

    directions_deg: Floats
    calm_share: float
    edges_m_s: Floats
    shares: Floats
    fit: Pair
    geostrophic: Pair
    scale_m_s: Floats
    f: float

    @classmethod
    def of(
        cls,
        rose: Rose,
        calm_share: float,
        height_m: float,
        local: Floats,
        roughness_m: Floats,
        latitude: float,
    ) -> "Station":
        """`local` is each sector's factor from hills, roughness changes and shelter, to be taken out."""
        frequency = rose.frequency()[:, None]
        within = np.where(frequency > 0, rose.shares / np.maximum(frequency, 1e-300), rose.shares.sum(axis=0))
        sectors, f = Histogram(rose.edges_m_s[None, :], within), drag.coriolis(latitude)
        k, c = drag.from_mean_and_cube(sectors.moment(1), sectors.moment(3))
        geostrophic, scale_m_s = drag.up((k, c / local), height_m, roughness_m, f)
        return cls(
            rose.directions_deg(), calm_share, rose.edges_m_s, rose.shares, (k, c), geostrophic, scale_m_s, f
        )

    def frequency(self, roughness_m: Floats) -> Floats:
        return np.broadcast_to(self.shares.sum(axis=1), roughness_m.shape)

    def over(self, height_m: float, roughness_m: Floats) -> Pair:
        return drag.down(self.geostrophic, self.scale_m_s, height_m, roughness_m, self.f)

    def exceedance(self, sector: int, reduced: Floats) -> Floats:
        above = np.append(np.cumsum(self.shares[sector, ::-1])[::-1], 0)
        speeds = self.fit[1][sector] * reduced ** (1 / self.fit[0][sector])
        return np.asarray(np.interp(speeds, self.edges_m_s, above / max(above[0], 1e-300)))

    def reach(self) -> Floats:
        last = self.edges_m_s[self.shares.shape[1] - (self.shares[:, ::-1] > 0).argmax(axis=1)]
        return np.asarray(np.where(self.shares.any(axis=1), last / self.fit[1], 0) ** self.fit[0])


def by_sector(windy: Histogram | Weibull, rose: Rose | None) -> Rose:
    """One site's speeds, divided among the sectors as its rose has them at each speed; evenly without one.

    A rose leaves out readings that have no direction, so its own speeds would not do.
    """
    if isinstance(windy, Weibull):
        edges = windy.c * np.linspace(0, 1, 400) ** 1.5 * 25 ** (1 / windy.k)
        windy = Histogram.of(edges, -np.diff(windy.exceedance(edges[None, :])[0]))
    edges, shares = windy.edges_m_s[0], windy.shares[0]
    if rose is None:
        return Rose(edges, np.tile(shares / _EVEN_SECTORS, (_EVEN_SECTORS, 1)))
    classes = np.searchsorted(rose.edges_m_s[1:-1], (edges[:-1] + edges[1:]) / 2)
    split = rose.shares[:, classes] + 1e-12 * rose.frequency()[:, None]
    return Rose(edges, shares * split / split.sum(axis=0), rose.offset_deg)


@dataclass(frozen=True, eq=False)
class Atlas:
    """A table of Weibulls by roughness, height and sector, as a .lib or .gwc file has it.

    It is interpolated in the logarithms of roughness and height. Beyond its heights, c goes on as it was
    going; beyond its roughnesses, nothing changes.
    """

    roughnesses_m: Floats
    heights_m: Floats
    frequencies: Floats
    k: Floats
    c: Floats
    latitude: float | None = None
    longitude: float | None = None
    offset_deg: float = 0.0
    calm_share: float = 0.0

    @property
    def directions_deg(self) -> Floats:
        return self.offset_deg + np.linspace(0, 360, self.k.shape[2], endpoint=False)

    def _by_roughness(self, table: Floats, roughness_m: Floats) -> Floats:
        at, nodes = np.log(roughness_m), np.log(self.roughnesses_m)
        return np.column_stack([np.interp(at[:, s], nodes, table[:, s]) for s in range(table.shape[1])])

    def frequency(self, roughness_m: Floats) -> Floats:
        shares = self._by_roughness(self.frequencies, roughness_m)
        return np.asarray(shares / shares.sum(axis=1, keepdims=True))

    def over(self, height_m: float, roughness_m: Floats) -> Pair:
        below = int(np.searchsorted(self.heights_m[1:-1], height_m))
        low, high = self.heights_m[below : below + 2]
        part = np.log(height_m / low) / np.log(high / low)
        k = self.k[:, below] + np.clip(part, 0, 1) * (self.k[:, below + 1] - self.k[:, below])
        c = np.maximum(self.c[:, below] + part * (self.c[:, below + 1] - self.c[:, below]), 0.1)
        return self._by_roughness(k, roughness_m), self._by_roughness(c, roughness_m)

    def exceedance(self, sector: int, reduced: Floats) -> Floats:
        return np.exp(-reduced)

    def reach(self) -> Floats:
        return np.full(self.k.shape[2], 20.0)


def moment(order: int, frequency: Floats, wind: Pair) -> Floats:
    """Each sector's part of the windy hours' mean of speed to this power."""
    k, c = wind
    return np.asarray(frequency * c**order * gamma(1 + order / k))


def tabulate(climate: Generalised, roughnesses_m: Floats, heights_m: Floats) -> Atlas:
    roughness = np.repeat(roughnesses_m[:, None], climate.directions_deg.size, axis=1)
    k, c = np.transpose([climate.over(height, roughness) for height in heights_m], (1, 2, 0, 3))
    offset_deg, frequency = climate.directions_deg[0], climate.frequency(roughness)
    return Atlas(
        roughnesses_m, heights_m, frequency, k, c, offset_deg=offset_deg, calm_share=climate.calm_share
    )


def with_calms(atlas: Atlas, calm_share: float) -> Atlas:
    """The same mean and mean cube over the whole year, with another share of calms."""
    share = np.array(max(1 - atlas.calm_share, 1e-6) / (1 - calm_share))
    k, c = drag.from_mean_and_cube(*(moment(order, share, (atlas.k, atlas.c)) for order in (1, 3)))
    return replace(atlas, k=k, c=c, calm_share=calm_share)
