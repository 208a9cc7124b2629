"""The shelter that buildings and trees give."""

from collections.abc import Sequence

import numpy as np

from siting.arrays import Floats
from siting.schema.terrain import Obstacle

_KARMAN, _PROFILE_EXPONENT, _DEEPEST = 0.4, 0.14, 0.9
#: Nearer than this many times its height, an obstacle's wake is beyond the model.
NEAR_WAKE = 5


def counts(obstacle: Obstacle, height_m: float) -> bool:
    """Rafati and Karimi's rule: nearer than 50 times its height, and over a third of the anemometer's."""
    return obstacle.distance_m < 50 * obstacle.height_m and obstacle.height_m > height_m / 3


def deficit(obstacle: Obstacle, height_m: float, roughness_m: float) -> float:
    """The share of the speed lost behind a long fence (Perera 1981).

    dU / U(h) = 9.75 (1 - porosity) (h / x) n exp(-0.67 n^1.5), where n = (z / h) (K x / h)^(-1 / 2.14) and
    K = 2 x 0.4^2 / ln(h / z0).
    """
    top, here = (max(np.log(height / roughness_m), 1.0) for height in (obstacle.height_m, height_m))
    behind = obstacle.distance_m / obstacle.height_m
    n = height_m / obstacle.height_m * (2 * _KARMAN**2 / top * behind) ** (-1 / (2 + _PROFILE_EXPONENT))
    lost = 9.75 * (1 - obstacle.porosity) / behind * n * np.exp(-0.67 * n**1.5)
    return min(float(lost * top / here), _DEEPEST)


def shelter(
    obstacles: Sequence[Obstacle], height_m: float, roughness_m: float, directions_deg: Floats
) -> Floats:
    """The factor on each sector's speed. An obstacle acts on the share of the sector that it hides."""
    factor, half_sector = np.ones(directions_deg.size), 180 / directions_deg.size
    for obstacle in (each for each in obstacles if counts(each, height_m)):
        half = np.degrees(np.arctan(obstacle.width_m / 2 / obstacle.distance_m))
        aside = (obstacle.direction_deg - directions_deg + 180) % 360 - 180
        hidden = np.diff(np.clip([aside - half, aside + half], -half_sector, half_sector), axis=0)[0]
        factor *= 1 - deficit(obstacle, height_m, roughness_m) * hidden / (2 * half_sector)
    return np.maximum(factor, 1 - _DEEPEST)
