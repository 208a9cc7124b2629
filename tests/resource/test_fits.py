import math

import numpy as np
import pytest
from scipy import stats

from siting.resource import fits
from siting.resource.distributions import Histogram
from siting.resource.goodness import line_r_squared
from siting.resource.measured import measure


def classed(k, c, width):
    edges = np.arange(0, 60, width)
    return Histogram.of(edges, -np.diff(stats.weibull_min.sf(edges, k, scale=c)))


def test_maximum_likelihood_agrees_with_scipy():
    speeds = 7 * np.random.default_rng(1).weibull(1.7, 2000)
    k, _, c = stats.weibull_min.fit(speeds, floc=0)
    assert fits.maximum_likelihood(speeds, np.ones(2000)) == pytest.approx((k, c), rel=1e-4)


def test_maximum_likelihood_on_four_readings():
    assert fits.maximum_likelihood(np.array([3.0, 5, 7, 9]), np.ones(4)) == pytest.approx(
        (3.02, 6.745), abs=2e-3
    )


@pytest.mark.parametrize("width", [0.5, 1, 3])
@pytest.mark.parametrize(("k", "c"), [(1.3, 5), (2, 8), (3.2, 9)])
def test_the_class_width_does_not_bias_maximum_likelihood(k, c, width):
    assert fits.grouped_maximum_likelihood(classed(k, c, width)) == pytest.approx((k, c), rel=1e-3)


@pytest.mark.parametrize(("fit", "tolerance"), [(fits.wind_atlas, 1e-3), (fits.moments, 0.02)])
@pytest.mark.parametrize(("k", "c"), [(1.3, 5), (2, 8), (3.2, 9)])
def test_a_true_weibull_is_recovered(fit, tolerance, k, c):
    assert fit(classed(k, c, 0.05)) == pytest.approx((k, c), rel=tolerance)


def test_least_squares_agrees_with_scipy_and_skips_leading_empty_classes():
    classes = Histogram.of(np.arange(0.5, 6), np.array([0.0, 2, 5, 2, 1]))
    line = stats.linregress(np.log([2, 3, 4, 5]), np.log(-np.log([0.8, 0.3, 0.1, 1e-5])))
    assert fits.least_squares(classes) == pytest.approx((line.slope, math.exp(-line.intercept / line.slope)))
    assert line_r_squared(classes) == pytest.approx(line.rvalue**2)


def test_a_single_class_gives_no_fit_rather_than_a_wrong_one():
    one = Histogram.of(np.array([24.0, 26]), np.ones(1))
    by_method = measure(0, one, one, 1).fits
    assert math.isnan(by_method["least_squares"].weibull_k)
    assert math.isnan(by_method["maximum_likelihood"].weibull_k)
