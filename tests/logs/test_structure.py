"""Rows, columns and sheets that are unlike the log: what has one meaning is read, and the rest is asked about."""

from datetime import date

import pytest
from openpyxl.styles import Font

from tests.logs.judging import answered, judge
from tests.logs.writers import delimited, openhtf, phase, unzipped, xlsx, zipped

PLAN = {"phase": "qualification", "p0": 0.99, "p1": 0.8, "alpha": 0.15, "beta": 0.1}
"""11 trials, with no failure."""
RESULT = PLAN | {"criteria": [{"column": "result"}]}
DELAY = PLAN | {"criteria": [{"column": "delay_ms", "max": 5, "unit": "ms"}]}
BY_LOT = RESULT | {"phase": "acceptance"}
HEADINGS, TIMED = ["Trial", "Serial", "Result"], ["No", "Delay (ms)"]
ACCEPT, SHORT, REJECT = [("accept", 11, 0)], [("continue", 10, 0)], [("reject", 11, 1)]


def units(count, first=1, failing=None, words=("pass", "fail")):
    return [[n, f"A{100 + n}", words[n == failing]] for n in range(first, first + count)]


def delays(count):
    return [[n, round(3 + n * 37 % 15 / 10, 1)] for n in range(1, count + 1)]


def beside(rows, cell):
    return [[*row, cell(n)] for n, row in enumerate(rows, 1)]


def book(rows, change=lambda book: None):
    return xlsx(rows if isinstance(rows, dict) else {"Log": rows}, change)


