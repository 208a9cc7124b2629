"""A scenario's sites as arrays: their winds, and the tables that describe them."""

from collections.abc import Sequence
from dataclasses import asdict, fields

import numpy as np
import pandas as pd

from siting.arrays import Floats, Ints
from siting.resource import air
from siting.resource.climate import Climate, Winds
from siting.resource.distributions import Distribution, Histogram, Mixed, Weibull
from siting.resource.goodness import Fit
from siting.resource.measured import Measured
from siting.resource.metrics import describe
from siting.scenario import Scenario
from siting.scenario.wind import WindData
from siting.schema.settings import FitMethod, Resource
from siting.schema.site import Shear, Site

DURATION_SPEEDS_M_S = np.arange(0.0, 26)


def site_column(sites: Sequence[Site], key: str) -> Floats:
    """A key of every site; NaN where it is absent."""
    return np.array([getattr(site, key) for site in sites], dtype=float)


def _parameters(site: Site, data: WindData | None, method: FitMethod) -> tuple[float, float, float]:
    if data:
        fit = data.measured.fits[method]
        return fit.weibull_k, fit.weibull_c, data.measured.calm_share
    assert site.wind.weibull
    return site.wind.weibull.k, site.wind.weibull.c, site.wind.weibull.calm_share


def air_density(site: Site) -> tuple[float, str]:
    """At the measuring height, and the key of the label that says where it comes from."""
    if site.air_density_kg_m3 is not None:
        return site.air_density_kg_m3, "origin.given"
    density = float(air.density_at((site.elevation_m or 0) + site.wind.height_m))
    return density, "origin.sea_level" if site.elevation_m is None else "origin.elevation"


def shear_of(site: Site, resource: Resource) -> tuple[Shear, str]:
    """The site's law, and the key of the label that says where it comes from."""
    given = site.shear or resource.given("shear")
    return site.shear or resource.shear, "origin.given" if given else "origin.default"


def winds_of(sites: Sequence[Site], data: Sequence[WindData | None], resource: Resource) -> Winds:
    k, c, calm_share = np.array(
        [_parameters(*pair, resource.fit) for pair in zip(sites, data, strict=True)]
    ).T
    fit = Weibull(k, c)
    windy: Distribution = fit
    if resource.basis == "measured" and any(data):
        measured = Histogram.stack([entry.measured.windy for entry in data if entry])
        kind = np.array([entry is None for entry in data], dtype=np.int64)
        windy = Mixed(kind, (measured, fit.take(np.flatnonzero(kind)))) if kind.any() else measured
    heights = np.array([site.wind.height_m for site in sites])
    densities = np.array([air_density(site)[0] for site in sites])
    laws = [shear_of(site, resource)[0] for site in sites]
    exponent, roughness_m = np.array([(law.exponent, law.roughness_m) for law in laws], dtype=float).T
    return Winds(Climate(heights, densities, calm_share, windy, fit), exponent, roughness_m)


def resource_table(scenario: Scenario, winds: Winds) -> pd.DataFrame:
    resource = scenario.settings.resource
    chi_square = [d.measured.fits[resource.fit].chi_square_percent if d else np.nan for d in scenario.data]
    return pd.DataFrame(
        describe(winds.given, resource.operating_range_m_s) | {"chi_square_percent": chi_square}
    )


def profile_table(scenario: Scenario, winds: Winds, sites: Ints) -> pd.DataFrame:
    """By site and height, indexed by site."""
    resource, chosen = scenario.settings.resource, winds.take(sites)
    by_height = [describe(chosen.at(height), resource.operating_range_m_s) for height in resource.heights_m]
    columns = {key: np.column_stack([metrics[key] for metrics in by_height]).ravel() for key in by_height[0]}
    return pd.DataFrame(columns, index=np.repeat(sites, len(by_height)))


def duration_table(climate: Climate, sites: Ints) -> pd.DataFrame:
    """By site and speed, indexed by site."""
    columns = {
        "speed_m_s": np.tile(DURATION_SPEEDS_M_S, len(sites)),
        "hours_above": climate.take(sites).hours_above(DURATION_SPEEDS_M_S).ravel(),
    }
    return pd.DataFrame(columns, index=np.repeat(sites, DURATION_SPEEDS_M_S.size))


def fits_table(measured: dict[int, Measured]) -> pd.DataFrame:
    """By site and method, indexed by site."""
    rows = [
        {"method": method} | asdict(fit) for site in measured.values() for method, fit in site.fits.items()
    ]
    index = [site for site, entry in measured.items() for _ in entry.fits]
    return pd.DataFrame(rows, index=index, columns=["method", *(column.name for column in fields(Fit))])
