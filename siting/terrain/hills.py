"""How hills speed the wind up: linear flow, by Fourier transform.

With H the transform of the elevation, K = |k|, L = 1 / K and U(h) = ln(h / z0):

    l = min(0.3 z0^0.33 L^0.67, 1000 m),   h_o = min(max(L, z), 1000 m)
    R = exp(-K z) (U(h_o) / U(max(z, l)))^2

The change along the wind is the inverse transform of K c^2 H R, and that across it of K c s H R, where c and
s are the cosine and sine of the angle between k and the wind. Both are linear in three fields that do not
depend on the wind's direction, so three transforms serve every sector at a height.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from siting.arrays import Bools, Floats
from siting.terrain.grid import Field, Grid

_PADDING, _DEEPEST_LAYER_M = 0.25, 1000.0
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
        z, z0 = np.float32(height_m), np.float32(self.roughness_m)

        def log_law(heights_m: Field) -> Field:
            return np.asarray(np.maximum(np.log(heights_m / z0), 1))

        wavenumber = np.maximum(np.sqrt(self.north**2 + self.east**2), np.float32(1e-12))
        length = 1 / wavenumber
        inner = np.minimum(0.3 * z0**0.33 * length**0.67, _DEEPEST_LAYER_M)
        outer = np.minimum(np.maximum(length, z), _DEEPEST_LAYER_M)
        shear = (log_law(outer) / log_law(np.maximum(inner, z))) ** 2
        response = self.spectrum * (np.exp(-np.minimum(wavenumber * z, 30)) * shear * length)
        inside = tuple(slice(m, m + size) for size, m in zip(self.shape, self.margins, strict=True))
        fields = np.empty((3, *self.shape), dtype=np.float32)
        for field, factor in zip(fields, (self.east**2, self.east * self.north, self.north**2), strict=True):
            field[:] = fft.irfft2(response * factor, self.padded, overwrite_x=True)[inside]
        return fields


def speed_up(strain: Floats | Field, direction_deg: Floats | float) -> tuple[Floats, Bools]:
    """The speed over that on flat ground, for wind from a direction; and where it had to be clipped."""
    angle = np.radians(np.asarray(direction_deg, dtype=strain.dtype))
    east, north, (ee, en, nn) = np.sin(angle), np.cos(angle), strain
    along = 1 + ee * east**2 + en * (2 * east * north) + nn * north**2
    across = (ee - nn) * (east * north) + en * (north**2 - east**2)
    return np.sqrt(np.maximum(along, LEAST_SPEED_UP) ** 2 + across**2), along < LEAST_SPEED_UP
