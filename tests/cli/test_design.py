import pytest
import yaml

from tests.support import a_spec, a_test

NIST = ("--p0", "0.99", "--p1", "90%", "--alpha", "0.05", "--beta", "0.10")


def checked(run, write, keys):
    write("spec.yaml", a_spec({**a_test(p0=None, alpha=None), **keys}))
    return run("check", "spec.yaml", "--json")


@pytest.mark.slow
def test_one_table_has_every_type_of_plan(run):
    ran = run("design", *NIST)
    lines = [" ".join(line.split()) for line in ran.out.splitlines()]
    assert (ran.code, ran.err) == (0, "")
    assert "Fixed 52 51.8 28.7 1.54% 9.67%" in lines
    assert "Zero-failure 22 19.8 9.0 19.84% 9.85% risks not met" in lines
    assert "Sequential plan: sequential" in lines


@pytest.mark.slow
@pytest.mark.parametrize("more", [(), ("--lot-size", 100), ("--life", "1,1.5,2", "--prior", "5,1", "--stages", 4)])
def test_the_yaml_of_each_row_gives_that_plan(run, write, more):
    found = run("design", *NIST, *more, "--json").json
    types = {"fixed", "sequential", "wald", "staged", "zero_failure", "bayesian"}
    assert {row["plan"]["type"] for row in found["plans"]} == types
    for row in found["plans"]:
        keys = {**found["requirement"], **yaml.safe_load(row["yaml"])}
        if not row["meets_risks"]:
            assert checked(run, write, keys).code == 2
            keys["waiver"] = "Agreed"
        test = checked(run, write, keys).json["tests"][0]
        assert (test["plan"], test["risks"]) == (row["plan"], row["risks"])


@pytest.mark.slow
@pytest.mark.parametrize("units", [3, 30, 45, 200])
def test_what_so_many_units_demonstrate_can_be_written_in_a_spec(run, write, units):
    options = run("design", *NIST, "--max-trials", units, "--json").json["compromises"]
    assert options[-1]["p1"] == pytest.approx(0.1 ** (1 / units))
    for option in options:
        ran = checked(run, write, yaml.safe_load(f"{{{option['yaml']}}}"))
        assert ran.code == 0, ran.err
        assert ran.json["tests"][0]["plan"]["max_trials"] == option["trials"] <= units


def test_a_sequential_plan_is_offered_where_the_fixed_one_is_just_too_long(run):
    plans = run("design", *NIST, "--max-trials", 45, "--json").json["plans"]
    usable = [row["yaml"] for row in plans if row["within_max_trials"] and row["risks"]["alpha"] <= 0.05]
    assert usable == ["plan: {type: sequential, max_trials: 45}"]


def test_a_plan_that_cannot_be_had_is_left_out_with_the_reason(run):
    ran = run("design", *NIST, "--prior", "200,1", "--json")
    assert ran.code == 0
    assert "largest weight" in ran.err
    assert "bayesian" not in {row["plan"]["type"] for row in ran.json["plans"]}


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ("--m0 3000 --m1 1000 --positions 4 --unit h", "failure_rate"),
        ("--a0 0.99 --a1 0.97 --unit h", "availability"),
    ],
)
def test_the_requirement_chooses_the_kind(run, options, kind):
    assert run("design", *options.split(), "--alpha", 0.2, "--beta", 0.2, "--json").json["kind"] == kind


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ((), "no requirement"),
        (("--p0", 0.99), "--p1 is missing"),
        ((*NIST, "--m0", 5), "more than one requirement"),
        ((*NIST, "--positions", 2), "--positions cannot be used"),
        ((*NIST, "--life", "1,2"), "REQUIRED,TESTED,SHAPE"),
        ((*NIST, "--max-trials", 0), "must be above 0"),
        (("--p0", 0.9, "--p1", 0.95, "--alpha", 0.1, "--beta", 0.1), "swapped"),
        (("--p1", 0.999999999, "--beta", 0.1), "more than 1,000,000 trials"),
    ],
)
def test_bad_options_say_what_to_change(run, options, said):
    ran = run("design", *options)
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err
