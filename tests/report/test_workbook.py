import openpyxl
import pytest

import siting
from tests.samples import site

AWKWARD = ["=A1", "North/South", "[red]x", "روانسر", "#N/A", "x" * 31 + "1", "x" * 31 + "2", "{0}"]


def opened(study, folder):
    siting.write_workbook(study, folder / "out.xlsx")
    return openpyxl.load_workbook(folder / "out.xlsx", data_only=True)


def column(sheet, header):
    top = next(cell for row in sheet.iter_rows() for cell in row if cell.value == header)
    return [sheet.cell(row, top.column) for row in range(top.row + 1, sheet.max_row + 1)]


def test_the_sheets_hold_the_studys_numbers(kermanshah, tmp_path):
    book = opened(kermanshah, tmp_path)
    assert book.sheetnames[0] == "Recommendation"
    assert {"Ranking", "Fleet", "Turbine options", "Wind resource", "Assumptions"} < set(book.sheetnames)
    npv = column(book["Ranking"], "NPV (USD)")[:5]
    assert [cell.value for cell in npv] == pytest.approx(kermanshah.projects.npv.tolist())
    assert npv[0].number_format == "#,##0_)_)"
    assert book["Ranking"].freeze_panes


def test_wide_tables_print_over_several_pages_at_a_size_that_can_be_read(kermanshah, tmp_path):
    book = opened(kermanshah, tmp_path)
    for sheet in (book["Ranking"], book["Project flows"]):
        assert sheet.col_breaks.brk and sheet.print_title_cols == "$A:$B"
        assert sheet.page_setup.scale >= 70
    assert not book["Project flows"].auto_filter.ref


def test_the_tariff_of_a_single_site_is_a_bar_as_a_line_needs_two_points(run, tmp_path):
    chart = opened(run(sites=[site("Alone", 8)]), tmp_path)["Recommendation"]._charts[0]
    assert [series.tx.v for series in chart.series] == ["LCOE", "Tariff"]


def test_a_default_is_listed_with_its_source(kermanshah, tmp_path):
    rows = {row[11]: " ".join(map(str, row)) for row in opened(kermanshah, tmp_path)["Assumptions"].values}
    assert "Default" in rows["economics.capex_per_kw"]
    assert "IRENA" in rows["economics.capex_per_kw"]
    assert "Given" in rows["economics.tariff_per_kwh"]


def test_users_text_stays_text(run, tmp_path):
    study = run(name="=1+1", sites=[site(name, 8 - index / 10) for index, name in enumerate(AWKWARD)])
    book = opened(study, tmp_path)
    names = column(book["Ranking"], "Site")[: len(AWKWARD)]
    assert [(cell.value, cell.data_type) for cell in names] == [(name, "s") for name in AWKWARD]
    assert book["Recommendation"]["A1"].value == "=1+1"
