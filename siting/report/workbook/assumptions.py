"""The sheet that lets a run be audited: every input, where it came from, and the files behind it."""

from collections.abc import Sequence

from siting.bundled import VERSION
from siting.language import figure
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout, quantity
from siting.scenario.files import InputFile
from siting.study import Study

_MOST_FILES = 200


def page(study: Study, layout: Layout) -> Page:
    sheet, working = layout.page("assumptions", version=VERSION), study._working
    sheet.widths = [20, 22, *[11.5] * 12]
    entries = working.assumptions
    sheet.table(
        [
            layout.column("key", [entry.key for entry in entries], span=2),
            layout.column("value", [_value(entry.key, entry.value) for entry in entries], span=2),
            layout.column("unit", [layout.unit(_kind(entry.key)) for entry in entries], span=2),
            layout.column("origin", [entry.origin for entry in entries]),
            layout.column("source", [entry.source for entry in entries], span=7),
        ]
    )
    sheet.heading("sites")
    sheet.table(layout.columns(working.site_inputs[working.site_inputs["site"].isin(layout.best)]))
    if readings := [(s, n) for s, data in working.wind.data.items() if s in layout.best for n in data.notes]:
        sheet.heading("readings")
        sites, notes = zip(*readings, strict=True)
        sheet.table([layout.column("site", sites), layout.column("taken", notes, span=13)])
    sheet.heading("turbines")
    turbines = study.scenario.turbines
    sources = [" ".join(filter(None, (turbine.source, turbine.notes))) for turbine in turbines]
    sheet.table(
        [layout.column("turbine", [t.name for t in turbines]), layout.column("source", sources, span=13)]
    )
    list_files(sheet, study.scenario.files, layout, 12)
    return sheet


def list_files(sheet: Page, files: Sequence[InputFile], layout: Layout, span: int) -> None:
    sheet.heading("files")
    names, sums = zip(*((file.name, file.sha256) for file in files[:_MOST_FILES]), strict=True)
    sheet.table([layout.column("file", names, span=2), layout.column("sha256", sums, span=span)])
    if len(files) > _MOST_FILES:
        sheet.text(Message("word.others", count=len(files) - _MOST_FILES), style.NOTE)


def _kind(key: str) -> str:
    """A key that gives the unit: the user's names for losses and weights do not."""
    if key.startswith("energy.other_losses."):
        return "other_loss"
    return "weight" if key.startswith("ranking.weights.") else key


def _value(key: str, value: object) -> object:
    if isinstance(value, tuple):
        return ", ".join(item if isinstance(item, str) else figure(item) for item in value)
    return quantity(_kind(key), value)
