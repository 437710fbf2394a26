"""Sheets as technicians keep them, from the folder of cases: none is misread, and most need no setting."""

from functools import cache

import pytest
import yaml

from reportgen.evaluation.settings import merged
from tests.logs.judging import judge

pytestmark = pytest.mark.slow


def trials(verdict, count, failures=0):
    return [{"verdict": verdict, "trials": count, "failures": failures}]


def lives(failed, suspended, **more):
    return [{"failures": failed, "units": failed + suspended, **more}]


def rejected_at(time):
    """The plan rejects at the fourth of the log's five failures."""
    return [{"verdict": "reject", "time": time, "failures": 4}]


LOTS = [{"lot": "2611", **trials("accept", 11)[0]}, {"lot": "2612", **trials("reject", 11, 1)[0]}]
RIGHT = [
    (
        trials("accept", 11),
        "ctest-retry daily-tally date-ditto date-first-row date-no-year header-block-temp heading-group-above "
        "heading-square-unit heading-two-row-merged heading-units-row heading-wrapped hint-not-yaml plain sign-off "
        "sign-off-blank-line unread-result-ng xlsx-inline-and-value",
    ),
    (
        trials("reject", 11, 1),
        "dash-for-misfire filtered-row header-block header-block-result heading-spec-actual junit-same-name "
        "outcome-booleans outcome-ok-nok outcome-one-zero outcome-p-f outcome-ticks outcome-two-tick-columns "
        "outcome-wingdings outcome-y-n page-two-no-headings pytest-xfail side-by-side units-across",
    ),
    (
        trials("continue", 6),
        "formula-filled-down formula-if-blank prenumbered prenumbered-no xlsx-backslash-paths xlsx-part-name-case",
    ),
    (trials("continue", 9), "stats-rows"),
    (trials("continue", 10), "limit-row overall-result-row struck-through valid-column"),
    (trials("continue", 5) * 2, "heading-two-row-lot-above"),
    (LOTS, "lot-ditto lot-first-row lot-merged lot-no-heading sheet-per-lot sheet-per-lot-column"),
    (lives(4, 8), "life-f-s life-meter-on-off life-minitab life-plus"),
    (lives(4, 8, verdict="reject"), "life-censored-1 life-greater-than life-runout"),
    (rejected_at(1150), "timed-date-and-time-columns timed-diary-rows timed-own-words timed-plain timed-stamps"),
    (rejected_at(1150.5), "timed-h-mm"),
    ([{"verdict": "reject"}], "hour-meter"),
    ([{"verdict": "continue", "time": 160, "failures": 0}], "hour-meter-short"),
    ([{"repairs": 6}], "repairs-h-mm"),
    ([{"verdict": "reject"}], "heading-unit-then-limit lvm-unit"),
]
SHEETS = {name: right for right, names in RIGHT for name in names.split()}
INPUTS = {
    "censor-hint-reversed/log.csv": lives(12, 3, verdict="reject"),
    "counts-refused/log.csv": trials("accept", 59),
    "entry-age-ignored/log.csv": [{"verdict": "reject"}],
    "event-words/log.csv": [{"verdict": "accept", "time": 5000, "failures": 2}],
    "list-without-heading/log.csv": lives(6, 0),
    "lot-summary/log.csv": trials("accept", 80, 1) + trials("reject", 80, 3),
    "not-replaced/stops.csv": [{"verdict": "continue", "time": 62}],
    "openhtf-no-retry/run.json": trials("reject", 1, 1),
    "short-of-tested-life/log.csv": trials("continue", 3),
    "space-separated/log.csv": lives(2, 1),
    "start-end-table/log.csv": lives(16, 24),
    **{
        f"survivors-read-as-failures/{name}.csv": lives(4, 16, verdict="reject")
        for name in ("control", "log", "result")
    },
}


def entry_of(folder):
    spec = yaml.safe_load((folder / "spec.yaml").read_text(encoding="utf-8"))
    return (spec.get("tests") or spec["analyses"])[0] | {"id": "t"}


def is_right(outcome, right):
    found = outcome.json["results"] + outcome.json["analyses"] if outcome.json else []
    return len(found) == len(right) and all(want.items() <= got.items() for want, got in zip(right, found, strict=True))


def pasted(question):
    """Each answer, read from the text that the user sees."""
    for text in question.hint.split("\n    # ")[1:]:
        yield yaml.safe_load("\n".join(line for line in text.splitlines()[1:] if line.startswith("    ")))


@cache
def read(log):
    """The outcome with no setting, and those after each answer."""
    entry, data = entry_of(log.parent), log.read_bytes()
    outcome = judge(entry, data)
    answers = [answer for question in outcome.questions for answer in pasted(question)]
    return outcome, [judge(merged(entry, answer), data) for answer in answers]


def assert_read_rightly(log, right):
    outcome, answered = read(log)
    assert any(is_right(each, right) for each in answered or [outcome])


def sheet(shared, name):
    return next((shared / "cases" / "sheets" / name).glob("log.*"))


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_is_right_as_it_is_or_after_an_answer(shared, name):
    assert_read_rightly(sheet(shared, name), SHEETS[name])


@pytest.mark.parametrize("name", INPUTS)
def test_an_input_is_right_as_it_is_or_after_an_answer(shared, name):
    assert_read_rightly(shared / "cases" / "inputs" / name, INPUTS[name])


def test_two_thirds_of_the_sheets_need_no_setting(shared):
    assert set(SHEETS) == {folder.name for folder in (shared / "cases" / "sheets").iterdir()}
    right = [name for name in SHEETS if is_right(read(sheet(shared, name))[0], SHEETS[name])]
    print(f"{len(right)} of {len(SHEETS)}")
    assert len(right) >= 2 / 3 * len(SHEETS)


def test_the_orange_juice_cans_are_read_as_they_are(real_data):
    entry = {
        "phase": "acceptance",
        "criteria": [{"column": "result"}],
        "plan": {"type": "fixed", "trials": 50, "accept": 12},
    }
    counts = judge(entry, (real_data / "orange-juice-cans.csv").read_bytes()).counts
    assert (len(counts), sum(each[1] for each in counts), sum(each[2] for each in counts)) == (54, 2700, 480)
