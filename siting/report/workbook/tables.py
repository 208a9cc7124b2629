"""Pages and columns from a result's tables, with units in the headers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from siting.language import Language
from siting.language.units import unit_of
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.page import Column, Page, Styled

_YES = replace(style.CELL, align="center", bold=True, color=style.GOOD)
_NO = replace(style.CELL, align="center", color=style.BAD)


@dataclass(frozen=True)
class Layout:
    """The language and the currencies of one workbook."""

    say: Language
    currency: str = ""
    tariff_currency: str = ""

    def page(self, key: str, **values: object) -> Page:
        """A sheet that begins with its title and a note on how to read it."""
        page = Page(self.say(f"sheet.{key}"), self.say)
        page.text(page.name, style.TITLE)
        page.text(Message(f"note.{key}", **values), style.NOTE)
        page.gap()
        return page

    def unit(self, key: str) -> str:
        unit = unit_of(key, self.currency, self.tariff_currency)
        return self.say(unit) if unit else ""

    def header(self, key: str) -> str:
        name, unit = self.say(f"column.{key}"), self.unit(key)
        return f"{name} ({unit})" if unit else name

    def column(self, key: str, values: Sequence[Any], span: int = 1) -> Column:
        return Column(key, self.header(key), [mark(v) if isinstance(v, bool) else v for v in values], span)

    def columns(self, table: pd.DataFrame, *keys: str) -> list[Column]:
        """These columns of a table, or all of them."""
        return [self.column(key, table[key].tolist()) for key in keys or table.columns]


def mark(good: bool, yes: str = "yes", no: str = "no") -> Styled:
    """In a sign and a word, so that it does not rely on colour."""
    return Styled(Message(f"mark.{yes if good else no}"), _YES if good else _NO)
