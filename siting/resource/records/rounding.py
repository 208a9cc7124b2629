"""Finds what readings were rounded to, also where they were converted and rounded again afterwards."""

import math

import numpy as np

from siting.arrays import Bools, Floats

#: Coarsest first, by the name of its label.
STEPS_M_S = {"m_s": 1.0, "knots": 1852 / 3600, "half_m_s": 0.5, "mph": 0.44704, "km_h": 1 / 3.6}

_FEWEST_READINGS = 30
_FEWEST_SPEEDS = 4
_SLACK_M_S = 0.0011
_LEAST_EXCESS = 0.3


def find_rounding(speeds_m_s: Floats, counts: Floats, unit_m_s: float) -> tuple[Floats, Floats]:
    """For each distinct speed: the middle and the width of the interval that it stands for.

    A station may have changed its unit, so steps are taken one after another, each from what the last left.
    """
    middles, widths = speeds_m_s.copy(), np.zeros_like(speeds_m_s)
    if counts.sum() < _FEWEST_READINGS or speeds_m_s.size < _FEWEST_SPEEDS:
        return middles, widths
    written = _last_digit_m_s(speeds_m_s, counts, unit_m_s)
    reach = written / 2 + _SLACK_M_S
    steps = [step for step in STEPS_M_S.values() if step > 1.8 * written]
    left = np.ones(speeds_m_s.size, dtype=bool)
    while steps and counts[left].sum() >= _FEWEST_READINGS and left.sum() >= _FEWEST_SPEEDS:
        excess = [_excess(speeds_m_s[left], counts[left], step, reach) for step in steps]
        if max(excess) < _LEAST_EXCESS:
            break
        step = steps.pop(next(i for i, each in enumerate(excess) if each >= 0.9 * max(excess)))
        on = left & _on_step(speeds_m_s, step, reach)
        middles[on], widths[on] = np.rint(speeds_m_s[on] / step) * step, step
        left &= ~on
    widths[left] = written
    return middles, widths


def _on_step(speeds_m_s: Floats, step_m_s: float, reach_m_s: float) -> Bools:
    return np.asarray(np.abs(speeds_m_s - np.rint(speeds_m_s / step_m_s) * step_m_s) <= reach_m_s)


def _last_digit_m_s(speeds_m_s: Floats, counts: Floats, unit_m_s: float) -> float:
    """The size of the last digit that was written, or 0 if it is too fine to matter."""
    for size in sorted({unit_m_s, unit_m_s / 10, 0.1, 0.01}, reverse=True):
        if counts[_on_step(speeds_m_s, size, _SLACK_M_S)].sum() >= 0.99 * counts.sum():
            return size
    return 0.0


def _excess(speeds_m_s: Floats, counts: Floats, step_m_s: float, reach_m_s: float) -> float:
    """The share of readings on multiples of a step, from 0 for what chance gives to 1 for all."""
    on, chance, total = _on_step(speeds_m_s, step_m_s, reach_m_s), 2 * reach_m_s / step_m_s, counts.sum()
    beyond = float(counts[on].sum() / total) - chance
    if on.sum() < _FEWEST_SPEEDS or beyond < 4 * math.sqrt(chance * (1 - chance) / total):
        return 0.0
    return beyond / (1 - chance)
