"""How well a reanalysis or a model matches measurements, by the Lorestan study's four measures."""

import math
from dataclasses import dataclass

import numpy as np

from siting.messages import Message
from siting.resource.records.alignment import align
from siting.resource.records.averages import correlation
from siting.resource.records.clock import DAY_S
from siting.resource.records.quality import Checked
from siting.resource.records.remarks import Remarks


@dataclass(frozen=True)
class Comparison:
    """Bias is estimated less observed. Correlation is NaN where a speed never varies.

    `notes` and `warnings` are the comparison's own: those of each record stay with its `Checked`.
    """

    pairs: int
    correlation: float
    bias_m_s: float
    mae_m_s: float
    rmse_m_s: float
    notes: tuple[Message, ...]
    warnings: tuple[Message, ...]


def compare(observed: Checked, estimated: Checked) -> Comparison:
    remarks = Remarks()
    pairs = align(observed, estimated, remarks)
    low, high = observed.record.sensor.height_m, estimated.record.sensor.height_m
    if low and high and not math.isclose(low, high, rel_tol=0.01):
        remarks.warn("long_term.heights_differ", observed=low, estimated=high)
    errors = pairs.second_m_s - pairs.first_m_s
    if errors.size * pairs.step_s < 28 * DAY_S:
        remarks.warn("long_term.few_pairs", count=errors.size)
    return Comparison(
        pairs=errors.size,
        correlation=correlation(pairs.first_m_s, pairs.second_m_s),
        bias_m_s=float(errors.mean()),
        mae_m_s=float(np.abs(errors).mean()),
        rmse_m_s=math.sqrt((errors**2).mean()),
        notes=tuple(remarks.notes),
        warnings=tuple(remarks.warnings),
    )
