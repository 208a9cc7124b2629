"""A flag for each option of `siting.schema.reading`, so that flags and scenario keys cannot drift apart."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import typer

from siting.errors import Problems
from siting.schema.fields import Model
from siting.schema.reading import FileOptions, RecordOptions

_F = TypeVar("_F", bound=Callable[..., None])
_M = TypeVar("_M", bound=Model)

_SHORTER = {"height_m": "height", "elevation_m": "elevation", "air_density_kg_m3": "air_density"}
_KINDS = {"keep_suspect": bool, "time": list[str] | None}


def _flag(*words: object) -> str:
    return "--" + "-".join(_SHORTER.get(str(word), str(word)) for word in words if word).replace("_", "-")


def reading_flags(panels: dict[str, str], tables: bool = False) -> Callable[[_F], _F]:
    """Gives a command that ends in `**flags` a set of flags for each prefix, under that heading of its help.

    With `tables`, the flags without a prefix include those of a frequency table.
    """

    def decorate(command: _F) -> _F:
        *parameters, _ = inspect.signature(command).parameters.values()
        for prefix, panel in panels.items():
            model = FileOptions if tables and not prefix else RecordOptions
            for key, field in model.model_fields.items():
                if key != "file":
                    kind = _KINDS.get(key, str | None)
                    words = f"As {_flag(key)}, for that file." if prefix else field.description
                    option = typer.Option(
                        _flag(prefix, key),
                        metavar="" if kind is bool else "X",
                        help=words,
                        rich_help_panel=panel,
                    )
                    parameters.append(
                        inspect.Parameter(
                            f"{prefix}__{key}" if prefix else key,
                            inspect.Parameter.KEYWORD_ONLY,
                            default=False if kind is bool else None,
                            annotation=Annotated[kind, option],
                        )
                    )
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return command

    return decorate


def given(flags: dict[str, Any], prefix: str) -> dict[str, Any]:
    """The flags of one prefix that were given, by their scenario keys."""
    split = ((*name.rpartition("__"), value) for name, value in flags.items())
    return {key: value for start, _, key, value in split if start == prefix and value}


def checked(model: type[_M], values: dict[str, Any], problems: Problems, prefix: str = "") -> _M | None:
    """As a scenario's keys are checked, but with each fault placed at its flag."""
    from siting.scenario.document import Document, Keys
    from siting.scenario.validation import validate

    class Flags(Document):
        def place(self, keys: Keys) -> str:
            words = [key for key in keys if isinstance(key, str) and key not in ("wind", "file")]
            return _flag(prefix, *words) if words else ""

    return validate(model, {k: v for k, v in values.items() if v is not None}, Flags(""), (), problems)
