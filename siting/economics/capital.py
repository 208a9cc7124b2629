"""The capital cost of a turbine, installed."""

import math

import numpy as np

from siting.arrays import Floats
from siting.energy.options import Options

REFERENCE_KW, REFERENCE_ROTOR_M, REFERENCE_HUB_M = 2000.0, 90.0, 80.0

# NREL REopt prices 250 kW at 1.31 times 2 MW, per kW.
SIZE_EXPONENT = -0.13
# Assumed shares of the installed cost, in the proportions of NREL's model (Fingersh, Hand and Laxson 2006).
ROTOR_SHARE, TOWER_SHARE, FOUNDATION_SHARE = 0.17, 0.10, 0.03
FOUNDATION_EXPONENT = 0.4


def cost_factor(rated_kw: Floats, rotor_diameter_m: Floats, hub_height_m: Floats) -> Floats:
    """Cost per kW over the reference machine's: p^-0.13 (0.70 + 0.17 a + 0.10 a h + 0.03 (a h)^0.4).

    p is rated power, a swept area per kW and h hub height, each over the reference machine's.
    """
    size = rated_kw / REFERENCE_KW
    area = (rotor_diameter_m / REFERENCE_ROTOR_M) ** 2 / size
    load = area * hub_height_m / REFERENCE_HUB_M
    rest = 1 - math.fsum((ROTOR_SHARE, TOWER_SHARE, FOUNDATION_SHARE))
    parts = rest + ROTOR_SHARE * area + TOWER_SHARE * load + FOUNDATION_SHARE * load**FOUNDATION_EXPONENT
    return np.asarray(size**SIZE_EXPONENT * parts)


def capex_parts(options: Options) -> tuple[Floats, Floats]:
    """For one turbine of each option: the kW to pay for at the reference price, and the quoted price.

    A quoted price is taken as it stands, so one of the two is zero.
    """
    rated_kw, quoted = options.column("rated_kw"), options.column("capex_per_kw")
    factor = cost_factor(rated_kw, options.column("rotor_diameter_m"), options.hub_height_m)
    return rated_kw * factor * np.isnan(quoted), rated_kw * np.nan_to_num(quoted)


def turbine_capex(options: Options, reference_capex_per_kw: float) -> Floats:
    priced_kw, quoted = capex_parts(options)
    return priced_kw * reference_capex_per_kw + quoted
