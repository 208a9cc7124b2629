"""How the windy hours divide by direction and speed."""

from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats
from siting.resource.distributions import Histogram


@dataclass(frozen=True)
class Rose:
    """`shares` is by sector and speed class, and adds up to 1.

    Sectors are equal and run clockwise; the wind comes from them, and the first is centred on `offset_deg`.
    """

    edges_m_s: Floats
    shares: Floats
    offset_deg: float = 0.0

    def directions_deg(self) -> Floats:
        return (self.offset_deg + np.linspace(0, 360, len(self.shares), endpoint=False)) % 360

    def frequency(self) -> Floats:
        """Each sector's share of the windy hours."""
        return np.asarray(self.shares.sum(axis=1))

    def energy(self) -> Floats:
        """Each sector's share of the wind's energy."""
        cubes = Histogram(self.edges_m_s[None, :], self.shares).moment(3)
        return np.asarray(cubes / cubes.sum())

    def prevailing_deg(self) -> float:
        return float(self.directions_deg()[self.frequency().argmax()])
