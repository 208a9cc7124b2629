"""How the wind grows with height."""

import numpy as np

from siting.arrays import Floats


def power_law(from_m: Floats, to_m: Floats | float, exponent: Floats) -> Floats:
    """The factor on speed: (z / z_ref)^exponent."""
    return np.asarray((to_m / from_m) ** exponent)


def log_law(from_m: Floats, to_m: Floats | float, roughness_m: Floats) -> Floats:
    """The factor on speed: ln(z / z0) / ln(z_ref / z0). Both heights must be above the roughness length."""
    return np.asarray(np.log(to_m / roughness_m) / np.log(from_m / roughness_m))
