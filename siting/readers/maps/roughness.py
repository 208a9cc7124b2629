"""A map of roughness lengths or of land cover, laid on the elevation map's coordinates."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from siting.errors import InputError, refusal
from siting.messages import Message
from siting.readers.maps import lengths, projections
from siting.readers.maps.change_lines import paint
from siting.readers.maps.elevation import Elevation
from siting.readers.maps.rasters import check_is_data, open_raster, read_values
from siting.readers.maps.voids import fill_from_nearest
from siting.readers.maps.wasp_map import read_change_lines
from siting.terrain.grid import Grid

_MOST_UNCOVERED = 0.1
_NEGLIGIBLE = 0.001
_MOST_CELLS_READ = 16_000_000
_MOST_CELLS_SCANNED = 1_500_000_000
_LINE_CELL_M = 10.0
_MOST_DISPUTED = 0.01


@dataclass(frozen=True, eq=False)
class Roughness:
    """Lengths in metres, in the elevation grid's coordinate system but on cells of their own."""

    grid: Grid
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()


def read_roughness(
    path: Path, like: Elevation, *, classes: Mapping[float, float] | str | None = None
) -> Roughness:
    """A raster of lengths, a raster of codes with `classes` (a table or its name), or WAsP's .map."""
    notes: list[Message] = []
    warnings: list[Message] = []
    table = None if classes is None else lengths.class_table(classes)
    if isinstance(classes, str):
        notes.append(Message(f"maps.{classes}", file=path.name))
    if path.suffix.lower() != ".map":
        logs = _from_raster(path, like, table, notes)
        _check_cover(logs, like, path.name, warnings)
    elif table is None:
        logs = _from_lines(path, like, warnings)
    else:
        raise refusal(
            path.name, "a .map file holds lengths, not land-cover codes. Remove the table of classes"
        )
    # Rounding undoes the logarithm's error, so that 0.03 comes back as 0.03.
    distinct, where = np.unique(fill_from_nearest(logs.values), return_inverse=True)
    lengths_m = np.exp(distinct.astype(np.float64))
    scale = 10 ** (4 - np.floor(np.log10(lengths_m)))
    values = (np.round(lengths_m * scale) / scale).astype(np.float32)[where].reshape(logs.values.shape)
    notes.append(Message("maps.roughness_cells", file=path.name, cell_m=logs.cell_m))
    return Roughness(replace(logs, values=values), tuple(notes), tuple(warnings))


def _from_raster(
    path: Path, like: Elevation, table: Mapping[float, float] | None, notes: list[Message]
) -> Grid:
    """ln z0, and NaN where the file has none. Only the part near the elevation map is read."""
    place = path.name
    with open_raster(path) as dataset:
        check_is_data(dataset, place, palette_allowed=True)
        stated = projections.stated_crs(dataset)
        crs = stated.to_wkt() if stated else like.file_crs
        if not stated:
            notes.append(Message("maps.same_crs", file=place))
        window = _window(dataset, crs, like, place)
        stride = math.ceil(math.sqrt(window.width * window.height / _MOST_CELLS_READ))
        rows, columns = math.ceil(window.height / stride), math.ceil(window.width / stride)
        if stride > 1:
            notes.append(Message("maps.sampled", file=place, stride=stride))
        keep = table is not None and dataset.nodata in table
        values = read_values(dataset, keep=keep, window=window, out_shape=(rows, columns))
        logs = lengths.logarithms(lengths.cell_lengths(values, table, place), place)
        transform = dataset.window_transform(window)
        transform *= transform.scale(window.width / columns, window.height / rows)
        cell_m = stride * projections.cell_size_m(dataset, crs, *(transform * (columns / 2, rows / 2)))
        x_m, y_m = projections.convert(crs, like.crs, *projections.outline(transform, logs.shape))
        if not np.isfinite([*x_m, *y_m, cell_m]).all():
            raise _uncovered(place, 1)
        grid = lengths.roughness_grid(like.grid, x_m, y_m, float(f"{cell_m:.2g}"))
        return replace(grid, values=projections.warp(logs, transform, crs, grid, like.crs, "average"))