# fmt: off
ONE_MEANING = {
    "overall result": (RESULT, [HEADINGS, *units(10), ["Gesamtbewertung", "", "i.O."]], SHORT),
    "verdict under the serials": (RESULT, [HEADINGS, *units(10), ["", "Lot verdict", "PASS"]], SHORT),
    "limits": (DELAY, [TIMED, ["Grenzwert", 5], ["Soll", 3], *delays(10)], SHORT),
    "limit as a bound": (DELAY, [TIMED, ["", "≤ 5"], *delays(10)], SHORT),
    "statistics": (DELAY, [TIMED, *delays(10), [], ["Moyenne", 3.7], ["Écart-type", 0.4], ["Cpk", 1.1]], SHORT),
    "statistic with a figure": (DELAY, [TIMED, *delays(10), ["x̄", 3.7], ["3σ", 1.2]], SHORT),
    "signatures": (DELAY, [TIMED, *delays(11), ["Tested by", "J. Smith"], ["Date", date(2026, 3, 2)]], ACCEPT),
    "date and signature": (RESULT, [HEADINGS, *units(11), [], ["02.03.2026", "", "Müller"]], ACCEPT),
    "initials": (RESULT, [HEADINGS, *units(11), ["Approved by", "", "JS"]], ACCEPT),
    "yield": (RESULT, [HEADINGS, *units(11), ["", "Passed", 11], ["", "Failed", 0], ["", "Yield", "100%"]], ACCEPT),
    "pages": (RESULT, [HEADINGS, *units(6), ["Page 1 of 2"], HEADINGS, *units(5, 7), ["Page 2 of 2"]], ACCEPT),
    "header block": (RESULT, [["Result:", "Pass"], ["Order:", 4711], [], HEADINGS, *units(11, failing=7)], REJECT),
    "cover sheet": (RESULT, {"Cover": [["Result", "PASS"], ["Customer", "X"]], "Data": [HEADINGS, *units(11)]}, ACCEPT),
    "German": (RESULT, [["Nr.", "Serien-Nr.", "Ergebnis"], *units(11, failing=2, words=("i.O.", "n.i.O."))], REJECT),
    "French": (RESULT, [["N°", "N° de série", "Résultat"], *units(11, failing=2, words=("Conforme", "NC"))], REJECT),
    "limit in words": (DELAY, [TIMED, ["", "max. 5"], *delays(11)], ACCEPT),
    "numbered columns": (RESULT, [HEADINGS, ["(1)", "(2)", "(3)"], *units(10)], SHORT),
    "headings twice": (RESULT, [HEADINGS, ["Versuch", "Seriennr.", "Ergebnis"], *units(11)], ACCEPT),
    "two languages": (RESULT, [["Nr. / No.", "Ergebnis / Result"], *([n, "i.O. / OK"] for n in range(1, 12))], ACCEPT),
    "temperatures on banners": (RESULT, [HEADINGS, ["-40 °C"], *units(5), ["+85 °C"], *units(6, 6)], ACCEPT),
    "total of counts": (RESULT, [["Result", "Count"], ["pass", 10], ["fail", 0], ["Total", 10]], SHORT),
    "ticks": (RESULT, [HEADINGS, *units(11, failing=2, words="✓✗")], REJECT),
    "a column for each outcome": (
        RESULT, [["Trial", "Pass", "Fail"], *([n, "x" * (n != 4), "x" * (n == 4)] for n in range(1, 12))], REJECT),
    "a verdict under the ticks": (
        RESULT, [["Trial", "Pass", "Fail"], *([n, "x"] for n in range(1, 11)), ["Overall", "x"]], SHORT),
    "a signature under counts": (
        RESULT, [["Date", "Tested", "Failed"], *([f"2026-03-0{n}", n, 0] for n in (2, 3, 5)),
                 [], ["Signed", "J. Smith"]], SHORT),
    "outcomes are no headings": (RESULT, [["result", "visual"], *[["pass", "FAIL"]] * 11], ACCEPT),
    "two rows of headings": (DELAY, [["Unit", "Delay"], ["No", "ms"], *delays(11)], ACCEPT),
    "across the page": (RESULT, list(zip(HEADINGS, *units(11, failing=7), strict=True)), REJECT),
    "side by side": (
        RESULT, [["Nr", "Result", "", "No.", "Result"],
                 *([n, "pass", "", n + 6, "fail" if n == 2 else "pass"] for n in range(1, 7))], REJECT),
    "numbered beforehand": (RESULT, [HEADINGS, *units(10), [11], [12]], SHORT),
    "second page": (RESULT, {"1": [HEADINGS, *units(6)], "2": units(5, 7, failing=9)}, REJECT),
    "ditto lots": (
        BY_LOT, [[*HEADINGS, "Lot"], *beside(units(22, failing=15), lambda n: {1: "L1", 12: "L2"}.get(n, '"'))],
        ACCEPT + REJECT),
    "lots on banners": (BY_LOT, [HEADINGS, ["Lot 7"], *units(11), ["Lot 8"], *units(11, 12, 15)], ACCEPT + REJECT),
    "lots by sheet": (
        BY_LOT, {"Lot 7": [HEADINGS, *units(11)], "Lot 8": [HEADINGS, *units(11, 12, 15)]}, ACCEPT + REJECT),
    **{
        f"a column {heading}": (RESULT, [[*HEADINGS, heading], *beside(units(11), cell)], ACCEPT)
        for heading, cell in {
            "Channel": lambda n: n % 2,
            "Charge (mg)": lambda n: 250 + n % 2 * 5,
            "Heat soak (min)": lambda n: 30 + n % 2,
            "Validated by": lambda n: "JS" if n < 6 else "MK",
            "Cal valid until": lambda n: f"202{6 + n // 6}-05-01",
        }.items()
    },
}
OPEN = {
    "a reference unit": (RESULT, [HEADINGS, *units(10), [11, "REF-1", "pass"]]),
    "a retest": (RESULT, [HEADINGS, *units(10), [11, "A110 (retest)", "pass"]]),
    "a calibration shot": (DELAY, [TIMED, ["C1", 3.0], *delays(10)]),
    "an example": (RESULT, [HEADINGS, ["e.g.", "A000", "pass"], *units(10)]),
    "no serial": (RESULT, [HEADINGS, *units(10), [11, "", "pass"]]),
    "a total": (RESULT, [["Day", "Tested", "Failed"], ["Mo", 5, 0], ["Di", 5, 0], ["Insgesamt", 10, 0]]),
    "zeros": (DELAY, [TIMED, *delays(10), [11, 0]]),
    "set off": (DELAY, [TIMED[1:], *(row[1:] for row in delays(10)), [], [3.85]]),
    "labelled on the right": (DELAY, [["Delay (ms)", "Comment"], *(row[1:] for row in delays(10)), [4.4, "max"]]),
    "a remark": (RESULT, [[*HEADINGS, "note"], *beside(units(11), lambda n: "rig fault, do not count" * (n == 4))]),
    "a status": (RESULT, [[*HEADINGS, "Lauf"], *beside(units(11), lambda n: "abgebrochen" if n == 4 else "fertig")]),
    "a flag": (RESULT, [[*HEADINGS, "Zählt"], *beside(units(11), lambda n: "N" if n == 4 else "J")]),
}
REPEATS = {
    "pasted twice": [["No", "Result"], *([n % 6 + 1, "pass"] for n in range(12))],
    "each unit twice": [["Unit", "Result"], *([f"U{n // 2}", "pass"] for n in range(12))],
    "under another heading": [["Kennung", "Result"], *([f"Z-26-{100 + n % 10}", "pass"] for n in range(11))],
    "without its zeros": [["Serial", "Result"], *([f"00{100 + n}", "pass"] for n in range(10)), ["104", "pass"]],
}
OTHER_UNITS = {
    "row": [["No", "Delay"], ["", "s"], *delays(11)],
    "column": [["No", "Delay", "Unit"], *beside(delays(11), lambda _: "s")],
    "title": [["Alle Zeiten in Sekunden"], ["No", "Delay"], *delays(11)],
}
# fmt: on


