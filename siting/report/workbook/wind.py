"""The sheets that compare winds: metrics by height, the Weibull fits, and the speed-duration curves."""

from dataclasses import replace

import pandas as pd

from siting.messages import Message
from siting.report.workbook.cells import Column
from siting.report.workbook.page import Page
from siting.report.workbook.tables import MOST_CURVES, Layout
from siting.study.wind_tables import WindTables


def pages(tables: WindTables, layout: Layout) -> list[Page]:
    fitted = tables.fits["site"].isin(layout.best).any()
    return [_resource(tables, layout), *([_fits(tables, layout)] if fitted else []), _curves(tables, layout)]


def _resource(tables: WindTables, layout: Layout) -> Page:
    low, high = tables.settings.operating_range_m_s
    sheet = layout.page("resource", basis=Message(f"basis.{tables.settings.basis}"), low=low, high=high)
    given = layout.detail(sheet, tables.resource).assign(origin=layout.say("origin.given_height"))
    carried = tables.profile[tables.profile["site"].isin(layout.best)].assign(
        origin=layout.say("origin.carried")
    )
    table = pd.concat([given, carried]).drop_duplicates(["site", "height_m"])
    table = table.assign(place=table["site"].map(layout.best.index)).sort_values(["place", "height_m"])
    metrics = [key for key in tables.profile.columns if key not in ("site", "height_m")]
    sheet.table(layout.columns(table, "site", "height_m", "origin", *metrics), frozen_columns=2)
    return sheet


def _fits(tables: WindTables, layout: Layout) -> Page:
    sheet = layout.page("fits", fit=Message(f"fit.{tables.settings.fit}"))
    table = layout.detail(sheet, tables.fits)
    table = table.assign(method=[layout.say(f"fit.{method}") for method in table["method"]])
    sheet.table(layout.columns(table), frozen_columns=2)
    return sheet


def _curves(tables: WindTables, layout: Layout) -> Page:
    layout = replace(layout, best=layout.best[:MOST_CURVES])
    sheet = layout.page("curves")
    duration = layout.detail(sheet, tables.duration)
    charts = sheet.charts()
    for key, table, x, y in (
        ("profile", tables.profile.sort_values("height_m"), "height_m", "power_density_w_m2"),
        ("duration", duration, "speed_m_s", "hours_above"),
    ):
        sheet.heading(key, height=tables.duration_height_m)
        by_site = [table[table["site"] == site] for site in layout.best]
        columns = [
            Column(y, f"{layout.say.name(site)} ({layout.unit(y)})", rows[y].tolist(), name=f"site {site}")
            for site, rows in zip(layout.best, by_site, strict=True)
        ]
        area = sheet.table([*layout.columns(by_site[0], x), *columns])
        curves = [area.curve(x, f"site {site}", name=layout.say.name(site)) for site in layout.best]
        title = Message(f"chart.{key}", height=tables.duration_height_m)
        charts.append(layout.chart("scatter", title, x, y, curves, x_format="0", from_zero=True))
    return sheet
