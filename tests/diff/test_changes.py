import pytest
from markdown_it import MarkdownIt
from scipy.stats import binom

from reportgen.formats import risk
from tests.support import SMALLEST, a_spec, a_test


@pytest.fixture
def diff(run, write):
    def compare(old, new, *options):
        write("old.yaml", old)
        write("new.yaml", new)
        return run("diff", "old.yaml", "new.yaml", *options)

    return compare


def effects(ran):
    return {change["text"]: change["effect"] for change in ran.json["changes"]}


def test_a_change_is_explained_by_its_consequences(diff):
    new = SMALLEST.replace("0.10", "0.20").replace("5.0", "5.5") + "document: {revision: B}\n"
    ran = diff(SMALLEST, new)
    weaker, other, editorial = ran.out.split("\n\n")[1:]
    assert ran.code == 1
    assert weaker.splitlines() == [
        "Weakens the test",
        "  firing: 132 trials become 110, at the most",
        f"  firing: the consumer's risk rises from 9.93% to {risk(binom.cdf(3, 110, 0.05))}",
        "  firing: beta changes from 0.1 to 0.2",
        "  firing: the limit on delay_ms is looser: max changes from 5 to 5.5",
    ]
    assert f"the producer's risk falls from 4.43% to {risk(binom.sf(3, 110, 0.01))}" in other
    assert editorial == "Editorial\n  document.revision is added: “B”\n"


def test_a_lower_requirement_is_measured_at_the_old_one(diff):
    ran = diff(SMALLEST, SMALLEST.replace("0.95", "0.90"), "--json")
    last = ran.json["new"]["tests"][0]["plan"]["boundary"][-1]
    beta = risk(binom.cdf(last["accept"], last["trials"], 0.05))
    assert effects(ran)[f"at the old requirement, the consumer's risk rises from 9.93% to {beta}"] == "weakens"


def test_comments_order_and_layout_are_no_change(diff):
    ran = diff(SMALLEST, "# Note\n" + SMALLEST.replace("0.99", "99%").replace("    p1", "    plan: fixed\n    p1"))
    assert (ran.code, ran.out.startswith("No change in meaning")) == (0, True)


def limits(**keys):
    return {"criteria": [{"column": "x", **keys}]}


TWO = {"criteria": [{"column": "result"}, {"column": "visual"}]}
WEAKENINGS = [
    (limits(min=2), limits(min=1)),
    (limits(max=-2), limits(max=0)),
    (limits(min=0, max=5), limits(max=5)),
    (limits(max=5, guard_band=0.2), limits(max=5)),
    (limits(), limits(**{"pass": ["pass", "passed", "success", "ok", "marginal"]})),
    (limits(**{"pass": ["a"], "fail": ["b", "c"]}), limits(**{"pass": ["a", "b"], "fail": ["c"]})),
    (limits(), limits(void=["aborted"])),
    (TWO, {}),
    ({"void_reasons": ["rig"]}, {"void_reasons": ["rig", "operator"]}),
    ({"void_reasons": ["rig"]}, {}),
    ({}, {"waiver": "Too few units"}),
    ({}, {"p1": 0.5}),
    ({"life": {"required": 10, "tested": 20, "shape": 1}}, {"life": {"required": 9, "tested": 20, "shape": 1}}),
    ({"plan": {"type": "fixed", "trials": 10, "accept": 1}}, {}),
]


@pytest.mark.parametrize(("strong", "weak"), WEAKENINGS)
def test_what_weakens_one_way_strengthens_the_other(diff, strong, weak):
    strong, weak = a_spec(a_test(**strong)), a_spec(a_test(**weak))
    assert diff(strong, weak, "--json").json["weakens"]
    assert "strengthens" in effects(diff(weak, strong, "--json")).values()


@pytest.mark.parametrize(
    ("old", "new", "text"),
    [
        (limits(max=5, unit="ms"), limits(max=0.006, unit="s"), "criteria[x].max changes from 5 to 0.006"),
        ({}, {"id": "u"}, "id changes from “t” to “u”"),
        ({}, {"confidence": 0.8}, "confidence changes from 0.9 to 0.8"),
        ({"procedure": "Wait. " * 40 + "Apply 3 A."}, {"procedure": "Wait. " * 40 + "Apply 5 A."}, "Apply 5 A."),
    ],
)
def test_what_has_no_direction_is_left_to_the_reviewer(diff, old, new, text):
    found = effects(diff(a_spec(a_test(**old)), a_spec(a_test(**new)), "--json"))
    assert set(found.values()) == {"changes"}
    assert any(text in each for each in found)


