"""Yearly cash flows, and the measures that are sums of them.

Capital is spent in year 0. Energy, revenue and costs fall at the ends of years 1 to N, in real terms. A loss
for tax is set against the owner's other income in the same year, so every sum is linear in the tariff.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from siting.arrays import Floats
from siting.economics.schedule import Schedule
from siting.economics.tariffs import step_factors, tier_factor
from siting.resource.climate import HOURS_PER_YEAR
from siting.schema.economics import Economics


@dataclass(frozen=True)
class Plants:
    """Any number of single turbines or whole projects. `net_mwh` is that of the first year."""

    mw: Floats
    net_mwh: Floats
    capex: Floats

    @property
    def capacity_factor(self) -> Floats:
        return self.net_mwh / (self.mw * HOURS_PER_YEAR)

    def yielding(self, factor: Floats | float) -> "Plants":
        return replace(self, net_mwh=self.net_mwh * factor)


@dataclass(frozen=True)
class Flows:
    """By plant and year, from year 0. `project` is as if there were no loan; `equity` is the owner's."""

    mwh: Floats
    revenue: Floats
    running_cost: Floats
    decommissioning: Floats
    debt_service: Floats
    tax: Floats
    project: Floats
    equity: Floats

    def together(self) -> "Flows":
        return Flows(*(getattr(self, part.name).sum(axis=0, keepdims=True) for part in fields(self)))

    def debt_cover(self) -> Floats:
        """Revenue less running costs, over debt service; NaN in a year with none."""
        return (self.revenue - self.running_cost) / np.where(self.debt_service > 0, self.debt_service, np.nan)


@dataclass(frozen=True)
class Appraisal:
    """Present values. The owner's are after tax and the loan; `cost` and `kwh`, for the LCOE, are before."""

    per_unit_tariff: Floats
    after_contract: Floats
    owners_cost: Floats
    cost: Floats
    kwh: Floats

    def npv(self, tariff_per_kwh: float) -> Floats:
        return self.per_unit_tariff * tariff_per_kwh + self.after_contract - self.owners_cost

    def lcoe_per_kwh(self) -> Floats:
        """NaN for a plant that makes no energy."""
        return self.cost / np.where(self.kwh > 1e-6, self.kwh, np.nan)

    def break_even_tariff_per_kwh(self) -> Floats:
        """0 where the years after the contract alone would pay, and NaN where no tariff would."""
        earning = np.where((self.kwh > 1e-6) & (self.per_unit_tariff > 0), self.per_unit_tariff, np.nan)
        return np.maximum((self.owners_cost - self.after_contract) / earning, 0)

    def together(self) -> "Appraisal":
        return Appraisal(*(getattr(self, part.name).sum(keepdims=True) for part in fields(self)))


def cash_flows(plants: Plants, economics: Economics) -> Flows:
    years, tax_rate = Schedule.of(economics), economics.tax_rate
    mw, capex, mwh = plants.mw[:, None], plants.capex[:, None], plants.net_mwh[:, None] * years.output
    tier = tier_factor(plants.mw, economics) * np.ones_like(plants.mw)
    factors = np.column_stack([tier * step for step in step_factors(plants.capacity_factor, economics)])
    tariff = economics.tariff_per_kwh * years.tariff_growth * factors[:, years.step]
    price = np.where(years.under_contract, tariff, economics.price_after_contract_per_kwh or 0)
    running = (mw * 1000 * economics.opex_per_kw_year + mwh * economics.opex_per_mwh) * years.opex_growth
    revenue = mwh * 1000 * price / economics.exchange_rate
    closing = np.zeros_like(revenue)
    closing[:, -1] = plants.mw * 1000 * economics.decommissioning_per_kw

    before_tax = revenue - running - closing
    project = before_tax - tax_rate * (before_tax - capex * years.depreciation)
    tax = tax_rate * (before_tax - capex * (years.depreciation + years.interest))
    service, nothing = capex * years.debt_service, np.zeros_like(capex)
    return Flows(
        mwh=np.hstack([nothing, mwh]),
        revenue=np.hstack([nothing, revenue]),
        running_cost=np.hstack([nothing, running]),
        decommissioning=np.hstack([nothing, closing]),
        debt_service=np.hstack([nothing, service]),
        tax=np.hstack([nothing, tax]),
        project=np.hstack([-capex, project]),
        equity=np.hstack([-capex * (1 - economics.loan_share), before_tax - tax - service]),
    )


def appraise(plants: Plants, economics: Economics) -> Appraisal:
    """The sums of `cash_flows` in closed form, so that millions of projects need no table of years."""
    present, kept = Schedule.of(economics).present(economics), 1 - economics.tax_rate
    steps = step_factors(plants.capacity_factor, economics)
    contract = sum(factor * weight for factor, weight in zip(steps, present.by_step, strict=True))
    sales = plants.net_mwh * (1000 * kept / economics.exchange_rate)
    running = plants.mw * (1000 * present.per_kw) + plants.net_mwh * present.per_mwh
    return Appraisal(
        per_unit_tariff=sales * (contract * tier_factor(plants.mw, economics)),
        after_contract=sales * present.after_contract,
        owners_cost=plants.capex * present.per_capital + kept * running,
        cost=plants.capex + running,
        kwh=plants.net_mwh * (1000 * present.output),
    )
