"""Rows that only a colour or a comment sets apart."""

import io

import pytest
import xlwt
from openpyxl.comments import Comment
from openpyxl.styles import Color, Font, PatternFill

from tests.logs.judging import answered, judge
from tests.logs.writers import ods_of, ods_row, unzipped, xlsx, zipped

TEST = {"phase": "acceptance", "plan": {"type": "fixed", "trials": 10, "accept": 0}, "criteria": [{"column": "result"}]}
LIFE = {"kind": "life_data", "unit": "h"}


def shots(failed=(), size=10):
    rows = [[f"A{100 + n}", "fail" if n in failed else "pass", "JK" if n < 7 else "LM"] for n in range(2, size + 2)]
    return [["serial", "result", "Operator"], *rows]


def styled(styles, rows=None):
    def change(book):
        for cell, style in styles.items():
            name = {Font: "font", PatternFill: "fill", Comment: "comment"}[type(style)]
            setattr(book["Log"][cell], name, style)

    return xlsx({"Log": rows or shots()}, change)


def fill(colour):
    return PatternFill("solid", fgColor=colour)


def yellow_xls():
    book, file, yellow = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf("pattern: pattern solid, fore_colour yellow")
    sheet = book.add_sheet("Log")
    for line, row in enumerate(shots(), 1):
        for column, cell in enumerate(row):
            sheet.write(line - 1, column, cell, *[yellow] * (line == 5))
    book.save(file)
    return file.getvalue()


def marked_ods(attributes="", inside=""):
    rows = shots()
    rows[4][0] = f"<table:table-cell {attributes}>{inside}<text:p>A105</text:p></table:table-cell>".encode()
    content = unzipped(ods_of(f'<table:table table:name="Log">{"".join(map(ods_row, rows))}</table:table>'))
    style = (
        '<style:style xmlns:style="s" xmlns:fo="f" style:name="ce1">'
        '<style:table-cell-properties fo:background-color="#ffff00"/></style:style><office:body>'
    )
    return zipped({"content.xml": content["content.xml"].decode().replace("<office:body>", style)})


ZEBRA = {f"{column}{line}": fill("DDEBF7") for column in "ABC" for line in range(2, 12, 2)}
MARKED = {
    "a yellow fill": lambda: styled({"A5": fill("FFFF00")}),
    "blue type": lambda: styled({"B5": Font(color="0000FF")}),
    "a colour of the theme": lambda: styled({"A5": fill(Color(theme=5, tint=0.4))}),
    "among stripes": lambda: styled(ZEBRA | {"B5": fill("FFC000")}),
    "among green passes": lambda: styled({f"B{line}": fill("C6EFCE") for line in range(2, 12) if line != 5}),
    "a comment in any language": lambda: styled({"B5": Comment("ei syttynyt", "JK")}),
    "xls": yellow_xls,
    "an ods colour": lambda: marked_ods('table:style-name="ce1"'),
    "an ods comment": lambda: marked_ods(inside="<office:annotation><text:p>ei syttynyt</text:p></office:annotation>"),
}


@pytest.mark.parametrize("name", MARKED)
def test_a_marked_row_is_one_question_with_every_meaning(name):
    log = MARKED[name]()
    assert [(each.code, each.place.line) for each in judge(TEST, log).problems] == [("marked_row", 5)]
    assert [each.verdict for each in answered(TEST, log)] == ["accept", "reject", "continue"]


HARMLESS = {
    "stripes": ZEBRA,
    "bands of two": {f"A{line}": fill("EEEEEE") for line in (2, 3, 6, 7, 10, 11)},
    "a whole column": {f"B{line}": fill("FFFF00") for line in range(2, 12)},
    "the headings": {"A1": fill("FF0000"), "B1": Comment("pass or fail", "JK")},
    "by operator": {f"A{line}": fill("FFFF00") for line in range(2, 7)},
    "white and black": {"A5": fill("FFFFFF"), "B6": Font(color="222222")},
}


@pytest.mark.parametrize("name", HARMLESS)
def test_colours_that_follow_a_pattern_ask_nothing(name):
    outcome = judge(TEST, styled(HARMLESS[name]))
    assert (outcome.verdict, outcome.warnings) == ("accept", [])


def test_colours_and_comments_that_follow_the_result_ask_nothing():
    styles = {f"B{line}": fill("FFC7CE" if line == 5 else "C6EFCE") for line in range(2, 12)}
    log = styled(ZEBRA | styles | {"A5": Comment("see report 12", "JK")}, shots(failed=[5]))
    assert judge(TEST | {"plan": {"type": "fixed", "trials": 10, "accept": 1}}, log).counts == [("accept", 10, 1)]


def test_a_mark_that_could_not_change_the_verdict_asks_nothing():
    assert judge(TEST, styled({"A13": fill("FFFF00")}, shots(size=12))).verdict == "accept"


def test_a_mark_is_found_where_units_run_across_the_page():
    log = styled({"E2": fill("FFFF00")}, [list(each) for each in zip(*shots(), strict=True)])
    assert [each.verdict for each in answered(TEST, log)] == ["accept", "reject", "continue"]


@pytest.mark.parametrize(("serial", "other"), [("A105", "reject"), ("A117", "refused")])
def test_a_sheet_that_singles_out_units_is_a_question_in_any_language(serial, other):
    log = xlsx({"Log": shots(), "Viat": [["Pvm", "Yksilö", "Havainto"], ["2.3.2026", serial, "ei syttynyt"]]})
    assert [each.verdict for each in answered(TEST, log)] == ["accept", other]


def test_sheets_of_stock_and_of_equipment_ask_nothing():
    stock, equipment = [[f"A{n}", "shelf 2"] for n in range(100, 130)], [["Scope", "OS12", "2.3.2027"]]
    assert judge(TEST, xlsx({"Log": shots(), "Stock": stock, "Equipment": equipment})).verdict == "accept"


def test_survivors_may_be_marked_by_colour_alone():
    log = styled({"A3": fill("FFFF00"), "A6": fill("FFFF00")}, [["time"], *([t] for t in (90, 310, 42, 150, 260, 700))])
    assert {each.json["analyses"][0]["failures"] for each in answered(LIFE, log)} == {2, 4, 6}
