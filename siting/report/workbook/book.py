"""Turns pages into the parts of an .xlsx file."""

import io
import re
from collections.abc import Iterable, Sequence
from copy import copy
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.packaging.custom import StringProperty
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from siting.bundled import VERSION
from siting.report.workbook import saving, style
from siting.report.workbook.page import Page
from siting.report.workbook.style import Style

_LONGEST_TEXT = 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_READ_AS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def safe_text(text: str, longest: int = _LONGEST_TEXT) -> str:
    """As much of the text as a workbook can hold. Excel counts in UTF-16."""
    text = _READ_AS_ESCAPE.sub("_x005F_", _NOT_IN_XML.sub(" ", text))
    if 2 * len(text) > longest and len(units := text.encode("utf-16-le")) > 2 * longest:
        return units[: 2 * longest - 2].decode("utf-16-le", errors="ignore") + "…"
    return text


def write(pages: Sequence[Page], title: str, path: Path, force: bool, inputs: Iterable[Path]) -> None:
    book = Workbook()
    book.remove(book.worksheets[0])
    book._fonts = type(book._fonts)([Style().font()])  # type: ignore[attr-defined]  # the unit of column width
    book._named_styles["Normal"].font = Style().font()  # type: ignore[attr-defined]
    book.properties.title, book.properties.creator = safe_text(title, 255), f"siting {VERSION}"
    book.custom_doc_props.append(StringProperty(saving.SEAL_PROPERTY, saving.UNSEALED))  # type: ignore[attr-defined]
    looks: dict[tuple[Style, bool], Any] = {}
    for page in pages:
        sheet = book.create_sheet(page.name)
        widths = page.column_widths()
        _fill(sheet, page, widths, looks)
        _set_up(sheet, page, widths)
    plain = io.BytesIO()
    book.save(plain)
    with ZipFile(plain) as archive:
        saving.save({name: archive.read(name) for name in archive.namelist()}, path, force, inputs)


def _fill(sheet: Worksheet, page: Page, widths: list[float], looks: dict[tuple[Style, bool], Any]) -> None:
    for number, row in enumerate(page.rows, 1):
        sheet.row_dimensions[number].height = page.row_height(row, widths)
        for at, (value, look, span) in row.items():
            cell: Any = sheet.cell(number, at)
            like_formula = isinstance(value, str) and value.startswith(("=", "+", "-", "@"))
            if isinstance(value, str):
                cell.value = safe_text(value)
                cell.data_type = "s"  # never a formula or an error, whatever it looks like
            else:
                cell.value = value
            if (look, like_formula) in looks:
                cell._style = copy(looks[look, like_formula])
            else:
                cell.font, cell.fill, cell.border = look.font(), look.pattern(), look.border()
                cell.alignment, cell.number_format = look.alignment(False), look.number_format
                cell.quotePrefix = like_formula
                looks[look, like_formula] = copy(cell._style)
            last = at + span - 1 if span else len(widths)
            if last > at:
                for column in range(at + 1, last + 1):
                    sheet.cell(number, column)._style = copy(cell._style)  # type: ignore[union-attr]
                sheet.merged_cells.add(f"{cell.coordinate}:{get_column_letter(last)}{number}")


def _set_up(sheet: Worksheet, page: Page, widths: list[float]) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = min(width, 255)
    last = get_column_letter(len(widths))
    sheet.sheet_view.showGridLines = False
    if page.main:
        header = page.main.header_row
        sheet.freeze_panes = f"{get_column_letter(page.frozen_columns + 1)}{header + 1}"
        sheet.auto_filter.ref = (
            f"A{header}:{get_column_letter(max(page.main.columns.values()))}{page.main.last_row}"
        )
        sheet.print_title_rows = f"{header}:{header}"
    sheet.print_area = f"A1:{last}{len(page.rows)}"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.sheet_properties.tabColor = style.ACCENT if page.one_page else None
    sheet.page_setup.orientation = "landscape" if page.landscape else "portrait"
    sheet.page_setup.paperSize = 9  # A4
    sheet.page_setup.fitToHeight = int(page.one_page)
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.5, bottom=0.65, footer=0.3)
    footer: Any = sheet.oddFooter
    footer.center.text, footer.center.size = "&A  ·  &P / &N", 8
