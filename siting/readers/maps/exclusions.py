"""Areas where nothing may be built, from GeoJSON."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from siting.arrays import Bools, Floats
from siting.errors import refusal
from siting.readers.maps import projections
from siting.readers.maps.elevation import Elevation
from siting.readers.maps.rasters import gdal
from siting.readers.text import read_text
from siting.terrain.grid import Grid

_MOST_BYTES = 100_000_000
_FEWEST_POINTS = {"Point": 1, "LineString": 2, "Polygon": 3}
_ADVICE = "Export the areas from a GIS as GeoJSON"
# Edges are straight in the file's coordinates, and bend in ours unless they are cut this short.
_PIECES_ACROSS_MAP = 64

# A simple geometry's type, and its rings or its one run of points.
_Shape = tuple[str, list[Floats]]


def read_exclusions(path: Path, like: Elevation, grid: Grid) -> Bools:
    """The cells of `grid`, which is in the coordinate system of `like.grid`, that any geometry touches."""
    place = path.name
    document, shapes = _load(path)
    with gdal(place):
        crs = _system(document, shapes, place)
        excluded = _touched(shapes, crs, like, grid)
        if excluded.any() or _touched(shapes, crs, like, like.grid).any():
            return excluded
        swapped = [(kind, [ring[:, ::-1] for ring in rings]) for kind, rings in shapes]
        if _touched(swapped, crs, like, like.grid).any():
            raise refusal(
                place, "every area misses the map, as longitude and latitude are swapped. Put longitude first"
            )
    x_m, y_m = like.grid.centres()
    longitude, latitude = like.to_degrees(x_m.mean(keepdims=True), y_m.mean(keepdims=True))
    raise refusal(
        place,
        f"every area misses the map, which lies around longitude {longitude[0]:.2f}, latitude "
        f"{latitude[0]:.2f}. Check the coordinates, longitude first, or leave the file out",
    )


def _load(path: Path) -> tuple[dict[str, Any], list[_Shape]]:
    try:
        document = json.loads(read_text(path, max_bytes=_MOST_BYTES), parse_int=float)
        shapes = list(_shapes(document, path.name))
    except json.JSONDecodeError as error:
        raise refusal(
            f"{path.name}, line {error.lineno}", f"this is not valid JSON ({error.msg}). {_ADVICE}"
        ) from None
    except RecursionError:
        raise refusal(path.name, f"the JSON is nested too deeply. {_ADVICE}") from None
    if not shapes:
        raise refusal(path.name, "the file holds no areas. Add some, or leave the file out")
    return document, shapes


def _shapes(node: object, place: str) -> Iterator[_Shape]:
    match node:
        case {"type": "FeatureCollection", "features": list(features)}:
            for number, feature in enumerate(features, start=1):
                yield from _shapes(feature, f"{place}, feature {number}")
        case {"type": "Feature", "geometry": geometry}:
            if geometry is not None:
                yield from _shapes(geometry, place)
        case {"type": "GeometryCollection", "geometries": list(geometries)}:
            for geometry in geometries:
                yield from _shapes(geometry, place)
        case {"type": "MultiPoint" | "MultiLineString" | "MultiPolygon" as kind, "coordinates": list(parts)}:
            for part in parts:
                yield from _shapes({"type": kind.removeprefix("Multi"), "coordinates": part}, place)
        case {"type": "Point" | "LineString" | "Polygon" as kind, "coordinates": list(coordinates)}:
            if coordinates:
                rings = {"Point": [[coordinates]], "LineString": [coordinates], "Polygon": coordinates}[kind]
                yield kind, [_points(ring, kind, place) for ring in rings]
        case _:
            raise refusal(place, f"this is not a GeoJSON feature or geometry. {_ADVICE}")


def _points(ring: Any, kind: str, place: str) -> Floats:
    try:
        points = np.array([position[:2] for position in ring], dtype=np.float64)
    except (TypeError, ValueError, KeyError):
        points = np.empty(0)
    if points.shape[1:] != (2,) or len(points) < _FEWEST_POINTS[kind] or not np.isfinite(points).all():
        raise refusal(place, f"the coordinates do not make a {kind}. {_ADVICE}")
    return np.vstack([points, points[:1]]) if kind == "Polygon" else points


def _system(document: dict[str, Any], shapes: list[_Shape], place: str) -> str:
    match document.get("crs"):
        case None:
            name = projections.DEGREES
        case {"properties": {"name": str(name)}} | str(name):
            pass
        case {"properties": {"code": float(code)}}:
            name = f"{code:.0f}"
        case _:
            raise refusal(place, f"the crs member names no coordinate system. {_ADVICE} in EPSG:4326")
    system = projections.parse_crs(name, f"{place}, crs")
    points = np.concatenate([ring for _, rings in shapes for ring in rings])
    if system.is_geographic and len(wrong := points[(np.abs(points) > (360, 90)).any(axis=1)]):
        raise refusal(
            place,
            f"{wrong[0, 0]:.10g}, {wrong[0, 1]:.10g} is not a longitude and a latitude in degrees, "
            f"in that order. {_ADVICE} in EPSG:4326",
        )
    return str(system.to_wkt())


def _touched(shapes: list[_Shape], crs: str, like: Elevation, grid: Grid) -> Bools:
    from rasterio.features import rasterize

    transform = projections.affine(grid)
    edge = np.array(projections.convert(like.crs, crs, *projections.outline(transform, grid.values.shape)))
    if not np.isfinite(edge).all():
        return np.zeros(grid.values.shape, dtype=np.bool_)
    size = np.ptp(edge, axis=1)
    low, high = edge.min(axis=1) - size / 10, edge.max(axis=1) + size / 10
    near = [
        (kind, [_cut(ring, low, high) for ring in rings])
        for kind, rings in shapes
        if (np.vstack(rings).min(axis=0) <= high).all() and (np.vstack(rings).max(axis=0) >= low).all()
    ]
    if not near:
        return np.zeros(grid.values.shape, dtype=np.bool_)
    runs = [ring for _, rings in near for ring in rings]
    points = np.column_stack(projections.convert(crs, like.crs, *np.concatenate(runs).T))
    moved = iter(np.split(points, np.cumsum([len(run) for run in runs])))
    geometries = []
    for kind, rings in near:
        parts = [next(moved).tolist() for _ in rings]
        coordinates = {"Point": parts[0][0], "LineString": parts[0], "Polygon": parts}[kind]
        geometries.append({"type": kind, "coordinates": coordinates})
    burnt = rasterize(geometries, grid.values.shape, transform=transform, all_touched=True, dtype="uint8")
    return np.asarray(burnt > 0)


def _cut(points: Floats, low: Floats, high: Floats) -> Floats:
    """The run with a point wherever it crosses a lattice over the box, and then pressed into the box.

    Inside the box it is unchanged, and nothing is left so far away that it cannot be projected.
    """
    lattice = np.linspace(low, high, _PIECES_ACROSS_MAP + 1)
    index = np.arange(len(points), dtype=np.float64)
    stops = [index]
    for values, marks in zip(points.T, lattice.T, strict=True):
        band = np.searchsorted(marks, values)
        for step in np.flatnonzero(np.diff(band)):
            crossed = marks[slice(*sorted(band[step : step + 2]))]
            stops.append(step + (crossed - values[step]) / (values[step + 1] - values[step]))
    along = np.sort(np.concatenate(stops))
    return np.asarray(np.column_stack([np.interp(along, index, side) for side in points.T]).clip(low, high))
