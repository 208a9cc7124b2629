"""How the windy hours divide by speed. Each object holds many sites: a row of every array is one site."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, Self

import numpy as np
from scipy.special import gamma

from siting.arrays import Floats, Ints

_GAUSS_NODES = (0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3))


class Distribution(Protocol):
    def exceedance(self, speeds_m_s: Floats) -> Floats:
        """The share of time above each speed."""

    def exceedance_between(self, speeds_m_s: Floats) -> Floats:
        """The integral of the exceedance from each speed to the next, which is at most about 0.5 m/s on."""

    def moment(self, order: int) -> Floats:
        """The mean of speed to this power."""

    def scaled(self, factor: Floats) -> Self:
        """With every speed multiplied."""

    def take(self, rows: Ints) -> Self:
        """These sites alone."""


@dataclass(frozen=True)
class Weibull:
    """The share of time above v is exp(-(v / c)^k)."""

    k: Floats
    c: Floats

    def exceedance(self, speeds_m_s: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            reduced = np.exp(self.k[:, None] * np.log(speeds_m_s / self.c[:, None]))
        return np.asarray(np.exp(-reduced))

    def exceedance_between(self, speeds_m_s: Floats) -> Floats:
        start, width = speeds_m_s[:, :-1], np.diff(speeds_m_s)
        first, second = (self.exceedance(start + node * width) for node in _GAUSS_NODES)
        return (first + second) * width / 2

    def density(self, speeds_m_s: Floats) -> Floats:
        k, c = self.k[:, None], self.c[:, None]
        return np.asarray(k / c * (speeds_m_s / c) ** (k - 1) * self.exceedance(speeds_m_s))

    def moment(self, order: int) -> Floats:
        return np.asarray(self.c**order * gamma(1 + order / self.k))

    def most_probable_speed_m_s(self) -> Floats:
        """c (1 - 1/k)^(1/k), and 0 where k <= 1."""
        return np.asarray(self.c * np.maximum(1 - 1 / self.k, 0) ** (1 / self.k))

    def max_energy_speed_m_s(self) -> Floats:
        """c (1 + 2/k)^(1/k)."""
        return np.asarray(self.c * (1 + 2 / self.k) ** (1 / self.k))

    def scaled(self, factor: Floats) -> "Weibull":
        return Weibull(self.k, self.c * factor)

    def take(self, rows: Ints) -> "Weibull":
        return Weibull(self.k[rows], self.c[rows])


@dataclass(frozen=True)
class Histogram:
    """Speed classes, each with its share of the time spread evenly over it. Every result is exact."""

    edges_m_s: Floats
    shares: Floats

    @classmethod
    def of(cls, edges_m_s: Floats, amounts: Floats) -> "Histogram":
        """One site's."""
        return cls(edges_m_s[None, :], amounts[None, :] / amounts.sum())

    @classmethod
    def stack(cls, sites: Sequence["Histogram"]) -> "Histogram":
        """Single sites joined, the shorter ones padded with empty classes."""
        classes = max(site.shares.size for site in sites)
        edges, shares = np.empty((len(sites), classes + 1)), np.zeros((len(sites), classes))
        for row, site in enumerate(sites):
            own = site.shares.size
            edges[row, :own], shares[row, :own] = site.edges_m_s[0, :-1], site.shares[0]
            edges[row, own:] = site.edges_m_s[0, -1] + np.arange(classes - own + 1)
        return cls(edges, shares)

    @cached_property
    def _above_edges(self) -> Floats:
        return _sum_to_end(self.shares)

    def _locate(self, speeds_m_s: Floats) -> tuple[Ints, Floats, Floats]:
        """For each speed: the flat index of the edge above it, the way to that edge, and the exceedance."""
        edges = self.edges_m_s
        sites, per_site = edges.shape
        inside = np.clip(speeds_m_s, edges[:, :1], edges[:, -1:])
        row = np.arange(sites)[:, None]
        apart = row * (edges.max() + 1)  # lets one search serve every row
        upper = np.searchsorted((edges + apart).ravel(), inside + apart).clip(min=row * per_site + 1)
        edge, above = edges.ravel(), self._above_edges.ravel()
        way = edge[upper] - inside
        slope = (above[upper - 1] - above[upper]) / (edge[upper] - edge[upper - 1])
        return upper, way, above[upper] + slope * way

    def exceedance(self, speeds_m_s: Floats) -> Floats:
        return self._locate(speeds_m_s)[2]

    def exceedance_between(self, speeds_m_s: Floats) -> Floats:
        above = self._above_edges
        beyond_edges = _sum_to_end((above[:, :-1] + above[:, 1:]) / 2 * np.diff(self.edges_m_s))
        upper, way, exceedance = self._locate(speeds_m_s)
        beyond = beyond_edges.ravel()[upper] + (exceedance + above.ravel()[upper]) / 2 * way
        return -np.diff(beyond + np.maximum(self.edges_m_s[:, :1] - speeds_m_s, 0))

    def moment(self, order: int) -> Floats:
        means = np.diff(self.edges_m_s ** (order + 1)) / np.diff(self.edges_m_s) / (order + 1)
        return np.asarray((self.shares * means).sum(axis=1))

    def scaled(self, factor: Floats) -> "Histogram":
        return Histogram(self.edges_m_s * factor[:, None], self.shares)

    def take(self, rows: Ints) -> "Histogram":
        return Histogram(self.edges_m_s[rows], self.shares[rows])


def _sum_to_end(by_class: Floats) -> Floats:
    """At each edge, the sum over the classes above it."""
    sums = np.zeros((by_class.shape[0], by_class.shape[1] + 1))
    sums[:, :-1] = np.cumsum(by_class[:, ::-1], axis=1)[:, ::-1]
    return sums


@dataclass(frozen=True)
class Mixed:
    """Sites of several kinds: `kind` gives each site's part, whose rows are in the order of the sites."""

    kind: Ints
    parts: tuple[Distribution, ...]

    def _each(self, ask: Callable[[Distribution, Ints], Floats]) -> Floats:
        rows = [np.flatnonzero(self.kind == index) for index in range(len(self.parts))]
        answers = np.concatenate([ask(p, own) for p, own in zip(self.parts, rows, strict=True) if own.size])
        return answers[np.argsort(np.concatenate(rows))]

    def exceedance(self, speeds_m_s: Floats) -> Floats:
        return self._each(lambda part, rows: part.exceedance(speeds_m_s[rows]))

    def exceedance_between(self, speeds_m_s: Floats) -> Floats:
        return self._each(lambda part, rows: part.exceedance_between(speeds_m_s[rows]))

    def moment(self, order: int) -> Floats:
        return self._each(lambda part, _: part.moment(order))

    def scaled(self, factor: Floats) -> "Mixed":
        return Mixed(self.kind, tuple(p.scaled(factor[self.kind == i]) for i, p in enumerate(self.parts)))

    def take(self, rows: Ints) -> "Mixed":
        kind = self.kind[rows]
        parts = (p.take((np.cumsum(self.kind == i) - 1)[rows[kind == i]]) for i, p in enumerate(self.parts))
        return Mixed(kind, tuple(parts))
