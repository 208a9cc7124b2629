"""The sheets on how far the answer holds: other tariffs, uncertainty, and the ranking's robustness."""

import pandas as pd

from siting.messages import Message
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout
from siting.study import Study


def tariff(supply: pd.DataFrame, subject: Message, layout: Layout) -> Page:
    sheet = layout.page("tariff", subject=subject)
    charts = sheet.charts()
    area = sheet.table(layout.columns(supply))
    limits = float(supply["tariff_per_kwh"].min()), float(supply["tariff_per_kwh"].max())
    for title, key in (("chart.supply", "supply_mw"), (Message("chart.npv", subject=subject), "npv")):
        curves = [area.curve("tariff_per_kwh", key)]
        charts.append(layout.chart("scatter", title, "tariff_per_kwh", key, curves, x_limits=limits))
    return sheet


def risk(study: Study, layout: Layout) -> Page:
    sheet = layout.page("risk")
    projects = layout.detail(sheet, study.projects)
    energy = ("energy_uncertainty", "p50_mwh", "p75_mwh", "p90_mwh")
    sheet.table(layout.columns(projects, "site", *energy, "npv", "p75_npv", "p90_npv", "npv_positive_chance"))
    components = study.uncertainty[study.uncertainty["site"].isin(layout.best)]
    of_speed, of_energy = components.columns[1:6], components.columns[6:-2]
    sheet.heading("of_speed")
    sheet.table(layout.columns(components, "site", *of_speed, "sensitivity"))
    sheet.heading("of_energy")
    sheet.table(layout.columns(components, "site", *of_energy))
    if words := study._working.robustness:
        sheet.heading("robustness")
        sheet.text(" ".join(map(layout.say, words)))
        spread = 100 * study.scenario.settings.ranking.weight_spread
        sheet.text(Message("note.trials", draws=study.robustness.draws, spread=spread))
        best = study.ranking.head(len(layout.best))
        sheet.table(layout.columns(best, "site", "rank", "first_share", "best_rank", "worst_rank"))
    return sheet
