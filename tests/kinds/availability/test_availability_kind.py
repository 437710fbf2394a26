import pytest
from scipy.stats import f

from tests.kinds.timed.specs import availability, check, log, result, status, warning_codes

TWO = availability(plan={"type": "fixed", "cycles": 2, "max_ratio": 0.03}, waiver="Agreed")


def cycles(rows):
    return log(rows, "up,down,void,cycle")


def test_the_plan_and_its_true_risks(run, write):
    test = check(run, write, availability()).json["tests"][0]
    assert test["plan"] == {"type": "fixed", "cycles": 11, "max_ratio": pytest.approx(0.0177339, abs=1e-7)}
    ratio = test["plan"]["max_ratio"]
    assert test["risks"] == pytest.approx({"alpha": f.sf(ratio * 99, 22, 22), "beta": f.cdf(ratio * 97 / 3, 22, 22)})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"a1": 0.995}, "Are they swapped?"),
        ({"a1": 0.98999}, "so close"),
        ({"plan": "sequential"}, "Use one of: fixed"),
        ({"plan": {"type": "fixed", "cycles": 3}}, "true producer's risk is 49.9%"),
        ({"plan": {"type": "fixed", "max_ratio": 0.02}}, "without cycles"),
    ],
)
def test_a_faulty_spec_is_refused_with_its_line(run, write, keys, message):
    ran = check(run, write, availability(**keys))
    assert ran.code == 2 and ran.err.startswith("s.yaml:") and message in ran.err


@pytest.mark.parametrize(
    ("rows", "code", "warnings"),
    [
        ("", 3, []),
        ("1,50", 3, []),
        ("5,0.1; 5", 3, []),
        # In floats, 0.1 + 0.2 is above 0.03 × 10.
        ("5,0.1; 5,0.2", 0, []),
        ("5,0.1; 5,0.2000001", 1, []),
        ("0,1; 0,1", 1, []),
        ("5,0.1; 5,0.1; 1,9", 0, ["uncounted_failure"]),
        ("5,0.1; 5,9,mains outage; 5,0.1", 0, ["no_tests_matter"]),
        ("5,0.1; ,,logger fault; 5,0.1", 0, []),
        ("5,0.1; 5,0", 0, ["no_time_down"]),
    ],
)
def test_only_the_planned_cycles_decide(run, write, rows, code, warnings):
    ran = status(run, write, TWO, cycles(rows))
    assert (ran.code, warning_codes(ran)) == (code, warnings)


def test_the_interval_is_exact(run, write):
    found = result(run, write, TWO, cycles("120,1; 80,3"))
    limits = [1 / (1 + 0.02 / f.ppf(tail, 4, 4)) for tail in (0.05, 0.95, 0.1)]
    assert (found["time"], found["ratio"], found["estimate"]["value"]) == (204, 0.02, pytest.approx(200 / 204))
    assert [found["estimate"][name] for name in ("lower", "upper", "lower_one_sided")] == pytest.approx(limits)


def test_stamps_give_the_same_result_as_lengths(run, write):
    stamps = "2026-01-01 00:00,2026-01-06 00:00; 2026-01-06 01:00,2026-01-09 09:00; 2026-01-09 12:00"
    assert result(run, write, TWO, cycles(stamps)) == result(run, write, TWO, cycles("120,1; 80,3"))
    still_down = status(run, write, TWO, cycles(stamps.rpartition(";")[0]))
    assert still_down.code == 3 and "line 3 of the log is unfinished" in still_down.json["irregularities"][-1]


@pytest.mark.parametrize(
    ("rows", "line", "message"),
    [
        ("5,-1", 2, "negative"),
        ("5; 5,1", 2, "down is empty"),
        ("5,1; ,1", 3, "up is empty"),
        ("5,1,,1; ,,,2; 5,1,,3", 3, "up and down are empty"),
        ("0,0", 2, "no time up and none down"),
        ("5,1,,1; 5,1,,1", 3, "cycle 1 is also on line 2"),
        ("2026-01-01 00:00,3", 2, "one of up and down has dates"),
        ("2026-01-02 00:00,2026-01-03 00:00; 2026-01-02 12:00", 3, "time runs backwards"),
        ("2026-01-02 00:00,2026-01-03 00:00; ,,rig fault; 2026-01-05 00:00", 3, "up is empty"),
    ],
)
def test_a_faulty_row_is_refused_with_its_line(run, write, rows, line, message):
    ran = status(run, write, TWO, cycles(rows))
    assert ran.code == 2 and ran.err.startswith(f"l.csv:{line}: ") and message in ran.err


def test_the_blank_log_is_read_as_no_cycles(run, write):
    assert run("plan", write("s.yaml", availability()), "--format", "html").code == 0
    ran = run("status", "s.yaml", "s-t-log.csv", "--json")
    assert (ran.code, ran.json["results"][0]["cycles"]) == (3, 0)
