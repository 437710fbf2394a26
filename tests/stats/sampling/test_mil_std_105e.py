import csv
from collections import defaultdict

import pytest
from scipy.stats import binom

from reportgen.stats import mil_std_105e_letter, mil_std_105e_plan
from reportgen.stats.trials.boundary import Step


def rows(shared, name):
    with (shared / "tables" / f"mil105e_{name}.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if float(row.get("aql", 0)) <= 10]


def stages_by_cell(listed):
    cells = defaultdict(tuple)
    for row in listed:
        stage = Step(int(row.get("n") or row["cumulative_n"]), int(row["ac"]) if row["ac"] else None, int(row["re"]))
        cells[row["code_letter"], float(row["aql"]) / 100, row["severity"]] += (stage,)
    return cells


def test_every_code_letter_agrees_with_the_collected_table(shared):
    for row in rows(shared, "code_letters"):
        for size in (row["lot_min"], row["lot_max"] or 10**9):
            assert mil_std_105e_letter(int(size), row["level"]) == row["code_letter"], row


@pytest.mark.parametrize(("sampling", "name"), [("single",) * 2, ("double",) * 2, ("multiple", "multiple_normal")])
def test_every_plan_agrees_with_the_collected_tables(shared, sampling, name):
    single = stages_by_cell(rows(shared, "single"))
    expected = single | stages_by_cell(rows(shared, name))
    assert len(expected) == 16 * 16 * 3
    assert {cell: mil_std_105e_plan(*cell, sampling).stages for cell in expected} == expected


def test_a_count_in_the_gap_of_a_reduced_plan_accepts_but_not_cleanly():
    plan = mil_std_105e_plan(mil_std_105e_letter(1000), 0.01, "reduced")
    assert plan.stages == (Step(32, 1, 3),)
    assert [plan.boundary.decide(32, failures) for failures in (2, 3)] == ["accept", "reject"]
    chances = plan.chances(0.95)
    assert (chances.accepted, chances.cleanly) == pytest.approx(binom.cdf([2, 1], 32, 0.05))


@pytest.mark.parametrize(
    "call",
    [
        lambda: mil_std_105e_letter(1),
        lambda: mil_std_105e_letter(50, "IV"),
        lambda: mil_std_105e_plan("I", 0.01),
        lambda: mil_std_105e_plan("J", 0.02),
        lambda: mil_std_105e_plan("J", 0.15),
    ],
)
def test_what_the_table_lacks_is_refused(call):
    with pytest.raises(ValueError, match=r"table|must be"):
        call()
