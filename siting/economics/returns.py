"""Rate of return and payback, for cash flows by plant and year."""

import numpy as np

from siting.arrays import Floats
from siting.roots import find_roots

# ln(1 + rate) from -99.9 % to 110,000 %, in steps of 5 %.
_LOG_GROWTH = np.linspace(-7, 7, 281)
_BLOCK = 4096


def _present_value(flows: Floats, log_growth: Floats) -> Floats:
    return np.asarray(np.polynomial.polynomial.polyval(np.exp(-log_growth), flows.T, tensor=False))


def rates_of_return(flows: Floats) -> Floats:
    """The two highest rates at which each row's NPV is zero, highest first; NaN where there are fewer."""
    if len(flows) > _BLOCK:
        return np.concatenate(
            [rates_of_return(flows[at : at + _BLOCK]) for at in range(0, len(flows), _BLOCK)]
        )
    gains = flows @ np.exp(-np.outer(np.arange(flows.shape[1]), _LOG_GROWTH)) > 0
    crossings = (gains[:, :-1] != gains[:, 1:])[:, ::-1]
    rates = np.full((len(flows), 2), np.nan)
    for column in rates.T:
        rows = np.flatnonzero(crossings.any(axis=1))
        step = crossings[rows].argmax(axis=1)
        crossings[rows, step] = False
        column[rows] = _root(flows[rows], _LOG_GROWTH[-2 - step] - 1e-9, _LOG_GROWTH[-1 - step] + 1e-9)
    return rates


def _root(flows: Floats, low: Floats, high: Floats) -> Floats:
    return np.expm1(find_roots(lambda growth: _present_value(flows, growth), low, high))


def internal_rate(rates: Floats) -> Floats:
    """The IRR, from `rates_of_return`: the highest root, but NaN where two positive ones make it ambiguous.

    A cost in the last year always adds a root far below zero, which means nothing.
    """
    return np.where(rates[:, 1] > 0, np.nan, rates[:, 0])


def crossings(flows: Floats) -> Floats:
    """In each year in which the undiscounted sum rises to zero, when it does so; NaN in the other years."""
    balance = np.cumsum(flows, axis=1)
    rises = (balance >= 0) & (np.diff(balance >= 0, prepend=True))
    return np.asarray(np.arange(flows.shape[1]) - balance / np.where(rises, flows, np.nan))


def payback_years(flows: Floats) -> Floats:
    """When the undiscounted sum first reaches zero, counting part years; NaN if it never does."""
    return np.asarray(np.fmin.reduce(crossings(flows), axis=1))
