"""Pages and columns from a result's tables, with units in the headers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from siting.language import Language
from siting.language.units import unit_of
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.page import Chart, Column, Curve, Page, Styled, is_number, number_style
from siting.scenario import Scenario

#: The sheets that have many rows to a site cover this many of the best.
DETAILED_SITES = 25
MOST_CURVES = 6

_YES = replace(style.CELL, align="center", bold=True, color=style.GOOD)
_NO = replace(style.CELL, align="center", color=style.BAD)


@dataclass(frozen=True)
class Layout:
    """One workbook's language and currencies, and the `best` of its `sites`, which get the detail."""

    say: Language
    currency: str = ""
    tariff_currency: str = ""
    best: tuple[str, ...] = ()
    sites: int = 0

    @classmethod
    def of(cls, scenario: Scenario, ranking: Sequence[str]) -> "Layout":
        economics, say = scenario.settings.economics, Language(scenario.settings.language)
        return cls(
            say, economics.currency, economics.tariff_unit, tuple(ranking[:DETAILED_SITES]), len(ranking)
        )

    def page(self, key: str, **values: object) -> Page:
        """A sheet that begins with its title and a note on how to read it."""
        page = Page(self.say(f"sheet.{key}"), self.say)
        page.text(page.name, style.TITLE)
        page.text(Message(f"note.{key}", **values), style.NOTE)
        page.gap()
        return page

    def detail(self, page: Page, table: pd.DataFrame) -> pd.DataFrame:
        """The rows of the best sites, with a note on the page if others are left out."""
        if len(self.best) < self.sites:
            page.text(Message("note.detail", detailed=len(self.best), count=self.sites), style.NOTE)
        return table[table["site"].isin(self.best)]

    def chart(
        self, kind: Any, title: Message | str, x: str, y: str, curves: Sequence[Curve], **keys: Any
    ) -> Chart:
        """Its axes are titled as the columns `x` and `y` would be."""
        return Chart(kind, self.say(title), self.header(x), self.header(y), curves, **keys)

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


def quantity(key: str, value: Any) -> Any:
    """A number in a column of mixed quantities."""
    return Styled(value, number_style(key, [value])) if is_number(value) else value


def mark(good: bool, yes: str = "yes", no: str = "no") -> Styled:
    """In a sign and a word, so that it does not rely on colour."""
    return Styled(Message(f"mark.{yes if good else no}"), _YES if good else _NO)
