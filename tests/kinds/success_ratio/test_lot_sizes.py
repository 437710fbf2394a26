"""The sample from the size of the lot: by a contract's table, by a share, and by a standard."""

import csv
from dataclasses import astuple
from itertools import product
from pathlib import Path

import pytest
from scipy.stats import binom

from reportgen import InputError, load
from reportgen.evaluation.sampling.scheme import Scheme
from reportgen.evaluation.sampling.spec import StandardPlan
from reportgen.lock import relock
from reportgen.stats.sampling.mil_std_105e import AQL_PERCENTS, LEVELS
from tests.kinds.success_ratio.lots import CARTRIDGES, column, for_lots, run, standard, units
from tests.kinds.success_ratio.specs import designed, first_page, refusal
from tests.support import a_spec

BY_SIZE = {"type": "by_lot_size", "table": CARTRIDGES}
CLASSED = [{"column": name, "class": name} for name in ("critical", "major", "minor")]


@pytest.mark.parametrize(("size", "sample"), [(9, 9), (50, 9), (51, 12), (100, 12), (101, 21), (151, 33), (300, 33)])
def test_a_lot_needs_the_sample_of_its_own_row(size, sample):
    plan = for_lots(BY_SIZE)
    assert run(plan, units("A", size, sample)).verdict == "accept"
    assert run(plan, units("A", size, sample - 1)).verdict == "continue"
    assert run(plan, units("A", size, sample, 1)).verdict == "reject"


def test_each_lot_has_its_own_plan_and_claim():
    result = run(for_lots(BY_SIZE), units("A", 40, 9) + units("B", 200, 9) + units("C", 200, 33))
    assert column(result, "verdict") == ["accept", "continue", "accept"]
    assert [each["max_trials"] for each in column(result, "plan")] == [9, 33, 33]
    assert [each["p1"] for each in column(result, "demonstrates")] == pytest.approx(
        [0.1 ** (1 / n) for n in (9, 33, 33)]
    )
    assert "above 77.4% for each accepted lot" in first_page(result)
    assert result.tally == "3 lots: 2 accepted, 1 undecided"


def test_the_size_comes_from_the_log_then_the_record_then_the_spec():
    rows = ["A,200,pass", "A,,pass", "B,,pass", "C,,pass"]
    assert column(run(for_lots(BY_SIZE, lot_size=40), rows, lot_sizes={"B": 120}), "lot_size") == [200, 120, 40]


@pytest.mark.parametrize(
    ("rows", "record", "code", "line"),
    [
        (["A,40,pass", "B,,pass"], {}, "no_lot_size", 3),
        (["A,40,pass", "A,200,pass"], {}, "lot_size", 3),
        (["A,0,pass"], {}, "lot_size", 2),
        (["A,40,pass"], {"lot_sizes": {"A": 200}}, "lot_size", 2),
        (["A,8,pass"], {}, "sample_exceeds_lot", 2),
        (units("A", 10, 11), {}, "sample_exceeds_lot", 2),
        (["A,301,pass"], {}, "no_such_plan", 2),
    ],
)
def test_a_size_that_gives_no_plan_is_refused_at_its_line(rows, record, code, line):
    problem = refusal(run, for_lots(BY_SIZE), rows, **record)
    assert (problem.code, problem.place.file, problem.place.line) == (code, "log.csv", line)


@pytest.mark.parametrize("heading", ["Qty in lot", "Lot size (pcs)", "Losmenge"])
def test_the_specs_size_never_stands_in_for_one_under_another_heading(heading):
    plan = for_lots(BY_SIZE, lot_size=40)
    assert run(plan, units("A", 45, 9), f"lot,{heading},result").verdict == "accept"
    try:
        assert run(plan, units("A", 200, 9), f"lot,{heading},result").verdict == "continue"
    except InputError as error:
        assert {"lot_size": heading} in [each.settings.get("columns") for each in error.problems[0].answers]


def test_a_misspelt_lot_in_the_record_is_pointed_out():
    result = run(for_lots(BY_SIZE, lot_size=40), units("K-101", "", 9), lot_sizes={"J-101": 200})
    assert [each.code for each in result.warnings] == ["lot_size_unused"]