@pytest.mark.parametrize("name", ONE_MEANING)
def test_what_has_one_meaning_needs_no_setting(name):
    entry, rows, right = ONE_MEANING[name]
    assert judge(entry, book(rows)).counts == right


@pytest.mark.parametrize("name", OPEN)
def test_a_row_that_decides_is_asked_about_with_both_readings(name):
    entry, rows = OPEN[name]
    assert judge(entry, book(rows)).questions
    counts = [each.counts for each in answered(entry, book(rows))]
    assert ACCEPT in counts and SHORT in counts


@pytest.mark.parametrize("name", OPEN)
def test_the_same_row_is_not_asked_about_where_it_cannot_decide(name):
    entry, rows = OPEN[name]
    assert judge(entry | {"p1": 0.9}, book(rows)).verdict == "continue"


@pytest.mark.parametrize("name", REPEATS)
def test_no_unit_counts_twice(name):
    assert judge(RESULT, book(REPEATS[name])).verdict == "refused"


@pytest.mark.parametrize("name", OTHER_UNITS)
def test_a_unit_is_checked_wherever_it_stands(name):
    outcome = judge(DELAY | {"columns": {"delay_ms": "Delay"}}, book(OTHER_UNITS[name]))
    assert [each.code for each in outcome.problems] == ["unit_mismatch"]


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([["No.", "Result"], *([n, "pass"] for n in range(1, 13) if n != 7)], "trials_skipped"),
        ([HEADINGS, *units(5), ["Unit A199 misfired, replaced"], *units(6, 6)], "failure_in_remark"),
        ([[*HEADINGS, "Remarks"], *beside(units(11), lambda n: "case burst" * (n == 4))], "unread_failures"),
    ],
)
def test_a_failure_that_may_be_missing_is_on_the_first_page(rows, code):
    outcome = answered(RESULT, book(rows))[0]
    assert code in outcome.warnings and outcome.json["irregularities"]


def test_a_unit_without_a_result_is_no_remark_even_if_its_serial_has_no_figure():
    outcome = judge(RESULT, "serial,result\nA,pass\nB,\nC,pass\n")
    assert [each.code for each in outcome.problems] == ["empty_reading"]


@pytest.mark.parametrize("log", ["result\npass\n", "result\ngood\n", "result\npass\nfail\n", "unit,result\nA,ok\n"])
def test_an_outcome_is_not_taken_for_the_heading_of_a_log_that_lacks_its_readings(log):
    assert [each.code for each in judge(DELAY, log).problems] == ["missing_column"]


def test_two_lines_for_each_unit_are_not_two_trials():
    rows = [row for unit in units(6) for row in (unit, ["", "", "pass"])]
    assert [("continue", 6, 0)] in [each.counts for each in answered(RESULT, book([HEADINGS, *rows]))]


def test_dates_that_go_back_are_seen_under_another_heading():
    rows = [[f"{28 - n}.03.2026", "fail" if n == 12 else "pass"] for n in range(13)]
    assert judge(RESULT, book([["Datum", "Result"], *rows])).questions
    assert judge(RESULT, book([["Datum", "Result"], *rows[::-1]])).verdict == "reject"


