"""The workbook of `siting rank`."""

from os import PathLike
from pathlib import Path

from siting.report.workbook import (
    assumptions,
    atlas,
    book,
    decision,
    glossary,
    outlook,
    recommendation,
    site_wind,
    wind,
)
from siting.report.workbook.cash_flow import cash_flow
from siting.report.workbook.inputs import inputs
from siting.report.workbook.scores import scores
from siting.report.workbook.tables import Layout
from siting.report.workbook.workings import workings
from siting.report.workbook.years import years
from siting.study import Study


def write_workbook(study: Study, path: str | PathLike[str], *, force: bool = False) -> None:
    """Write a study as an Excel workbook, whole or not at all.

    Raises `InputError` rather than replace any file but an untouched workbook of siting's, unless `force`.
    """
    scenario, working, economics = study.scenario, study._working, study.scenario.settings.economics
    layout = Layout.of(scenario, study.ranking["site"].tolist())
    given = inputs(scenario, layout)
    worked, flow, behind = None, None, []
    if working.held.subjects:
        by_year = years(scenario.settings, given, layout)
        worked = workings(working.held, economics, given, by_year, layout)
        flow = cash_flow(working.subject, economics, given, by_year, worked, layout)
        behind = [*worked.pages, by_year.page]
    totals, scored = flow.totals if flow else {}, scores(study, given, worked, layout)
    ranking, ranked = decision.ranking(study, scored, worked, layout)
    tariff = outlook.tariff(working.supply, working.subject, layout, live=True)
    charts = (
        [outlook.cost_against_tariff(tariff, study, ranked, given, layout), flow.chart]
        if flow
        else [scored.chart]
    )
    pages = [
        recommendation.page(study, worked, totals, charts, layout),
        given.page,
        ranking,
        decision.fleet(study, worked, totals, layout),
        flow and flow.page,
        tariff if flow else None,
        outlook.risk(study, layout) if flow else None,
        scored.page,
        decision.screening(study, layout),
        decision.options(study, layout),
        *wind.pages(working.wind, layout),
        *site_wind.pages(working.wind, layout),
        study.atlas and atlas.page(study.atlas, layout),
        *behind,
        assumptions.page(scenario, working.warnings, layout),
        glossary.page(layout),
    ]
    title = layout.say.name(scenario.name)
    book.write([page for page in pages if page], title, Path(path), force, (f.path for f in scenario.files))
