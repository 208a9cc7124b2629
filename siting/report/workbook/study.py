"""The workbook of `siting rank`."""

from os import PathLike
from pathlib import Path

from siting.report.workbook import assumptions, book, decision, outlook, recommendation, site_wind, wind
from siting.report.workbook.tables import Layout
from siting.study import Study


def write_workbook(study: Study, path: str | PathLike[str], *, force: bool = False) -> None:
    """Write a study as an Excel workbook, whole or not at all.

    Raises `InputError` rather than replace any file but an untouched workbook of siting's, unless `force`.
    """
    scenario, working = study.scenario, study._working
    layout = Layout.of(scenario, study.ranking["site"].tolist())
    pages = [
        recommendation.page(study, layout),
        decision.ranking(study, layout),
        decision.fleet(study, layout),
        outlook.tariff(working.supply, working.subject, layout),
        outlook.risk(study, layout),
        decision.scores(study, layout),
        decision.screening(study, layout),
        decision.options(study, layout),
        *wind.pages(working.wind, layout),
        *site_wind.pages(working.wind, layout),
        assumptions.page(scenario, layout),
    ]
    book.write(
        [page for page in pages if page], scenario.name, Path(path), force, (f.path for f in scenario.files)
    )
