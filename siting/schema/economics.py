"""A scenario's `economics`: prices, costs and the terms of the appraisal."""

from typing import Annotated, Self

from pydantic import model_validator

from siting.schema.fields import Model, NotNegative, Number, Positive, Rate, Text, Whole, as_percent, within


class Economics(Model):
    currency: Text = "USD"
    tariff_per_kwh: NotNegative
    tariff_currency: Text | None = None
    exchange_rate: Positive = 1.0
    capex_per_kw: Positive = 1325.0
    opex_per_kw_year: NotNegative = 40.0
    site_cost: NotNegative = 0.0
    grid_cost_per_km: NotNegative = 0.0
    discount_rate: Rate = 0.08
    lifetime_years: Annotated[Whole, within(1, 60)] = 20
    inflation_rate: Annotated[Number, within(-0.2, 0.999, as_percent)] = 0.0

    @property
    def tariff_unit(self) -> str:
        return self.tariff_currency or self.currency

    @model_validator(mode="after")
    def _currencies_agree(self) -> Self:
        faults = []
        same = self.tariff_unit.casefold() == self.currency.casefold()
        if not same and not self.given("exchange_rate"):
            faults.append(f"give exchange_rate: how many {self.tariff_unit} buy one {self.currency}")
        if same and self.exchange_rate != 1:
            faults.append("exchange_rate needs a tariff_currency that differs from currency")
        missing = [key for key in ("capex_per_kw", "opex_per_kw_year") if not self.given(key)]
        if missing and self.currency.upper() != "USD":
            faults.append(f"the default costs are in USD: give {' and '.join(missing)} in {self.currency}")
        if faults:
            raise ValueError("\n".join(faults))
        return self
