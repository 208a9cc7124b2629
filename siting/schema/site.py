"""A candidate site, and where its wind comes from."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from siting.schema import metrics
from siting.schema.fields import Model, NotNegative, Number, Share, Text, within
from siting.schema.reading import FileOptions, RecordOptions, TableOptions
from siting.schema.uncertainty import Uncertainty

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


class SitesTable(TableOptions):
    file: Text


class Wind(FileOptions):
    weibull: WeibullWind | None = None
    reference: RecordOptions | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if bool(self.weibull) == bool(self.file):
            raise ValueError("give either file or weibull")
        if self.reference and not self.reference.file:
            raise ValueError("reference needs a file: the long record to correct this one by")
        if self.weibull and self.height_m is None:
            raise ValueError("height_m is required: the height above the ground at which k and c hold")
        if self.weibull and (stray := sorted(self.model_fields_set - {"height_m", "weibull", "years"})):
            advice = "; a Weibull's calm_share goes inside weibull" if "calm_share" in stray else ""
            raise ValueError(f"{', '.join(stray)} can only go with file{advice}")
        return self


class Site(Model):
    name: Text
    name_fa: Text | None = None
    wind: Wind
    latitude: Annotated[Number, within(-90, 90, lambda _: "Give degrees")] | None = None
    longitude: Annotated[Number, within(-180, 360, lambda _: "Give degrees")] | None = None
    elevation_m: Annotated[Number, within(-500, 6000, lambda _: "Give metres, not feet")] | None = None
    air_density_kg_m3: Annotated[Number, within(0.5, 1.6, lambda _: "Sea-level air is 1.225")] | None = None
    max_mw: Annotated[Number, within(0, 10_000, lambda _: "Give MW, not kW")] | None = None
    area_km2: Annotated[Number, within(0, 3000, lambda _: "Give km2, not hectares or m2")] | None = None
    grid_distance_km: Annotated[NotNegative, within(0, 2000, lambda _: "Give km, not metres")] | None = None
    shear: Shear | None = None
    uncertainty: Uncertainty | None = None
    criteria: dict[Text, Number] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _own_names(self) -> Self:
        if taken := [name for name in self.criteria if name in metrics.BUILT_IN]:
            raise ValueError(
                f"{taken[0]} is the name of a built-in metric, so it cannot be a criterion. Rename it"
            )
        return self

    @property
    def capacity_mw(self) -> float | None:
        """The limit in MW; None where the area alone sets it."""
        return DEFAULT_MAX_MW if self.max_mw is None and self.area_km2 is None else self.max_mw