LIFE = {"required": 10, "tested": 20, "shape": 1, "unit": "h"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            {"conditions": [{"column": "t", "min": -40, "max": 85}]},
            {"conditions": [{"column": "t", "min": 20, "max": 25}]},
        ),
        ({}, {"conditions": [{"text": "Handled with care"}]}),
        (limits(max=5), limits(max=0.006, unit="s")),
        (limits(), limits(max=5)),
        ({}, {"criteria": [{"column": "result"}, {"column": "rig", "void": ["aborted"]}]}),
        ({"life": LIFE}, {"life": LIFE | {"required": 15, "unit": "min"}}),
        ({"life": LIFE}, {"life": LIFE | {"shape": 4}, "p1": 0.7}),
        ({"waiver": "Few units"}, {"waiver": "Few units", "beta": 0.05}),
        ({"log": {"read_as": {">50": 50}}}, {"log": {"read_as": {">50": 5}}}),
        ({}, {"log": {"skip_rows": ["Retest"]}}),
        ({}, {"columns": {"result": "Second try"}}),
    ],
)
def test_what_may_weaken_a_test_is_never_called_stronger_or_editorial(diff, old, new):
    ran = diff(a_spec(a_test(**old)), a_spec(a_test(**new)), "--json", "--fail-on", "meaning")
    assert ran.code == 1
    assert set(effects(ran).values()) <= {"changes", "weakens"}
    assert "editorial" not in ran.json["summary"]


@pytest.mark.parametrize("freer", [[], [{"column": "t", "max": -20}]])
def test_a_condition_that_leaves_the_laboratory_more_freedom_weakens(diff, freer):
    old, new = (a_spec(a_test(conditions=each)) for each in ([{"column": "t", "max": -38}], freer))
    assert diff(old, new, "--json").json["weakens"]


@pytest.mark.parametrize("keys", [{"style": {"templates": "house"}}, {"sections": [{"title": "A", "text": "Retest."}]}])
def test_what_can_make_the_pages_say_anything_is_not_editorial(diff, keys):
    assert set(effects(diff(a_spec(), a_spec(**keys), "--json")).values()) == {"changes"}


def test_tests_that_come_and_go(diff):
    one, two = a_spec(), a_spec(a_test(), a_test(id="u"))
    assert effects(diff(two, one, "--json")) == {"the test is removed": "weakens"}
    assert list(effects(diff(one, two, "--json")).values()) == ["strengthens"]
    assert list(effects(diff(two, a_spec(a_test(id="u"), a_test()), "--json")).values()) == ["editorial"]


@pytest.mark.parametrize(
    ("new", "failing"),
    [
        (a_spec(a_test(title="Firing"), approvals=[{"role": "Witness"}]), {"any"}),
        (a_spec(item={"name": "Widget", "description": "Small"}), {"any"}),
        (a_spec(item={"name": "Other"}), {"any", "meaning"}),
        (a_spec(a_test(beta=0.2)), {"any", "meaning", "weaker"}),
    ],
)
def test_fail_on_chooses_the_exit_code_and_editorial_means_the_same_fingerprint(diff, new, failing):
    levels = ("any", "meaning", "weaker", "never")
    assert {level for level in levels if diff(a_spec(), new, "--fail-on", level).code == 1} == failing
    found = diff(a_spec(), new, "--json").json
    assert (found["old"]["fingerprint"] != found["new"]["fingerprint"]) == ("meaning" in failing)


def test_text_stays_text_in_markdown(diff):
    title = "<!-- *a* _b_ [c](d) `e` ~~f~~ &amp; \\"
    ran = diff(a_spec(), a_spec(a_test(title=title, beta=0.2)), "--format", "markdown")
    tokens = MarkdownIt().enable("strikethrough").parse(ran.out)
    inline = [child for token in tokens for child in token.children or ()]
    assert "#### Weakens the test" in ran.out
    assert {child.type for child in inline} == {"text", "strong_open", "strong_close"}
    assert any(title in child.content for child in inline)


def test_the_faults_of_both_sides_are_reported_in_one_run(diff):
    ran = diff(a_spec(a_test(p1=2)), a_spec(a_test(colour="red")))
    assert (ran.code, ran.out, "old.yaml:" in ran.err, "new.yaml:" in ran.err) == (2, "", True, True)


def test_a_limit_and_its_guard_band_are_told_apart(diff):
    old, new = (a_spec(a_test(**limits(max=most, guard_band=band))) for most, band in ((5, 0.1), (6, 0.2)))
    assert effects(diff(old, new, "--json")) == {
        "the limit on x is looser: max changes from 5 to 6": "weakens",
        "the guard band on x is wider: guard_band changes from 0.1 to 0.2": "strengthens",
    }
