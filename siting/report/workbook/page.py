"""A sheet as a stack of text and tables, which sizes its own columns and rows."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from openpyxl.utils import get_column_letter

from siting.language import Language
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.style import Style

_WIDEST_TEXT, _NARROWEST = 52, 8
_SAMPLED_ROWS = 300
CHART_ROWS = 3


@dataclass(frozen=True)
class Styled:
    """A value with a look of its own."""

    value: Any
    style: Style


@dataclass(frozen=True)
class Column:
    """`key` chooses the number format. `span` is how many of the sheet's columns it takes.

    Charts and formulas find it by its `name`, which is the key unless it is given.
    """

    key: str
    header: str
    values: Sequence[Any]
    span: int = 1
    name: str = ""


#: A value, its style, and how many columns it covers.
Cell = tuple[Any, Style, int]
_WHOLE_WIDTH = 0


@dataclass(frozen=True)
class Range:
    address: str
    values: Sequence[Any]


@dataclass(frozen=True)
class Curve:
    """A chart's series. Among bars, `line` draws it over them."""

    name: str
    x: Range
    y: Range
    line: bool = False


@dataclass(frozen=True)
class Chart:
    kind: Literal["bars", "stacked", "sideways", "scatter", "radar"]
    title: str
    x_title: str
    y_title: str
    curves: Sequence[Curve]
    y_format: str | None = None
    x_format: str | None = None
    x_limits: tuple[float, float] | None = None
    from_zero: bool = False


@dataclass(frozen=True)
class Area:
    """Where a table lies. Rows and columns count from 1; `columns` goes by their names."""

    page: "Page"
    header_row: int
    last_row: int
    columns: dict[str, int]

    def range(self, name: str, most: int | None = None) -> Range:
        """A column's cells, or the first `most` of them."""
        at, first = self.columns[name], self.header_row + 1
        last = self.last_row if most is None else min(self.header_row + most, self.last_row)
        letter = get_column_letter(at)
        values = [row[at][0] for row in self.page.rows[first - 1 : last]]
        return Range(f"'{self.page.name}'!${letter}${first}:${letter}${last}", values)

    def curve(self, x: str, y: str, name: str = "", line: bool = False, most: int | None = None) -> Curve:
        header = self.page.rows[self.header_row - 1][self.columns[y]][0]
        return Curve(name or header, self.range(x, most), self.range(y, most), line)


@dataclass
class Page:
    """With `widths`, the columns are fixed; otherwise they fit their contents, and fill `least_width`."""

    name: str
    say: Language
    widths: list[float] = field(default_factory=list)
    landscape: bool = True
    one_page: bool = False
    least_width: float = 110
    rows: list[dict[int, Cell]] = field(default_factory=list)
    main: Area | None = None
    frozen_columns: int = 0
    chart_rows: dict[int, list[Chart]] = field(default_factory=dict)

    def words(self, value: Any) -> Any:
        return self.say(value) if isinstance(value, Message) else value

    def text(self, words: Message | str, look: Style = style.BODY) -> None:
        """A paragraph across the page."""
        self.rows.append({1: (self.words(words), look, _WHOLE_WIDTH)})

    def gap(self) -> None:
        self.rows.append({})

    def heading(self, key: str, **values: object) -> None:
        self.gap()
        self.text(Message(f"heading.{key}", **values), style.HEADING)

    def bullets(self, items: Sequence[Message], look: Style = style.BODY) -> None:
        for item in items:
            self.text(f"• {self.say.sentence(item)}", look)

    def charts(self) -> list[Chart]:
        """Keeps room here for up to six charts, two abreast. Add them once their tables are laid."""
        self.rows += [{} for _ in range(CHART_ROWS)]
        return self.chart_rows.setdefault(len(self.rows) - CHART_ROWS + 1, [])

    def table(self, columns: Sequence[Column], frozen_columns: int | None = None) -> Area:
        """With `frozen_columns` it is the sheet's main table: filtered, its header frozen and repeated."""
        starts = [1 + sum(column.span for column in columns[:index]) for index in range(len(columns))]
        self.rows.append(
            {at: (c.header, style.HEADER, c.span) for at, c in zip(starts, columns, strict=True)}
        )
        header_row = len(self.rows)
        for cells in zip(*map(self._cells, columns), strict=True):
            self.rows.append(dict(zip(starts, cells, strict=True)))
        area = Area(
            self,
            header_row,
            len(self.rows),
            {c.name or c.key: at for at, c in zip(starts, columns, strict=True)},
        )
        if frozen_columns is not None:
            self.main, self.frozen_columns = area, frozen_columns
        return area

    def _cells(self, column: Column) -> list[Cell]:
        numbers = [value for value in column.values[:500] if is_number(value)]
        numeric = number_style(column.key, numbers)
        worded = replace(style.CELL, align="end") if numbers else style.CELL

        def cell(value: Any) -> Cell:
            if isinstance(value, Styled):
                return self.words(value.value), value.style, column.span
            if is_number(value):
                return value, numeric, column.span
            return None if isinstance(value, float) else self.words(value), worded, column.span

        return [cell(value) for value in column.values]

    def column_widths(self) -> list[float]:
        """In characters. A number is never left too wide for its column, even where widths are fixed."""
        needs = dict(enumerate(self.widths, 1))
        for row in self.rows[:_SAMPLED_ROWS] + self.rows[_SAMPLED_ROWS:][-_SAMPLED_ROWS:]:
            for at, (value, look, span) in row.items():
                covered = range(at, at + span)
                for column in covered:
                    needs.setdefault(column, _NARROWEST)
                if span and value is not None and not (self.widths and isinstance(value, str)):
                    short = _width(value, look) - sum(needs[column] for column in covered)
                    needs[at] += max(short, 0)
        widths = [needs.get(column, _NARROWEST) for column in range(1, max(needs, default=1) + 1)]
        stretch = 1 if self.widths else max(self.least_width / sum(widths), 1)
        return [round(width * stretch, 1) for width in widths]

    def row_height(self, row: dict[int, Cell], widths: list[float]) -> float:
        """In points. No program fits a row to a merged cell, so the wrapping is estimated."""
        height = 8.0
        for at, (value, look, span) in row.items():
            lines = 1
            if isinstance(value, str) and look.wrap:
                room = (sum(widths[at - 1 : at - 1 + span] if span else widths) - 2.2) / _scale(look)
                if len(value) > room:
                    lines = len(textwrap.wrap(value, max(int(room * (1.06 if room > 40 else 1)), 1)))
            padding = 12 if look.fill and look.size > style.FONT_SIZE else 4
            filter_button = 12 if look is style.HEADER and self.main else 0
            height = max(height, lines * look.size * 1.3 + padding + filter_button)
        return min(height, 409)


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def number_style(key: str, values: list[float]) -> Style:
    return replace(style.CELL, align="end", wrap=False, number_format=style.number_format(key, values))


def _scale(look: Style) -> float:
    return look.size / style.FONT_SIZE * (1.1 if look.bold else 1)


def _width(value: Any, look: Style) -> float:
    if not isinstance(value, str):
        decimals = len(look.number_format.partition(".")[2])
        characters = len(f"{value * (100 if '%' in look.number_format else 1):,.{decimals}f}")
    elif look is style.HEADER:
        characters = max(*map(len, value.split() or [""]), len(value) // 3, 0)
    else:
        characters = min(len(value), _WIDEST_TEXT)
    return characters * _scale(look) + 3
