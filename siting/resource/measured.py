"""One site's measurements, reduced to what the rest of the engine needs."""

from dataclasses import dataclass

from siting.resource import fits
from siting.resource.distributions import Histogram
from siting.resource.goodness import Fit, judge, line_r_squared
from siting.schema.settings import FitMethod


@dataclass(frozen=True)
class Measured:
    """`windy` is the measured distribution; `classes` is the same, classed for the studies' tests."""

    calm_share: float
    windy: Histogram
    classes: Histogram
    fits: dict[FitMethod, Fit]


def measure(
    calm_share: float,
    windy: Histogram,
    classes: Histogram,
    readings: float,
    likeliest: fits.Parameters | None = None,
) -> Measured:
    """Fit all four ways. `readings` counts the windy ones, or is NaN.

    `likeliest` is the maximum-likelihood fit where the readings are known better than by their classes.
    """
    likeliest = likeliest or fits.grouped_maximum_likelihood(classes)
    by_method: dict[FitMethod, Fit] = {
        "wind_atlas": judge(fits.wind_atlas(windy), windy, classes, readings),
        "maximum_likelihood": judge(likeliest, windy, classes, readings),
        "moments": judge(fits.moments(windy), windy, classes, readings),
        "least_squares": judge(
            fits.least_squares(classes), windy, classes, readings, line_r_squared(classes)
        ),
    }
    return Measured(calm_share, windy, classes, by_method)
