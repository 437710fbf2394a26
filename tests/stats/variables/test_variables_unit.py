"""Limits on whole units, by simulation."""

import numpy as np
import pytest
from scipy.special import ndtri

from reportgen.stats.trials.intervals import clopper_pearson
from reportgen.stats.variables import VariablesRule, conforming_share
from reportgen.stats.variables.unit import CountPart, ReadingsPart, unit_estimate


@pytest.mark.slow
@pytest.mark.parametrize(("outside", "misfires"), [(0.08, 0.0), (0.0001, 0.08), (0.02, 0.06)])
def test_the_bound_on_whole_units_holds_however_the_failures_divide(outside, misfires):
    random, parts = np.random.default_rng(6), [ReadingsPart(VariablesRule(60, 2, known=True), 2), CountPart(60, 2)]
    missed = 0
    for _ in range(600):
        failed = int(random.binomial(60, misfires))
        mean = random.normal(-ndtri(outside), (60 - failed) ** -0.5)
        found = [conforming_share(60 - failed, mean, None, 0.9, known=True), clopper_pearson(60, failed, 0.9)]
        bound = unit_estimate(parts, 0.1, found, [each.upper for each in found]).lower_one_sided
        missed += bound > (1 - outside) * (1 - misfires)
    assert missed / 600 <= 0.1
