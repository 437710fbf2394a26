"""No acceptance rests on a model that the log's own counts refute, before the required time or near it."""

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.life import LifeData, VerdictBounds, fit_life
from reportgen.stats.life.excess import Excess

R90 = {"reliability": 0.9, "at": 1000}
HEAD = "time,state,count\n"


@pytest.mark.parametrize(
    ("rows", "said", "survived", "failed"),
    [
        ("1001,left,8\n9000,suspended,10\n", "8 units failed by 1,001", 10, 8),
        ("1001,left,2\n3000,suspended,16\n", "2 units failed by 1,001", 16, 2),
        ("2500,left,8\n20000,suspended,10\n", "8 units failed by 2,500", 10, 8),
        ("1001,left,8\n9000,suspended,10\n5,suspended,90000\n", "8 units failed by 1,001", 10, 8),
        ("1100,failed,1\n1200,failed,1\n1300,failed,1\n9000,suspended,10\n", "2 units failed by 1,200", 13, 0),
        ("20,left,2\n1500,suspended,30\n", "2 units failed by 20", 30, 2),
    ],
)
def test_the_counts_decide(analyse, rows, said, survived, failed):
    ran = analyse(HEAD + rows, shape=3, require=R90, models=["weibull"])
    judged = ran.json["analyses"][0]["require"]
    assert (ran.code, judged["ground"]) == (1, "counts")
    assert judged["estimate"]["lower_one_sided"] == pytest.approx(stats.beta.ppf(0.1, survived, failed + 1))
    assert judged["estimate"]["value"] == pytest.approx(survived / (survived + failed), abs=1e-3)
    assert any(said in each["message"] for each in ran.json["warnings"] if each["code"] == "counts_contradict_model")


def test_a_refuted_model_does_not_reject_what_the_counts_show():
    bounds = VerdictBounds(LifeData.of([1001, 9000], ["left", "suspended"], [8, 300]), shape=3)
    assert 0.9 < bounds.lower(1000) == pytest.approx(stats.beta.ppf(0.1, 300, 9))


def test_a_cautious_shape_keeps_its_credit_though_late_failures_crowd():
    bounds = VerdictBounds(LifeData.of(20_000 * stats.weibull_min.ppf((np.arange(100) + 0.5) / 100, 8)), shape=2)
    assert bounds.ground(1000) == "model"
    assert bounds.lower(1000) > 0.99 > bounds.counts.lower(1000)


def test_the_excess_agrees_with_a_sum_over_the_units():
    generator = np.random.default_rng(1)
    entry = generator.uniform(0, 2, 60) * (generator.random(60) < 0.5)
    time, failed = entry + generator.exponential(2, 60), generator.random(60) < 0.5
    fit = fit_life(LifeData.of(time, failed, entry=entry), shape=3)
    hazard, expected = fit.distribution.cumulative_hazard, []
    for k, each in enumerate(np.sort(time[failed]), 1):
        mean = (hazard(np.minimum(time, each)) - hazard(np.minimum(entry, each))).sum()
        expected += [each] if stats.poisson.sf(k - 1, mean) < 0.005 / k else []
    assert 0 < len(expected) < failed.sum()
    assert Excess.of(fit).times.tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("every", [None, 0.5])
def test_honest_logs_are_seldom_refuted(every):
    generator, refuted = np.random.default_rng(2), 0
    for _ in range(200):
        lives = 2.5 * generator.weibull(3, 30)
        found = np.ceil(lives / every) * every if every else lives
        state = np.where(found > 3, "suspended", "interval" if every else "failed")
        data = LifeData.of(np.minimum(found, 3), state, time_from=found - (every or 0))
        refuted += VerdictBounds(data, shape=3).refuted_at(1) is not None
    assert refuted <= 4
