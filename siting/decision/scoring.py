"""Scores from several criteria. NaN counts as the worst.

Values are by site and criterion. They, and the weights, may have a further axis in front, of separate trials.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from siting.arrays import Bools, Floats, Ints

SCORE_DECIMALS = 10


@dataclass(frozen=True)
class Criteria:
    values: Floats
    higher_is_better: Bools

    @cached_property
    def _range(self) -> tuple[Floats, Floats, Floats]:
        """The values turned so that more is better; each criterion's worst; and its range, or 0 for a tie."""
        turned = self.values * np.where(self.higher_is_better, 1, -1)
        # With sites along the last axis, these reductions are many times quicker.
        by_criterion = np.ascontiguousarray(np.swapaxes(turned, -1, -2))
        worst, best = (
            np.nan_to_num(end.reduce(by_criterion, axis=-1))[..., None, :] for end in (np.fmin, np.fmax)
        )
        return (
            turned,
            worst,
            np.where(best - worst > 1e-12 * np.maximum(abs(worst), abs(best)), best - worst, 0),
        )

    def idle(self) -> Bools:
        """The criteria that cannot tell the sites apart."""
        missing = np.isnan(self.values)
        return np.asarray((self._range[2][..., 0, :] == 0) & (missing.all(axis=-2) | ~missing.any(axis=-2)))

    @cached_property
    def scaled(self) -> Floats:
        """From 0 for the worst site to 1 for the best. Where all are equal, all are the best."""
        turned, worst, spread = self._range
        scaled = np.where(spread > 0, (turned - worst) / np.where(spread > 0, spread, 1), 1)
        return np.where(np.isnan(turned), 0, scaled)

    @cached_property
    def normalised(self) -> Floats:
        """Each criterion as a vector of length 1. A gap is as far below the worst as the best is above."""
        turned, worst, spread = self._range
        step = np.where(spread > 0, spread, np.where(worst != 0, abs(worst), 1))
        filled = np.where(np.isnan(turned), worst - step, turned) * ~self.idle()[..., None, :]
        length = np.linalg.norm(filled, axis=-2, keepdims=True)
        return np.asarray(filled / np.where(length > 0, length, 1))


def weighted_sum(criteria: Criteria, weights: Floats) -> Floats:
    """Each criterion's contribution: its min-max scaled value times its share of the weight."""
    return np.asarray(criteria.scaled * (weights / weights.sum(axis=-1, keepdims=True)))


def topsis(criteria: Criteria, weights: Floats) -> Floats:
    """Each criterion's contribution to d- / (d+ + d-), after vector normalisation (Hwang and Yoon).

    d+ and d- are the distances from the best and the worst of every criterion. The score is divided among
    the criteria as the square of d- is. Where all sites are equal, each scores 1.
    """
    shares, values = weights / weights.sum(axis=-1, keepdims=True), criteria.normalised
    from_worst = ((values - values.min(axis=-2, keepdims=True)) * shares) ** 2
    behind = np.linalg.norm((values.max(axis=-2, keepdims=True) - values) * shares, axis=-1, keepdims=True)
    ahead = np.sqrt(from_worst.sum(axis=-1, keepdims=True))
    parts = from_worst / np.where(ahead > 0, ahead * (ahead + behind), 1)
    return np.asarray(np.where(ahead + behind > 0, parts, shares))


METHODS = {"weighted_sum": weighted_sum, "topsis": topsis}


def ranks(scores: Floats, eligible: Bools) -> Ints:
    """1 for the best. Equal scores share a rank, and sites that are not eligible follow all that are."""
    standing = -(scores.round(SCORE_DECIMALS) + 2 * eligible)
    return 1 + np.searchsorted(np.sort(standing), standing)
