"""The sheet of the wind atlas method: the predictions, their checks, and the stations' tables."""

from siting.messages import Message
from siting.report.workbook.page import Page
from siting.report.workbook.tables import Layout, quantity
from siting.study.atlas_tables import AtlasTables
from siting.terrain.trust import FLAGS


def page(tables: AtlasTables, layout: Layout) -> Page:
    sheet = layout.page("atlas")
    predictions = layout.detail(sheet, tables.predictions)
    if not predictions.empty:
        flags = [
            tuple(Message(f"flag.{name}") for name in FLAGS if row[name])
            for row in predictions.to_dict("records")
        ]
        figures = ("distance_km", "ruggedness", "ruggedness_difference", "transfer_uncertainty")
        sheet.table(
            [
                *layout.columns(predictions, "site"),
                layout.column("from_site", [layout.say.name(name) for name in predictions["from_site"]]),
                *layout.columns(predictions, *figures),
                layout.column("flags", [Message("phrase.plain", what=each) for each in flags]),
            ]
        )
    if not tables.checks.empty:
        sheet.heading("checks")
        keys = tables.checks["metric"].tolist()
        pairs = (
            layout.column(side, list(map(quantity, keys, tables.checks[side].tolist())))
            for side in ("observed", "predicted")
        )
        metrics = layout.column("metric", list(map(layout.header, keys)))
        sheet.table(
            [
                *layout.columns(tables.checks, "site"),
                metrics,
                *pairs,
                *layout.columns(tables.checks, "difference"),
            ]
        )
    if not tables.t_tests.empty:
        sheet.heading("t_tests")
        sheet.text(Message("note.t_tests"))
        sheet.table(
            layout.columns(tables.t_tests.assign(metric=[layout.header(k) for k in tables.t_tests["metric"]]))
        )
    if not tables.stations.empty:
        sheet.heading("stations")
        sheet.table(layout.columns(tables.stations))
    return sheet
