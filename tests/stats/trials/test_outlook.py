import itertools

import pytest

from reportgen.stats.trials.boundary import Boundary, Step
from reportgen.stats.trials.outlook import Outlook, outlook
from reportgen.stats.trials.wald import Lines

DOUBLE = Boundary.staged([Step(20, 0, 3), Step(40, 3, 4)])


@pytest.mark.parametrize(
    ("boundary", "point", "expected"),
    [
        (Boundary.fixed(132, 3), (100, 1), (32, 3, 132)),
        (Boundary.fixed(132, 3), (131, 1), (1, None, None)),
        (DOUBLE, (0, 0), (20, 3, 20)),
        (DOUBLE, (10, 3), (None, 0, 20)),
        (DOUBLE, (20, 2), (20, 2, 40)),
    ],
)
def test_worked_cases(boundary, point, expected):
    assert outlook(boundary, *point) == Outlook(*expected)


@pytest.mark.slow
@pytest.mark.parametrize(
    "boundary", [Lines(0.3, 1, 1.3, 12, 3).boundary(), Boundary.staged([Step(5, 0, 3), Step(11, 3, 4)])]
)
def test_every_continuation_does_what_the_outlook_says(boundary):
    for run in itertools.product((0, 1), repeat=boundary.max_trials):
        counts = [0, *itertools.accumulate(run)]
        end = next(n for n, failures in enumerate(counts) if boundary.decide(n, failures) != "continue")
        verdict = boundary.decide(end, counts[end])
        for trials in range(end) if sum(run) <= 5 else ():
            ahead = outlook(boundary, trials, counts[trials])
            if ahead.successes and not any(run[trials : trials + ahead.successes]):
                assert (verdict, end) == ("accept", trials + ahead.successes)
            if ahead.failures is None or sum(run[trials:]) < ahead.failures:
                assert verdict == "accept"
            elif sum(run[trials : ahead.by_trial]) >= ahead.failures:
                assert verdict == "reject"
