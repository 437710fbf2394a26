"""Given and agreed plans, and `reportgen design`, for all three kinds."""

import json
from importlib import import_module

import pytest
import yaml

import reportgen
from reportgen.evaluation.plan import design_plan
from reportgen.problems import InputError
from tests.kinds.timed.specs import availability, check, fixed, rate, renewal, table
from tests.support import a_spec

SPECS = {
    "rate": rate(plan="sequential"),
    "zero": rate(plan="zero_failure", alpha=None),
    "renewal": renewal(plan="sequential", renewal="mixed_exponential"),
    "availability": availability(),
}
DESIGNERS = {
    "failure_rate.design": "choose",
    "weibull_renewal.design": "choose",
    "availability.design": "_choose",
}


@pytest.mark.parametrize("name", SPECS)
def test_an_agreed_plan_gives_the_same_design_without_designing(write, monkeypatch, name):
    program = reportgen.load(write("s.yaml", SPECS[name]))
    designed = program.design()
    for module, designer in DESIGNERS.items():
        monkeypatch.delattr(import_module(f"reportgen.kinds.{module}"), designer)
    rebuilt = design_plan(program.spec, {"t": json.loads(json.dumps(designed.tests[0].plan_json()))})
    assert rebuilt.to_json() == designed.to_json() | {"locked": True}
    assert rebuilt.first_page() == designed.first_page()


def damaged(plan):
    yield from ([], "fixed", {}, plan | {"type": "staged"})
    for name in plan.keys() - {"max_time"}:
        yield {key: value for key, value in plan.items() if key != name}
        yield from (plan | {name: value} for value in (None, "x", -1, [], [[]], {}, True, float("nan"), 1e300))
    if rows := plan.get("boundary"):
        yield plan | {"max_time": plan["max_time"] * 2}
        yield from (plan | {"boundary": other} for other in (rows[::-1], rows[1:], rows[:-1], rows * 2))
        yield from (plan | {"boundary": [rows[0] | {"accept_at": at}, *rows[1:]]} for at in (0, "soon", 1e14, 1e-9))


@pytest.mark.parametrize("name", SPECS)
def test_a_malformed_or_weakened_agreed_plan_is_an_input_error(write, name):
    program = reportgen.load(write("s.yaml", SPECS[name]))
    for plan in damaged(program.design().tests[0].plan_json()):
        with pytest.raises(InputError):
            design_plan(program.spec, {"t": plan})


@pytest.mark.parametrize(
    ("spec", "other"),
    [
        (rate(**fixed(9400, 5)), rate(**fixed(9400, 6))),
        (rate(plan={"type": "sequential", "max_time": 10_000}), rate(plan="sequential")),
        (availability(plan={"type": "fixed", "cycles": 12}), availability()),
    ],
)
def test_an_agreed_plan_must_be_what_the_spec_prescribes(write, spec, other):
    plan = reportgen.load(write("other.yaml", other)).design().tests[0].plan_json()
    with pytest.raises(InputError, match="not the plan that the spec prescribes"):
        design_plan(reportgen.load(write("s.yaml", spec)).spec, {"t": plan})


@pytest.mark.parametrize("make", [rate, renewal])
def test_the_json_boundary_can_be_pasted_as_a_given_plan(run, write, make):
    designed = check(run, write, make(plan="wald")).json["tests"][0]
    given = check(run, write, make(plan=designed["plan"] | {"type": "given"})).json["tests"][0]
    assert (given["plan"]["boundary"], given["risks"]) == (designed["plan"]["boundary"], designed["risks"])
    last = {
        "failures": len(given["plan"]["boundary"]) - 1,
        "accept_at": None,
        "reject_until": given["plan"]["max_time"],
    }
    assert given["plan"]["boundary"][-1] == last


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(400, None)], "at least two rows"),
        ([(400, None), (600, 100)], "the last has none"),
        ([(400, None), (300, None), (None, None)], "earlier than that at 0"),
        ([(400, None), (600, 450), (None, None)], "would always reject"),
        ([(400, 10), (None, None)], "with no failure"),
        ([(400, None), (None, 300)], "must here be the latest accept_at, 400"),
    ],
)
def test_an_unsound_table_is_refused(run, write, rows, message):
    ran = check(run, write, rate(**table(*rows)))
    assert ran.code == 2 and ran.err.startswith("s.yaml:") and message in ran.err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "names"),
    [
        ("--m0 3000 --m1 1000 --positions 4 --unit d", 5),
        ("--h0 3,0.9 --h1 1,0.5 --positions 20 --unit kh", 4),
        ("--a0 99% --a1 0.97", 1),
    ],
)
def test_the_yaml_that_design_prints_gives_the_plan_that_it_lists(run, write, options, names):
    compared = run("design", *options.split(), "--alpha", "0.1", "--beta", "0.1", "--json").json
    assert len(compared["plans"]) == names
    for each in compared["plans"]:
        test = {"id": "t", "phase": "qualification", **compared["requirement"], **yaml.safe_load(each["yaml"])}
        assert check(run, write, a_spec(test)).code == (0 if each["meets_risks"] else 2)
        checked = check(run, write, a_spec(test | {"waiver": "Agreed"})).json["tests"][0]
        assert (checked["plan"], checked["risks"]) == (each["plan"], each["risks"])


def test_design_leaves_out_what_cannot_be_designed(run):
    ran = run("design", "--m0", "1.03", "--m1", "1", "--alpha", "0.1", "--beta", "0.1")
    assert ran.code == 0 and "Fixed-duration" in ran.out and "sequential is left out" in ran.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--m0 2000 --alpha 0.1", "--m1 is missing"),
        ("--m0 1000 --m1 2000 --alpha 0.1 --beta 0.1", "swapped"),
        ("--m1 1000 --beta 0.1 --positions 0", "above 0"),
        ("--h0 3 --h1 1,0.5 --alpha 0.1 --beta 0.1", "SCALE,SHAPE"),
        ("--h0 1,1 --h1 1,1 --alpha 0.1 --beta 0.1", "the same"),
        ("--a0 99 --a1 97 --alpha 0.1 --beta 0.1", "99%"),
    ],
)
def test_design_refuses_bad_options(run, options, message):
    ran = run("design", *options.split())
    assert (ran.code, ran.out) == (2, "") and message in ran.err
