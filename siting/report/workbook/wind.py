"""The sheets on the wind: its metrics by height, the Weibull fits, and the speed-duration curves."""

import pandas as pd

from siting.messages import Message
from siting.report.workbook.decision import detail
from siting.report.workbook.page import Column, Page
from siting.report.workbook.tables import Layout
from siting.study import Study


def resource(study: Study, layout: Layout, best: list[str]) -> Page:
    settings = study.scenario.settings.resource
    low, high = settings.operating_range_m_s
    sheet = layout.page("resource", basis=Message(f"basis.{settings.basis}"), low=low, high=high)
    given = detail(sheet, study, study.resource, best).assign(origin=layout.say("origin.given_height"))
    carried = study.profile[study.profile["site"].isin(best)].assign(origin=layout.say("origin.carried"))
    table = pd.concat([given, carried]).drop_duplicates(["site", "height_m"])
    table = table.assign(place=table["site"].map(best.index)).sort_values(["place", "height_m"])
    metrics = [key for key in study.profile.columns if key not in ("site", "height_m")]
    sheet.table(layout.columns(table, "site", "height_m", "origin", *metrics), frozen_columns=2)
    return sheet


def fits(study: Study, layout: Layout, best: list[str]) -> Page | None:
    if not study.fits["site"].isin(best).any():
        return None
    sheet = layout.page("fits", fit=Message(f"fit.{study.scenario.settings.resource.fit}"))
    table = detail(sheet, study, study.fits, best)
    table = table.assign(method=[layout.say(f"fit.{method}") for method in table["method"]])
    sheet.table(layout.columns(table), frozen_columns=2)
    return sheet


def duration(study: Study, layout: Layout, best: list[str]) -> Page:
    sheet = layout.page("duration", height=study.scenario.settings.ranking.height_m)
    table = detail(sheet, study, study.duration, best[:8])
    by_site = {str(site): rows for site, rows in table.groupby("site", sort=False)}
    unit = layout.unit("hours_above")
    curves = [
        Column("hours_above", f"{site} ({unit})", rows["hours_above"].tolist())
        for site, rows in by_site.items()
    ]
    sheet.table([*layout.columns(by_site[best[0]], "speed_m_s"), *curves], frozen_columns=1)
    return sheet
