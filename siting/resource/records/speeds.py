"""Turns weighted readings into a distribution of speed, each reading spread over what it stands for."""

import math
from dataclasses import dataclass, replace

import numpy as np

from siting.arrays import Bools, Floats, Ints
from siting.messages import Message
from siting.resource import fits
from siting.resource.distributions import Histogram
from siting.resource.goodness import Fit
from siting.resource.measured import Measured, measure
from siting.resource.record import CALM_M_S
from siting.resource.records.remarks import Remarks
from siting.resource.records.rounding import STEPS_M_S, find_rounding

_GRAIN_M_S = 0.001
_MOST_CLASSES = 400
_PARTS = 4


@dataclass(frozen=True)
class Spread:
    """Where the readings lie that `windy` marks. `speed` gives each of those its row in the other arrays.

    A row is a distinct speed: the `bounds_m_s` of the parts of its interval, and the `shares` of those parts.
    """

    windy: Bools
    speed: Ints
    bounds_m_s: Floats
    shares: Floats
    likeliest: fits.Parameters = fits.NO_FIT

    def amounts(self, weights: Floats) -> Floats:
        """The weight of each distinct speed, from that of every reading."""
        return np.asarray(np.bincount(self.speed, weights[self.windy], len(self.shares)), dtype=float)

    def classed(self, amounts: Floats, edges_m_s: Floats) -> Floats:
        """Each row of amounts by distinct speed, as amounts by class. The end classes take what is beyond."""
        low, high = self.bounds_m_s[:, :-1].ravel(), self.bounds_m_s[:, 1:].ravel()
        edges = np.concatenate(([-np.inf], edges_m_s[1:-1], [np.inf]))
        first = np.searchsorted(edges, low + 1e-9) - 1
        spans = np.searchsorted(edges, high - 1e-9) - first
        part = np.repeat(np.arange(low.size), spans)
        into = np.arange(part.size) + (first + spans - np.cumsum(spans))[part]
        inside = np.minimum(high[part], edges[into + 1]) - np.maximum(low[part], edges[into])
        shares, speed = self.shares.ravel()[part] * inside / (high - low)[part], part // self.shares.shape[1]
        return np.array([np.bincount(into, row[speed] * shares, edges.size - 1) for row in amounts])

    def histogram(self, amounts: Floats, edges_m_s: Floats) -> Histogram:
        return Histogram.of(edges_m_s, self.classed(amounts[None, :], edges_m_s)[0])

    def edges(self, start_m_s: float = CALM_M_S, width_m_s: float = 1.0) -> Floats:
        """Equal classes up to the highest speed: by default, the studies'."""
        classes = math.ceil((self.bounds_m_s.max() - start_m_s) / width_m_s - 1e-6)
        return start_m_s + width_m_s * np.arange(max(classes, 1) + 1.0)

    def fine_edges(self) -> Floats:
        own = np.unique(self.bounds_m_s.round(9))
        if own.size <= _MOST_CLASSES:
            return own
        return self.edges(own[0], max(0.1, (own[-1] - own[0]) / _MOST_CLASSES))


def spread_out(speeds_m_s: Floats, weights: Floats, unit_m_s: float, remarks: Remarks) -> Spread | None:
    """None if all is calm. A rounded reading is spread over its interval as the likeliest Weibull would be.

    Spreading evenly would move time outward on both slopes, and add 2 % to the power density of a light wind.
    """
    windy = speeds_m_s >= CALM_M_S
    if not windy.any():
        return None
    grains = np.rint(speeds_m_s[windy] / _GRAIN_M_S).astype(np.int64)
    counts = np.bincount(grains).astype(float)
    speed, distinct = (np.cumsum(counts > 0) - 1)[grains], np.flatnonzero(counts)
    middles, widths = find_rounding(distinct.astype(float) * _GRAIN_M_S, counts[distinct], unit_m_s)
    halves = np.maximum(widths, _GRAIN_M_S)[:, None] / 2
    even = Spread(windy, speed, middles[:, None] + halves * [-1, 1], np.ones_like(halves))
    amounts = even.amounts(weights)
    by_step = {name: float(amounts[np.isclose(widths, step)].sum()) for name, step in STEPS_M_S.items()}
    found = [name for name, amount in by_step.items() if amount > 0]
    if found:
        remarks.note("analysis.rounded", steps=tuple(Message(f"analysis.step_{name}") for name in found))
    if sum(by_step.values()) < amounts.sum() / 2:
        exact = fits.maximum_likelihood(middles, amounts) if middles.size > 1 else fits.NO_FIT
        return replace(even, likeliest=exact)
    step = STEPS_M_S[max(found, key=by_step.__getitem__)]
    lowest = (max(round(middles.min() / step), 1) - 0.5) * step
    k, c = fits.grouped_maximum_likelihood(even.histogram(amounts, even.edges(lowest, step)))
    if math.isnan(k):
        return even
    bounds = middles[:, None] + halves * np.linspace(-1, 1, _PARTS + 1)
    reduced = (bounds / c) ** k
    shares = -np.diff(np.exp(reduced[:, :1] - reduced)) + 1e-12
    return Spread(windy, speed, bounds, shares / shares.sum(axis=1, keepdims=True), (k, c))


def to_measured(spread: Spread | None, weights: Floats) -> Measured:
    if spread is None:
        unused = Histogram.of(CALM_M_S + np.arange(2.0), np.ones(1))
        blank = measure(1.0, unused, unused, math.nan)
        return replace(blank, fits=dict.fromkeys(blank.fits, Fit(*[math.nan] * 8)))
    amounts = spread.amounts(weights)
    windy, classes = (spread.histogram(amounts, edges) for edges in (spread.fine_edges(), spread.edges()))
    calm_share = float(weights[~spread.windy].sum())
    return measure(calm_share, windy, classes, spread.speed.size, spread.likeliest)
