"""One log, written in many forms, gives one result."""

import csv
import json
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.logs import Column, Source, read_log
from tests.logs.writers import COLUMNS, case, delimited, junit, ods, openhtf, phase, read, xls, xlsx

seeded = settings(derandomize=True, deadline=None, database=None)
NAMES = ["serial", "date", "delay_ms", "outcome", "note"]
HEADINGS = [
    NAMES,
    [name.upper() for name in NAMES],
    [" Serial", "Date ", "Delay (ms)", "Outcome", "Note"],
    ["serial", "date", "delay_ms [ms]", "outcome", "note"],
    ["Serial", "Date", "Delay ms", "Outcome:", "Note"],
]
DATE_SPELLINGS = ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d %B %Y", "%b %d, %Y", "%d-%b-%y", "%Y-%m-%dT00:00:00"]
NOTES = ["", "", "café, 20 °C", 'a 3" nail; bent', "two\nlines", "tab\there", "100%"]

trials = st.lists(
    st.tuples(
        st.dates(date(2020, 1, 1), date(2030, 1, 1)),
        st.integers(-99_999, 99_999).map(lambda hundredths: hundredths / 100),
        st.sampled_from(["pass", "fail"]),
        st.sampled_from(NOTES),
    ),
    min_size=1,
    max_size=8,
).map(lambda rows: [(f"U-{number}", *row) for number, row in enumerate(rows)])


def understood(log):
    days = [moment.date() for moment in log.dates["date"]]
    outcomes = [word.lower() for word in log.text["outcome"]]
    return list(zip(log.text["serial"], days, log.numbers["delay_ms"], outcomes, log.words("note"), strict=True))


@st.composite
def surroundings(draw, body):
    """The rows with titles, units, blank rows and empty columns, and the index of each trial among them."""
    rows = draw(st.sampled_from([[], [["Firing log"]], [["# stand 2"], [], ["Operator:", "AB"]]]))
    rows = [*rows, draw(st.sampled_from(HEADINGS))]
    rows += draw(st.sampled_from([[], [["", "", "ms", "", ""]], [["", "", "[ms]", "", ""]], [["-"] * 5]]))
    indices = []
    for row in body:
        rows += draw(st.sampled_from([[], [], [[]], [[""] * 5]]))
        indices.append(len(rows))
        rows.append(row)
    spare = [""] * draw(st.integers(0, 2))
    return [[*row, *spare] for row in rows], indices


