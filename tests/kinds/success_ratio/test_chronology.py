"""The plan of these tests is 9 trials, accepting 1 failure."""

import pytest

from tests.support import a_spec


@pytest.fixture
def status(run, write):
    def of(results, dates):
        rows = "".join(f"{date},{'pass' if r == 'p' else 'fail'}\n" for date, r in zip(dates, results, strict=True))
        return run("status", write("s.yaml", a_spec()), write("log.csv", f"date,result\n{rows}"), "--json")

    return of


def newest_first(count):
    return [f"2026-03-{day:02}" for day in range(count, 0, -1)]


def test_a_log_sorted_newest_first_is_never_accepted_on_its_last_trials(status):
    ran = status("p" * 9 + "ff", newest_first(11))
    assert (ran.code, ran.out) == (2, "")
    assert "log.csv:3: the log's dates go back, from 2026-03-11 to 2026-03-10" in ran.err
    assert status("ff" + "p" * 9, newest_first(11)[::-1]).code == 1


def test_other_counts_with_the_same_verdict_are_a_warning(status):
    ran = status("f" + "p" * 9, newest_first(10))
    assert (ran.code, [each["code"] for each in ran.json["warnings"]]) == (0, ["dates_go_back"])


def test_an_order_that_changes_nothing_is_not_remarked_on(status):
    ran = status("f" + "p" * 8, newest_first(9))
    assert (ran.code, ran.err) == (0, "")


def test_a_missing_date_or_time_of_day_does_not_go_back(status):
    assert status("p" * 9 + "ff", ["", *["2026-03-02 14:00"] * 8, "2026-03-02", ""]).code == 0
    assert status("p" * 9 + "ff", ["2026-03-02 14:00"] * 9 + ["2026-03-02 09:00"] * 2).code == 2
