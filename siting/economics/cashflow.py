"""Yearly cash flows, and the measures that are sums of them.

Capital is spent in year 0. Energy, revenue and costs fall at the ends of years 1 to N, in real terms.
"""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats
from siting.schema.economics import Economics


@dataclass(frozen=True)
class Plants:
    """Any number of single turbines or whole projects."""

    mw: Floats
    net_mwh: Floats
    capex: Floats

    def together(self) -> "Plants":
        return Plants(*(values.sum(keepdims=True) for values in (self.mw, self.net_mwh, self.capex)))


@dataclass(frozen=True)
class Appraisal:
    """LCOE and the break-even tariff are NaN for a plant that makes no energy."""

    npv: Floats
    present_cost: Floats
    lcoe_per_kwh: Floats
    break_even_tariff_per_kwh: Floats


def discount_factors(rate: float, years: int) -> Floats:
    """For years 0 to `years`."""
    return np.asarray((1 + rate) ** -np.arange(years + 1.0))


def revenue(plants: Plants, economics: Economics) -> Floats:
    """A year's sales, in `currency`."""
    return plants.net_mwh * 1000 * economics.tariff_per_kwh / economics.exchange_rate


def running_cost(plants: Plants, economics: Economics) -> Floats:
    return plants.mw * 1000 * economics.opex_per_kw_year


def cash_flows(plants: Plants, economics: Economics) -> Floats:
    """By plant and year, from year 0."""
    margin = revenue(plants, economics) - running_cost(plants, economics)
    return np.column_stack([-plants.capex, np.outer(margin, np.ones(economics.lifetime_years))])


def appraise(plants: Plants, economics: Economics) -> Appraisal:
    """In closed form, so that millions of projects need no table of years."""
    annuity = discount_factors(economics.discount_rate, economics.lifetime_years)[1:].sum()
    present_cost = plants.capex + annuity * running_cost(plants, economics)
    present_kwh = annuity * 1000 * np.where(plants.net_mwh > 1e-9, plants.net_mwh, np.nan)
    lcoe = present_cost / present_kwh
    npv = annuity * revenue(plants, economics) - present_cost
    return Appraisal(npv, present_cost, lcoe, lcoe * economics.exchange_rate)
