"""The built-in catalogue, and the user's own turbines."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from siting import bundled
from siting.errors import Problems, refusal
from siting.messages import Message
from siting.scenario.document import read_document
from siting.scenario.validation import validate
from siting.schema.fields import Format, Model
from siting.schema.turbine import Turbine

_LOWEST_USUAL_CUT_OUT_M_S = 20.0


class _Outline(Model):
    format: Format = 1
    turbines: Annotated[tuple[Any, ...], Field(min_length=1)]


def read_catalog(path: Path) -> list[Turbine]:
    problems = Problems()
    turbines: dict[str, Turbine] = {}
    with problems.gather():
        document = read_document(path, problems)
        if not isinstance(document.data, dict):
            raise refusal(str(path), "a catalogue should begin with the line `turbines:`")
        outline = dict(document.data)
        entries = outline.get("turbines")
        if isinstance(entries, list) and entries:
            outline["turbines"] = ["checked below"]
        validate(_Outline, outline, document, (), problems)
        for index, entry in enumerate(entries if isinstance(entries, list) else []):
            if turbine := validate(Turbine, entry, document, ("turbines", index), problems):
                if turbine.name in turbines:
                    problems.add(document.place(("turbines", index)), "an earlier turbine has this name")
                turbines[turbine.name] = turbine
    problems.raise_if_any()
    return list(turbines.values())


@cache
def built_in() -> tuple[Turbine, ...]:
    return tuple(read_catalog(bundled.CATALOG))


def extend(own: Sequence[Turbine]) -> tuple[dict[str, Turbine], list[Message]]:
    """The built-in turbines and the user's, by name, with warnings.

    The user's replaces one of the same name, so that a new built-in machine never breaks a stored catalogue.
    """
    turbines = {turbine.name: turbine for turbine in built_in()}
    warnings = []
    for turbine in own:
        if turbine.name in turbines:
            warnings.append(Message("warning.turbine_replaced", turbine=turbine.name))
        if turbine.cut_out_m_s < _LOWEST_USUAL_CUT_OUT_M_S:
            warnings.append(Message("warning.curve_ends", turbine=turbine.name, speed=turbine.cut_out_m_s))
        turbines[turbine.name] = turbine
    return turbines, warnings
