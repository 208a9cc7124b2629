"""How hills speed the wind up: linear flow, by Fourier transform.

With H the transform of the elevation, K = |k|, L = 1 / K and U(h) = ln(h / z0):

    l = min(0.3 z0^0.33 L^0.67, 1000 m),   h_o = min(max(L, z), 1000 m)
    R = exp(-K z) (U(h_o) / U(max(z, l)))^2

The change along the wind is the inverse transform of K c^2 H R, and that across it of K c s H R, where c and
s are the cosine and sine of the angle between k and the wind. Both are linear in three fields that do not
depend on the wind's direction, so three transforms serve every sector at a height.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from siting.arrays import Bools, Floats
from siting.terrain.grid import Field, Grid

_PADDING, _DEEPEST_LAYER_M = 0.25, 1000.0
_PLACES_IN_A_BLOCK = 8192  # so that the work stays in the cache
#: Linear flow can give a speed of nothing, or less, on very steep ground. It is held at this, and flagged.
LEAST_SPEED_UP = 0.1


class Hills:
    def __init__(self, elevation: Grid, roughness_m: float) -> None:
        self.shape, self.roughness_m = elevation.values.shape, roughness_m
        self.margins = [int(_PADDING * size) for size in self.shape]
        self.padded = [
            fft.next_fast_len(s + 2 * m, real=True) for s, m in zip(self.shape, self.margins, strict=True)
        ]
        self.spectrum = fft.rfft2(self._faded(elevation.values), self.padded)
        self.north = (-2 * np.pi * fft.fftfreq(self.padded[0], elevation.cell_m)).astype(np.float32)[:, None]
        self.east = (2 * np.pi * fft.rfftfreq(self.padded[1], elevation.cell_m)).astype(np.float32)[None, :]
        self.wavenumber = np.maximum(np.sqrt(self.north**2 + self.east**2), np.float32(1e-12))
        # U(h_o) and U(l), before the height has its say.
        log_length = -np.log(self.wavenumber * np.float32(roughness_m))
        deepest = math.log(_DEEPEST_LAYER_M / roughness_m)
        self.log_outer = np.minimum(log_length, deepest)
        self.log_inner = np.minimum(math.log(0.3) + 0.67 * log_length, deepest)

    def _faded(self, values: Field) -> Field:
        """The edges carried outward and faded to their mean, so that the map does not wrap round."""
        border = np.concatenate([values[0], values[-1], values[:, 0], values[:, -1]]).mean(dtype=float)
        padded = np.pad(
            values - np.float32(border), [(margin, margin) for margin in self.margins], mode="edge"
        )
        for axis, (size, margin) in enumerate(zip(self.shape, self.margins, strict=True)):
            fade = np.cos(np.pi / 2 * np.arange(1, margin + 1) / (margin + 1)) ** 2
            padded *= np.expand_dims(
                np.concatenate([fade[::-1], np.ones(size), fade]).astype(np.float32), 1 - axis
            )
        return padded

    def strain(self, height_m: float) -> NDArray[np.float32]:
        """The three fields at a height: east-east, east-north and north-north."""
        floor = np.float32(max(np.log(height_m / self.roughness_m), 1))
        outer = np.maximum(
            self.log_outer, min(floor, np.float32(np.log(_DEEPEST_LAYER_M / self.roughness_m)))
        )
        decay = np.exp(np.maximum(self.wavenumber * np.float32(-height_m), -30))
        response = self.spectrum * (
            decay * np.square(outer / np.maximum(self.log_inner, floor)) / self.wavenumber
        )
        rows, columns = (slice(m, m + size) for size, m in zip(self.shape, self.margins, strict=True))
        fields = np.empty((3, *self.shape), dtype=np.float32)
        # kx^2, kx ky and ky^2 in turn. The margin's rows are dropped before the second transform.
        for power, field in enumerate(fields):
            by_row = fft.ifft(response, axis=0)[rows] * self.east ** (2 - power)
            field[:] = fft.irfft(by_row, self.padded[1], overwrite_x=True)[:, columns]
            response *= self.north
        return fields


def speed_up(strain: Floats | Field, directions_deg: Floats) -> tuple[Floats, Bools]:
    """By direction and place: the speed over that on flat ground, and where it had to be clipped."""
    axes, axis = np.unique(directions_deg % 180, return_inverse=True)  # opposite winds are alike
    east, north = np.sin(np.radians(axes)), np.cos(np.radians(axes))
    of_along = np.column_stack([east**2, 2 * east * north, north**2])
    of_across = np.column_stack([east * north, north**2 - east**2, -east * north])
    flat: Any = strain.reshape(3, -1)
    both = np.vstack([of_along, of_across]).astype(flat.dtype)
    factor, clipped = (np.empty((axis.size, flat.shape[1]), kind) for kind in (flat.dtype, bool))
    for start in range(0, flat.shape[1], _PLACES_IN_A_BLOCK):
        block = slice(start, start + _PLACES_IN_A_BLOCK)
        along, across = np.split(both @ flat[:, block], 2)
        along += 1
        clipped[:, block] = (along < LEAST_SPEED_UP)[axis]
        factor[:, block] = np.sqrt(np.maximum(along, LEAST_SPEED_UP) ** 2 + across**2)[axis]
    return factor.reshape(-1, *strain.shape[1:]), clipped.reshape(-1, *strain.shape[1:])
