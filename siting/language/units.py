"""The unit of a quantity, read from its key."""

from siting.messages import Message

# The first ending that fits.
_BY_ENDING = {
    "tariff_per_kwh": "tariff",
    "contract_per_kwh": "tariff",
    "_per_mwh": "per_mwh",
    "lcoe_per_kwh": "price",
    "_m_s": "m_s",
    "weibull_c": "m_s",
    "priced_kw": "kw",
    "present_kwh": "kwh",
    **dict.fromkeys(("year_depreciation", "year_interest", "year_debt_service"), "share"),
    "_w_m2": "w_m2",
    "_kwh_m2": "kwh_m2",
    "_kg_m3": "kg_m3",
    "_mwh": "mwh",
    "mw": "mw",
    "_km2": "km2",
    "_per_km": "per_km",
    "_km": "km",
    "_m": "m",
    "_per_kw": "per_kw",
    "_per_kw_year": "per_kw_year",
    "_years": "years",
    "_s": "seconds",
    "exchange_rate": "exchange",
    **dict.fromkeys(("_hours", "hours_above", "hours_between", "hours_above_power_density"), "hours"),
    **dict.fromkeys(("latitude", "longitude", "_deg"), "degrees"),
    **dict.fromkeys(
        ("capex", "npv", "_cost", "budget", "_flow", "revenue", "tax", "debt_service", "after_contract"),
        "money",
    ),
    **dict.fromkeys(
        (
            "_share",
            "_loss",
            "_error",
            "_rate",
            "irr",
            "capacity_factor",
            "availability",
            "coverage",
            "ruggedness",
            "difference",
            "_uncertainty",
            "_chance",
        ),
        "share",
    ),
}


def unit_kind(key: str) -> str | None:
    return next((kind for ending, kind in _BY_ENDING.items() if key.endswith(ending)), None)


def unit_of(key: str, currency: str = "", tariff_currency: str = "") -> Message | None:
    """None for a plain number, and for a share, whose cell shows its own percent sign."""
    kind = unit_kind(key)
    if kind in (None, "share"):
        return None
    return Message(f"unit.{kind}", currency=currency, tariff_currency=tariff_currency)
