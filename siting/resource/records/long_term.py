"""Corrects a short record to the period of a long one, by the Lorestan study's variance ratio."""

import math
from dataclasses import dataclass

import numpy as np

from siting.arrays import Floats
from siting.errors import refusal
from siting.messages import Message
from siting.resource.record import CALM_M_S
from siting.resource.records import clock
from siting.resource.records.alignment import Pairs, align, nearest
from siting.resource.records.averages import correlation
from siting.resource.records.directions import SECTOR_DEG, SECTORS, is_known
from siting.resource.records.quality import Checked
from siting.resource.records.remarks import Remarks
from siting.resource.records.tracking import USUAL_YEARLY_SD, Tracking, relative_sd, track, yearly_sd_m_s
from siting.resource.records.weighting import Timeline, weigh

_LEAST_OVERLAP_MONTHS = 9
_LEAST_CORRELATION = 0.7
_GOOD_CORRELATION = 0.8
_LEAST_REFERENCE_YEARS = 3
_MOST_POWER_MISS = 0.1


@dataclass(frozen=True)
class LongTerm:
    """site = slope x reference + intercept. The two sds are the study's, which take pairs as independent.

    `uncertainty` is the relative sd of the mean speed over the reference's period. It leaves out how that
    period differs from the years to come. `anomaly_correlation` is NaN with under two years of overlap.
    """

    slope: float
    intercept_m_s: float
    slope_sd: float
    intercept_sd_m_s: float
    pairs: int
    overlap_months: float
    correlation: float
    anomaly_correlation: float
    reference_years: float
    short_mean_m_s: float
    long_mean_m_s: float
    uncertainty: float
    trusted: bool


@dataclass(frozen=True)
class Correction:
    """The site's speeds at the reference's times with their weights, and its own readings' for the rose."""

    long_term: LongTerm
    speeds_m_s: Floats
    weights: Floats
    rose_weights: Floats


def correct(site: Checked, line: Timeline | None, reference: Checked, remarks: Remarks) -> Correction:
    """m = sd(site) / sd(reference) and b = mean(site) - m mean(reference), over the concurrent readings."""
    own = Remarks(warnings=list(reference.warnings))
    weights, long_line = weigh(reference, own)
    remarks.warnings += [Message("long_term.in_reference", text=each) for each in own.warnings]
    before = len(remarks.warnings)
    pairs = align(site, reference, remarks)
    shifted = any(each.key == "long_term.shift" for each in remarks.warnings[before:])
    y, x, count = pairs.first_m_s, pairs.second_m_s, pairs.times_s.size
    r = correlation(y, x)
    if line is None or long_line is None or not r > 0 or y.max() < CALM_M_S:
        raise refusal(
            f"{site.record.source} and {reference.record.source}",
            f"in their {count:,} readings at the same times the two do not rise and fall together, so one "
            "cannot correct the other. Give another reference, or none",
        )
    site_sd, reference_sd = float(y.std(ddof=1)), float(x.std(ddof=1))
    slope = site_sd / reference_sd
    intercept = float(y.mean() - slope * x.mean())
    speeds = _predict(reference.record.sensor.speed_m_s, slope, intercept, y, x)
    short_mean, long_mean = _mean(site.record.sensor.speed_m_s, line.weights), _mean(speeds, weights)
    overlap_months = count * pairs.step_s / clock.MONTH_S
    tracking = track(pairs, slope)
    scale = max(long_mean, CALM_M_S)
    yearly_sd = slope * yearly_sd_m_s(long_line, reference.record.sensor.speed_m_s) / scale
    uncertainty = relative_sd(tracking, scale, overlap_months, r, yearly_sd)
    doubts = _doubts(overlap_months, r, line.years(), long_line.years(), tracking, uncertainty, yearly_sd)
    long_term = LongTerm(
        slope=slope,
        intercept_m_s=intercept,
        slope_sd=slope / math.sqrt(count - 1),
        intercept_sd_m_s=site_sd * math.sqrt(2 / count + (x.mean() / reference_sd) ** 2 / (count - 1)),
        pairs=count,
        overlap_months=overlap_months,
        correlation=r,
        anomaly_correlation=tracking.anomaly_correlation,
        reference_years=long_line.years(),
        short_mean_m_s=short_mean,
        long_mean_m_s=long_mean,
        uncertainty=uncertainty,
        trusted=not doubts and not shifted,
    )
    remarks.note(
        "long_term.corrected",
        source=reference.record.source,
        years=long_line.years(),
        short=short_mean,
        long=long_mean,
        percent=100 * uncertainty,
    )
    remarks.warnings += doubts
    _check_power(site, line, pairs, _predict(x, slope, intercept, y, x), remarks)
    return Correction(long_term, speeds, weights, _rose_weights(line, reference, long_line, pairs))


