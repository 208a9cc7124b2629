"""The sheets that hold the decision: ranking, fleet, screening and turbine options."""

from dataclasses import replace

from siting.decision.fleet import LIMITS, limits_of
from siting.messages import Message
from siting.report.workbook import style
from siting.report.workbook.cells import Area, Column, Formula, Styled, is_number, shown
from siting.report.workbook.page import Page, number_style
from siting.report.workbook.scores import Scores
from siting.report.workbook.tables import Layout, mark, quantity
from siting.report.workbook.workings import Workings
from siting.schema import metrics
from siting.study import Study
from siting.study.held import LIVE_SITES

_CHOICE = ("turbine", "hub_height_m", "count", "mw")
_RETURNS = ("capacity_factor", "npv", "irr", "lcoe_per_kwh")
_WIDEST_VERDICT = 125


def ranking(study: Study, scores: Scores, workings: Workings | None, layout: Layout) -> tuple[Page, Area]:
    sheet, table, held = layout.page("ranking", live=True), study.ranking, study._working.held
    rows, needs = range(len(table)), "break_even_tariff_per_kwh"
    if not held.ranked.size:
        sheet.text(Message("note.ranking_as_run", count=len(table), live=LIVE_SITES), style.NOTE)
    if scores.live:
        rank, score = (
            layout.column(key, [scores.area.link(key, row) for row in rows]) for key in ("rank", "score")
        )
    else:
        rank, score = layout.columns(table, "rank", "score", as_run=True)
    if workings and held.ranked.size:
        figures = [
            layout.column(key, [workings.link(key, row) for row in held.ranked.tolist()]) for key in _RETURNS
        ]
        figures.append(layout.column(needs, [workings.link(needs, row) for row in held.lowest.tolist()]))
        yes, no = (layout.say(f"mark.{word}") for word in ("yes", "no"))
        marks = (Formula(f'IF(N([npv])>0,"{yes}","{no}")', yes if pays else no) for pays in table["pays"])
        pays = layout.column("pays", [replace(mark(False), value=each) for each in marks])
    else:
        figures = [
            *layout.columns(study.projects, *_RETURNS, as_run=True),
            *layout.columns(table, needs, as_run=True),
        ]
        (pays,) = layout.columns(table, "pays", as_run=True)
    required = any(rule.required for rule in study.scenario.settings.screening)
    columns = [
        rank,
        *layout.columns(table, "site"),
        score,
        pays,
        *layout.columns(table, *["passes"] * required, "built", as_run=True),
        *layout.columns(study.projects, *_CHOICE, as_run=True),
        *figures,
        layout.column(
            "verdict",
            table["verdict"].tolist() if layout.say.code == "en" else study._working.verdicts,
            as_run=True,
        ),
    ]
    sheet.widest_text = _WIDEST_VERDICT
    area = sheet.table(columns, frozen_columns=2)
    if workings and held.ranked.size:
        sheet.live_marks.append(area.range("pays").on_its_sheet)
    return sheet, area


def fleet(study: Study, workings: Workings | None, totals: dict[str, Formula], layout: Layout) -> Page:
    sheet, builds = layout.page("fleet", live=True), study.fleet.builds
    if workings is None or builds.empty:
        sheet.text(study._working.headline)
        area = sheet.table(
            [layout.column("mw", [0.0], span=2), layout.column("npv", [Formula("0", 0.0)], span=2)]
        )
    else:
        keys = ("net_mwh", "capacity_factor", "capex", *_RETURNS[1:], "break_even_tariff_per_kwh")
        columns = [
            *layout.columns(builds, "site", *_CHOICE, as_run=True),
            *layout.columns(builds, "wake_loss"),
            *(layout.column(key, [workings.link(key, row) for row in range(len(builds))]) for key in keys),
        ]
        if len(builds) > LIVE_SITES:
            sheet.text(Message("note.irr_as_run", live=LIVE_SITES), style.NOTE)
        sums = totals | {
            "site": Message("word.total"),
            "count": int(builds["count"].sum()),
            "mw": study.fleet.mw,
        }
        area = sheet.table(
            [_with_total(column, sums.get(column.key)) for column in columns], frozen_columns=1
        )
        sheet.main = replace(area, last_row=area.last_row - 1)  # the filter leaves the total alone
    sheet.names["fleet_npv"] = area.address("npv", len(builds))
    _how_chosen(sheet, study, layout)
    return sheet


def _how_chosen(sheet: Page, study: Study, layout: Layout) -> None:
    chosen, goal = study.fleet, study.scenario.settings.fleet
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


def _with_total(column: Column, total: object) -> Column:
    numbers = [value for value in map(shown, column.values) if is_number(value)]
    look = style.CELL if column.key == "site" else number_style(column.key, numbers)
    return replace(column, values=[*column.values, Styled(total, replace(look, bold=True, fill=style.WASH))])


def screening(study: Study, layout: Layout) -> Page | None:
    if study.screening.empty:
        return None
    sheet = layout.page("screening", as_run=True)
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
    sheet = layout.page("options", as_run=True)
    table = layout.detail(sheet, study.options)
    unused = [] if study.scenario.settings.economics.loan else ["equity_irr", "min_debt_cover"]
    if table.empty:
        sheet.text(Message("headline.no_project"))
    else:
        sheet.table(layout.columns(table.drop(columns=unused)), frozen_columns=2)
    return sheet
