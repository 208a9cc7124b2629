"""The best separate areas of a map."""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Ints
from siting.terrain.grid import Grid

_SEEDS_FOR_EACH = 3


@dataclass(frozen=True)
class Area:
    """Flat indices of its cells. `typical` has its median cost: the best would flatter a whole farm."""

    cells: Ints
    typical: int


def best_areas(cost: Grid, count: int, area_km2: float, least_km2: float, separation_km: float) -> list[Area]:
    """From the lowest typical cost up. A cell that may not be built on is NaN.

    Around the cheapest cell that is `separation_km` from every earlier one, the cheapest `area_km2` of the
    cells within half that distance make an area.
    """
    values, cell_km = cost.values, cost.cell_m / 1000
    open_, reach = np.where(np.isnan(values), np.inf, values), int(separation_km / cell_km) + 1
    found: list[Area] = []
    for _ in range(10 * _SEEDS_FOR_EACH * count):
        row, column = divmod(int(open_.argmin()), values.shape[1])
        if np.isinf(open_[row, column]) or len(found) == _SEEDS_FOR_EACH * count:
            break
        window = tuple(
            slice(max(at - reach, 0), min(at + reach + 1, size))
            for at, size in zip((row, column), values.shape, strict=True)
        )
        rows, columns = np.mgrid[window]
        apart_km = np.hypot(rows - row, columns - column) * cell_km
        near = (apart_km < separation_km / 2) & ~np.isnan(values[window])
        cells = (rows * values.shape[1] + columns)[near]
        cells = cells[np.lexsort((apart_km[near], values.ravel()[cells]))][
            : max(int(area_km2 / cell_km**2), 1)
        ]
        enough = cells.size * cell_km**2 >= least_km2
        open_[window][apart_km < (separation_km if enough else separation_km / 2)] = np.inf
        found += [Area(cells, int(cells[cells.size // 2]))] if enough else []
    return sorted(found, key=lambda area: values.ravel()[area.typical])[:count]
