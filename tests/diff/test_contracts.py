"""What contracts prescribe gives a change new ways to look stricter than it is."""

import pytest

HEAD = "reportgen: 1\nitem: {name: Widget}\n"
RATE = "kind: failure_rate, "
R90 = "reliability: 90%, confidence: 90%, "
CRITICAL = "criteria: [{column: a, class: critical}, {column: b}], classes: {critical: {accept: 0}}, "
UNCLASSED = "criteria: [{column: a}, {column: b}], "


def fixed(trials, accept=0):
    return f"plan: {{type: fixed, trials: {trials}, accept: {accept}}}"


def groups(cold, ambient, accept=0):
    quotas = f"{{name: cold, trials: {cold}}}, {{name: ambient, trials: {ambient}}}"
    return f"groups: [{quotas}], plan: {{type: fixed, accept: {accept}}}"


def handbook(m1, number):
    return f"{RATE}m1: {m1}, plan: {{type: standard, name: MIL-HDBK-781A, number: {number}}}"


def life(shape, more=""):
    return f"{R90}life: {{required: 100, shape: {shape}}}, {more}{fixed(6)}"


@pytest.fixture
def effects(run, write):
    def compare(old, new, head="tests:\n  - {id: t, phase: qualification, "):
        sides = (write(name, f"{HEAD}{head}{keys}}}\n") for name, keys in (("old.yaml", old), ("new.yaml", new)))
        return {each["effect"] for each in run("diff", *sides, "--json").json["changes"]}

    return compare


WEAKER = {
    "a higher level on fewer units": (f"p1: 0.9, {fixed(22)}", f"p1: 0.99, {fixed(10)}"),
    "a higher level at a lower confidence": (R90[:-2], "reliability: 95%, confidence: 50%"),
    "a risk that is added": (f"p1: 0.9, {fixed(22)}", f"p1: 0.9, beta: 0.5, {fixed(10)}"),
    "one unit for many": (fixed(22), f"demands: true, {fixed(22)}"),
    "a steeper shape": (life(2), life(4)),
    "an acceleration of a solved life": (life(2), life(2, "acceleration: 10, ")),
    "a smaller lot": (f"{R90}lot_size: 1000", f"{R90}lot_size: 20"),
    "a class that is dropped": (CRITICAL + fixed(20, 2), UNCLASSED + fixed(20, 2)),
    "fewer units for a critical class": (f"{CRITICAL}p1: 0.8, {fixed(40, 5)}", f"{CRITICAL}p1: 0.8, {fixed(15)}"),
    "a harsh group that is diluted": (groups(10, 10), groups(10, 100, 2)),
    "a smaller quota in a larger test": (groups(10, 10), groups(1, 100)),
    "a lower level in other words": (f"{RATE}m1: 100, confidence: 90%", f"{RATE}fit: 1e8, confidence: 90%"),
    "a higher level under milder conditions": (
        f"{R90}conditions: [{{column: t, max: -40}}]",
        "reliability: 95%, confidence: 90%, conditions: [{column: t, min: 20, max: 25}]",
    ),
    "another word for a condition": tuple(
        f"{R90}conditions: [{{column: m, one_of: [{w}]}}]" for w in ("up", "up, down")
    ),
    "a short plan of the handbook": (handbook(100, "III-D"), handbook(110, "VIII-D")),
}


@pytest.mark.parametrize("case", WEAKER)
def test_a_weaker_test_is_called_so_and_never_stronger(effects, case):
    assert effects(*WEAKER[case]) - {"changes"} == {"weakens"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (f"p1: 0.9, {fixed(22)}", f"p1: 0.99, {fixed(22)}"),
        (fixed(22), f"beta: 0.01, {fixed(22)}"),
        tuple(f"life: {{required: {n}, tested: 200, shape: 2}}, {fixed(6)}" for n in (100, 150)),
        tuple(f"{RATE}m1: {n}, plan: {{type: fixed, duration: 1000, accept: 1}}" for n in (100, 1000)),
    ],
)
def test_another_claim_for_the_same_prescribed_plan_is_neither(effects, old, new):
    assert effects(old, new) == {"changes"}


@pytest.mark.parametrize(
    ("old", "new"), [(fixed(22), fixed(60)), (R90[:-2], "reliability: 95%, confidence: 90%"), (life(2), life(2))]
)
def test_what_is_stricter_is_still_called_so(effects, old, new):
    stricter = new.replace("required: 100", "required: 200")
    assert effects(old, stricter) - {"changes"} == {"strengthens"}


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("downtime", "availability: 0.99, period: 8760", "availability: 0.995, of: inherent, period: 8760"),
        ("downtime", "availability: 0.99, period: 8760", "availability: 0.995, period: 10"),
        ("maintainability", "percentile: 90%, within: 4", "percentile: 95%, within: 40"),
        ("maintainability", "mttr: 2", "percentile: 90%, within: 40"),
    ],
)
def test_the_keys_of_a_requirement_are_not_judged_apart(effects, kind, old, new):
    head = f"analyses:\n  - {{id: a, kind: {kind}, require: "
    assert "strengthens" not in effects(f"{{{old}}}", f"{{{new}}}", head)


def test_a_higher_requirement_of_another_system_is_not_stronger(effects):
    head = "analyses:\n  - {id: a, kind: system, parts: {a: {reliability: 0.95}, b: {reliability: 0.95}}, "
    old, new = (
        f"require: {{reliability: {level}}}, blocks: {{{group}: [a, b]}}"
        for level, group in ((0.9, "series"), (0.95, "parallel"))
    )
    assert effects(old, new, head) == {"changes"}
