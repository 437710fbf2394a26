import numpy as np
import pytest
from scipy import stats

from reportgen.kinds.maintainability.design import judge
from reportgen.kinds.maintainability.spec import RepairRequirement
from reportgen.stats.life import LifeData, NoFitError, fit_repair_times
from reportgen.stats.life.repairs import upper_bound

SPEC = "reportgen: 1\nitem: {{name: Radio}}\nanalyses: [{{id: repairs, kind: maintainability, unit: h, {}}}]\n"
TIMES = [1.1, 0.5, 2.0, 0.8, 1.4, 0.7, 1.0, 2.6, 0.9, 1.2]


def acceptance_rate(of, repairs, finished, runs, sigma=1.0, margin=1.0):
    """Of lognormal repairs whose MTTR or 90th percentile is the required one ÷ `margin`, at 90% confidence.

    Repairs are broken off at the time by which the share `finished` end.
    """
    rng, truth = np.random.default_rng(7), stats.lognorm(sigma)
    keys = {"mttr": margin * truth.mean()} if of == "mttr" else {"percentile": 0.9, "within": margin * truth.ppf(0.9)}
    required, end, accepted = RepairRequirement.model_construct(**keys), truth.ppf(finished), 0
    for times in rng.lognormal(0, sigma, (runs, repairs)):
        data = LifeData.of(np.minimum(times, end), times < end).merged()
        try:
            fit = fit_repair_times(data)
        except NoFitError:
            fit = None
        accepted += judge(required, data, fit, 0.9)[0].met
    return accepted / runs


@pytest.fixture
def status(run, write):
    def command(keys, rows=TIMES, head="time"):
        write("log.csv", "\n".join([head, *map(str, rows), ""]))
        return run("status", write("s.yaml", SPEC.format(keys)), "log.csv", "--json")

    return command


def test_the_percentile_is_judged_on_scipys_tolerance_limit(status):
    logs = np.log(TIMES)
    limit = np.exp(logs.mean() + logs.std(ddof=1) * stats.nct.ppf(0.9, 9, stats.norm.ppf(0.9) * 10**0.5) / 10**0.5)
    for factor, verdict in ((1.001, "accept"), (0.999, "reject")):
        found = status(f"require: {{percentile: 90%, within: {limit * factor}}}").json
        assert found["analyses"][0]["require"][0]["upper_one_sided"] == pytest.approx(limit, rel=1e-5)
        assert found["verdict"] == verdict


def test_the_claim_names_its_model_and_needs_every_requirement(status):
    found = status("require: {mttr: 2}").json["statements"][0]
    assert found["demonstrated"].startswith("With 90% confidence, assuming lognormal repair times, the MTTR is at most")
    assert status("require: {mttr: 1.3}").json["verdict"] == "reject"
    assert status("require: {mttr: 2, percentile: 95%, within: 2.7}").json["verdict"] == "reject"


@pytest.mark.parametrize(
    ("require", "rows"),
    [("mttr: 3", ["0.9,100", "1.1,100", "900,1"]), ("percentile: 90%, within: 4", ["0.5,44", "0.6,44", "4.1,12"])],
)
def test_the_model_cannot_accept_what_the_times_disprove(status, require, rows):
    found = status(f"require: {{{require}}}", rows, "time,count").json
    judged = found["analyses"][0]["require"][0]
    assert judged["upper_one_sided"] < judged["limit"] and found["verdict"] == "reject"
    assert "rules out acceptance" in found["statements"][0]["reason"]


@pytest.mark.parametrize(("repairs", "verdict"), [(21, "reject"), (22, "accept")])
def test_without_a_fit_a_percentile_rests_on_the_count(status, repairs, verdict):
    assert status("require: {percentile: 90%, within: 4}", [1] * repairs).json["verdict"] == verdict
    assert status("require: {mttr: 4}", [1] * repairs).json["verdict"] == "reject"


def test_an_unfinished_repair_that_says_nothing_leaves_the_exact_bound():
    fits = [LifeData.of(TIMES), LifeData.of([*TIMES, 1e-20], [True] * 10 + [False])]
    exact, integrated = (upper_bound(fit_repair_times(data), lambda sigma: sigma**2 / 2, 0.9) for data in fits)
    assert integrated == pytest.approx(exact, rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("of", "finished"), [("mttr", 1), ("percentile", 0.7)])
def test_false_acceptances_are_as_rare_as_stated(of, finished):
    assert 0.03 < acceptance_rate(of, 10, finished, 300) < 0.135


@pytest.mark.parametrize("require", ["{}", "{percentile: 90%}", "{mttr: 2, within: 4}"])
def test_half_a_requirement_is_refused(status, require):
    assert "s.yaml:3: require needs" in status(f"require: {require}").err


@pytest.mark.parametrize(
    ("heading", "usual", "odd"), [("Erledigt", "j", "n"), ("Q7", "0", "1"), ("Remarks", "", "awaiting parts; on hold")]
)
def test_a_column_that_could_mark_unfinished_repairs_is_asked_about(status, heading, usual, odd):
    rows, head = [f"{time},{odd if time > 1.3 else usual}" for time in TIMES], f"time,{heading}"
    assert "marks an unfinished repair" in status("require: {mttr: 1.8}", rows, head).err
    settings = f"columns: {{state: {heading}}}, states: {{'{usual}': finished, '{odd}': unfinished}}"
    assert status(f"require: {{mttr: 1.8}}, {settings}", rows, head).json["analyses"][0]["unfinished"] == 3
    assert status(f"require: {{mttr: 1.8}}, log: {{ignore: [{heading}]}}", rows, head).json["verdict"] == "accept"


def test_ordinary_columns_cost_nothing(status):
    rows = [
        f"{n},WO-{n},SN{n % 3},{time},{'day' if n % 2 else 'night'},{n % 2 + 1},new seal"
        for n, time in enumerate(TIMES)
    ]
    assert (
        status("require: {mttr: 2}", rows, "No,Work order,Serial,time,Shift,Crew,Remarks").json["verdict"] == "accept"
    )


def test_the_parts_of_one_repair_are_not_two_short_ones(status):
    rows, head = [f"W{n // 2},{time}" for n, time in enumerate(TIMES)], "Work order,time"
    assert "parts of one repair" in status("require: {mttr: 2}", rows, head).err
    found = status("require: {mttr: 2}, columns: {repair_id: Work order}", rows, head).json["analyses"][0]
    assert (found["repairs"], found["sample_mean"], found["verdict"]) == (5, pytest.approx(sum(TIMES) / 5), "reject")


def test_a_table_of_frequencies_is_asked_about(status):
    assert "how many repairs" in status("at: [2]", ["1,9", "2,14", "3,6", "4,2", "6,1"], "time,Fälle").err


def test_a_bound_is_an_unfinished_repair(status):
    assert status("at: [2]", [*TIMES, ">3"]).json["analyses"][0]["unfinished"] == 1
