"""Against the published studies, and figures recomputed independently from their counts."""

import pytest

import siting
from siting.bundled import EXAMPLES

STATIONS = ["Kermanshah", "Kangavar", "Sarpol-e Zahab", "Ravansar", "Eslamabad"]

# Azari, Parham, Behnia and Bafkar.
PUBLISHED = {
    "weibull_k": [1.66, 1.96, 1.41, 2.34, 2.10],
    "weibull_c": [4.22, 5.92, 5.96, 7.42, 5.33],
    "windy_power_density_w_m2": [66.82, 146.1, 270.85, 245.39, 100.82],
    "wind_hours": [4665.24, 2871.00, 2823.43, 4126.93, 3368.18],
    "operating_hours": [1868.59, 1805.63, 1595.38, 3260.85, 1948.59],
    "max_energy_speed_m_s": [6.79, 8.48, 11.15, 9.66, 7.33],
    "most_probable_speed_m_s": [2.42, 4.11, 2.48, 5.85, 3.92],
    "chi_square_percent": [11.27, 12.88, 33.19, 27.26, 17.22],
}

# From class midpoints. Spreading speeds over the class adds up to 1.6 % to a power density.
FROM_COUNTS = {
    "calm_share": ([0.468, 0.672, 0.678, 0.529, 0.616], 0.001),
    "power_density_w_m2": ([35.9, 44.5, 64.9, 90.9, 31.1], 0.016),
    "operating_hours": ([1999, 1748, 1514, 2906, 1730], 0.001),
    "weibull_k": ([1.79, 1.93, 1.34, 1.77, 1.94], 0.01),
    "weibull_c": ([4.39, 5.74, 5.22, 6.23, 4.82], 0.01),
}


@pytest.fixture(scope="module")
def as_published():
    their_way = {"resource.fit": "least_squares", "resource.basis": "weibull"}
    return siting.rank(siting.load_scenario(EXAMPLES / "kermanshah.yaml", their_way))


def column(table, key):
    return table.set_index("site").loc[STATIONS, key].tolist()


@pytest.mark.parametrize("key", PUBLISHED)
def test_kermanshah_table_of_azari_et_al(as_published, key):
    assert column(as_published.resource, key) == pytest.approx(PUBLISHED[key], rel=0.01)


def test_the_studys_method_comes_with_a_warning(as_published):
    assert any("misses the measured power density" in warning for warning in as_published.warnings)


@pytest.mark.parametrize("key", FROM_COUNTS)
def test_the_default_is_the_measured_whole_year(kermanshah, key):
    expected, tolerance = FROM_COUNTS[key]
    assert column(kermanshah.resource, key) == pytest.approx(expected, rel=tolerance)


def test_goodness_of_the_least_squares_fit(kermanshah):
    fits = kermanshah.fits.query("method == 'least_squares'")
    assert column(fits, "chi_square_critical") == pytest.approx([28.9, 31.4, 47.4, 35.2, 28.9], abs=0.05)
    assert column(fits, "chi_square_counts") == pytest.approx([4383, 1726, 4384, 5250, 2127], rel=0.001)
    assert column(fits, "power_density_error") == pytest.approx([-0.01, 0.08, 0.33, 0.27, 0.25], abs=0.02)


def test_the_wind_atlas_fit_keeps_the_power_density(kermanshah):
    fits = kermanshah.fits.query("method == 'wind_atlas'")
    assert column(fits, "power_density_error") == pytest.approx([0] * 5, abs=1e-9)


def test_ravansar_at_80_m_is_the_published_figure_in_thinner_air(as_published):
    row = as_published.profile.query("site == 'Ravansar' and height_m == 80").iloc[0]
    assert row.windy_power_density_w_m2 * 1.042 / row.air_density_kg_m3 == pytest.approx(622.1, rel=0.01)


def test_ilam_of_fallah_ghalhari_and_rostamian():
    study = siting.rank(siting.load_scenario(EXAMPLES / "ilam.yaml", {"resource.fit": "least_squares"}))
    assert study.resource.wind_hours[0] == pytest.approx(5001.9, abs=0.05)
    assert study.resource.weibull_c[0] == pytest.approx(3.875, rel=0.005)


def test_lorestan_of_khosravi_et_al_in_sea_level_air():
    wind = siting.rank(EXAMPLES / "lorestan.yaml").resource
    at_sea_level = (wind.power_density_w_m2 * 1.225 / wind.air_density_kg_m3).tolist()
    assert at_sea_level == pytest.approx([157, 128, 121, 106, 100, 82, 62, 54], rel=0.035)