@pytest.mark.parametrize(("size", "sample"), [(10, 3), (43, 4), (100, 7), (101, 8), (5000, 20)])
def test_a_share_is_rounded_up_within_its_limits(size, sample):
    plan = for_lots({"type": "fixed", "trials": "7%", "at_least": 3, "at_most": 20, "accept": 0})
    assert column(run(plan, units("A", size, sample) + units("B", size, sample - 1)), "verdict") == [
        "accept",
        "continue",
    ]


def test_the_standard_prints_its_row_and_its_true_risks():
    test = for_lots(standard(), lot_size=1000).tests[0]
    assert "lots of 501 to 1,200, code letter J" in test.terms.rule
    assert test.plan_json()["boundary"][-1] == {"trials": 80, "accept": 2, "reject": 3}
    assert test.alpha == pytest.approx(binom.sf(2, 80, 0.01))
    assert binom.cdf(2, 80, 1 - test.to_json()["demonstrates"]["p1"]) == pytest.approx(0.1)


def test_double_sampling_takes_the_second_sample_only_where_the_first_is_undecided():
    rows = [*units("A", 1000, 50), *units("B", 1000, 50, 1), *units("C", 1000, 100, 3), *units("D", 1000, 100, 2)]
    result = run(for_lots(standard(sampling="double")), rows)
    assert column(result, "verdict") == ["accept", "continue", "reject", "accept"]


def test_reduced_inspection_has_the_risk_of_its_reject_number():
    plan = for_lots(standard(severity="reduced"), lot_size=1000)
    assert plan.tests[0].alpha == pytest.approx(binom.sf(2, 32, 0.01))
    assert [run(plan, units("A", "", 32, failed)).verdict for failed in (1, 2, 3)] == ["accept", "accept", "reject"]


def classed(trials, **defective):
    rows = [",".join("fail" if n in defective.get(c["class"], ()) else "pass" for c in CLASSED) for n in range(trials)]
    return [f"A,1000,{row}" for row in rows], "lot,lot_size,critical,major,minor"


@pytest.mark.parametrize(
    ("major", "trials", "defective", "verdict"),
    [
        ("1.0%", 80, {"major": range(2), "minor": range(10, 15)}, "accept"),
        ("1.0%", 80, {"major": range(3)}, "reject"),
        ("1.0%", 80, {"minor": range(6)}, "reject"),
        ("1.0%", 5, {"critical": [4]}, "reject"),
        ("0.1%", 80, {}, "continue"),
        ("0.1%", 125, {}, "accept"),
        ("0.1%", 125, {"major": [124]}, "reject"),
        ("0.1%", 125, {"critical": [124]}, "reject"),
    ],
)
def test_each_class_has_the_plan_of_its_own_aql(major, trials, defective, verdict):
    classes = {"critical": {"accept": 0}, "major": {"aql": major}, "minor": {"aql": "2.5%"}}
    plan = for_lots({"type": "standard", "name": "MIL-STD-105E"}, criteria=CLASSED, classes=classes, lot_size=1000)
    result = run(plan, *classed(trials, **defective))
    assert result.verdict == verdict
    assert "by class" in first_page(result)


def test_a_defect_beyond_the_sample_of_its_class_does_not_vanish():
    classes = {"critical": {"accept": 0}, "major": {"aql": "0.1%"}, "minor": {"aql": "2.5%"}}
    plan = for_lots({"type": "standard", "name": "MIL-STD-105E"}, criteria=CLASSED, classes=classes, lot_size=1000)
    assert "not counted" in " ".join(each.message for each in run(plan, *classed(125, minor=[100])).warnings)


def test_a_stated_requirement_is_held_against_every_row():
    assert "lots of 1 to 50" in refusal(for_lots, BY_SIZE, reliability="90%", confidence="90%").hint
    plan = for_lots(BY_SIZE, reliability="90%", confidence="90%", lot_size=200)
    assert refusal(run, plan, units("A", 40, 9)).code == "risks_exceeded"


