"""The fleet problem in the abstract: take one choice from each site, within limits, for the most value."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from siting.arrays import Bools, Floats, Ints

#: Sums of floats may pass a limit by this share of it, and no more.
ROUNDING = 1e-12


@dataclass(frozen=True)
class Choices:
    """Choices in the order of `site`, which counts from 0. Building nothing at a site is a choice too.

    `use` has a row for each of `limits`. Every limit is a ceiling: a floor is written with negative signs.
    """

    site: Ints
    value: Floats
    use: Floats
    limits: Floats

    @cached_property
    def starts(self) -> Ints:
        return np.flatnonzero(np.diff(self.site, prepend=-1))

    def best_by_site(self, merit: Floats) -> Ints:
        """The first choice of highest merit at each site."""
        tops = np.flatnonzero(merit == np.maximum.reduceat(merit, self.starts)[self.site])
        return tops[np.searchsorted(tops, self.starts)]

    def broken(self, taken: Ints) -> Bools:
        """The limits that these choices pass."""
        return np.asarray(self.use[:, taken].sum(axis=1) > self.limits + ROUNDING * np.abs(self.limits))

    def worth(self, taken: Ints | None) -> float:
        return -np.inf if taken is None else float(self.value[taken].sum())

    def take(self, rows: Ints) -> "Choices":
        """These choices alone. Each site must keep at least one."""
        return Choices(self.site[rows], self.value[rows], self.use[:, rows], self.limits)

    def under(self, limits: list[int]) -> "Choices":
        """The same problem with these limits alone."""
        return Choices(self.site, self.value, self.use[limits], self.limits[limits])


@dataclass(frozen=True)
class Answer:
    """The best choices found, if any, and a value that none can exceed: minus infinity if infeasible."""

    taken: Ints | None
    bound: float
    timed_out: bool = False


def undominated(site: Ints, value: Floats, use: Floats) -> Ints:
    """The choices left once those are dropped that another at the site matches with no more use of any limit.

    Each is compared with a few rivals alone: of those that use less of the first limit, the best in value and
    in each other limit. That finds all that are dominated under one limit, and many under several.
    """
    if not site.size:
        return site
    local = site - site.min()

    def by_site(values: Floats) -> Floats:
        return np.asarray(local + (values - values.min()) / (2 * np.ptp(values) or 1))

    order = np.argsort(by_site(use[0] if len(use) else -value))
    own, beaten = order[1:], np.zeros(site.size - 1, dtype=bool)
    for strength in (value, *-use[1:]):
        merit = by_site(strength)[order]
        leads = np.where(merit == np.maximum.accumulate(merit), np.arange(site.size), 0)
        rival = order[np.maximum.accumulate(leads)[:-1]]
        no_worse = (value[rival] >= value[own]) & (use[:, rival] <= use[:, own]).all(axis=0)
        beaten |= no_worse & (site[rival] == site[own])
    return np.sort(np.append(order[0], own[~beaten]))
