"""The figures reported of plants, singly or as one fleet."""

import numpy as np
from scipy.special import ndtr

from siting.arrays import Floats
from siting.economics.cashflow import Plants, appraise, cash_flows
from siting.economics.returns import internal_rate, payback_years, rates_of_return
from siting.economics.schedule import Schedule
from siting.energy.uncertainty import EXCEEDANCE, exceeded
from siting.roots import find_roots
from siting.schema.economics import Economics

_MOST_DEVIATIONS = 8.0


def returns(plants: Plants, economics: Economics, together: bool = False) -> dict[str, Floats]:
    appraisal, flows = appraise(plants, economics), cash_flows(plants, economics)
    if together:
        appraisal, flows = appraisal.together(), flows.together()
    irr = internal_rate(rates_of_return(flows.project))
    return {
        "npv": appraisal.npv(economics.tariff_per_kwh),
        "irr": irr,
        "lcoe_per_kwh": appraisal.lcoe_per_kwh(),
        "break_even_tariff_per_kwh": appraisal.break_even_tariff_per_kwh(),
        "payback_years": payback_years(flows.project),
        "equity_irr": internal_rate(rates_of_return(flows.equity)) if economics.loan else irr * np.nan,
        "min_debt_cover": np.fmin.reduce(flows.debt_cover(), axis=1),
    }


def risks(
    plants: Plants, uncertainty: Floats, economics: Economics, together: bool = False
) -> dict[str, Floats]:
    """P75 and P90, from the uncertainty of energy alone. Plants taken together err in step."""

    def summed(values: Floats) -> Floats:
        return values.sum(keepdims=True) if together else values

    def npv(deviations: Floats | float) -> Floats:
        short = plants.yielding(exceeded(uncertainty, deviations))
        return summed(appraise(short, economics).npv(economics.tariff_per_kwh))

    lifetime_mwh = plants.net_mwh * Schedule.of(economics).output.mean()
    figures = {
        f"{name}_mwh": summed(lifetime_mwh * exceeded(uncertainty, z)) for name, z in EXCEEDANCE.items()
    }
    figures |= {f"{name}_npv": npv(z) for name, z in EXCEEDANCE.items() if z}
    expected = npv(0.0)
    # The search starts from the expected yield, and goes towards the one at which NPV is zero.
    turning = find_roots(npv, np.zeros_like(expected), np.where(expected > 0, 1, -1) * _MOST_DEVIATIONS)
    chance = np.where(np.isnan(turning), expected > 0, ndtr(turning))
    return figures | {"npv_positive_chance": np.where(summed(plants.mw) > 0, chance, np.nan)}
