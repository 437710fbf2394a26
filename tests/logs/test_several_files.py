"""Folders, several files, and rows that stand for several trials."""

import pytest

from tests.support import a_spec, a_test


@pytest.fixture(autouse=True)
def spec(write):
    write("spec.yaml", a_spec(a_test()))


def test_a_folder_is_read_in_natural_order_without_what_is_no_log(run, write):
    write("runs/day-10.csv", "result\nfail\nfail\n")
    write("runs/day-2.csv", "result\n" + "pass\n" * 9)
    for litter in (".DS_Store", "~$day-2.xlsx", "photo.JPG"):
        write(f"runs/{litter}", b"\0")
    ran = run("status", "spec.yaml", "runs", "--json")
    assert (ran.code, ran.json["results"][0]["not_counted"]) == (0, 2)
    assert "day-10.csv:2" in ran.err


@pytest.mark.parametrize(
    ("other", "data", "message"),
    [
        ("runs/copy.csv", ["runs"], "would count twice"),
        ("unused", ["runs", "runs/a.csv"], "given twice"),
        ("runs/more/b.csv", ["runs"], "unclear whether it belongs"),
        ("unused", ["runs/b.csv"], "Did you mean"),
        ("unused", ["tt=runs/a.csv"], "Did you mean 't'?"),
    ],
)
def test_no_file_is_counted_twice_or_passed_over(run, write, other, data, message):
    for name in ("runs/a.csv", other):
        write(name, "result\npass\n")
    ran = run("status", "spec.yaml", *data)
    assert ran.code == 2 and message in ran.err


def test_a_file_may_have_an_equals_sign_in_its_name(run, write):
    assert run("status", "spec.yaml", write("temp=-40.csv", "result\npass\n").name).code == 3


@pytest.mark.parametrize("rows", ["pass,8\nfail,1\n", "fail,1\npass,8\n", "fail,2\npass,7\n", "pass,7\nfail,2\n"])
def test_counts_give_the_result_of_single_rows(status, rows):
    pairs = (line.split(",") for line in rows.split())
    single = "".join(f"{word}\n" * int(count) for word, count in pairs)
    keys = {"criteria": [{"column": "result"}]}
    (grouped,), (expected,) = (
        status(log, **keys).json["results"] for log in (f"result,count\n{rows}", f"result\n{single}")
    )
    assert {**grouped, "decided_at": None} == {**expected, "decided_at": None}


@pytest.mark.parametrize(
    ("rows", "plan", "message"),
    [
        ("pass,9\nfail,3", "sequential", "depends on the order"),
        ("pass,9\nfail,2", "fixed", "depends on the order"),
        ("pass,2.5", "fixed", "not a whole number"),
        ("pass,-1", "fixed", "negative"),
        ("pass,", "fixed", "empty"),
    ],
)
def test_counts_are_refused_where_order_matters_or_they_are_no_counts(status, rows, plan, message):
    assert message in status(f"result,count\n{rows}\n", criteria=[{"column": "result"}], plan=plan).err


def test_failures_after_the_end_are_told_by_their_number_and_not_by_their_rows(run, write):
    ran = run("status", "spec.yaml", write("log.csv", "stage,inspected,defective\n1,9,0\n2,5,5\n"))
    assert "5 failures came after the end of the test and are not counted (log line 3)" in ran.err
