"""What a sheet stores and what it shows can differ; neither may slip past a limit."""

import io
from datetime import date, datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from reportgen.logs import Column
from tests.logs.writers import ods, read, refusals, unzipped, xls, xlsx, zipped
from tests.support import a_spec, a_test

HEADINGS = ["serial", "delay_ms"]


def with_cell(xml):
    """An xlsx workbook whose reading is this XML, as Excel would save it."""
    parts = unzipped(xlsx({"Log": [HEADINGS, ["A", 42]]}))
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b'<c r="B2" t="n"><v>42</v></c>', xml)
    return zipped(parts)


def formatted(value, code, column):
    def change(book):
        book["Log"]["A2"].number_format = code

    return read(xlsx({"Log": [[column.name], [value]]}, change), [column])


@pytest.mark.parametrize(
    "data",
    [
        with_cell(b'<c r="B2"><f>8.3-3.3</f><v>5.0000000000000009</v></c>'),
        xls({"Log": [HEADINGS, ["A", 8.3 - 3.3]]}),
        ods({"Log": [HEADINGS, ["A", 8.3 - 3.3]]}),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_a_cell_that_shows_the_limit_passes(status, data):
    assert 8.3 - 3.3 > 5
    (result,) = status(data).json["results"]
    assert (result["trials"], result["failures"]) == (1, 0)


def test_a_format_hides_no_digit_and_keeps_leading_zeros():
    assert formatted(5.04, "0.0", Column("x", "number", True)).numbers["x"] == [5.04]
    assert formatted(7, "000", Column("lot", required=True)).text["lot"] == ["007"]
    assert formatted(0.07, "0%", Column("x", "number", True, "%")).numbers["x"] == [7]


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (xlsx({"Log": [HEADINGS, ["A", "=1+1"]]}), "formula_without_value"),
        (with_cell(b'<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>'), "error_cell"),
        (with_cell(b'<c r="B2"><f>SUM(B1:B1)</f><v>3</v></c>'), "totals_row"),
        (ods({"Log": [HEADINGS, ["A", b'<table:table-cell table:formula="of:=1+1"/>']]}), "formula_without_value"),
        (
            ods(
                {
                    "Log": [
                        HEADINGS,
                        ["A", b'<table:table-cell table:formula="of:=1/0"><text:p>#DIV/0!</text:p></table:table-cell>'],
                    ]
                }
            ),
            "error_cell",
        ),
        (xlsx({"Log": [HEADINGS, ["A", date(2026, 5, 3)]]}), "not_a_number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_cells_that_cannot_be_trusted(data, code):
    assert [(each.code, str(each.place)) for each in refusals(data)] == [(code, "log#Log:2")]


def test_a_merged_reading_is_not_taken_for_empty():
    data = xlsx({"Log": [HEADINGS, ["A", 3], ["B"]]}, lambda book: book["Log"].merge_cells("B2:B3"))
    assert [(each.code, each.place.line) for each in refusals(data)] == [("merged_cell", 3)]


def test_hidden_rows_count():
    def hide(book):
        book["Log"].row_dimensions[2].hidden = True

    assert read(xlsx({"Log": [HEADINGS, ["A", 7], ["B", 3]]}, hide)).numbers["delay_ms"] == [7, 3]


def test_dates_counted_from_1904():
    data = xlsx(
        {"Log": [["date", "delay_ms"], [date(2026, 3, 2), 1]]}, lambda b: setattr(b, "epoch", CALENDAR_MAC_1904)
    )
    assert read(data).dates["date"] == [datetime(2026, 3, 2)]


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_of_two_sheets_that_fit_one_must_be_named(run, write, workbook):
    write("spec.yaml", a_spec(a_test()))
    write("a#b.dat", workbook({"Hot": [["result"], ["pass"]], "Cold #2": [["result"], ["fail"], ["fail"]]}))
    assert "'a#b.dat#Hot'" in run("status", "spec.yaml", "a#b.dat").err
    assert "Did you mean 'Hot'?" in run("status", "spec.yaml", "a#b.dat#Hott").err
    assert run("status", "spec.yaml", "a#b.dat#cold #2").code == 1
    both = run("status", "spec.yaml", "t=a#b.dat#Hot", "t=a#b.dat#Cold #2", "--json")
    assert both.json["results"][0]["trials"] == 3


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_a_workbook_that_is_cut_short(workbook):
    assert [each.code for each in refusals(workbook({"Log": [HEADINGS]})[:200])] == ["workbook_damaged"]


@pytest.mark.slow
def test_the_blank_workbook_offers_the_outcomes_and_is_read_back_and_kept(run, write, tmp_path):
    write("spec.yaml", a_spec(a_test(criteria=[{"column": "result", "pass": ["fired"], "fail": ["late, weak"]}])))
    assert run("plan", "spec.yaml", "--format", "html").code == 0
    path = tmp_path / "spec-t-log.xlsx"
    book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()))
    sheet = book["Log"]
    letter = next(cell.column_letter for cell in sheet[1] if cell.value == "result")
    (rule,) = (rule for rule in sheet.data_validations.dataValidation if f"{letter}2" in rule.sqref)
    name, cells = rule.formula1.split("!")
    assert [cell.value for (cell,) in book[name][cells.replace("$", "")]] == ["fired", "late, weak"]
    for line in range(2, 11):
        sheet[f"{letter}{line}"] = "fired"
    book.save(path)
    assert "kept as it is" in run("plan", "spec.yaml", "--format", "html").err
    assert run("status", "spec.yaml", path.name).code == 0
