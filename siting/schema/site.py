"""A candidate site, and where its wind comes from."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from siting.schema.fields import Height, Model, NotNegative, Number, Positive, Share, Text, within

DEFAULT_MAX_MW = 20.0


class Shear(Model):
    exponent: Annotated[Number, within(-0.2, 0.8, lambda _: "The one-seventh law is 0.143")] | None = None
    roughness_m: Annotated[Number, within(1e-6, 4, lambda _: "Give metres, not millimetres")] | None = None

    @model_validator(mode="after")
    def _one_law(self) -> Self:
        if (self.exponent is None) == (self.roughness_m is None):
            raise ValueError("give either exponent (the power law) or roughness_m (the log law)")
        return self


class WeibullWind(Model):
    k: Annotated[Number, within(0.5, 20, lambda _: "k is the shape, usually 1 to 4")]
    c: Annotated[Number, within(0.1, 40, lambda _: "c is the scale, in m/s")]
    calm_share: Share = 0.0


class TableOptions(Model):
    """What settles a file that is ambiguous as a table."""

    sheet: Text | None = None
    encoding: Text | None = None
    decimal: Literal[".", ","] | None = None


class SitesTable(TableOptions):
    file: Text


class Wind(TableOptions):
    height_m: Height
    weibull: WeibullWind | None = None
    file: Text | None = None
    unit: Literal["m/s", "km/h", "knots", "mph"] | None = None
    years: Annotated[Positive, within(0, 200, lambda _: "Give the length of the record")] | None = None
    step_hours: Annotated[Positive, within(0, 24, lambda _: "Ten minutes is 0.16667 hours")] | None = None
    calm_share: Share | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.weibull is None) == (self.file is None):
            raise ValueError("give either file or weibull")
        if self.weibull and (stray := sorted(self.model_fields_set - {"height_m", "weibull"})):
            advice = "; a Weibull's calm_share goes inside weibull" if "calm_share" in stray else ""
            raise ValueError(f"{', '.join(stray)} can only go with file{advice}")
        return self


class Site(Model):
    name: Text
    wind: Wind
    latitude: Annotated[Number, within(-90, 90, lambda _: "Give degrees")] | None = None
    longitude: Annotated[Number, within(-180, 360, lambda _: "Give degrees")] | None = None
    elevation_m: Annotated[Number, within(-500, 6000, lambda _: "Give metres, not feet")] | None = None
    air_density_kg_m3: Annotated[Number, within(0.5, 1.6, lambda _: "Sea-level air is 1.225")] | None = None
    max_mw: Annotated[Number, within(0, 10_000, lambda _: "Give MW, not kW")] | None = None
    area_km2: Annotated[Number, within(0, 3000, lambda _: "Give km2, not hectares or m2")] | None = None
    grid_distance_km: Annotated[NotNegative, within(0, 2000, lambda _: "Give km, not metres")] | None = None
    shear: Shear | None = None
    criteria: dict[Text, Number] = Field(default_factory=dict)

    @property
    def capacity_mw(self) -> float | None:
        """The limit in MW; None where the area alone sets it."""
        return DEFAULT_MAX_MW if self.max_mw is None and self.area_km2 is None else self.max_mw
