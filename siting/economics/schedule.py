"""What changes from year to year, the same for every plant. Each array runs over years 1 to N."""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Bools, Floats, Ints
from siting.schema.economics import Economics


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
