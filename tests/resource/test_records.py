"""Quality, analysis and the long term on made-up records, against closed forms and brute force."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from siting.errors import InputError
from siting.language import ENGLISH
from siting.resource.record import Record, Sensor
from siting.resource.records import analyse, check, compare, fit_shear

KNOT = 1852 / 3600
YEAR = 8760


def stamps(count, minutes=60, start="2001-01-01"):
    return np.datetime64(start, "s") + np.arange(count) * 60 * minutes


def record(speeds, times=None, height_m=10.0, **more):
    speeds = np.asarray(speeds, dtype=float)
    times = stamps(speeds.size) if times is None else times
    more.setdefault("utc_offset_hours", 0.0)
    return Record("made.csv", speeds.size, times, Sensor("speed", height_m, speeds), **more)


def analysed(*given, elevation_m=None, reference=None, **more):
    return analyse(check(record(*given, **more)), elevation_m=elevation_m, reference=reference)


def weibull(count, k=2.0, c=7.0):
    """Evenly spaced quantiles in a random order: a sample without sampling error."""
    return np.random.default_rng(1).permutation(c * (-np.log1p(-(np.arange(count) + 0.5) / count)) ** (1 / k))


def weather(count, seed=0, memory=0.97):
    """Rayleigh speeds that persist from one reading to the next."""
    noise = np.random.default_rng(seed).normal(size=(2, count))
    return 6 * np.hypot(*lfilter([math.sqrt(1 - memory**2)], [1, -memory], noise))


def warned(result):
    assert all(ENGLISH(message) for message in result.notes + result.warnings)
    return {message.key.split(".")[1] for message in result.warnings}


def moment(analysis, order=1):
    return (1 - analysis.measured.calm_share) * analysis.measured.windy.moment(order)[0]


def test_five_readings_without_times():
    analysis = analyse(check(replace(record([0, 3, 5, 7, 9]), times=None)), elevation_m=None)
    fit = analysis.measured.fits["maximum_likelihood"]
    assert (analysis.measured.calm_share, moment(analysis, 3)) == pytest.approx((0.2, 1224 / 5))
    assert (fit.weibull_k, fit.weibull_c) == pytest.approx((3.02, 6.745), abs=0.002)


@pytest.mark.parametrize(
    ("readings", "witness", "dropped"),
    [
        ([4, 50, 3], 4, 1),
        ([18, 40, 22], 4, 0),
        ([4, 50, 3], 45, 0),
        ([4, 24, 3], 4, 0),
        ([4, 99.9, -1], 4, 2),
    ],
)
def test_spikes_go_and_storms_stay(readings, witness, dropped):
    speeds, other = weibull(2000, c=4), weibull(2000, c=4)
    speeds[100:103], other[101] = readings, witness
    spiked = record(speeds, others=(Sensor("other", 20, other),))
    assert check(spiked).summary.valid == 2000 - dropped
    assert check(spiked, keep_suspect=True).summary.valid == ((speeds >= 0) & (speeds < 99)).sum()
    assert warned(check(spiked)) or max(readings) < 25


@pytest.mark.parametrize(("value", "witness", "dropped"), [(6.123, 0, 48), (0.37, 0, 0), (0.37, 9, 48)])
def test_stuck_sensors_and_long_calms(value, witness, dropped):
    speeds = weather(YEAR)
    speeds[500:548] = value
    checked = check(record(speeds, others=(Sensor("other", 20, witness + weather(YEAR, 1) / 10),)))
    assert checked.summary.valid == YEAR - dropped
    assert ("stuck" in warned(checked)) == bool(dropped)


@pytest.mark.parametrize("step", [KNOT, 1.0])
def test_rounded_readings_repeat_by_chance(step):
    assert warned(check(record(np.rint(weather(10 * YEAR) / 2 / step) * step))) == set()


@pytest.mark.parametrize("speed", [0.35, 5.0])
def test_a_constant_record_reads_with_a_warning(speed):
    assert "constant" in warned(analysed([speed] * 300))


def test_repeated_times():
    speeds, times = weibull(100), stamps(100)
    twice = np.repeat(speeds, 2)
    assert check(record(twice, np.repeat(times, 2))).summary.mean_speed_m_s == pytest.approx(speeds.mean())
    twice[0] += 2
    assert warned(check(record(twice, np.repeat(times, 2)))) == {"conflicting"}
    with pytest.raises(InputError, match="several stations"):
        check(record(weibull(200), np.repeat(times, 2)))


def test_nothing_usable():
    with pytest.raises(InputError, match=r"0 of 3 rows.*2 have no speed, 1 an impossible"):
        check(record([np.nan, np.nan, -4]))


def test_a_complete_record_gives_the_plain_figures():
    speeds = weather(4 * YEAR + 24)
    analysis, windy = analysed(speeds), speeds * (speeds >= 0.5)
    assert (moment(analysis), moment(analysis, 3)) == pytest.approx(
        (windy.mean(), (windy**3).mean()), rel=3e-4
    )
    assert analysis.measured.calm_share == pytest.approx((speeds < 0.5).mean())
    assert (analysis.years, analysis.months, warned(analysis)) == (4, 12, set())
    assert analysis.patterns.yearly.mean_speed_m_s[0] == pytest.approx(windy[:YEAR].mean())
    assert analysis.patterns.hourly.mean_speed_m_s[5] == pytest.approx(windy[5::24].mean())
    assert len(pickle.dumps(analysis)) < 30_000


def ripple(times):
    return 0.1 * (-1.0) ** np.arange(times.size)


def test_two_winters_and_one_summer():
    times = stamps(YEAR + 90 * 24)
    winter = times.astype("datetime64[M]").astype(int) % 12 < 3
    assert moment(analysed(4 + 6 * winter + ripple(times), times)) == pytest.approx(4 + 6 * 90 / 365)


def test_a_handful_of_readings_is_not_a_month():
    analysis = analysed(np.r_[weibull(181 * 24), 20, 21, 22])
    assert moment(analysis) == pytest.approx(7 * math.gamma(1.5), rel=0.01)
    assert (analysis.months, warned(analysis)) == (6, {"absent_months", "thin_months"})


def test_extra_reports_in_bad_weather_do_not_count_more():
    times = stamps(6 * YEAR, 10)
    stormy = np.arange(times.size) // 144 % 5 == 0
    times, stormy = (each[stormy | (np.arange(times.size) % 6 == 0)] for each in (times, stormy))
    assert moment(analysed(4 + 10 * stormy + ripple(times), times)) == pytest.approx(6, rel=0.01)


def test_a_change_of_interval():
    times = np.r_[stamps(YEAR // 3, 180), stamps(6 * YEAR, 10, "2002-01-01")]
    analysis = analysed(4 + 4 * (times >= np.datetime64("2002")) + ripple(times), times)
    assert (moment(analysis), analysis.years) == pytest.approx((6, 2), rel=0.002)


def test_missing_nights():
    times, hour = stamps(YEAR), np.arange(YEAR)
    day = hour % 24 >= 12
    speeds, some = 3 + 4 * day + ripple(times), day | (hour // 24 % 2 == 0)
    assert moment(analysed(speeds[some], times[some])) == pytest.approx(5, rel=0.005)
    assert "absent_hours" in warned(analysed(speeds[day], times[day]))


def test_daily_means_understate_power():
    assert "long_means" in warned(analysed(weibull(365), stamps(365, 1440)))


@pytest.mark.parametrize(
    ("step", "unit", "digits"),
    [(1, 1, 0), (1, 1 / 3.6, 1), (KNOT, KNOT, 0), (KNOT, 1, 1), (1 / 3.6, 1 / 3.6, 0)],
)
@pytest.mark.parametrize(("k", "c"), [(2, 7), (2.5, 4.5)])
def test_rounding_biases_neither_fit_nor_hours(step, unit, digits, k, c):
    speeds = (np.rint(weibull(5 * YEAR, k, c) / step) * step / unit).round(digits) * unit
    analysis = analysed(speeds, unit_m_s=unit)
    measured, fit = analysis.measured, analysis.measured.fits["maximum_likelihood"]
    above_4 = (1 - measured.calm_share) * measured.windy.exceedance(np.array([[4.0]]))[0, 0]
    assert "analysis.rounded" in {note.key for note in analysis.notes}
    assert above_4 == pytest.approx(math.exp(-((4 / c) ** k)), abs=0.001)
    assert moment(analysis, 3) == pytest.approx(c**3 * math.gamma(1 + 3 / k), rel=0.003)
    # Setting calms aside raises k by about 2 %, rounded or not.
    assert (fit.weibull_k, fit.weibull_c) == pytest.approx((k, c), rel=0.025)


@pytest.mark.parametrize("digits", [1, 2, 6])
def test_decimals_are_not_taken_for_rounding(digits):
    assert analysed(weibull(YEAR).round(digits)).notes == ()


@pytest.mark.parametrize("step", [1, 10, 22.5, 45])
def test_even_directions_give_an_even_rose(step):
    directions = np.arange(7200) * step % 360
    rose = analysed(weibull(7200), direction_deg=directions.round()).rose
    assert rose.frequency() == pytest.approx(np.full(12, 1 / 12), rel=0.03)


@pytest.mark.parametrize(
    ("hpa", "elevation_m", "density", "warning"),
    [
        (1025, 1319, 1.06, None),
        (870, 1319, 87000 / 287.05 / 288, None),
        (None, 1319, 86460 / 287.05 / 288, None),
        (1025, None, 102500 / 287.05 / 288, "maybe_sea_level"),
        (9.95, 0, 101325 / 287.05 / 288, "unusable_pressure_pa"),
    ],
)
def test_air_density(hpa, elevation_m, density, warning):
    air = {"temperature_k": np.full(YEAR, 288.0), "pressure_pa": hpa and np.full(YEAR, 100.0 * hpa)}
    analysis = analysed(weibull(YEAR), elevation_m=elevation_m, **air)
    assert analysis.air_density_kg_m3 == pytest.approx(density, rel=0.003)
    assert warned(analysis) == {warning} - {None}


def test_shear_rests_on_concurrent_readings():
    speeds = weather(YEAR)

    def mast(own, other):
        return analysed(own, height_m=40, others=(Sensor("low", 10, other), Sensor("dead", 5, own * np.nan)))

    assert mast(speeds, np.where(speeds > 4, speeds / 4**0.2, np.nan)).shear_exponent == pytest.approx(0.2)
    apart = mast(np.where(speeds > 6, speeds, np.nan), np.where(speeds > 6, np.nan, speeds))
    odd = mast(speeds, speeds * 1.5)
    assert (apart.shear_exponent, odd.shear_exponent) == (None, None)
    assert "never_together" in warned(apart)
    assert "odd_shear" in warned(odd)


def test_hovsore_predicts_its_own_100_m_mean():
    assert 8.480 * (100 / 60) ** fit_shear([10, 40, 60], [6.243, 7.916, 8.480]) == pytest.approx(
        9.241, rel=0.01
    )


@pytest.mark.parametrize("minute", [0, 30, 60])
def test_ten_minutes_against_hourly_means_in_another_zone(minute):
    fine = weather(6000)
    hourly = fine.reshape(-1, 6).mean(axis=1) + 1
    estimated = record(hourly, stamps(1000) + 60 * (210 + minute), height_m=50, utc_offset_hours=3.5)
    result = compare(check(record(fine, stamps(6000, 10))), check(estimated))
    assert (result.pairs, result.correlation, result.bias_m_s, result.rmse_m_s) == pytest.approx(
        (1000, 1, 1, 1)
    )
    assert warned(result) == {"heights_differ"}


def test_stamps_off_the_hour_and_unknown_clocks():
    speeds = weather(2000)
    observed = check(record(speeds, stamps(2000) - 9 * 60))
    assert compare(observed, check(record(speeds))).rmse_m_s == 0
    late = compare(observed, check(record(speeds, stamps(2000) + 4 * 3600, utc_offset_hours=None)))
    assert warned(late) == {"unknown_zone", "shift"}
    assert "-4 h" in ENGLISH(late.warnings[1])
    with pytest.raises(InputError, match=r"2000-12-31.*2010-01-01"):
        compare(observed, check(record(speeds, stamps(2000, start="2010-01-01"))))


@pytest.fixture(scope="module")
def decade():
    """A reference whose first year is windy, and a site that follows it."""
    yearly = np.repeat([1.12, 1.0, 0.95, 1.03, 0.92, 1.0, 1.05, 0.96, 0.98, 0.99], YEAR)
    reference = weather(10 * YEAR) * yearly
    return check(record(reference)), 0.8 * reference + 0.15 * weather(10 * YEAR, 1, 0.8)


def test_variance_ratio_recovers_the_long_term(decade):
    reference, site = decade
    analysis = analysed(site[:YEAR], reference=reference, direction_deg=np.full(YEAR, 90.0))
    found, x, y = analysis.long_term, reference.record.sensor.speed_m_s[:YEAR], site[:YEAR]
    slope, ratio = y.std() / x.std(), x.mean() / x.std(ddof=1)
    assert (found.slope, found.intercept_m_s) == pytest.approx((slope, y.mean() - slope * x.mean()))
    assert found.slope_sd == pytest.approx(slope / math.sqrt(YEAR - 1))
    assert found.intercept_sd_m_s == pytest.approx(
        y.std(ddof=1) * math.sqrt(2 / YEAR + ratio**2 / (YEAR - 1))
    )
    assert abs(moment(analysis) / site.mean() - 1) < found.uncertainty < 0.02 < y.mean() / site.mean() - 1
    assert (found.trusted, warned(analysis), analysis.rose.prevailing_deg()) == (True, set(), 90)


@pytest.mark.parametrize(
    ("hours", "drift", "noise", "warning"),
    [(2000, 0, 0, "short_overlap"), (3 * YEAR, 0.3, 0, "drift"), (YEAR, 0, 1.2, "poor_correlation")],
)
def test_doubtful_corrections_are_not_trusted(decade, hours, drift, noise, warning):
    reference, site = decade
    speeds = site[:hours] * np.linspace(1, 1 + drift, hours) + noise * weather(hours, 2)
    analysis = analysed(speeds, reference=reference)
    assert warning in warned(analysis)
    assert not analysis.long_term.trusted


SPEEDS = st.one_of(st.floats(-1, 80), st.integers(0, 12).map(float), st.just(math.nan))
ROWS = st.lists(st.tuples(st.integers(0, 60), SPEEDS, st.floats(-10, 370), SPEEDS), max_size=90)


def outcome(rows, minutes, with_reference):
    slots, speeds, directions, other = np.array(sorted(rows, key=lambda row: row[0])).reshape(-1, 4).T
    more = {
        "direction_deg": directions,
        "others": (Sensor("other", 30, other),),
        "temperature_k": 250 + other,
    }
    try:
        checked = check(record(speeds, stamps(61, minutes)[slots.astype(int)], **more))
        reference = check(record(weather(61), stamps(61, minutes))) if with_reference else None
        analysis = analyse(checked, elevation_m=100, reference=reference)
    except InputError as error:
        return str(error), []
    assert compare(checked, checked).rmse_m_s == 0
    assert analysis.measured.windy.shares.sum() == pytest.approx(1)
    return warned(analysis), [moment(analysis, 3), *(analysis.rose.frequency() if analysis.rose else ())]


@given(ROWS, st.sampled_from([1, 60, 420, 1440, 50_000]), st.booleans())
def test_any_record_gives_the_same_result_or_refusal_in_any_order(rows, minutes, with_reference):
    words, figures = outcome(rows, minutes, with_reference)
    assert outcome(rows[::-1], minutes, with_reference) == (words, pytest.approx(figures))
