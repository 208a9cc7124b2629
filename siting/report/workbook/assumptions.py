"""The sheet that lets a run be audited: every input, where it came from, and the files behind it."""

from siting.bundled import VERSION
from siting.language import figure
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.decision import quantity
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout
from siting.study import Study

_MOST_FILES = 200


def page(study: Study, layout: Layout, best: list[str]) -> Page:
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
    sheet.table(layout.columns(working.site_inputs[working.site_inputs["site"].isin(best)]))
    if readings := [(site, note) for site, note in working.readings if site in best]:
        sheet.heading("readings")
        sites, notes = zip(*readings, strict=True)
        sheet.table([layout.column("site", sites), layout.column("taken", notes, span=13)])
    sheet.heading("turbines")
    turbines = study.scenario.turbines
    sources = [" ".join(filter(None, (turbine.source, turbine.notes))) for turbine in turbines]
    sheet.table(
        [layout.column("turbine", [t.name for t in turbines]), layout.column("source", sources, span=13)]
    )
    sheet.heading("files")
    files = study.scenario.files[:_MOST_FILES]
    names, sums = [file.name for file in files], [file.sha256 for file in files]
    sheet.table([layout.column("file", names, span=2), layout.column("sha256", sums, span=12)])
    if len(study.scenario.files) > _MOST_FILES:
        sheet.text(Message("word.others", count=len(study.scenario.files) - _MOST_FILES), style.NOTE)
    return sheet


def _kind(key: str) -> str:
    """A key that gives the unit: the user's names for losses and weights do not."""
    if key.startswith("energy.other_losses."):
        return "other_loss"
    return "weight" if key.startswith("ranking.weights.") else key


def _value(key: str, value: object) -> object:
    if isinstance(value, tuple):
        return ", ".join(item if isinstance(item, str) else figure(item) for item in value)
    return quantity(_kind(key), value)
