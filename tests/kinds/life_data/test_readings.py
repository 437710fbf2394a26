"""Logs as laboratories keep them: read where they have one meaning, and asked about where they have more."""

import pytest
import yaml

import reportgen

FAILED, STOPPED = [1450, 2210, 3120, 4380], [5000] * 8


@pytest.fixture
def read(write):
    """The lives that a log is read as."""

    def reading(log, /, **keys):
        entry = {"id": "life", "kind": "life_data", "unit": "h", "models": ["exponential"], **keys}
        spec = write("s.yaml", yaml.safe_dump({"reportgen": 1, "item": {"name": "Fan"}, "analyses": [entry]}))
        return reportgen.load(spec).evaluate(write("log.csv", log)).covered[0].finding.study.data

    return reading


@pytest.fixture
def answers(read):
    """For the one question that a log raises: the lives, or the further problems, that each answer gives."""

    def each_reading(log, code, /, **keys):
        with pytest.raises(reportgen.InputError) as asked:
            read(log, **keys)
        (question,) = asked.value.problems
        assert question.code == code
        found = []
        for answer in question.answers:
            try:
                found.append(rows(read(log, **{**keys, **answer.settings})))
            except reportgen.InputError as further:
                found.append([problem.message for problem in further.problems])
        assert [question.message] not in found
        return found

    return each_reading


def rows(data):
    return list(zip(data.entries.tolist(), data.low.tolist(), data.high.tolist(), data.count.tolist(), strict=True))


def marked(heading, failed, survived):
    return "\n".join([f"time,{heading}", *(f"{t},{failed}" for t in FAILED), *(f"{t},{survived}" for t in STOPPED)])


RIGHT = [*((0, t, t, 1) for t in FAILED), (0, 5000, float("inf"), 8)]


@pytest.mark.parametrize(
    "log",
    [
        marked("Status (F/S)", "F", "S"),
        marked("Censor", "F", "C"),
        marked("Result", "Fail", "Pass"),
        marked("Befund", "Ausfall", "Durchläufer"),
        marked("Remark", "Failed", "Run-out"),
        marked("mode", "wear", "suspended"),
        "\n".join(["time", *map(str, FAILED), *[">5000"] * 4, *["5000+"] * 4]),
        "\n".join(["Meter on,Meter off,State", *(f"100.1,{t + 100}.1,F" for t in FAILED), *["7,5007,S"] * 8]),
        "\n".join(["Hours,State,Qty", *(f"{t},F,1" for t in FAILED), "5000,S,8"]),
    ],
)
def test_what_has_one_meaning_needs_no_setting(read, log):
    assert rows(read(log)) == RIGHT


@pytest.mark.parametrize(
    ("heading", "failed", "survived", "code"),
    [
        ("state", "0", "1", "unknown_state"),
        ("state", "1", "0", "unknown_state"),
        ("state", "T", "F", "unknown_state"),
        ("state", "failed", "pulled", "unknown_state"),
        ("state", "failed", "", "empty_state"),
        ("Censored", "0", "1", "column_not_read"),
        ("Wynik", "awaria", "sprawny", "column_not_read"),
        ("故障", "x", "", "column_not_read"),
        ("Notes", "", "taken off the rig", "column_not_read"),
    ],
)
def test_a_code_is_never_guessed_and_the_right_meaning_is_offered(answers, heading, failed, survived, code):
    found = answers(marked(heading, failed, survived), code)
    assert RIGHT in found


def test_both_meanings_of_a_binary_code_are_offered(answers):
    found = answers(marked("state", "0", "1"), "unknown_state", log={"failure_times": "exact"})
    failures = {sum(row[3] for row in data if row[2] < 1e9) for data in found[:2]}
    assert {4, 8} <= failures


def test_a_bare_list_that_ends_in_ties_asks_whether_those_survived(answers):
    assert RIGHT in answers("\n".join(["time", *map(str, FAILED + STOPPED)]), "survivors_not_marked")


def test_passes_of_another_check_are_not_taken_for_survivors(read):
    with pytest.raises(reportgen.InputError, match="which units failed"):
        read("time,Incoming check\n" + "".join(f"{t},Pass\n" for t in FAILED))


def test_an_unread_column_of_counts_is_asked_about(answers):
    log = "\n".join(["time,state,Anzahl", *(f"{t},F,1" for t in FAILED), "5000,S,8"])
    assert RIGHT in answers(log, "column_not_read")


def test_an_unread_column_of_entry_ages_is_asked_about(answers):
    found = answers("time,state,Alter\n17.8,F,12.1\n40,S,30\n14.1,F,2.4\n", "column_not_read")
    assert [(2.4, 14.1, 14.1, 1), (12.1, 17.8, 17.8, 1), (30, 40, float("inf"), 1)] in found


