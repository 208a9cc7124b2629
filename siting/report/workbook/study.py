"""The workbook of `siting rank`."""

from os import PathLike
from pathlib import Path

from siting.language import Language
from siting.report.workbook import assumptions, book, decision, recommendation, site_wind, wind
from siting.report.workbook.tables import Layout
from siting.study import Study

#: The sheets that have many rows to a site cover this many of the best.
DETAILED_SITES = 25


def write_workbook(study: Study, path: str | PathLike[str], *, force: bool = False) -> None:
    """Write a study as an Excel workbook, whole or not at all.

    Raises `InputError` rather than replace any file but an untouched workbook of siting's, unless `force`.
    """
    scenario, economics = study.scenario, study.scenario.settings.economics
    best = tuple(study.ranking["site"].head(DETAILED_SITES))
    say = Language(scenario.settings.language)
    layout = Layout(say, economics.currency, economics.tariff_unit, best, len(study.ranking))
    pages = [
        recommendation.page(study, layout),
        decision.ranking(study, layout),
        decision.fleet(study, layout),
        decision.scores(study, layout),
        decision.screening(study, layout),
        decision.options(study, layout),
        *wind.pages(study._working.wind, layout),
        *site_wind.pages(study._working.wind, layout),
        assumptions.page(study, layout),
    ]
    book.write(
        [page for page in pages if page], scenario.name, Path(path), force, (f.path for f in scenario.files)
    )
