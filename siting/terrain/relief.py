"""The shapes of ground on which linear flow fails: ruggedness, and lee slopes."""

import numpy as np

from siting.arrays import Bools, Floats
from siting.terrain.grid import Field, Grid

_RADII, _RADIUS_M, _STEEP = 72, 3500.0, 0.3
_SHORTEST_STEP_M = 20.0
_POINTS_IN_A_BLOCK = 25

# Flow parts from slopes of about 0.3, and a hillside's mean slope is about half of its steepest.
_LEE_SLOPE = _STEEP / 2
_LEE_DISTANCES_M = (100.0, 200.0, 400.0, 800.0)


def ruggedness(elevation: Grid, x_m: Floats, y_m: Floats) -> Floats:
    """RIX: the share of the length steeper than 0.3, along 72 radii of 3.5 km, as far as the map goes."""
    steps = max(round(_RADIUS_M / max(elevation.cell_m, _SHORTEST_STEP_M)), 1)
    angles, distances = (
        np.linspace(0, 2 * np.pi, _RADII, endpoint=False),
        np.linspace(0, _RADIUS_M, steps + 1),
    )
    east, north = np.outer(np.sin(angles), distances), np.outer(np.cos(angles), distances)
    shares = np.empty(x_m.size)
    for start in range(0, x_m.size, _POINTS_IN_A_BLOCK):
        block = slice(start, start + _POINTS_IN_A_BLOCK)
        x, y = x_m[block, None, None] + east, y_m[block, None, None] + north
        mapped = elevation.edge_distance_m(x, y)[..., 1:] >= 0
        steep = np.abs(np.diff(elevation.sample(x, y))) > _STEEP * _RADIUS_M / steps
        shares[block] = (steep & mapped).sum(axis=(1, 2)) / np.maximum(mapped.sum(axis=(1, 2)), 1)
    return shares


def in_the_lee(elevation: Grid, x_m: Floats, y_m: Floats, directions_deg: Floats) -> Bools:
    """By point and direction: whether the ground upwind rises steeply enough to leave it in a wake."""
    east, north = np.sin(np.radians(directions_deg)), np.cos(np.radians(directions_deg))
    here = elevation.sample(x_m, y_m)[:, None]
    rises = (
        (elevation.sample(x_m[:, None] + far * east, y_m[:, None] + far * north) - here) / far
        for far in _LEE_DISTANCES_M
    )
    return np.asarray(np.maximum.reduce(list(rises)) > _LEE_SLOPE)


def slope(elevation: Grid) -> Field:
    """Rise over run, the steepest way."""
    return np.asarray(np.hypot(*np.gradient(elevation.values, elevation.cell_m)), dtype=np.float32)