def test_an_unread_column_of_modes_is_asked_about_where_there_is_a_verdict(read):
    log = "time,state,Ursache\n310,F,Dichtung\n2100,F,Lager\n2600,F,Lager\n3000,S,\n"
    assert read(log, models=["weibull"]).failures == 3
    with pytest.raises(reportgen.InputError, match="failure mode"):
        read(log, models=["weibull"], require={"reliability": 0.5, "at": 100})


def test_ordinary_columns_raise_no_question(read):
    lines = ["No.,time,state,Position,Temp (°C),Load,Operator,Start,Notes"]
    for n, time in enumerate(FAILED + STOPPED):
        state, note = "F" if time < 5000 else "S", "door opened" * (n == 2)
        lines.append(f"{n + 1},{time},{state},{n % 4 + 1},{20 + n},{800 + n % 3},{'AB'[n % 2]},2026-01-05,{note}")
    assert rows(read("\n".join(lines))) == RIGHT


def test_a_table_of_starts_and_ends_is_read_as_intervals(read):
    data = read("Start,End,Frequency\n*,100,3\n100,200,5\n250,250,1\n300,*,24\n")
    assert rows(data) == [(0, 0, 100, 3), (0, 100, 200, 5), (0, 250, 250, 1), (0, 300, float("inf"), 24)]


def test_starts_and_ends_beside_states_are_asked_about(answers):
    found = answers("Start,End,State\n100,1550,F\n200,5200,S\n", "missing_column")
    assert [(0, 1450, 1450, 1), (0, 5000, float("inf"), 1)] in found
    assert [(100, 1550, 1550, 1), (200, 5200, float("inf"), 1)] in found


@pytest.mark.parametrize("heading", ["serial", "Prüfling"])
def test_a_unit_that_was_seen_several_times_can_count_once(answers, heading):
    log = f"{heading},time,state\n" + "".join(f"U{n},{t},S\n" for t in (1000, 1500) for n in range(4))
    code = "duplicate_serial" if heading == "serial" else "column_not_read"
    assert [(0, 1500, float("inf"), 4)] in answers(log, code)


@pytest.mark.parametrize("again", ["A1,900,S", "a1,1200,F"])
def test_a_serial_that_is_no_history_is_refused(read, again):
    with pytest.raises(reportgen.InputError, match="used twice"):
        read(f"serial,time,state\nA1,900,F\nA2,950,S\n{again}\n")


def test_failures_that_share_round_times_may_have_been_found_at_inspections(answers):
    log = "time,state,count\n2000,F,3\n3000,F,4\n5000,S,6\n"
    ends = [[row[1:3] for row in data[:2]] for data in answers(log, "tied_failures")]
    assert ends == [[(2000, 2000), (3000, 3000)], [(1000, 2000), (2000, 3000)], [(0, 2000), (2000, 3000)]]


def test_times_that_are_merely_rounded_are_not_asked_about(read):
    assert read("time,count\n" + "".join(f"{t},2\n" for t in range(100, 130))).failures == 60


@pytest.mark.parametrize("entry", ["{n}", "2026-01-{n:02}"])
def test_a_column_entry_that_numbers_or_dates_the_rows_holds_no_ages(read, entry):
    lines = marked("state", "F", "S").splitlines()
    log = "\n".join([f"Entry,{lines[0]}", *(f"{entry.format(n=n)},{line}" for n, line in enumerate(lines[1:], 1))])
    assert rows(read(log)) == RIGHT


def test_entries_that_may_be_numbers_or_ages_are_asked_about(answers):
    found = answers("Entry,time,state\n1,9,F\n2,14,F\n3,11,S\n5,20,S\n", "column_not_read")
    assert [{row[0] for row in data} for data in found] == [{0}, {1, 2, 3, 5}]


def test_a_code_that_is_written_with_decimals_is_the_same_code(read):
    assert rows(read(marked("state", "1.0", "0.0"), states={1: "failed", 0: "suspended"})) == RIGHT


def test_a_survivor_whose_two_times_are_equal_is_no_failure(answers):
    log = "Last Inspected,State F or S,time,Qty\n0,F,1000,1\n1000,F,2000,2\n5000,S,5000,9\n"
    assert [(0, 0, 1000, 1), (0, 1000, 2000, 2), (0, 5000, float("inf"), 9)] in answers(log, "column_not_read")


def test_a_row_that_was_pasted_twice_is_asked_about(answers):
    found = answers("Unit,time,state\n1,1450,F\n2,2210,F\n3,5000,S\n3,5000,S\n", "repeated_row")
    assert [data[-1][3] for data in found] == [2, 1]


@pytest.mark.parametrize(("numbers", "warned"), [((1, 2, 4, 5, 6, 7), True), ((101, 117, 140, 152), False)])
def test_a_gap_in_the_numbers_of_the_units_is_a_warning(analyse, numbers, warned):
    log = "Unit,time\n" + "".join(f"{n},{9000 + 70 * n}\n" for n in numbers)
    assert ("numbers skip" in analyse(log, "status", models=["exponential"]).err) == warned
