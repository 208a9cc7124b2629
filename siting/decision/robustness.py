"""Whether the ranking holds when the weights and the winds are not quite as given."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from siting.arrays import Bools, Floats
from siting.decision.scoring import SCORE_DECIMALS, Criteria

Method = Callable[[Criteria, Floats], Floats]

#: The errors of the wind, in standard deviations, at which the criteria must be known.
DEVIATIONS = np.array([-3.0, -1.5, 0.0, 1.5, 3.0])

_MOST_DRAWS, _FEWEST_DRAWS, _SITE_DRAWS = 1000, 50, 2_000_000
_BLOCK = 100_000


@dataclass(frozen=True)
class Spread:
    """By site: its share of the first places, and the ranks between which 90 % of the draws fall."""

    draws: int
    first_share: Floats
    best_rank: Floats
    worst_rank: Floats


@dataclass(frozen=True)
class Upset:
    """With this criterion's weight changed to `weight`, `site` wins. `shift` is in shares of all weight."""

    criterion: int
    weight: float
    shift: float
    site: int


def standing(method: Method, criteria: Criteria, weights: Floats, eligible: Bools) -> Floats:
    """Scores, raised for the sites that may be built on, so that they come before the others."""
    return np.asarray(method(criteria, weights).sum(axis=-1).round(SCORE_DECIMALS) + 2 * eligible)


def spread(
    method: Method, by_wind: Criteria, weights: Floats, eligible: Bools, weight_spread: float, seed: int
) -> Spread:
    """`by_wind` holds the criteria at each of `DEVIATIONS`. Each site's wind errs on its own, normally.

    Each weight is multiplied by a factor drawn evenly from within `weight_spread` of 1.
    """
    sites, random = len(eligible), np.random.default_rng(seed)
    draws = int(np.clip(_SITE_DRAWS // sites, _FEWEST_DRAWS, _MOST_DRAWS))
    ranks, firsts = np.empty((draws, sites), dtype=np.int32), np.zeros(sites)
    flat, each = by_wind.values.reshape(-1, weights.size), np.arange(sites)
    for block in np.array_split(np.arange(draws), min(max(draws * sites // _BLOCK, 1), draws)):
        place = np.interp(random.standard_normal((block.size, sites)), DEVIATIONS, np.arange(DEVIATIONS.size))
        below = np.minimum(place.astype(int), DEVIATIONS.size - 2)
        low, high = (flat.take(node * sites + each, axis=0) for node in (below, below + 1))
        drawn = replace(by_wind, values=low + (high - low) * (place - below)[..., None])
        factors = 1 + weight_spread * random.uniform(-1, 1, (block.size, 1, weights.size))
        scores = standing(method, drawn, weights * factors, eligible)
        order = np.argsort(-scores, axis=1)
        descending = np.take_along_axis(scores, order, axis=1)
        shared = np.maximum.accumulate(np.where(np.diff(descending, prepend=np.inf) < 0, each + 1, 0), axis=1)
        ranks[block[:, None], order] = shared
        winners = ranks[block] == 1
        firsts += (winners / winners.sum(axis=1, keepdims=True)).sum(axis=0)
    best, worst = np.quantile(ranks, [0.05, 0.95], axis=0, method="inverted_cdf")
    return Spread(draws, firsts / draws, best, worst)


def nearest_upset(method: Method, criteria: Criteria, weights: Floats, eligible: Bools) -> Upset | None:
    """The smallest change of one weight, the others held, at which another site overtakes the winner."""
    winner = int(standing(method, criteria, weights, eligible).argmax())

    def overtaken(criterion: int, shares: Floats) -> tuple[Floats, Floats, Bools]:
        tried = np.tile(weights, (shares.size, 1, 1))
        tried[:, 0, criterion] = shares / (1 - shares) * (weights.sum() - weights[criterion])
        scores = standing(method, criteria, tried, eligible)
        return tried[:, 0, criterion], scores, scores.max(axis=1) > scores[:, winner]

    upsets = []
    for criterion in np.flatnonzero(weights < weights.sum()).tolist():
        now = weights[criterion] / weights.sum()
        for end in (0.0, max(0.999, now)):
            holds, fails, found = now, end, None
            for _ in range(6):  # each round narrows the search sixfold
                shares = np.linspace(holds, fails, 7)[1:]
                tried, scores, lost = overtaken(criterion, shares)
                if not lost.any():
                    break
                first = int(lost.argmax())
                holds, fails = shares[first - 1] if first else holds, shares[first]
                found = Upset(criterion, float(tried[first]), abs(fails - now), int(scores[first].argmax()))
            upsets += [found] if found else []
    return min(upsets, key=lambda upset: upset.shift, default=None)
