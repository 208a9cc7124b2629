"""Elevation, roughness and exclusion maps. rasterio is imported only when a file is read."""

from siting.readers.maps.elevation import Elevation, read_elevation
from siting.readers.maps.exclusions import read_exclusions
from siting.readers.maps.roughness import Roughness, read_roughness

__all__ = ["Elevation", "Roughness", "read_elevation", "read_exclusions", "read_roughness"]
