"""The first runs of the benchmark that counts false acceptances from log to verdict."""

import pytest

from benchmarks.false_acceptances import KINDS, scenarios
from benchmarks.false_acceptances.scenario import measure
from reportgen.evaluation.registry import ANALYSES, TESTS

RUNS = 60
# The first scenario of each kind that states a risk, and those in which a plain analysis accepts too often.
HARD = ("150 units, each checked once", "30 units, two logged modes", "at all ages", "as agreed", "lot after lot")
FIRST = {kind: each for kind, each in reversed(scenarios()) if each.stated}
SLICE = [(kind, each) for kind, each in scenarios() if each is FIRST[kind] or each.name.endswith(HARD)]


def test_every_kind_is_measured():
    assert set(KINDS) == {*TESTS, *ANALYSES}


@pytest.mark.slow
@pytest.mark.parametrize("scenario", [each for _, each in SLICE], ids=[f"{kind}: {each.name}" for kind, each in SLICE])
def test_bad_product_passes_no_more_often_than_is_stated_and_good_product_far_more(scenario):
    bad, good = measure(scenario, RUNS)
    assert (bad.asked, good.asked) == (0, 0)
    assert bad.share <= scenario.most(RUNS)
    assert good.share > max(0.25, bad.share)
