"""Every turbine on each of its towers, and what each would yield at each site."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from siting.arrays import Bools, Floats, Ints
from siting.energy.curve import PowerCurve, gross_mwh
from siting.resource.climate import Winds
from siting.schema.turbine import Turbine

#: The highest yearly mean at the hub for which each class of IEC 61400-1 is rated.
IEC_MEAN_SPEED_M_S = {1: 10.0, 2: 8.5, 3: 7.5}


@dataclass(frozen=True)
class Options:
    """A row for each turbine and tower. `turbine` is an index into `turbines`."""

    turbines: tuple[Turbine, ...]
    turbine: Ints
    hub_height_m: Floats

    @classmethod
    def of(cls, turbines: Sequence[Turbine]) -> "Options":
        rows = [(i, hub) for i, turbine in enumerate(turbines) for hub in sorted(set(turbine.hub_heights_m))]
        index, hubs = zip(*rows, strict=True)
        return cls(tuple(turbines), np.array(index), np.array(hubs, dtype=float))

    def __len__(self) -> int:
        return len(self.turbine)

    def column(self, key: str) -> Floats:
        """A numeric key of the turbines, by option; NaN where a turbine has none."""
        return np.array([getattr(turbine, key) for turbine in self.turbines], dtype=float)[self.turbine]


@dataclass(frozen=True)
class Yields:
    """By site and option. An option is not `offered` where the wind exceeds its class."""

    gross_mwh: Floats
    hub_mean_speed_m_s: Floats
    offered: Bools


def yields(options: Options, winds: Winds) -> Yields:
    gross, mean_speed = np.empty((2, len(winds), len(options)))
    curves = [PowerCurve.of(turbine) for turbine in options.turbines]
    for hub in np.unique(options.hub_height_m):
        climate = winds.at(hub)
        on_this_tower = np.flatnonzero(options.hub_height_m == hub)
        mean_speed[:, on_this_tower] = climate.mean_speed_m_s()[:, None]
        for option in on_this_tower:
            gross[:, option] = gross_mwh(curves[options.turbine[option]], climate)[:, 0]
    limits = np.array(
        [IEC_MEAN_SPEED_M_S.get(turbine.iec_class or 0, np.inf) for turbine in options.turbines]
    )
    return Yields(gross, mean_speed, mean_speed <= limits[options.turbine])
