"""Small inputs that many tests share."""

import json

import numpy as np
import pytest

import siting
from siting.resource.climate import Climate
from siting.resource.distributions import Histogram, Weibull

_KW = [0, 75, 190, 354, 582, 883, 1240, 1604, 1893, 1990, 2000]
TEST_TURBINE = {
    "name": "Test-2000",
    "rated_kw": 2000,
    "rotor_diameter_m": 90,
    "hub_heights_m": [80],
    "power_curve_kw": [*([speed, kw] for speed, kw in enumerate(_KW, 3)), [25, 2000]],
}


def site(name, c=8.0, k=2.0, height_m=80, **keys):
    wind = {"height_m": height_m, "weibull": {"k": k, "c": c, "calm_share": 0}}
    return {"name": name, "air_density_kg_m3": 1.225, "wind": wind, **keys}


SCENARIO = {
    "sites": [site("A", 8), site("B", 7), site("C", 4)],
    "turbines": {"catalog": "own.yaml", "use": ["Test-2000"]},
    "energy": {"wake_loss": 0.05},
    "economics": {"tariff_per_kwh": 0.1},
}


def climate(k=2.0, c=8.0, density=1.225, calm=0.0, classes=None, height_m=80.0):
    """One site's: a Weibull, or `classes` as (edges, amounts)."""
    fit = Weibull(np.array([k], float), np.array([c], float))
    windy = Histogram.of(*(np.array(part, float) for part in classes)) if classes else fit
    return Climate(np.array([height_m]), np.array([density]), np.array([calm]), windy, fit)


def faults(path, overrides=None):
    """The problems for which a scenario is refused."""
    with pytest.raises(siting.InputError) as refused:
        siting.load_scenario(path, overrides)
    return [str(problem) for problem in refused.value.problems]


def strict_json(result):
    """A command's standard output, which must be one JSON document without NaN."""
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_constant=lambda word: pytest.fail(f"{word} in JSON"))
