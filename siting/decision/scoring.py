"""Scores from several criteria. Values are by site and criterion; NaN counts as the worst."""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Bools, Floats, Ints

SCORE_DECIMALS = 10


@dataclass(frozen=True)
class Criteria:
    values: Floats
    higher_is_better: Bools

    def merits(self) -> tuple[Floats, Bools]:
        """The values turned so that more is better, gaps at the worst; and the criteria on which all tie."""
        turned = np.where(self.higher_is_better, self.values, -self.values)
        worst = np.nan_to_num(np.fmin.reduce(turned, axis=0))
        merits = np.where(np.isnan(turned), worst, turned)
        return merits, np.ptp(merits, axis=0) <= 1e-12 * np.abs(merits).max(axis=0)

    def idle(self) -> Bools:
        """The criteria that cannot tell the sites apart."""
        missing = np.isnan(self.values)
        return np.asarray(self.merits()[1] & (missing.all(axis=0) | ~missing.any(axis=0)))

    def scaled(self) -> Floats:
        """From 0 for the worst site to 1 for the best. Where all are equal, all are the best."""
        merits, flat = self.merits()
        spread = np.where(flat, 1, np.ptp(merits, axis=0))
        return np.where(np.isnan(self.values), 0, np.where(flat, 1, (merits - merits.min(axis=0)) / spread))


def weighted_sum(criteria: Criteria, weights: Floats) -> Floats:
    """Each criterion's contribution: its min-max scaled value times its share of the weight."""
    return np.asarray(criteria.scaled() * weights / weights.sum())


def topsis(criteria: Criteria, weights: Floats) -> Floats:
    """Each criterion's contribution to d- / (d+ + d-), after vector normalisation (Hwang and Yoon).

    d+ and d- are the distances from the best and the worst of every criterion. The score is divided among
    the criteria as the square of d- is. Where all sites are equal, each scores 1. A missing value lies as
    far below the worst as the best lies above it.
    """
    merits, flat = criteria.merits()
    step = np.where(flat, np.abs(merits).max(axis=0), np.ptp(merits, axis=0))
    merits, flat = merits - np.isnan(criteria.values) * np.where(step > 0, step, 1), criteria.idle()
    placed = np.where(flat, 0, merits * weights / np.where(flat, 1, np.linalg.norm(merits, axis=0)))
    from_worst = (placed - placed.min(axis=0)) ** 2
    if not from_worst.any():
        return np.tile(weights / weights.sum(), (len(merits), 1))
    behind, ahead = np.linalg.norm(placed.max(axis=0) - placed, axis=1), np.sqrt(from_worst.sum(axis=1))
    return np.asarray(from_worst / np.where(ahead > 0, ahead * (ahead + behind), 1)[:, None])


METHODS = {"weighted_sum": weighted_sum, "topsis": topsis}


def ranks(scores: Floats, eligible: Bools) -> Ints:
    """1 for the best. Equal scores share a rank, and sites that are not eligible follow all that are."""
    standing = -(scores.round(SCORE_DECIMALS) + 2 * eligible)
    return 1 + np.searchsorted(np.sort(standing), standing)