def _window(dataset: Any, crs: str, like: Elevation, place: str) -> Any:
    from rasterio.windows import Window

    grid, margin_m = like.grid, lengths.MARGIN_M
    wider = replace(grid, west_m=grid.west_m - margin_m, north_m=grid.north_m + margin_m)
    shape = tuple(size + math.ceil(2 * margin_m / grid.cell_m) for size in grid.values.shape)
    edge = np.array(
        projections.convert(like.crs, crs, *projections.outline(projections.affine(wider), shape))
    )
    if not np.isfinite(edge).all():
        raise _uncovered(place, 1)
    column, row = ~dataset.transform * tuple(edge)
    left, right = np.clip([np.floor(column.min()), np.ceil(column.max())], 0, dataset.width).astype(int)
    top, bottom = np.clip([np.floor(row.min()), np.ceil(row.max())], 0, dataset.height).astype(int)
    window = Window(int(left), int(top), int(right - left), int(bottom - top))
    if not window.width or not window.height:
        raise _uncovered(place, 1)
    if window.width * window.height > _MOST_CELLS_SCANNED:
        raise refusal(
            place, f"over {_MOST_CELLS_SCANNED:,} cells lie near the elevation map. Make the cells larger"
        )
    return window


def _from_lines(path: Path, like: Elevation, warnings: list[Message]) -> Grid:
    """ln z0. The lines say what lies beyond them too, so they need not span the elevation map."""
    lines = read_change_lines(path)
    x_m, y_m = like.from_file(lines.x, lines.y)
    reach_x, reach_y = like.from_file(*lines.corners)
    x, y = like.grid.centres()
    if not np.isfinite(np.concatenate([x_m, y_m, reach_x, reach_y])).all():
        raise _uncovered(path.name, 1)
    covered = float(
        ((x >= reach_x.min()) & (x <= reach_x.max())).mean()
        * ((y >= reach_y.min()) & (y <= reach_y.max())).mean()
    )
    if not covered:
        raise _uncovered(path.name, 1)
    if covered < 1 - _MOST_UNCOVERED:
        warnings.append(Message("maps.lines_short", file=path.name, percent=100 * (1 - covered)))
    # A rim beyond the outermost lines holds the roughness that goes on past the grid's edge.
    rim_m = np.array([[-500.0], [500.0]])
    grid = lengths.roughness_grid(like.grid, reach_x + rim_m, reach_y + rim_m, _LINE_CELL_M)
    values, disputed = paint(replace(lines, x=x_m, y=y_m), grid)
    if np.isnan(values).all():
        raise _uncovered(path.name, 1)
    grid = replace(grid, values=values)
    if (share := _share_of_map(replace(grid, values=disputed.astype(np.float32)), like)) > _MOST_DISPUTED:
        warnings.append(Message("maps.lines_disagree", file=path.name, percent=100 * share))
    return grid


def _check_cover(logs: Grid, like: Elevation, place: str, warnings: list[Message]) -> None:
    share = _share_of_map(replace(logs, values=np.isnan(logs.values).astype(np.float32)), like)
    if share > _MOST_UNCOVERED:
        raise _uncovered(place, share)
    if share > _NEGLIGIBLE:
        warnings.append(Message("maps.uncovered", file=place, percent=100 * share))


def _share_of_map(marks: Grid, like: Elevation) -> float:
    """The mean of a grid of ones and zeros over a sample of the elevation map's real cells."""
    cells = np.flatnonzero(~like.voids)
    row, column = np.divmod(cells[:: len(cells) // 200_000 + 1], like.voids.shape[1])
    x_m, y_m = like.grid.centres()
    return float((marks.sample(x_m[column], y_m[row]) > 0.5).mean())


def _uncovered(place: str, share: float) -> InputError:
    return refusal(
        place,
        f"there is no roughness for {100 * share:.0f} % of the elevation map. "
        "Check that both are of the same place and in the right coordinates, "
        "and that water is not marked as no data; or crop the elevation map",
    )
