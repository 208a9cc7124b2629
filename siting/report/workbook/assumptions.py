"""The sheet that lets a run be audited: every input, where it came from, and the files behind it."""

from collections.abc import Sequence

from siting.bundled import VERSION
from siting.language import figure
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout, quantity
from siting.scenario import Scenario
from siting.scenario.files import InputFile
from siting.study.assumptions import of_settings, of_sites

_MOST_FILES = 200


def page(scenario: Scenario, layout: Layout) -> Page:
    sheet = layout.page("assumptions", version=VERSION)
    index = {site.name: at for at, site in enumerate(scenario.sites)}
    best = [index[name] for name in layout.best]
    sheet.widths = [20, 22, *[11.5] * 12]
    entries = of_settings(scenario)
    sheet.table(
        [
            layout.column("key", [entry.key for entry in entries], span=2),
            layout.column("value", [_value(entry.key, entry.value) for entry in entries], span=2),
            layout.column("unit", [layout.unit(kind_of(entry.key)) for entry in entries], span=2),
            layout.column("origin", [entry.origin for entry in entries]),
            layout.column("source", [entry.source for entry in entries], span=7),
        ]
    )
    sheet.heading("sites")
    sheet.table(layout.columns(of_sites(scenario, best)))
    if readings := [
        (scenario.sites[at].name, n) for at in best if (data := scenario.data[at]) for n in data.notes
    ]:
        sheet.heading("readings")
        sites, notes = zip(*readings, strict=True)
        sheet.table([layout.column("site", sites), layout.column("taken", notes, span=13)])
    sheet.heading("turbines")
    turbines = scenario.turbines
    sources = [" ".join(filter(None, (turbine.source, turbine.notes))) for turbine in turbines]
    sheet.table(
        [layout.column("turbine", [t.name for t in turbines]), layout.column("source", sources, span=13)]
    )
    list_files(sheet, scenario.files, layout, 12)
    return sheet


def list_files(sheet: Page, files: Sequence[InputFile], layout: Layout, span: int) -> None:
    sheet.heading("files")
    names, sums = zip(*((file.name, file.sha256) for file in files[:_MOST_FILES]), strict=True)
    sheet.table([layout.column("file", names, span=2), layout.column("sha256", sums, span=span)])
    if len(files) > _MOST_FILES:
        sheet.text(Message("word.others", count=len(files) - _MOST_FILES), style.NOTE)


def kind_of(key: str) -> str:
    """A key that gives the unit: the user's names for losses and weights do not."""
    if key.startswith(
        (
            "energy.other_losses.",
            "uncertainty.",
            "economics.tax.rate",
            "economics.loan.rate",
            "economics.loan.share",
        )
    ):
        return "other_loss"
    return "weight" if key.startswith("ranking.weights.") else key


def _value(key: str, value: object) -> object:
    if isinstance(value, tuple):
        between = "; " if isinstance(value[0], tuple) else ", "
        return between.join(
            figure(item) if isinstance(item, float) else str(_value("", item)) for item in value
        )
    return quantity(kind_of(key), value)
