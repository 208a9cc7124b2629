"""How sure a yield is. Every component is one standard deviation, and they add in quadrature."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats, Ints

#: Standard deviations below the mean at which a normal distribution is exceeded so often.
EXCEEDANCE = {"p50": 0.0, "p75": 0.6744897501960817, "p90": 1.2815515655446004}

#: NREL SAM's defaults, which suit a tall mast on the site: as shares of speed, and as shares of energy.
OF_SPEED = {
    "measurement": 0.0204,
    "historical": 0.03,
    "project_period": 0.0222,
    "horizontal": 0.0214,
    "vertical": 0.017,
}
OF_ENERGY = {
    "wakes": 0.0301,
    "availability": 0.025,
    "electrical": 0.01,
    "turbine_performance": 0.045,
    "environment": 0.045,
    "curtailment": 0.025,
}

#: Below this a sensor says more about its own surroundings than about a wind farm's.
LOW_MAST_M = 30.0
# Assumed: half of what one roughness class changes the 10 m speed in Rafati and Karimi's atlas tables.
_LOW_MAST_HORIZONTAL = 0.06
# Assumed: the usual spread of yearly mean speeds, and that SAM's figure stands for a record of ten years.
_YEAR_TO_YEAR, _SAM_YEARS = 0.06, 10
# At Hovsore the one-seventh law from 10 m misses the mean at 100 m by 6 %.
# Measured shear is assumed to halve that.
_PER_LOG_HEIGHT = 0.06 / np.log(10)


@dataclass(frozen=True, eq=False)
class Evidence:
    """What each site's wind rests on.

    `years` is the length of the record, or of the reference that corrects it with an error of `correction`.
    `transfer` is the error of carrying the wind from elsewhere. `given` holds
    the user's own components, NaN where a site has none.
    """

    height_m: Floats
    years: Floats
    correction: Floats
    shear_is_measured: Floats
    transfer: Floats
    given: Mapping[str, Floats]

    def components(self, sites: Ints, hub_height_m: Floats | float) -> dict[str, Floats]:
        """For these sites, each with its hub height."""
        height_m = self.height_m[sites]
        sampling = _YEAR_TO_YEAR**2 * (1 / self.years[sites] - 1 / _SAM_YEARS)
        carried = _PER_LOG_HEIGHT * np.log(hub_height_m / height_m) * (1 - self.shear_is_measured[sites] / 2)
        nearby = np.where(height_m < LOW_MAST_M, _LOW_MAST_HORIZONTAL, OF_SPEED["horizontal"])
        defaults = (
            OF_SPEED
            | OF_ENERGY
            | {
                "historical": np.sqrt(OF_SPEED["historical"] ** 2 + sampling + self.correction[sites] ** 2),
                "horizontal": np.hypot(nearby, self.transfer[sites]),
                "vertical": np.hypot(OF_SPEED["vertical"], carried),
            }
        )
        own = {name: values[sites] for name, values in self.given.items()}
        return {name: np.where(np.isnan(own[name]), default, own[name]) for name, default in defaults.items()}


def of_speed(components: Mapping[str, Floats]) -> Floats:
    return np.asarray(np.sqrt(sum(components[name] ** 2 for name in OF_SPEED)))


def total(components: Mapping[str, Floats], sensitivity: Floats) -> Floats:
    """Of energy. `sensitivity` is the percentage of energy that goes with one of speed."""
    of_energy = sum(components[name] ** 2 for name in OF_ENERGY)
    return np.asarray(np.sqrt(of_energy + (sensitivity * of_speed(components)) ** 2))


def exceeded(uncertainty: Floats, deviations: Floats | float) -> Floats:
    """The factor on energy, this many standard deviations below its mean."""
    return np.asarray(np.maximum(1 - deviations * uncertainty, 0))