@pytest.mark.slow
@settings(seeded, max_examples=300)
@given(trials, st.data())
def test_delimited_text(rows, data):
    def one_of(*options):
        return data.draw(st.sampled_from(options))

    mark, unit, spelling = one_of(".", ","), one_of("", " ms", "ms"), one_of(*DATE_SPELLINGS)
    cased = one_of(str.lower, str.upper, str.title)
    body = [
        [serial, day.strftime(spelling), str(delay).replace(".", mark) + unit, cased(outcome), note]
        for serial, day, delay, outcome, note in rows
    ]
    table, indices = data.draw(surroundings(body))
    delimiter, quoting = one_of(",", ";", "\t"), one_of(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    declared = one_of("", f"sep={delimiter}\n")
    text = declared + delimited(table, delimiter, quoting=quoting)
    encoding = one_of("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    log = read(text.replace("\n", one_of("\n", "\r\n", "\r")).encode(encoding))
    assert understood(log) == rows
    lines = [(declared + delimited(table[:index])).count("\n") + 1 for index in indices]
    assert [place.line for place in log.places] == lines


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
@settings(seeded, max_examples=30)
@given(trials, st.data())
def test_workbooks(workbook, rows, data):
    table, indices = data.draw(surroundings(rows))
    log = read(workbook({"Cover": [["Igniter IG-7"]], "Firings": table}))
    assert understood(log) == rows
    assert [(place.sheet, place.line) for place in log.places] == [("Firings", index + 1) for index in indices]


@settings(seeded, max_examples=30)
@given(trials)
def test_json_and_junit(rows):
    objects = [dict(zip(NAMES, row, strict=True)) for row in rows]
    lines = "\n".join(json.dumps({k: v for k, v in each.items() if v != ""}, default=str) for each in objects)
    assert understood(read(f"# stand 2\n\n// cold\n{lines}")) == rows
    assert understood(read(lines)) == understood(read(json.dumps(objects, default=str, indent=2))) == rows
    log = read(junit(*(case(each["serial"], **each) for each in objects)))
    assert [row[:4] for row in understood(log)] == [row[:4] for row in rows]


@settings(seeded, max_examples=30)
@given(trials)
def test_openhtf_records_go_by_the_stands_clock(rows):
    records = [
        Source(serial, openhtf(serial, phase(delay), outcome=outcome.upper(), minute=minute).encode())
        for minute, (serial, _, delay, outcome, _) in enumerate(rows)
    ]
    log = read_log(records[::-1], COLUMNS)
    assert [(row[0], *row[2:4]) for row in understood(log)] == [(row[0], *row[2:4]) for row in rows]


@settings(seeded, max_examples=20)
@given(trials, st.integers(0, 8))
def test_a_log_split_over_files_of_different_formats(rows, cut):
    first = Source("a.csv", delimited([NAMES, *rows[:cut]]).encode())
    second = Source("b.ods", ods({"Log": [row[::-1] for row in (NAMES, *rows[cut:])]}))
    log = read_log([first, second], COLUMNS)
    assert understood(log) == rows
    assert [place.file for place in log.places] == ["a.csv"] * len(rows[:cut]) + ["b.ods"] * len(rows[cut:])


@pytest.mark.parametrize(
    ("encoding", "word"),
    [("cp1250", "úspěšný"), ("cp1251", "годен"), ("cp1253", "επιτυχία"), ("cp932", "合格"), ("gbk", "通过")],
)
def test_the_specs_outcomes_tell_the_code_page(encoding, word):
    log = read(f"outcome\n{word}\n".encode(encoding), [Column("outcome", required=True, choices=(word,))])
    assert (log.text["outcome"], log.warnings) == ([word], ())


def test_an_uncertain_code_page_is_a_warning_that_names_the_setting():
    data = "delay_ms,note\n1,čas\n".encode("cp1250")
    (warning,) = read(data).warnings
    assert (warning.code, warning.place.line, "encoding:" in warning.hint) == ("encoding_assumed", 2, True)
    assert read(data, encoding="windows-1250").text["note"] == ["čas"]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234.5", "2,000"], [1234.5, 2000]),
        (["1.234,5", "2.000"], [1234.5, 2000]),
        (["1 234,5", "1'234,5", "1\u202f234,5"], [1234.5] * 3),
        (["0,5", "1,234"], [0.5, 1.234]),
        (["−4.5", "+.5", "1E-3", "５．０"], [-4.5, 0.5, 0.001, 5]),
        (["5.0000000000000009"], [5]),
    ],
)
def test_spellings_of_numbers(cells, values):
    assert (
        read(delimited([["serial", "delay_ms"], *(["U", cell] for cell in cells)], ";")).numbers["delay_ms"] == values
    )


@pytest.mark.parametrize(
    "text",
    ["2026-03-02 14:30", "2.3.2026 14:30:00", "March 2nd, 2026 2:30 PM", "2. März 2026 14:30", "2026年3月2日 14:30"],
)
def test_spellings_of_moments(text):
    assert read(f"date;delay_ms\n{text};1\n").dates["date"] == [datetime(2026, 3, 2, 14, 30)]


def test_one_date_that_shows_the_order_settles_the_rest():
    assert read("date,delay_ms\n03/04/2026,1\n13/04/2026,1\n").dates["date"][0] == datetime(2026, 4, 3)
    assert read("date,delay_ms\n03/04/2026,1\n03/14/2026,1\n").dates["date"][0] == datetime(2026, 3, 4)


def test_the_time_between_moments_survives_a_change_of_offset():
    log = read("time\n2026-03-29T01:00+01:00\n2026-03-29T04:00+02:00\n", [Column("time", "moment", True)])
    first, second = log.dates["time"]
    assert (second - first).total_seconds() == 2 * 3600
