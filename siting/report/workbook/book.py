"""Turns pages into the parts of an .xlsx file."""

import io
from collections.abc import Iterable, Sequence
from copy import copy
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.packaging.custom import StringProperty
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from siting.bundled import VERSION
from siting.report.workbook import charts, saving, style
from siting.report.workbook.page import CHART_ROWS, Page
from siting.report.workbook.style import Style
from siting.report.workbook.text import safe_text

_CHART_HEIGHT_PT, _CHART_MARGIN_PT = 235, 5
_EMU_PER_PT, _EMU_PER_CHARACTER = 12_700, 66_675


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
        _draw(sheet, page, widths)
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


def _draw(sheet: Worksheet, page: Page, widths: list[float]) -> None:
    """Each chart lies within one tall row, so that no page break can cut it."""

    def marker(share: float, row: int, points: float) -> AnchorMarker:
        along, column = share * sum(widths), 0
        while column < len(widths) - 1 and along > widths[column]:
            along, column = along - widths[column], column + 1
        return AnchorMarker(column, int(along * _EMU_PER_CHARACTER), row - 1, int(points * _EMU_PER_PT))

    for first_row, specs in page.chart_rows.items():
        for row in range(CHART_ROWS):
            abreast = specs[2 * row : 2 * row + 2]
            sheet.row_dimensions[first_row + row].height = _CHART_HEIGHT_PT if abreast else 1
            for place, spec in enumerate(abreast):
                chart, share = charts.build(spec, False), 1 / min(len(specs), 2)
                chart.anchor = TwoCellAnchor(
                    _from=marker(place * share + 0.004, first_row + row, _CHART_MARGIN_PT),
                    to=marker(
                        (place + 1) * share - 0.004, first_row + row, _CHART_HEIGHT_PT - _CHART_MARGIN_PT
                    ),
                )
                sheet.add_chart(chart)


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
