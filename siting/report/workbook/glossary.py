"""The sheet that explains the terms."""

from siting.language import labels
from siting.messages import Message
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout


def page(layout: Layout) -> Page:
    sheet = layout.page("glossary", widths=[28, 100])
    keys = [key.removeprefix("glossary.") for key in labels("en") if key.startswith("glossary.")]
    terms, meanings = ([Message(f"{section}.{key}") for key in keys] for section in ("column", "glossary"))
    sheet.table([layout.column("term", terms), layout.column("meaning", meanings)])
    return sheet
