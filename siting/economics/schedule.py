"""What changes from year to year, the same for every plant. Each array runs over years 1 to N."""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Bools, Floats, Ints
from siting.schema.economics import Economics


@dataclass(frozen=True)
class Present:
    """Present values for a unit of a plant: its first year's energy, its capacity, or its capital.

    `by_step` is the energy sold under contract in each tariff step, weighted by the tariff's growth.
    `per_capital` is what a unit of capital costs the owner, after the loan and the tax relief.
    """

    output: float
    by_step: Floats
    after_contract: float
    per_kw: float
    per_mwh: float
    per_capital: float


@dataclass(frozen=True)
class Schedule:
    """`step` counts the tariff steps that have begun.

    `depreciation`, `interest` and `debt_service` are shares of the capital. They are fixed in nominal money,
    so they are given here as inflation leaves them.
    """

    discount: Floats
    output: Floats
    under_contract: Bools
    step: Ints
    tariff_growth: Floats
    opex_growth: Floats
    depreciation: Floats
    interest: Floats
    debt_service: Floats

    @classmethod
    def of(cls, economics: Economics) -> "Schedule":
        year = np.arange(1.0, economics.lifetime_years + 1)
        deflator = (1 + economics.inflation_rate) ** -year
        depreciation = interest = service = np.zeros_like(year)
        if tax := economics.tax:
            depreciation = (year <= tax.depreciation_years) / tax.depreciation_years
        if loan := economics.loan:
            # Equal yearly payments. What is owed is the present value of those still to come.
            annuities = np.append(0, np.cumsum((1 + loan.rate) ** -year))
            service = (year <= loan.years) * loan.share / annuities[loan.years]
            interest = loan.rate * service * annuities[np.maximum(loan.years + 1 - year, 0).astype(int)]
        return cls(
            discount=(1 + economics.discount_rate) ** -year,
            output=(1 - economics.degradation_rate) ** (year - 1),
            under_contract=year <= (economics.contract_years or economics.lifetime_years),
            step=np.searchsorted([step.from_year for step in economics.tariff_steps], year, side="right"),
            tariff_growth=(1 + economics.tariff_escalation_rate) ** (year - 1),
            opex_growth=(1 + economics.opex_escalation_rate) ** (year - 1),
            depreciation=depreciation * deflator,
            interest=interest * deflator,
            debt_service=service * deflator,
        )

    def present(self, economics: Economics) -> Present:
        output = self.discount * self.output
        under_contract = output * self.tariff_growth * self.under_contract
        closing = economics.decommissioning_per_kw * self.discount[-1]
        later = self.debt_service - economics.tax_rate * (self.depreciation + self.interest)
        return Present(
            output=float(output.sum()),
            by_step=np.asarray(
                np.bincount(self.step, under_contract, len(economics.tariff_steps) + 1), dtype=float
            ),
            after_contract=float(
                output[~self.under_contract].sum() * (economics.price_after_contract_per_kwh or 0)
            ),
            per_kw=float(economics.opex_per_kw_year * (self.discount @ self.opex_growth) + closing),
            per_mwh=float(economics.opex_per_mwh * (output @ self.opex_growth)),
            per_capital=float(1 - economics.loan_share + self.discount @ later),
        )
