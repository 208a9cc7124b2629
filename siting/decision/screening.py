"""Pass or fail."""

import numpy as np

from siting.arrays import Bools, Floats
from siting.schema.settings import Rule


def passes(rule: Rule, values: Floats) -> Bools:
    """A value on the threshold passes. One that does not exist, such as the IRR of a pure loss, fails."""
    low = -np.inf if rule.min is None else rule.min - 1e-12 * abs(rule.min)
    high = np.inf if rule.max is None else rule.max + 1e-12 * abs(rule.max)
    return (values >= low) & (values <= high)
