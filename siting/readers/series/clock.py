"""The time of each row, by the format's own rule or else by the reader of dates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from siting.messages import Message
from siting.readers.formats.typical_years import in_nominal_year, is_patchwork
from siting.readers.series.selection import Selection
from siting.readers.series.values import Remarks
from siting.readers.times import read_times
from siting.resource.record import Times
from siting.schema.reading import RecordOptions


@dataclass(frozen=True)
class Timing:
    """`times` are in the order of the rows, and NaT where a row has none."""

    times: Times | None = None
    utc_offset_hours: float | None = None
    typical_year: bool = False


def read_timing(
    selection: Selection, indices: Sequence[int], options: RecordOptions, remarks: Remarks
) -> Timing:
    layout = selection.layout
    columns = [selection.columns[index] for index in indices]
    offset = _offset(selection, options.utc_offset_hours, remarks)
    if layout.clock and not options.time:
        times = layout.clock(list(map(selection.style.numbers, columns)), selection.count)
    elif columns:
        known = {"utc_offset_hours": offset, "date_order": options.date_order or layout.date_order}
        clock = read_times(columns, list(map(layout.table.label, indices)), options.model_copy(update=known))
        remarks.notes += clock.notes
        remarks.warnings += clock.warnings
        times = clock.times
        offset = offset if clock.utc_offset_hours is None else clock.utc_offset_hours
    else:
        remarks.notes.append(Message("series.undated"))
        return Timing()
    if offset is None and layout.usual_utc_offset_hours is not None:
        offset = layout.usual_utc_offset_hours
        remarks.notes.append(Message("series.utc_assumed", format=layout.format))
    typical = layout.typical_year
    if layout.hour_ending:
        times = times - np.timedelta64(1, "h")
        dated = ~np.isnat(times)
        if typical := typical or is_patchwork(times[dated]):
            times[dated] = in_nominal_year(times[dated])
    if typical:
        remarks.notes.append(Message("series.typical_year"))
    return Timing(times, offset, typical)


def _offset(selection: Selection, option: float | None, remarks: Remarks) -> float | None:
    """What the file states outranks the option, which may have been given for several files at once."""
    stated = selection.place.utc_offset_hours
    if selection.layout.solar_time and selection.place.longitude is not None:
        stated = float(round(selection.place.longitude / 15))
        remarks.notes.append(Message("series.solar_time", hours=stated))
    if stated is not None and option not in (None, stated):
        remarks.warnings.append(Message("series.own_clock", file=selection.file, hours=stated))
    return option if stated is None else stated
