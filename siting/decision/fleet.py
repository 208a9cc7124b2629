"""Which projects to build: at most one to a site, for the scenario's objective and within its limits."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from siting.arrays import Floats, Ints
from siting.decision.choice import ROUNDING, Choices
from siting.decision.pruning import solve
from siting.schema.settings import FleetGoal

Status = Literal["optimal", "time_limit", "infeasible"]

#: `optimal` means within this share of the best possible. A few sites are solved far more closely.
OPTIMAL_GAP = 1e-4
_FEW_SITES, _FEW_SITES_GAP = 12, 1e-8

#: Each limit's quantity, and 1 for a ceiling or -1 for a floor.
LIMITS = {"budget": ("capex", 1), "max_mw": ("mw", 1), "min_mw": ("mw", -1), "min_mwh": ("net_mwh", -1)}


@dataclass(frozen=True)
class Candidates:
    """Projects in the order of `site`. `value` is what the objective maximises."""

    site: Ints
    value: Floats
    capex: Floats
    mw: Floats
    net_mwh: Floats

    def use(self, limits: Sequence[str]) -> Floats:
        """A row for each limit, with the sign that makes it a ceiling."""
        rows = [LIMITS[name][1] * getattr(self, LIMITS[name][0]) for name in limits]
        return np.array(rows, dtype=float).reshape(len(limits), self.site.size)


@dataclass(frozen=True)
class Selection:
    """`limits` are those that bind or, where the fleet is infeasible, the fewest that clash."""

    status: Status
    gap: float
    taken: Ints
    limits: tuple[str, ...]


def limits_of(goal: FleetGoal) -> dict[str, float]:
    return {name: getattr(goal, name) for name in LIMITS if getattr(goal, name) is not None}


def one_sided(goal: FleetGoal) -> FleetGoal:
    """The goal with only the limits that its objective pushes against: floors for a cost, else ceilings."""
    pushed = -1 if goal.objective == "least_cost" else 1
    return goal.model_copy(update={name: None for name, (_, sign) in LIMITS.items() if sign != pushed})


def keeps(fleet: Candidates, goal: FleetGoal) -> bool:
    limits = limits_of(goal)
    return bool(
        (fleet.use(list(limits)).sum(axis=1) <= [LIMITS[n][1] * limit for n, limit in limits.items()]).all()
    )


def as_choices(candidates: Candidates, goal: FleetGoal) -> tuple[Choices, Ints]:
    """The abstract problem, and each choice's candidate: -1 for building nothing."""
    limits = limits_of(goal)
    firsts = np.flatnonzero(np.diff(candidates.site, prepend=-1)) if candidates.site.size else np.array([0])
    origin = np.insert(np.arange(candidates.site.size), firsts, -1)
    use = np.insert(candidates.use(list(limits)), firsts, 0, axis=1)
    ceilings = np.array([LIMITS[name][1] * limit for name, limit in limits.items()])
    return Choices(np.cumsum(origin < 0) - 1, np.insert(candidates.value, firsts, 0), use, ceilings), origin


def choose(candidates: Candidates, goal: FleetGoal) -> Selection:
    choices, origin = as_choices(candidates, goal)
    names, deadline = list(limits_of(goal)), time.monotonic() + goal.time_limit_s
    gap = _FEW_SITES_GAP if len(choices.starts) <= _FEW_SITES else OPTIMAL_GAP
    answer = solve(choices, gap, deadline)
    if answer.taken is None:
        if answer.timed_out:
            return Selection("time_limit", np.nan, origin[:0], ())
        return Selection("infeasible", np.nan, origin[:0], tuple(names[i] for i in _clash(choices, deadline)))

    worth = choices.worth(answer.taken)
    short = max(answer.bound - worth, 0)
    reached = short / abs(worth) if worth else (np.nan if answer.timed_out and short else 0.0)
    status: Status = "time_limit" if answer.timed_out and not reached <= OPTIMAL_GAP else "optimal"
    binding = _binding(choices, answer.bound + gap * abs(worth), gap, deadline)
    taken = origin[answer.taken]
    return Selection(status, reached, taken[taken >= 0], tuple(names[i] for i in binding))


def _binding(choices: Choices, bound: float, gap: float, deadline: float) -> list[int]:
    """The limits without which a better fleet exists: singly, or failing that the fewest together.

    Whole turbines seldom use a limit up, so slack says nothing.
    """
    every = range(len(choices.limits))
    for size in every:
        binding: set[int] = set()
        for lifted in combinations(every, size + 1):
            freer = solve(choices.under([i for i in every if i not in lifted]), gap, deadline, beat=bound)
            if choices.worth(freer.taken) > bound + ROUNDING * abs(bound):
                binding.update(lifted)
        if binding:
            return sorted(binding)
    return []


def _clash(choices: Choices, deadline: float) -> list[int]:
    """Limits that cannot all be met, none of which can be left out."""
    clashing = list(range(len(choices.limits)))
    for limit in list(clashing):
        others = [i for i in clashing if i != limit]
        without = solve(choices.under(others), OPTIMAL_GAP, deadline, beat=-np.inf)
        if without.taken is None and not without.timed_out:
            clashing = others
    return clashing