def test_sheets_that_are_named_by_codes_may_be_lots():
    data = book({"2611": [HEADINGS, *units(6)], "2612": [HEADINGS, *units(6, 7)]})
    assert [each.counts for each in answered(BY_LOT, data)] == [ACCEPT, [("continue", 6, 0)] * 2]


@pytest.mark.parametrize(
    "rows",
    [
        [["Meter at start:", 3000], [], ["Time", "Event"], [3500, "check"], [5000, "end"]],
        [["Zählerstand Beginn: 3.000 h"], ["Zeit", "Ereignis"], [3500, "Kontrolle"], [5000, "Ende"]],
    ],
)
def test_a_meter_s_first_reading_may_stand_above_the_log(rows):
    entry = {"kind": "failure_rate", "phase": "qualification", "m1": 1000, "beta": 0.1, "unit": "h"}
    first, second = answered(entry | {"plan": {"type": "fixed", "accept": 0}}, book(rows))
    assert (first.verdict, second.verdict, second.json["results"][0]["time"]) == ("accept", "continue", 2000)


@pytest.mark.parametrize(("good", "bad"), [("i.O.", "n.i.O."), ("P", "F")])
def test_a_check_that_another_column_fails_is_a_question(good, bad):
    entry = {"kind": "failure_rate", "phase": "qualification", "m1": 1000, "beta": 0.1, "unit": "h"}
    rows = [["Time", "Event", "Befund"], [0, "start", good], [1000, "check", bad], [2400, "end", good]]
    outcomes = answered(entry | {"plan": {"type": "fixed", "accept": 0}}, book(rows))
    assert [each.verdict for each in outcomes] == ["accept", "reject"]


def test_a_row_that_is_struck_through_is_a_question():
    def strike(book):
        for cell in book["Log"][5]:
            cell.font = Font(strike=True)

    data = book([HEADINGS, *units(11)], strike)
    assert [each.counts for each in answered(RESULT, data)] == [SHORT, ACCEPT]


def test_a_formula_filled_down_is_no_trial():
    rows = [[n, *((1, 4) if n <= 10 else ("", "")), f"=C{n + 1}-B{n + 1}"] for n in range(1, 14)]
    parts = unzipped(book([["Trial", "From", "To", "Delay (ms)"], *rows]))
    sheet = parts["xl/worksheets/sheet1.xml"].replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
    parts["xl/worksheets/sheet1.xml"] = sheet.replace(b"<v></v>", b"<v>3</v>", 10).replace(b"<v></v>", b"<v>0</v>")
    assert judge(DELAY, zipped(parts)).counts == SHORT


def test_part_names_may_have_backslashes_and_any_case():
    parts = unzipped(book([HEADINGS, *units(11)]))
    renamed = {name.replace("/", "\\").replace("sheet1", "Sheet1"): data for name, data in parts.items()}
    assert judge(RESULT, zipped(renamed)).counts == ACCEPT


def test_a_binary_workbook_is_named():
    (problem,) = judge(RESULT, zipped({"[Content_Types].xml": "<a/>", "xl/workbook.bin": b"\0"})).problems
    assert "xlsb" in problem.message


def test_a_sheet_with_trials_in_other_columns_is_not_passed_over():
    sheets = {"1": [HEADINGS, *units(11)], "2": [["Befund", "Nr", "Teil"], ["pass", 12, "A112"], ["fail", 13, "A113"]]}
    assert [each.code for each in judge(RESULT, book(sheets)).questions] == ["sheet_not_read"]


def test_columns_may_be_separated_by_spaces():
    assert judge(RESULT, delimited([HEADINGS, *units(11, failing=3)], " ")).counts == REJECT


def test_a_failed_measurement_is_a_retry_only_if_its_phase_was_repeated():
    failed = phase(7, "PASS", "FAIL")
    once, twice = (judge(DELAY, openhtf("U1", *phases)) for phases in ([failed], [failed, phase(3)]))
    assert (once.verdict, once.warnings) == ("reject", [])
    assert (twice.verdict, twice.warnings) == ("reject", ["passed_on_retry"])
