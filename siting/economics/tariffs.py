"""The factors on the tariff: by the size of a project, and by the year."""

import numpy as np

from siting.arrays import Floats
from siting.schema.economics import Economics


def tier_factor(mw: Floats, economics: Economics) -> Floats | float:
    """That of the highest tier that each project is above. It applies to all of the project's energy."""
    if not (tiers := economics.tariff_tiers):
        return 1.0
    passed = np.searchsorted([tier.above_mw + 1e-9 for tier in tiers], mw)
    return np.array([1.0, *(tier.factor for tier in tiers)])[passed]


def step_factors(capacity_factor: Floats, economics: Economics) -> list[Floats | float]:
    """For the years before any step, and then for each step."""
    factors: list[Floats | float] = [1.0]
    for step in economics.tariff_steps:
        if step.factor is not None:
            factors.append(step.factor)
        else:
            points, values = np.array(step.factor_by_capacity_factor).T
            factors.append(np.interp(capacity_factor, points, values))
    return factors
