"""The options and the manners that the commands have in common."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from siting.errors import InputError, Problems

ScenarioPath = Annotated[Path, typer.Argument(metavar="SCENARIO", help="The scenario, a YAML file.")]
Json = Annotated[
    bool, typer.Option("--json", help="Print one JSON document; all else goes to standard error.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the output even if someone has edited it.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, as in economics.discount_rate=0.1."),
]


def console(as_json: bool = False) -> Console:
    return Console(stderr=as_json, highlight=False, markup=False, emoji=False)


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        from siting.report.terminal import show_problems

        show_problems(console(as_json=True), error)
        raise typer.Exit(2) from None


def pairs(flag: str, items: list[str] | None, problems: Problems) -> dict[str, str]:
    """Repeated KEY=VALUE options."""
    found: dict[str, str] = {}
    for item in items or ():
        key, equals, value = (part.strip() for part in item.partition("="))
        if not (key and equals):
            problems.add(f"{flag} {item}", "should be KEY=VALUE, such as economics.discount_rate=0.1")
        elif found.setdefault(key, value) != value:
            problems.add(f"{flag} {key}", "is given twice. Keep one")
    return found
