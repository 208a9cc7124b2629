"""A map as an array of square cells, in metres."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from siting.arrays import Floats

Field = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows run from north to south. `west_m` and `north_m` are the outer edges of the first cell."""

    values: Field
    west_m: float
    north_m: float
    cell_m: float

    def centres(self) -> tuple[Floats, Floats]:
        """The x of each column and the y of each row."""
        rows, columns = (self.cell_m * (np.arange(size) + 0.5) for size in self.values.shape)
        return self.west_m + columns, self.north_m - rows

    def edge_distance_m(self, x_m: Floats, y_m: Floats) -> Floats:
        """To the nearest edge; negative off the map."""
        tall, wide = (self.cell_m * size for size in self.values.shape)
        east, south = x_m - self.west_m, self.north_m - y_m
        return np.asarray(np.minimum(np.minimum(east, wide - east), np.minimum(south, tall - south)))

    def sample(self, x_m: Floats, y_m: Floats) -> Floats:
        """Bilinear between the cells' centres. Beyond the edge, the edge's value goes on."""
        rows, columns = self.values.shape
        row = np.clip((self.north_m - y_m) / self.cell_m - 0.5, 0, rows - 1)
        column = np.clip((x_m - self.west_m) / self.cell_m - 0.5, 0, columns - 1)
        from scipy.ndimage import map_coordinates  # slow to import, and only maps need it

        where = np.array(np.broadcast_arrays(row, column))
        return map_coordinates(self.values, where, output=np.float64, order=1, mode="nearest")
