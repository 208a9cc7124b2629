"""Checking part of a document against a model, with each fault in plain words and in its place."""

from collections.abc import Iterator
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from siting.errors import Problems, suggest
from siting.scenario.document import Document, Keys
from siting.schema.fields import Model

_M = TypeVar("_M", bound=Model)

_MAPPING = "should hold keys and values, such as {{key: value}}"
_WORDING = {
    "missing": "is required, and missing",
    "model_type": _MAPPING,
    "dict_type": _MAPPING,
    "tuple_type": "should be a list, such as [a, b]",
    "string_type": "should be plain text. Put it in quotes if it has brackets or a colon",
    "string_too_short": "is blank",
    "float_type": "should be a single number",
    "int_type": "should be a whole number",
    "int_from_float": "{input} should be a whole number",
    "finite_number": "{input} is not a number",
    "bool_parsing": '"{input}" should be true or false',
    "greater_than": "{input} should be above {gt:g}",
    "greater_than_equal": "{input} should be {ge:g} or more",
    "too_short": "needs at least {min_length} item(s)",
    "too_long": "takes at most {max_length} items",
    "literal_error": '"{input}" should be {expected}',
}


def validate(model: type[_M], data: Any, document: Document, keys: Keys, problems: Problems) -> _M | None:
    """`data` is what stands at `keys` in the document. None means that faults were added to `problems`."""
    blanks = list(_blanks(data, ()))
    for blank in blanks:
        problems.add(document.place(keys + blank), "is blank. Give a value, or leave the key out")
    try:
        checked = model.model_validate(data)
    except ValidationError as error:
        faults = error.errors(include_url=False)
        for fault in faults:
            where = tuple(
                key
                for at, key in enumerate(fault["loc"])
                if fault["loc"][at - 1 : at] != ("roughness_classes",)
            )
            follows_another = (
                fault["type"] == "too_short" and len(fault["input"]) > fault["ctx"]["actual_length"]
            )
            if not follows_another and (fault["input"] is not None or fault["type"] == "extra_forbidden"):
                for text in _word(fault, model).split("\n"):
                    problems.add(document.place(keys + where), text)
        return None
    return None if blanks else checked


def _blanks(data: Any, keys: Keys) -> Iterator[Keys]:
    if data is None:
        yield keys
    elif isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            if not isinstance(item, str | float):
                yield from _blanks(item, (*keys, key))


def _word(fault: ErrorDetails, model: type[Model]) -> str:
    context = fault.get("ctx", {})
    if fault["type"] == "value_error":
        return str(context["error"])
    if fault["type"] == "extra_forbidden":
        *parents, key = fault["loc"]
        if str(key).isdecimal():
            return "unknown key. If it is the end of a number, write the number without commas"
        here = _model_at(model, parents).model_fields
        known = list(here)
        for section, field in here.items():
            if any(key in inner.model_fields for inner in _models_in(field.annotation)):
                return f'unknown key here. It belongs under {section}: did you mean "{section}.{key}"?'
        return f"unknown key. {suggest(str(key), known + ['sites'] * ('economics' in known))}"
    wording = _WORDING.get(fault["type"])
    return wording.format(input=fault["input"], **context) if wording else fault["msg"]


def _model_at(model: type[Model], keys: list[str | int]) -> type[Model]:
    for key in keys:
        if key in model.model_fields:
            model = next(_models_in(model.model_fields[str(key)].annotation), model)
    return model


def _models_in(annotation: Any) -> Iterator[type[Model]]:
    if isinstance(annotation, type) and issubclass(annotation, Model):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