@pytest.mark.parametrize(
    ("plan", "code"),
    [
        (standard(aql="1.2%"), "no_such_plan"),
        (standard(aql="1.0"), "percent_sign"),
        (standard(name="ISO 2859-1"), "unknown_standard"),
        (standard(level="IV"), "invalid_value"),
        ({"type": "standard", "name": "MIL-STD-105E"}, "missing_key"),
        ({**BY_SIZE, "switching": True}, "no_such_plan"),
        ({**BY_SIZE, "table": CARTRIDGES[::-1]}, "bad_table"),
        ({**BY_SIZE, "table": CARTRIDGES[:1] * 2}, "bad_table"),
        ({**BY_SIZE, "table": [{"trials": 9}]}, "bad_table"),
        ({**BY_SIZE, "table": [{"trials": 9, "k": 2}]}, "bad_table"),
        ({**BY_SIZE, "table": [{"trials": 9, "accept": 0, "reject": 3}]}, "bad_table"),
        ({"type": "fixed", "trials": "10%", "accept": 1}, "plan"),
    ],
)
def test_a_plan_that_cannot_be_followed_is_refused(plan, code):
    problem = refusal(for_lots, plan)
    assert (problem.code, bool(problem.place.line)) == (code, True)


def test_qualification_has_one_lot_and_no_switching():
    assert run(designed(plan=BY_SIZE), units("A", 200, 9)).verdict == "continue"
    assert refusal(designed, plan=standard(switching=True)).code == "plan"


TABLE = "up_to,trials,accept,reject,stage\n100,5,0,2,1\n100,10,1,2,2\n,20,1,,\n"


def own_table(folder, text):
    (folder / "table.csv").write_bytes(text.encode("utf-8-sig"))
    plan = {"type": "standard", "name": "Works standard 7", "table": "table.csv"}
    (folder / "spec.yaml").write_text(a_spec({"id": "t", "phase": "acceptance", "plan": plan}))
    return load(folder / "spec.yaml")


def test_a_table_is_read_from_its_file_however_it_was_saved(tmp_path):
    program = own_table(tmp_path, TABLE)
    rows = units("A", 100, 5) + units("B", 100, 5, 1) + units("C", 101, 20, 1)
    assert column(run(program.design(), rows), "verdict") == ["accept", "continue", "accept"]
    saved = "Up to;n;Ac;Re;Stage;Note\r\n100;5;0;2;1;\r\n100;10;1;2;2;\r\nand over;20;1;;;large\r\n"
    assert own_table(tmp_path, saved).fingerprint == program.fingerprint


def test_a_table_is_locked(tmp_path):
    (tmp_path / "spec.lock").write_bytes(relock(own_table(tmp_path, TABLE).spec, None).text)
    assert own_table(tmp_path, TABLE).design().locked
    problem = refusal(own_table(tmp_path, TABLE.replace(",20,1", ",20,2")).design)
    assert (problem.code, Path(problem.place.file).name, problem.place.line) == ("lock_drift", "table.csv", 4)


@pytest.mark.parametrize(
    ("text", "line"),
    [(TABLE.replace("reject", "rejct"), 1), (TABLE.replace("20,1", "20,one"), 4), (TABLE.replace(",10,", ",5,"), 3)],
)
def test_a_fault_in_a_table_is_shown_in_that_file(tmp_path, text, line):
    with pytest.raises(InputError) as caught:
        own_table(tmp_path, text)
    assert ("table.csv", line) in [(Path(each.place.file).name, each.place.line) for each in caught.value.problems]


@pytest.mark.slow
def test_every_lot_size_and_level_leads_to_the_published_plan(shared):
    def rows(name):
        return list(csv.DictReader((shared / "tables" / f"mil105e_{name}.csv").read_text().splitlines()))

    published = {(r["severity"], r["code_letter"], float(r["aql"])): (r["n"], r["ac"], r["re"]) for r in rows("single")}
    for level, aql in product(LEVELS, AQL_PERCENTS):
        scheme = Scheme(StandardPlan(**standard(level=level, aql=f"{aql}%", switching=True)))
        for row, severity in product((row for row in rows("code_letters") if row["level"] == level), scheme.rules):
            for size in (row["lot_min"], row["lot_max"] or 10**8):
                (found,) = scheme.find(int(size), severity).stages
                assert tuple(map(str, astuple(found))) == published[severity, row["code_letter"], aql]