def _predict(speeds_m_s: Floats, slope: float, intercept: float, site: Floats, reference: Floats) -> Floats:
    """The line, held at zero, and scaled so that doing so adds nothing to the mean over the overlap."""
    factor = site.mean() / np.maximum(slope * reference + intercept, 0).mean()
    return np.asarray(factor * np.maximum(slope * speeds_m_s + intercept, 0))


def _mean(speeds_m_s: Floats, weights: Floats) -> float:
    return float((weights * speeds_m_s)[speeds_m_s >= CALM_M_S].sum())


def _doubts(
    months: float, r: float, years: float, long_years: float, tracking: Tracking, sd: float, yearly_sd: float
) -> list[Message]:
    """Every reason not to trust a correction, whose relative sd is `sd`."""
    doubts = Remarks()
    if months < _LEAST_OVERLAP_MONTHS:
        doubts.warn("long_term.short_overlap", months=months)
    if r < _LEAST_CORRELATION:
        doubts.warn("long_term.poor_correlation", correlation=r)
    elif r < _GOOD_CORRELATION and math.isnan(tracking.drift):
        doubts.warn("long_term.unproven", correlation=r)
    if long_years < max(_LEAST_REFERENCE_YEARS, years):
        doubts.warn("long_term.short_reference", reference=long_years, own=years)
    if tracking.anomaly_correlation < _LEAST_CORRELATION:
        doubts.warn("long_term.anomalies", correlation=tracking.anomaly_correlation)
    if tracking.drift > USUAL_YEARLY_SD:
        doubts.warn("long_term.drift", percent=100 * tracking.drift)
    uncorrected_sd = yearly_sd / math.sqrt(max(years, 1))
    if months >= _LEAST_OVERLAP_MONTHS and sd > uncorrected_sd:
        doubts.warn("long_term.no_gain", percent=100 * sd, yearly=100 * uncorrected_sd)
    return doubts.warnings


def _check_power(
    site: Checked, line: Timeline, pairs: Pairs, predicted_m_s: Floats, remarks: Remarks
) -> None:
    """The line keeps the mean and the sd, but the power density follows the reference's shape."""
    during = nearest(pairs.times_s, line.times_s)[1] <= pairs.step_s
    measured = np.average(site.record.sensor.speed_m_s[during] ** 3, weights=line.held_s[during])
    miss = float((predicted_m_s**3).mean() / measured - 1)
    if abs(miss) > _MOST_POWER_MISS:
        remarks.warn("long_term.power_miss", percent=100 * miss)


def _rose_weights(line: Timeline, reference: Checked, long_line: Timeline, pairs: Pairs) -> Floats:
    """Reweights the site's readings until the reference's sectors come as often as in the long term."""
    degrees = reference.record.direction_deg
    if degrees is None:
        return line.weights
    sector = np.where(is_known(degrees), np.floor(degrees / SECTOR_DEG + 0.5).clip(0, 12), np.nan) % SECTORS
    sector = np.nan_to_num(sector, nan=SECTORS).astype(np.int64)
    index, off_s = nearest(long_line.times_s + pairs.ahead_s, line.times_s)
    during = off_s <= pairs.step_s
    then = sector[index[during]]
    weights = line.weights.copy()
    usual = np.bincount(sector, long_line.weights)[then] * weights[during].sum()
    weights[during] *= np.clip(usual / np.bincount(then, weights[during])[then], 1 / 3, 3)
    return weights
