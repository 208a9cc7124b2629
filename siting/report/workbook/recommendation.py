"""The first sheet: the answer in plain words, with its caveats."""

from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout
from siting.study import Study

_MOST_SITES = 8


def page(study: Study, layout: Layout) -> Page:
    working, builds = study._working, study.fleet.builds
    sheet = Page(
        layout.say("sheet.recommendation"), layout.say, [19, 14, 9, 10, 10, 12, 14, 14, 9], False, True
    )
    sheet.text(study.scenario.name, style.TITLE)
    sheet.text(working.headline, style.HEADLINE)
    sheet.gap()
    sheet.text(" ".join(map(layout.say, working.advice)))
    if sureness := (*working.sureness, *working.robustness):
        sheet.text(" ".join(map(layout.say, sureness)))
    if not builds.empty:
        sheet.heading("build")
        keys = ("site", "turbine", "count", "hub_height_m", "mw", "net_mwh", "capex", "npv", "irr")
        sheet.table(layout.columns(builds.head(_MOST_SITES), *keys))
        _more(sheet, len(builds), "fleet")
    sheet.heading("verdicts")
    best = study.ranking["site"].head(_MOST_SITES).tolist()
    sheet.table(
        [layout.column("site", best), layout.column("verdict", working.verdicts[:_MOST_SITES], span=8)]
    )
    _more(sheet, len(study.ranking), "ranking")
    sheet.heading("caveats")
    sheet.bullets([*working.warnings, Message("advice.screening_only")])
    return sheet


def _more(sheet: Page, count: int, where: str) -> None:
    if count > _MOST_SITES:
        sheet.text(
            Message("note.more", count=count - _MOST_SITES, sheet=Message(f"sheet.{where}")), style.NOTE
        )
