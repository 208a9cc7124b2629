"""The workbook of `siting fit`."""

from pathlib import Path

from siting.bundled import VERSION
from siting.language import Language
from siting.messages import Message
from siting.report.workbook import book, site_wind, style, wind
from siting.report.workbook.assumptions import list_files
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout, quantity
from siting.study.assessment import Assessment


def write_assessment(
    assessment: Assessment, path: Path, *, force: bool = False, language: str = "en"
) -> None:
    layout, tables = Layout(Language(language), best=(assessment.name,), sites=1), assessment.tables
    pages = [_summary(assessment, layout), *site_wind.pages(tables, layout), *wind.pages(tables, layout)]
    book.write(pages, assessment.name, path, force, (file.path for file in assessment.files))


def _summary(assessment: Assessment, layout: Layout) -> Page:
    data = assessment.data
    sheet = Page(layout.say("sheet.summary"), layout.say, [24, 12, 16, 50], one_page=True)
    sheet.text(Message("heading.site_wind", site=assessment.name), style.TITLE)
    figures = assessment.tables.resource.drop(columns=["site", "chi_square_percent"]).iloc[0].to_dict()
    sheet.text(
        Message("headline.wind", **{str(key): value for key, value in figures.items()}), style.HEADLINE
    )
    if data.rose:
        figures["prevailing_deg"] = data.rose.prevailing_deg()
    sheet.gap()
    keys = list(map(str, figures))
    sheet.table(
        [
            layout.column("metric", [Message(f"column.{key}") for key in keys], span=2),
            layout.column("value", [quantity(key, figures[key]) for key in keys]),
            layout.column("unit", [layout.unit(key) for key in keys]),
        ]
    )
    if assessment.warnings:
        sheet.heading("caveats")
        sheet.bullets(assessment.warnings)
    sheet.heading("readings")
    sheet.bullets(assessment.notes)
    list_files(sheet, assessment.files, layout, 2)
    sheet.text(Message("note.version", version=VERSION), style.NOTE)
    return sheet
