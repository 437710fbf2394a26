import math

import pytest
from scipy import stats

from tests.kinds.system.systems import a_system
from tests.support import a_log, a_test, html_text

PAIR = {"parts": {"a": {"from": "t"}, "b": {"from": "t"}}, "blocks": {"parallel": ["a", "b"]}}
GIVEN = {name: {"reliability": 0.9} for name in "abc"}


@pytest.fixture
def status(run, write, tmp_path):
    """Writes the report too, so that every case is also rendered."""

    def command(spec, **logs):
        data = [f"{name}={write(f'{name}.csv', text)}" for name, text in logs.items()]
        assert run("report", write("s.yaml", spec), *data, "--format", "html").code == 0
        ran = run("status", "s.yaml", *data, "--json")
        ran.text = html_text(tmp_path / "s-report.html")
        ran.system = next((each for each in ran.json["analyses"] if each["id"] == "s"), None)
        return ran

    return command


@pytest.mark.slow
def test_every_type_of_figure_and_a_repeated_part(status):
    parts = {
        "a": {"reliability": "99%"},
        "b": {"weibull": {"scale": 5000, "shape": 1.5}},
        "c": {"failure_rate": "1e-5"},
    }
    parts |= {"d": {"from": "t"}, "e": {"mttf": 1e5}, "f": {"lognormal": {"mu": 9, "sigma": 1}}}
    blocks = {"series": ["a", {"parallel": ["b", "c"]}, {"k": 2, "of": ["b", "c", "d"]}, "e", "f"]}
    ran = status(a_system(tests=[a_test()], at=[1000], parts=parts, blocks=blocks), t=a_log("ppppfpppp"))
    b, c, rest = math.exp(-(0.2**1.5)), math.exp(-0.01), 0.99 * math.exp(-0.01) * stats.norm.sf(math.log(1000) - 9)
    (found,) = ran.system["reliability"]
    for key, d in (("value", 8 / 9), ("lower_one_sided", stats.beta.ppf(0.1, 8, 2))):
        assert found[key] == pytest.approx(rest * (b * c + b * d + c * d - 2 * b * c * d))
    assert (found["time"], ran.system["cut_sets"]["count"], ran.system["verdict"]) == (1000, 6, None)


def test_a_fault_tree_is_the_dual_of_its_diagram_and_needs_no_data(status):
    parts = {name: {"failure_probability": 1e-9} for name in "abcd"}
    tree = {"or": [{"at_least": 3, "of": ["a", "b", "c", "d"]}, {"and": ["a", "b", "c"]}]}
    ran = status(a_system(parts=parts, fault_tree=tree))
    assert (ran.code, ran.json["verdict"], ran.system["mttf"]) == (0, None, None)
    assert ran.system["reliability"][0]["unreliability"] == pytest.approx(4e-27, rel=1e-8, abs=0)
    assert "4.00e−27" in ran.text and "100%" not in ran.text


@pytest.mark.parametrize(("required", "code"), [(0.729, 0), (0.7290001, 1)])
def test_given_figures_are_judged_as_calculated(status, required, code):
    ran = status(a_system(parts=GIVEN, blocks={"series": [*GIVEN]}, require={"reliability": required}))
    assert ran.code == code and "has no confidence limits" in ran.text


@pytest.mark.slow
@pytest.mark.parametrize(("results", "verdict"), [("p" * 9, "accept"), ("pfppppppp", "reject"), ("p" * 7, "continue")])
def test_the_verdict_rests_on_the_bound_and_waits_for_the_test(status, results, verdict):
    ran = status(a_system(tests=[a_test()], require={"reliability": 0.9}, **PAIR), t=a_log(results))
    assert ran.system["reliability"][0]["value"] > 0.98
    assert (ran.system["verdict"], ran.json["verdict"], ran.json["interim"]) == (
        verdict,
        verdict,
        verdict == "continue",
    )


@pytest.mark.slow
def test_a_part_without_failures_is_still_ranked(status):
    ran = status(a_system(tests=[a_test()], **PAIR), t=a_log("p" * 9))
    assert ran.system["cut_sets"]["likeliest"][0]["probability"] == pytest.approx((1 - 0.5 ** (1 / 9)) ** 2)
    assert "50% lower bound stands in" in ran.text


@pytest.mark.slow
def test_without_its_source_a_system_is_not_covered(status):
    ran = status(a_system(tests=[a_test(), a_test(id="u")], require={"reliability": 0.5}, **PAIR), u=a_log("p" * 9))
    assert (ran.code, ran.json["not_covered"]) == (3, ["t", "s"])


