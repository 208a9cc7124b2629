"""Reduces a checked record to its climate and its patterns."""

from dataclasses import dataclass, replace

import numpy as np

from siting.messages import Message
from siting.resource.measured import Measured
from siting.resource.records.density import air_density
from siting.resource.records.directions import divide, to_rose
from siting.resource.records.long_term import LongTerm, correct
from siting.resource.records.mast import Profile, measure_shear
from siting.resource.records.patterns import Patterns, find_patterns, warn_of_change
from siting.resource.records.quality import Checked, Summary
from siting.resource.records.remarks import Remarks
from siting.resource.records.speeds import spread_out, to_measured
from siting.resource.records.weighting import weigh
from siting.resource.rose import Rose


@dataclass(frozen=True)
class Analysis:
    """All that is kept of a record. `notes` and `warnings` begin with those of its `Checked`.

    With `long_term`, `measured` and `rose` describe the reference's period; all else is as measured.
    `years` and `months` are 0 for a record without times. `mast` holds (height_m, mean_speed_m_s), rising.
    """

    summary: Summary
    measured: Measured
    rose: Rose | None
    patterns: Patterns
    years: float
    months: int
    air_density_kg_m3: float | None
    shear_exponent: float | None
    mast: Profile
    long_term: LongTerm | None
    notes: tuple[Message, ...]
    warnings: tuple[Message, ...]


def analyse(checked: Checked, *, elevation_m: float | None, reference: Checked | None = None) -> Analysis:
    """`elevation_m` falls back on the record's own."""
    record, remarks = checked.record, Remarks(list(checked.notes), list(checked.warnings))
    speeds = record.sensor.speed_m_s
    weights, line = weigh(checked, remarks)
    spread = spread_out(speeds, weights, record.unit_m_s, remarks)
    correction = correct(checked, line, reference, remarks) if reference else None
    rose = sectors = None
    if spread is None:
        remarks.warn("analysis.all_calm")
    elif record.direction_deg is not None and (sectors := divide(record.direction_deg, spread.windy)):
        rose = to_rose(sectors, spread, correction.rose_weights if correction else weights)
        if (share := float(weights[sectors.known].sum() / weights[spread.windy].sum())) < 0.8:
            remarks.warn("analysis.few_directions", percent=100 * share)
    if correction:
        long_spread = spread_out(correction.speeds_m_s, correction.weights, 1.0, Remarks())
        measured = to_measured(long_spread, correction.weights)
        if rose and long_spread:
            short_mean = rose.shares.sum(axis=0) @ (rose.edges_m_s[:-1] + 0.5)
            rose = replace(rose, edges_m_s=rose.edges_m_s * measured.windy.moment(1)[0] / short_mean)
    else:
        measured = to_measured(spread, weights)
    elevation_m = record.elevation_m if elevation_m is None else elevation_m
    calendar = line.months % 12 if line else np.zeros(speeds.size, dtype=np.int64)
    density = air_density(record, elevation_m, weights, calendar, remarks)
    exponent, mast = measure_shear(record, weights, remarks)
    patterns = find_patterns(line, speeds, sectors, record.typical_year) if line else Patterns()
    warn_of_change(patterns, remarks)
    return Analysis(
        summary=checked.summary,
        measured=measured,
        rose=rose,
        patterns=patterns,
        years=line.years() if line else 0.0,
        months=line.calendar_months() if line else 0,
        air_density_kg_m3=density,
        shear_exponent=exponent,
        mast=mast,
        long_term=correction.long_term if correction else None,
        notes=tuple(remarks.notes),
        warnings=tuple(remarks.warnings),
    )
