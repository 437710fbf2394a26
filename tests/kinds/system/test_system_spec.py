import pytest

from tests.kinds.system.systems import a_system
from tests.support import a_test

PARTS = {name: {"reliability": 0.9} for name in "ab"}
AGEING = {"a": {"mttf": 100}}
FROM = {"a": {"from": "t"}}
LINK = {"from": "in", "to": "out", "via": "a"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "either blocks or fault_tree"),
        ({"blocks": "a", "fault_tree": "a"}, "either blocks or fault_tree"),
        ({"blocks": ["a", "b"]}, "blocks is a bare list"),
        ({"blocks": {"series": [["a", "b"]]}}, "bare list"),
        ({"blocks": {"series": []}}, "series is empty"),
        ({"blocks": {"series": [None]}}, "has no value"),
        ({"blocks": {"series": "a"}}, "must be a list"),
        ({"blocks": {}}, "no members"),
        ({"blocks": {"paralel": ["a"]}}, "Did you mean 'parallel'?"),
        ({"blocks": {"series": ["a"], "parallel": ["b"]}}, "has series and parallel"),
        ({"blocks": {"of": ["a", "b"]}}, "{k: 2, of: [...]}"),
        ({"blocks": {"k": 1, "series": ["a", "b"]}}, "has k and series"),
        ({"blocks": {"k": 3, "of": ["a", "b"]}}, "k is 3, but 'of' lists 2 members"),
        ({"blocks": {"series": ["a"], "switch": 0.9}}, "switch is given without standby"),
        ({"blocks": {"series": ["a", {"standby": ["a", "b"]}]}}, "also appears elsewhere"),
        ({"blocks": {"standby": ["a"] * 21}}, "20 members at most"),
        ({"blocks": {"network": [{**LINK, "to": "end"}]}}, "no path leads from 'in' to 'out'"),
        ({"blocks": {"network": [LINK, {**LINK, "to": "in"}]}}, "joins 'in' to itself"),
        ({"blocks": {"network": [{"from": "in", "to": "out"}]}}, "'via' is missing"),
        ({"blocks": {"series": ["a"] * 5001}}, "the limit is 5,000"),
        ({"blocks": "x" * 61}, "is too long"),
        ({"fault_tree": {"series": ["a"]}}, "unknown key 'series'"),
        ({"fault_tree": {"at_least": 3, "of": ["a", "b"]}}, "at_least is 3"),
        ({"blocks": "a", "parts": {"a": {"title": "A"}}}, "no figure"),
        ({"blocks": "a", "parts": {"a": {"mttf": 1, "from": "t"}}}, "has mttf and from"),
        ({"blocks": "a", "parts": {"a": 0.9}}, "must be keys with values"),
        ({"blocks": "a", "parts": {"a": {"weibull": {"scale": 1, "shape": 0.01}}}}, "between 0.1 and 1000"),
        ({"blocks": "a", "parts": AGEING}, "no time is given"),
        ({"blocks": "a", "at": list(range(21))}, "20 times at most"),
        ({"blocks": "a", "at": [1, 2], "require": {"reliability": 0.9}}, "at which of the times"),
        ({"blocks": "a", "parts": FROM}, "no test or analysis 't'"),
        ({"blocks": "a", "parts": {"a": {"from": "s"}}}, "gives no reliability"),
        ({"blocks": "a", "parts": FROM, "tests": [a_test(lot_size=100)]}, "its untested units can be worse"),
        (
            {
                "blocks": "a",
                "parts": FROM,
                "tests": [a_test(life={"required": 1, "tested": 1, "shape": 1, "unit": "d"})],
            },
            "'t' counts in d, and this system in h",
        ),
    ],
)
def test_a_fault_is_named_with_its_line(run, write, keys, words):
    write("s.yaml", a_system(**{"parts": PARTS, **keys}))
    ran = run("check", "s.yaml")
    assert ran.code == 2 and words in ran.err and ran.err.partition(": ")[0].removeprefix("s.yaml:").isdigit()


def test_each_unknown_part_has_its_own_line(run, write):
    spec = a_system(parts={"pump": {"reliability": 0.9}}, blocks={"series": ["pump", "pmup", "valve"]})
    write("s.yaml", spec)
    ran, last = run("check", "s.yaml"), spec.count("\n")
    assert f"s.yaml:{last - 1}: 'pmup' is not under parts.\n  Did you mean 'pump'?" in ran.err
    assert f"s.yaml:{last}: 'valve' is not under parts." in ran.err