@pytest.mark.slow
def test_lots_judged_apart_give_no_figure(status):
    log = "lot,result\n" + "A,pass\n" * 9 + "B,pass\n" * 9
    ran = status(a_system(tests=[a_test(phase="acceptance")], require={"reliability": 0.5}, **PAIR), t=log)
    assert ran.code == 3 and "The system is not evaluated" in ran.text


@pytest.mark.slow
def test_a_test_to_a_life_is_scaled_to_the_mission(status):
    life = {"required": 100, "tested": 100, "shape": 2}
    ran = status(
        a_system(tests=[a_test(life=life)], at=[200], parts={"a": {"from": "t"}}, blocks="a"), t=a_log("p" * 9)
    )
    assert ran.system["reliability"][0]["lower_one_sided"] == pytest.approx(0.1 ** (4 / 9))


@pytest.mark.slow
def test_a_part_from_a_failure_rate_test(status):
    test = {"id": "t", "kind": "failure_rate", "phase": "qualification", "m0": 3000, "m1": 1000, "alpha": 0.1}
    test |= {"beta": 0.1, "plan": {"type": "fixed", "duration": 9300, "accept": 5}}
    ran = status(a_system(tests=[test], at=[0, 100], **PAIR), t="time,event\n900,failure\n7000,failure\n9300,end\n")
    rate = stats.gamma.ppf(0.9, 3) / 9300
    assert ran.system["reliability"][1]["lower_one_sided"] == pytest.approx(1 - math.expm1(-100 * rate) ** 2)
    assert ran.system["mttf"]["lower_one_sided"] == pytest.approx(1.5 / rate, rel=1e-6)


@pytest.mark.slow
def test_a_part_from_life_data_has_that_analysis_bound(status):
    life = {"id": "t", "kind": "life_data", "models": ["weibull"], "require": {"reliability": 0.5, "at": 300}}
    spec = a_system(life, at=[300], parts={"a": {"from": "t"}}, blocks="a")
    ran = status(spec, t="time\n410\n620\n750\n880\n940\n1100\n1290\n1500\n")
    fit = ran.json["analyses"][1]["fits"][0]["parameters"]
    scale, shape = fit["scale"]["value"], fit["shape"]["value"]
    assert ran.system["reliability"][0]["value"] == pytest.approx(math.exp(-((300 / scale) ** shape)))
    assert ran.system["mttf"]["value"] == pytest.approx(scale * math.gamma(1 + 1 / shape), rel=1e-4)
    assert ran.system["mttf"]["lower"] < ran.system["mttf"]["value"] < ran.system["mttf"]["upper"]


@pytest.mark.slow
@pytest.mark.parametrize("rows", ["1000,suspended\n" * 10, "1000,suspended\n" * 9 + "2000,failed\n"], ids=["0", "1"])
def test_life_data_without_a_fit_still_bounds_the_system(status, rows):
    life = {"id": "t", "kind": "life_data", "models": ["weibull"]}
    ran = status(a_system(life, at=[1000], **PAIR), t=f"time,state\n{rows}")
    assert ran.system["reliability"][0]["lower_one_sided"] == pytest.approx(1 - (1 - 0.1**0.1) ** 2)


@pytest.mark.slow
def test_a_mission_beyond_the_life_data_is_a_warning(status):
    life = {"id": "t", "kind": "life_data", "models": ["exponential"]}
    ran = status(a_system(life, at=[500, 5000], **PAIR), t="time\n410\n620\n750\n")
    assert any("at 5,000\xa0h extrapolates beyond the data of 't'" in each for each in ran.json["irregularities"])


def test_slips_that_can_be_solved_are_on_the_first_page_and_in_check(status, run):
    links = [{"from": "in", "to": "out", "via": {"parallel": ["a", "a"]}}, {"from": "in", "to": "ot", "via": "b"}]
    ran = status(a_system(parts=GIVEN, blocks={"network": links}))
    assert {each["code"] for each in ran.json["warnings"]} == {"unused_part", "dead_end", "part_twice"}
    assert ran.system["reliability"][0]["value"] == pytest.approx(0.9)
    assert "'c' is under parts but not in the diagram" in run("check", "s.yaml").err


def test_titles_are_not_in_the_fingerprint_but_the_structure_is(run, write):
    def fingerprint(**blocks):
        return run("check", write("s.yaml", a_system(parts=GIVEN, blocks=blocks)), "--json").json["fingerprint"]

    assert fingerprint(series=[*GIVEN]) == fingerprint(series=[*GIVEN], title="All") != fingerprint(parallel=[*GIVEN])
