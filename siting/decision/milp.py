"""The mixed-integer model: a binary for each choice, written in PuLP and solved by HiGHS."""

import highspy
import numpy as np
import pulp

from siting.arrays import Floats
from siting.decision.choice import Answer, Choices

_FEASIBILITY_TOLERANCE = 1e-9


def solve_whole(choices: Choices, gap: float, seconds: float) -> Answer:
    """Solve and check the rounded answer. If the tolerance let it past a limit, tighten that and repeat."""
    margins = np.zeros(len(choices.limits))
    while True:
        answer = _solve(choices, margins, gap, seconds)
        if answer.taken is None or not (broken := choices.broken(answer.taken)).any():
            return answer
        margins[broken] = np.maximum(4 * margins[broken], 2 * _FEASIBILITY_TOLERANCE)


def _solve(choices: Choices, margins: Floats, gap: float, seconds: float) -> Answer:
    alone = np.bincount(choices.site)[choices.site] == 1
    settled, open_ = np.flatnonzero(alone), np.flatnonzero(~alone)
    settled_value = choices.worth(settled)
    if not open_.size:
        return Answer(None, -np.inf) if choices.broken(settled).any() else Answer(settled, settled_value)

    model = pulp.LpProblem("fleet", pulp.LpMaximize)
    chosen = [model.add_variable(f"x{row}", 0, 1, "Integer") for row in range(open_.size)]

    def total(coefficients: Floats) -> pulp.LpAffineExpression:
        return pulp.lpSum(c * x for c, x in zip(coefficients.tolist(), chosen, strict=True) if c)

    value_scale = 1e-3 * (np.abs(choices.value[open_]).max() or 1)
    model += total(choices.value[open_] / value_scale)
    for at_site in np.split(np.arange(open_.size), np.flatnonzero(np.diff(choices.site[open_])) + 1):
        model += pulp.lpSum(chosen[row] for row in at_site) == 1
    for use, limit, margin in zip(choices.use, choices.limits, margins, strict=True):
        if scale := np.abs(use[open_]).max():
            model += total(use[open_] / scale) <= float((limit - use[settled].sum()) / scale - margin)
        elif margin:
            return Answer(None, -np.inf)

    # The solver sees only the open sites, so its gap is made absolute where settled ones add to the total.
    relative, absolute = (
        (0.0, gap * abs(settled_value) / value_scale / 2) if settled_value < 0 else (gap, 0.0)
    )
    if settled_value > 0:
        relative, absolute = gap / 2, gap * settled_value / value_scale / 2
    model.solve(
        pulp.HiGHS(
            msg=False,
            timeLimit=max(seconds, 1e-3),
            gapRel=relative,
            gapAbs=absolute,
            mip_feasibility_tolerance=_FEASIBILITY_TOLERANCE,
            mip_heuristic_run_feasibility_jump=False,
        )
    )

    # PuLP calls a time limit "Optimal", and gives an infeasible model a value of 0. Ask HiGHS itself.
    status, info = model.solverModel.getModelStatus(), model.solverModel.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Answer(None, -np.inf)
    timed_out = status == highspy.HighsModelStatus.kTimeLimit
    if not timed_out and status != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"The fleet solver stopped with status {status}")
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Answer(None, np.inf, timed_out)
    taken = np.sort(np.concatenate([settled, open_[[x.value() > 0.5 for x in chosen]]]))
    slack = abs(info.mip_dual_bound - info.objective_function_value) * value_scale
    return Answer(taken, choices.worth(taken) + slack, timed_out)
