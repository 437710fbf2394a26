"""What the log or the record says of a lot, and which must not be passed over on the way to an acceptance."""

import pytest
from scipy.stats import hypergeom

from reportgen.evaluation.result import evaluate_plan
from reportgen.formats import risk
from reportgen.logs import Source
from tests.kinds.success_ratio.lots import CARTRIDGES, column, for_lots, run, standard, tallies, units
from tests.kinds.success_ratio.specs import first_page, refusal

COUNTS = "lot,inspected,defective"
TABLE = {"type": "by_lot_size", "table": CARTRIDGES}


@pytest.fixture(scope="module")
def switching():
    return for_lots(standard(switching=True), lot_size=1000)


@pytest.fixture(scope="module")
def small():
    return for_lots(TABLE, lot_size=40)


def applied(result):
    (covered,) = result.covered
    return covered.kind.words.applied_terms(covered.finding)


@pytest.mark.parametrize(
    ("sizes", "code"),
    [({"K1": 200}, "lot_spelling"), ({"k 01": 200}, "lot_spelling"), ({"K-1": 200, "k-1": 20}, "lot_size")],
)
def test_a_slip_in_the_record_does_not_leave_a_smaller_size_standing(small, sizes, code):
    assert refusal(run, small, ["K-1,pass"] * 9, "lot,result", lot_sizes=sizes).code == code


def test_the_size_of_a_lot_still_to_come_is_no_slip(small):
    assert run(small, ["K-1,pass"] * 9, "lot,result", lot_sizes={"K-11": 200}).verdict == "accept"


def test_the_only_size_in_the_record_is_that_of_a_log_without_lots(small):
    assert run(small, ["pass"] * 9, "result", lot_sizes={"A": 200}).verdict == "continue"


@pytest.mark.parametrize("heading", ["Received", "Produced"])
def test_a_column_that_may_be_the_size_is_asked_about(small, heading):
    assert refusal(run, small, ["A,200,pass"] * 9, f"lot,{heading},result").code == "lot_size_not_read"
    assert run(small, ["A,45,pass"] * 9, f"lot,{heading},result").verdict == "accept"


@pytest.mark.parametrize(
    "block", ["Lot size:,200", "Lot size: 200 pcs", "Lot,A,Lot qty,200,Date,2026-01-05", "Losgröße,200"]
)
@pytest.mark.parametrize("heading", ["lot,result", "operator,result"])
def test_a_size_above_the_headings_is_read(small, block, heading):
    result = run(small, ["", heading, *["A,pass"] * 9], block)
    assert (column(result, "lot_size"), result.verdict) == ([200], "continue")


def test_a_size_on_a_banner_is_of_that_lot_alone(small):
    rows = [f"{n},pass" for n in range(1, 19)]
    result = run(small, ["Lot size: 200", "serial,result", *rows[:9], "Lot 12", *rows[9:]], "Lot 11")
    assert column(result, "lot_size") == [200, 40]


def test_the_range_of_a_table_is_no_size(small):
    assert column(run(small, ["", "lot,result", *["A,pass"] * 9], "Lot size: 2 to 50"), "lot_size") == [40]


def test_files_that_are_named_as_lots_do_not_make_up_one_sample(small):
    def files(*names):
        rows = ("".join(f"{name}{n},pass\n" for n in range(5)) for name in names)
        return {
            "t": [
                Source(f"{name}.csv", f"serial,result\n{own}".encode()) for name, own in zip(names, rows, strict=True)
            ]
        }

    assert refusal(evaluate_plan, small, files("lot-11", "lot-12")).code == "mixed_lots"
    assert evaluate_plan(small, files("lot-11-day1", "lot-11-day2")).verdict == "accept"


def test_credit_for_a_small_lot_accepts_no_larger_one():
    plan = for_lots("fixed", lot_size=50, p1=0.95, beta=0.1)
    assert run(plan, units("A", 50, 27)).verdict == "accept"
    assert refusal(run, plan, units("A", 5000, 27)).code == "lot_size"
    assert refusal(run, plan, ["A,pass"] * 27, "lot,result", lot_sizes={"A": 5000}).code == "lot_size"
    assert "has 45 units, but the plan" in first_page(run(plan, units("A", 45, 27)))


@pytest.mark.parametrize("key", ["normal_from", "resubmitted"])
def test_a_misspelt_lot_does_not_leave_its_rule_unapplied(switching, key):
    counts = [*[(80, 0)] * 10, (32, 0), (32, 0)]
    assert refusal(tallies, switching, counts, reduced_from="L11", **{key: "L-12"}).code == "lot_spelling"


@pytest.mark.parametrize("name", ["W1-R", "W1R", "W1 retest", "W1 (resubmitted)", "W1/R2"])
def test_a_second_submission_is_declared_before_it_can_relax_the_inspection(switching, name):
    rows = ["W1,80,3", "W2,80,3", f"{name},80,0"]
    assert refusal(run, switching, rows, COUNTS).code == "perhaps_resubmitted"
    assert "5 more acceptances" in first_page(run(switching, rows, COUNTS, resubmitted=name))


@pytest.mark.parametrize("plan", [{"type": "fixed", "trials": 80, "accept": 2}, standard()])
def test_a_second_submission_is_told_under_any_plan(plan):
    plan = for_lots(plan, **({"lot_size": 1000} if "name" in plan else {}))
    assert "W1a (after W1)" in first_page(run(plan, ["W1,80,3", "W1a,80,0"], COUNTS))
    assert "Submitted before" in first_page(run(plan, ["W1,80,3", "W2,80,0"], COUNTS, resubmitted="W2"))
    assert "ubmitted" not in first_page(run(plan, ["W1,80,3", "W12,80,0"], COUNTS))


def test_lots_that_count_down_are_not_switched_backwards(switching):
    rows = ["W3,80,2", "W2,80,3", "W1,80,3"]
    assert refusal(run, switching, rows, COUNTS).code == "lot_order"
    dated = [f"{row},2026-01-0{day}" for day, row in enumerate(rows, 1)]
    assert column(run(switching, dated, f"{COUNTS},date"), "verdict") == ["accept", "reject", "reject"]


def test_a_log_that_says_tightened_is_not_accepted_under_normal(switching):
    assert refusal(run, switching, ["A,80,2,Tightened"], f"{COUNTS},inspection").code == "switching"
    assert run(switching, ["A,80,2,Normal"], f"{COUNTS},inspection").verdict == "accept"


def test_a_report_states_the_plan_that_was_used_and_not_the_first(switching):
    other_size = applied(run(switching, ["A,200,50,0"], "lot,lot_size,inspected,defective"))
    assert "test 50 units" in other_size.rule
    assert "93.48%" not in other_size.requirement + other_size.risks
    reduced = applied(tallies(switching, [*[(80, 0)] * 10, (32, 2)], reduced_from="L11"))
    assert "above 84.2%" in reduced.requirement


def test_the_risks_of_the_lot_itself_stand_beside_those_of_the_process(switching):
    risks = switching.tests[0].terms.risks
    assert f"66 defective units is accepted with probability {risk(hypergeom.cdf(2, 1000, 66, 80))}" in risks
    assert f"one with 10 is rejected with {risk(hypergeom.sf(2, 1000, 10, 80))}" in risks
