"""The sheets that hold the decision: ranking, fleet, scores, screening and turbine options."""

from dataclasses import replace

from siting.decision.fleet import LIMITS, limits_of
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.page import Column, Page, Styled, is_number, number_style
from siting.report.workbook.tables import Layout, mark, quantity
from siting.schema import metrics
from siting.study import Study

_RETURNS = ("capex", "npv", "irr", "lcoe_per_kwh", "break_even_tariff_per_kwh", "payback_years")


def ranking(study: Study, layout: Layout) -> Page:
    sheet = layout.page("ranking")
    any_required = any(rule.required for rule in study.scenario.settings.screening)
    project = ("turbine", "hub_height_m", "count", "mw", "capacity_factor", "npv", "irr", "lcoe_per_kwh")
    columns = [
        *layout.columns(study.ranking, "rank", "site", "score", *["passes"] * any_required, "pays", "built"),
        *layout.columns(study.projects, *project),
        *layout.columns(study.ranking, "break_even_tariff_per_kwh"),
        layout.column("verdict", study._working.verdicts),
    ]
    sheet.table(columns, frozen_columns=2)
    return sheet


def fleet(study: Study, layout: Layout) -> Page:
    sheet, chosen, goal = layout.page("fleet"), study.fleet, study.scenario.settings.fleet
    if chosen.builds.empty:
        sheet.text(study._working.headline)
    else:
        keys = ("site", "turbine", "hub_height_m", "count", "mw", "wake_loss", "net_mwh", "capacity_factor")
        totals = vars(chosen) | {"site": Message("word.total"), "count": int(chosen.builds["count"].sum())}
        columns = layout.columns(
            chosen.builds,
            *keys,
            *_RETURNS,
            *["equity_irr", "min_debt_cover"] * bool(study.scenario.settings.economics.loan),
        )
        sheet.table([_with_total(column, totals.get(column.key)) for column in columns])
    sheet.heading("optimizer")
    sheet.text(Message(f"objective.{goal.objective}"))
    sheet.text(Message(f"status.{chosen.status if is_number(chosen.gap) else 'none'}", gap=100 * chosen.gap))
    if limits := limits_of(goal):
        sheet.gap()
        effects = [
            "binds" if n in chosen.binding else "clashes" if n in chosen.clashing else "free" for n in limits
        ]
        sheet.table(
            [
                layout.column("limit", [layout.header(name) for name in limits], span=2),
                layout.column("value", [quantity(name, limit) for name, limit in limits.items()], span=2),
                layout.column(
                    "reached", [quantity(n, getattr(chosen, LIMITS[n][0])) for n in limits], span=2
                ),
                layout.column("effect", [Message(f"effect.{effect}") for effect in effects], span=4),
            ]
        )
    return sheet


def _with_total(column: Column, total: object) -> Column:
    numbers = [value for value in column.values if is_number(value)]
    look = replace(number_style(column.key, numbers) if numbers else style.CELL, bold=True, fill=style.WASH)
    shown = total if is_number(total) or isinstance(total, Message) else None
    return replace(column, values=[*column.values, Styled(shown, look)])


def scores(study: Study, layout: Layout) -> Page:
    method = study.scenario.settings.ranking
    sheet = layout.page("scores", method=Message(f"method.{method.method}"), height=method.height_m)
    table = layout.detail(sheet, study.scores)
    names = table["criterion"].tolist()
    built_in = [name in metrics.BUILT_IN for name in names]
    better = ["idle" if idle else end for idle, end in zip(table["idle"], table["better"], strict=True)]
    values = zip(names, built_in, table["value"].tolist(), strict=True)
    columns = [
        *layout.columns(table, "site"),
        layout.column("criterion", [layout.header(n) if n in metrics.BUILT_IN else n for n in names]),
        layout.column("better", [Message(f"better.{end}") for end in better]),
        layout.column("value", [quantity(name if known else "", value) for name, known, value in values]),
        *layout.columns(table, "weight", "contribution"),
    ]
    sheet.table(columns, frozen_columns=1)
    return sheet


def screening(study: Study, layout: Layout) -> Page | None:
    if study.screening.empty:
        return None
    sheet = layout.page("screening")
    table = layout.detail(sheet, study.screening)
    keys = [name if name in metrics.BUILT_IN | metrics.HOURS else "" for name in table["metric"]]
    figures = [key for key in ("value", "min", "max") if table[key].notna().any()]
    columns = [
        *layout.columns(table, "site"),
        layout.column("rule", [study._working.rules[number - 1] for number in table["rule"]]),
        *(layout.column(key, list(map(quantity, keys, table[key].tolist()))) for key in figures),
        layout.column("result", [mark(passed, "pass", "fail") for passed in table["passes"]]),
        layout.column(
            "required", [Message("word.yes" if needed else "word.no") for needed in table["required"]]
        ),
    ]
    sheet.table(columns, frozen_columns=1)
    return sheet


def options(study: Study, layout: Layout) -> Page:
    sheet = layout.page("options")
    sheet.table(layout.columns(layout.detail(sheet, study.options)), frozen_columns=2)
    return sheet
