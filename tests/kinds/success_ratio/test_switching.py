"""Switching over a log of lots, against the rules worked by hand."""

import csv

import numpy as np
import pytest

from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from reportgen.spec.parts import Record
from tests.kinds.success_ratio.lots import column, for_lots, run, standard, tallies
from tests.kinds.success_ratio.specs import first_page, refusal

# Code letter J at 1%: normal 80 (2/3), tightened 80 (1/2), reduced 32 (1/3).
GOOD, TWO, BAD = (80, 0), (80, 2), (80, 3)


@pytest.fixture(scope="module")
def plan():
    return for_lots(standard(switching=True), lot_size=1000)


def letters(result, name="severity"):
    return "".join(word[0] for word in column(result, name))


@pytest.mark.parametrize(
    ("counts", "severities", "next_lot"),
    [
        ([BAD, GOOD, GOOD, GOOD, BAD], "nnnnn", "tightened inspection, because lots L1 and L5 were rejected"),
        ([BAD, GOOD, GOOD, GOOD, GOOD, BAD], "nnnnnn", "normal inspection, because the plan starts with it"),
        ([BAD, BAD, *[GOOD] * 5], "nnttttt", "normal inspection, because five lots in a row, ending with lot L7"),
        ([BAD, BAD, *[GOOD] * 4, TWO, GOOD], "nntttttt", "4 more acceptances in a row would restore normal"),
        ([GOOD] * 11, "n" * 11, "the authority may grant reduced inspection"),
    ],
)
def test_status_says_which_plan_the_next_lot_gets_and_why(plan, counts, severities, next_lot):
    result = tallies(plan, counts)
    assert letters(result) == severities
    assert next_lot in first_page(result)


def test_reduced_inspection_needs_the_record_and_ends_above_the_accept_number(plan):
    counts = [*[GOOD] * 10, (32, 1), (32, 2), (32, 0)]
    result = tallies(plan, counts, reduced_from="L11")
    assert (letters(result)[10:], letters(result, "verdict")[10:]) == ("rrn", "aac")
    assert "accept" not in column(tallies(plan, counts[:11]), "verdict")[10:]
    assert refusal(tallies, plan, counts, reduced_from="L10").code == "switching"
    assert "L11, gets reduced" in first_page(tallies(plan, counts[:10], reduced_from="L11"))
    assert letters(tallies(plan, [*counts[:11], GOOD], reduced_from="L11", normal_from="L12"))[10:] == "rn"


def test_no_lot_is_accepted_after_a_stop_until_sampling_resumes(plan):
    counts = [*[BAD] * 7, GOOD, GOOD]
    result = tallies(plan, counts)
    assert letters(result, "verdict")[7:] == "cc"
    assert "Sampling has stopped" in first_page(result)
    resumed = tallies(plan, counts, resumed_from="L9")
    assert (letters(resumed, "verdict")[7:], letters(resumed)[7:]) == ("ca", "tt")
    assert refusal(tallies, plan, counts, resumed_from="L5").code == "switching"


def test_a_lot_waits_only_if_an_undecided_one_could_change_its_plan(plan):
    assert letters(tallies(plan, [GOOD, (40, 0), TWO]), "verdict") == "aca"
    result = tallies(plan, [BAD, (40, 0), TWO, BAD])
    assert letters(result, "verdict") == "rccr"
    assert "The plan of lot L3 depends on lot L2" in first_page(result)


def test_a_resubmitted_lot_does_not_count(plan):
    assert letters(tallies(plan, [BAD, BAD, GOOD], resubmitted="L2")) == "nnn"
    assert letters(tallies(plan, [BAD, BAD, *[GOOD] * 6], resubmitted="L3"))[-1] == "t"


def test_lots_whose_dates_contradict_their_order_are_refused_where_it_matters(plan):
    def dated(*failures):
        rows = [f"L{day},2026-03-0{day},80,{n}" for day, n in zip((3, 1, 2), failures, strict=True)]
        return run(plan, rows, "lot,date,inspected,defective")

    assert dated(2, 0, 0).verdict == "accept"
    assert refusal(dated, 2, 3, 3).code == "lot_order"


def by_hand(failures, normal, tightened):
    """Each lot's severity and whether it is accepted, and the lots from which sampling resumes."""
    severity, spell, found, resumed = "normal", [], [], []
    for number, failed in enumerate(failures, 1):
        spell.append(failed <= (normal if severity == "normal" else tightened))
        found.append((severity, "accept" if spell[-1] else "reject"))
        if severity == "normal" and spell[-5:].count(False) == 2:
            severity, spell = "tightened", []
        elif severity == "tightened" and spell[-5:] == [True] * 5:
            severity, spell = "normal", []
        elif severity == "tightened" and spell.count(False) == 5:
            spell = []
            resumed.append(number + 1)
    return found, resumed


def test_the_orange_juice_cans_as_54_lots(shared):
    path = shared / "data" / "orange-juice-cans.csv"
    failures = [int(row["nonconforming"]) for row in csv.DictReader(path.read_text().splitlines())]
    # Code letter H at 10%: 50 cans, accepting 10, or 8 under tightened inspection.
    expected, resumed = by_hand(failures, 10, 8)
    plan = for_lots(standard(aql="10%", switching=True), lot_size=500)
    logs = {"t": [Source(path.name, path.read_bytes())]}
    result = evaluate_plan(plan, logs, Record(resumed_from=resumed))
    assert list(zip(column(result, "severity"), column(result, "verdict"), strict=True)) == expected
    assert (len(expected), resumed[0]) == (54, 11)
    assert "accept" not in column(evaluate_plan(plan, logs), "verdict")[10:]


OWN = [{"trials": 10, "accept": 1}, {"trials": 10, "accept": 0, "severity": "tightened"}]


@pytest.mark.slow
def test_the_long_run_acceptance_agrees_with_simulated_lots():
    plan = for_lots({"type": "by_lot_size", "table": OWN, "switching": True}, lot_size=100)
    failures = np.random.default_rng(1).binomial(10, 0.06, 4000).tolist()
    resumed = [f"L{n}" for n in by_hand(failures, 1, 0)[1]]
    accepted = np.array(column(tallies(plan, [(10, n) for n in failures], resumed_from=resumed), "verdict")) == "accept"
    error = accepted.reshape(20, -1).mean(axis=1).std(ddof=1) / 20**0.5
    assert accepted.mean() == pytest.approx(plan.tests[0].design.outlook(100, 0.94).accepted, abs=3 * error)


@pytest.mark.slow
def test_the_chance_of_a_stop_agrees_with_simulated_series():
    plan = for_lots({"type": "by_lot_size", "table": OWN, "switching": True}, lot_size=100)
    series = np.random.default_rng(2).binomial(10, 0.06, (150, 25)).tolist()
    stops = [tallies(plan, [(10, n) for n in each]).covered[0].finding.series.next.stopped for each in series]
    assert np.mean(stops) == pytest.approx(plan.tests[0].design.outlook(100, 0.94).stopped, abs=3 * 0.5 / 150**0.5)
