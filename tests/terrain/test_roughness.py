import math

import numpy as np
import pytest
from scipy.optimize import brentq

from siting.readers.maps import read_elevation, read_roughness
from siting.terrain.grid import Grid
from siting.terrain.roughness import LOCAL_REACH_M, upwind

SECTORS = np.arange(12) * 30.0
ORIGIN = np.zeros(1)


def ground(length_at):
    """20 km square around the origin, from a function of x and y."""
    x = np.arange(-9990.0, 10_000, 20)
    return Grid(length_at(*np.meshgrid(x, -x)).astype(np.float32), -10_000, 10_000, 20)


def even(length_m):
    return ground(lambda x, _: np.full_like(x, length_m))


def one_change(far_m, near_m, distance_m, height_m):
    """The atlas's three-part profile, written out: the reference roughness and the factor."""
    far_m = near_m * (far_m / near_m) ** math.exp(-distance_m / 10_000)
    z0 = max(far_m, near_m)
    h = brentq(lambda h: h * (math.log(h / z0) - 1) - 0.9 * distance_m, z0, 1e5)
    ratio = math.log(h / far_m) / math.log(h / near_m)
    heights = [near_m, 0.09 * h, 0.3 * h, 1e6]
    speeds = [0, ratio * math.log(0.09 * h / near_m), math.log(0.3 * h / far_m), math.log(1e6 / far_m)]
    return far_m, np.interp(math.log(height_m), np.log(heights), speeds) / math.log(height_m / far_m)


@pytest.mark.parametrize("local_m", [None, np.array([0.03, np.nan])])
def test_even_ground_changes_nothing(local_m):
    found = upwind(even(0.03), np.array([0, 5e4]), np.array([0, -9e3]), SECTORS, local_m)
    assert found.reference_m.shape == found.factor(10).shape == (2, 12)
    assert (found.reference_m == 0.03).all()
    assert (found.factor(10) == 1).all()


@pytest.mark.parametrize("height_m", [2, 10, 15, 80])
@pytest.mark.parametrize(("far_m", "near_m"), [(0.0002, 0.1), (0.4, 0.03)])
def test_a_sites_own_roughness_is_one_change(far_m, near_m, height_m):
    found = upwind(even(far_m), np.zeros(2), np.zeros(2), SECTORS, np.array([near_m, np.nan]))
    reference_m, factor = one_change(far_m, near_m, LOCAL_REACH_M, height_m)
    assert found.reference_m[0] == pytest.approx(reference_m, rel=1e-5)
    assert found.factor(height_m)[0] == pytest.approx(factor, rel=1e-4)
    assert (found.factor(height_m)[1] == 1).all()


@pytest.mark.parametrize("radius_m", [700, 1700, 5000])
@pytest.mark.parametrize("height_m", [10, 70])
def test_a_round_island_is_near_the_closed_form(radius_m, height_m):
    island = ground(lambda x, y: np.where(np.hypot(x, y) < radius_m, 0.1, 0.0002))
    found = upwind(island, ORIGIN, ORIGIN, SECTORS)
    reference_m, factor = one_change(0.0002, 0.1, radius_m, height_m)
    assert found.reference_m == pytest.approx(reference_m, rel=0.1)
    assert found.factor(height_m) == pytest.approx(factor, abs=0.015)


@pytest.mark.parametrize("sea_deg", [0, 90, 210])
def test_only_the_ground_upwind_counts(sea_deg):
    east, north = math.sin(math.radians(sea_deg)), math.cos(math.radians(sea_deg))
    coast = ground(lambda x, y: np.where(x * east + y * north > 1000, 0.0002, 0.1))
    found = upwind(coast, ORIGIN, ORIGIN, (SECTORS + sea_deg) % 360)
    assert found.reference_m[0, 0] < 0.001
    assert found.factor(10)[0, 0] < 0.9
    assert found.reference_m[0, 6] == pytest.approx(0.1, rel=1e-5)
    assert found.factor(10)[0, 6] == pytest.approx(1, abs=1e-5)


def test_points_do_not_depend_on_their_company_and_stay_positive():
    random = np.random.default_rng(1)
    patchy = Grid(random.choice([0.0002, 0.03, 4], (40, 40)).astype(np.float32), 0, 0, 200)
    x, y = random.uniform(0, 8000, (2, 3000))
    together = upwind(patchy, x, -y, SECTORS)
    assert together.factor(10)[:1] == pytest.approx(upwind(patchy, x[:1], -y[:1], SECTORS).factor(10))
    assert (together.factor(1) > 0).all()


def test_canela_is_nearer_to_wasp_than_no_correction(field):
    rasterio = pytest.importorskip("rasterio")
    folder = field / "terrain" / "canela"
    roughness = read_roughness(folder / "Canela.map", read_elevation(folder / "canela_25m.tif"))
    wasp = []
    for sector in range(1, 13):
        with rasterio.open(folder / f"roughness_speed_s{sector:02}.grd") as grid:
            wasp.append(grid.read(1).ravel())
            row, column = np.indices(grid.shape).reshape(2, -1) + 0.5
            x, y = grid.transform * (column, row)
    ours = upwind(roughness.grid, x, y, SECTORS).factor(70).T
    assert np.sqrt(np.mean((ours - wasp) ** 2)) < np.sqrt(np.mean((1 - np.array(wasp)) ** 2)) / 3
