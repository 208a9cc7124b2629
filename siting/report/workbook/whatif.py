"""The workbook of `siting whatif`."""

from dataclasses import replace
from pathlib import Path

from siting.messages import Message
from siting.report.workbook import assumptions, book, glossary, outlook, style
from siting.report.workbook.cells import Area, Chart, Column, Curve, is_number
from siting.report.workbook.page import Page
from siting.report.workbook.tables import MOST_CURVES, Layout
from siting.study.setting_names import setting_name
from siting.study.whatif import TARIFF, WhatIf, change_wording, value_wording

_MOST_CHANGES, _MOST_WARNINGS, _MOST_BARS = 8, 3, 12


def write_what_if(result: WhatIf, path: Path, *, force: bool = False) -> None:
    scenario = result.base.scenario
    layout = Layout.of(scenario, result.cases[0].ranking)
    cases, cases_area = _cases(result, layout)
    break_even, tornado = layout.page("break_even"), layout.page("tornado", subject=result.subject)
    needs = break_even.table(layout.columns(result.break_even), frozen_columns=1)
    inputs = [layout.say(f"input.{name}") for name in result.tornado["input"]]
    swings = tornado.table(layout.columns(result.tornado.assign(input=inputs)))

    summary = _summary(result, layout)
    summary.chart_rows[min(summary.chart_rows)] += [
        *_sweeps(result, cases_area, layout),
        layout.chart(
            "sideways",
            "chart.break_even",
            "site",
            "break_even_tariff_per_kwh",
            [needs.curve("site", "break_even_tariff_per_kwh", most=_MOST_BARS)],
            from_zero=True,
        ),
        layout.chart(
            "sideways",
            Message("heading.tornado", subject=result.subject),
            "input",
            "change_npv",
            [swings.curve("input", key, layout.say(f"column.{key}")) for key in ("lower_npv", "higher_npv")],
        ),
    ]
    supply = outlook.tariff(result.supply, result.subject, layout)
    pages = [
        summary,
        cases,
        _changes(result, layout),
        break_even,
        tornado,
        supply,
        assumptions.page(scenario, result.warnings, layout),
        glossary.page(layout),
    ]
    book.write(
        [page for page in pages if page], scenario.name, path, force, (file.path for file in scenario.files)
    )


def _summary(result: WhatIf, layout: Layout) -> Page:
    sheet = Page(layout.say("sheet.summary"), layout.say, [14] * 8, one_page=True)
    sheet.text(Message("heading.what_if", name=result.base.scenario.name), style.TITLE)
    sheet.text(result.headline, style.HEADLINE)
    sheet.charts()
    sheet.heading("changes")
    changes = [change_wording(result, change) for change in result.changes[:_MOST_CHANGES]]
    sheet.bullets(changes or [Message("change.none")])
    sheet.more(len(result.changes) - _MOST_CHANGES, "changes")
    if result.warnings:
        sheet.heading("caveats")
        sheet.bullets(result.warnings[:_MOST_WARNINGS], style.NOTE)
        sheet.more(len(result.warnings) - _MOST_WARNINGS, "assumptions")
    return sheet


def _header(key: str, layout: Layout) -> str:
    if key == TARIFF:
        return layout.header("tariff_per_kwh")
    name, unit = setting_name(key), layout.unit(assumptions.kind_of(key))
    return layout.say("phrase.with_unit" if unit else "phrase.plain", what=name, unit=unit)


def _cases(result: WhatIf, layout: Layout) -> tuple[Page, Area]:
    sheet, cases = layout.page("cases"), result.cases
    columns = [
        *(
            Column("", _header(key, layout), [case.values[key] for case in cases], name=key)
            for key in result.keys
        ),
        layout.column("leader", [case.ranking[0] for case in cases]),
        layout.column("supply_mw", [case.supply_mw for case in cases]),
        layout.column("fleet_mw", [case.fleet.mw for case in cases]),
        *(
            layout.column(key, [getattr(case.fleet, key) for case in cases])
            for key in ("capex", "net_mwh", "npv", "irr", "npv_positive_chance")
        ),
        layout.column("fleet", [case.summary for case in cases]),
    ]
    return sheet, sheet.table(columns, frozen_columns=len(result.keys))


def _sweeps(result: WhatIf, area: Area, layout: Layout) -> list[Chart]:
    """Capacity and NPV along the last key, with a curve for each of the first few settings of the others."""
    *held, swept = result.keys
    sweeps = result.sweeps()[:MOST_CURVES]
    tried = [case.values[swept] for case in sweeps[0]]
    numeric = all(map(is_number, tried)) and tried == sorted(tried) and len(tried) > 1

    def curves(key: str) -> list[Curve]:
        found = []
        for index, sweep in enumerate(sweeps):
            above = area.header_row + index * len(sweep)
            part = replace(area, header_row=above, last_row=above + len(sweep))
            name = ", ".join(
                layout.say(value_wording(sweep[0].values[other])) for other in held
            ) or layout.say(f"column.{key}")
            found.append(Curve(name, part.range(swept), part.range(key)))
        return found

    def chart(title: str, key: str, series: list[Curve]) -> Chart:
        words = layout.say(title, key=setting_name(swept))
        words = (
            layout.say("chart.for_each", title=words, keys=tuple(map(setting_name, held))) if held else words
        )
        limits = (float(tried[0]), float(tried[-1])) if numeric else None
        kind = "scatter" if numeric else "bars"
        drawn = layout.chart(kind, "word.total", key, key, series, x_limits=limits)
        return replace(drawn, title=words, x_title=_header(swept, layout))

    capacity = curves("fleet_mw") + ([] if held else curves("supply_mw"))
    return [chart("chart.capacity", "mw", capacity), chart("chart.fleet_npv", "npv", curves("npv"))]


def _changes(result: WhatIf, layout: Layout) -> Page | None:
    if len(result.changes) <= _MOST_CHANGES:
        return None
    sheet = layout.page("changes")
    sheet.bullets([change_wording(result, change) for change in result.changes])
    return sheet
