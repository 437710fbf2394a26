import random

import pytest

from reportgen.stats.trials.boundary import BadBoundary, Boundary, Step
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import acceptance_probability, expected_trials, rejection_probability
from tests.stats.trials.reference import walk


def random_boundary(generator):
    *early, last = sorted(generator.sample(range(1, 40), generator.randint(1, 6)))
    steps = []
    for trials in early:
        accept, reject = sorted(generator.sample(range(9), 2))
        steps.append(Step(trials, generator.choice([accept, None]), generator.choice([reject, None])))
    accept = generator.randint(0, 8)
    return Boundary((*steps, Step(last, accept, accept + 1)))


@pytest.mark.slow
def test_any_table_agrees_with_a_walk_trial_by_trial():
    generator = random.Random(2)
    for _ in range(200):
        boundary = random_boundary(generator)
        for p in (0.0, 0.5, 0.9, 1.0):
            for model, (accepted, trials) in [
                (TrialModel(), walk(boundary, p)),
                (TrialModel(exposure=2.5), walk(boundary, p**2.5)),
                (TrialModel(lot_size=40), walk(boundary, lot=(40, round(40 - 40 * p)))),
            ]:
                assert acceptance_probability(boundary, p, model) == pytest.approx(accepted, rel=1e-10)
                assert rejection_probability(boundary, p, model) == pytest.approx(1 - accepted, abs=1e-12)
                assert expected_trials(boundary, p, model) == pytest.approx(trials, rel=1e-10)


def test_r_acceptance_sampling_vignette():
    assert acceptance_probability(Boundary.fixed(20, 0), [0.95, 0.85]) == pytest.approx([0.35848592, 0.03875953])


def test_r_clinfun_simon_design():
    boundary = Boundary.staged([Step(12, None, 12), Step(37, 33, 34)])
    assert expected_trials(boundary, 0.05) == pytest.approx(23.49, abs=0.005)


def test_stages_are_judged_only_at_their_ends():
    boundary = Boundary.staged([Step(20, 0, 3), Step(40, 3, 4)])
    assert [boundary.decide(trials, 3) for trials in (19, 20, 21, 40)] == ["continue", "reject", "continue", "accept"]
    assert acceptance_probability(boundary, [0.95, 0.8]) == pytest.approx([0.846191, 0.032880], abs=5e-7)


def test_tiny_probabilities_keep_their_digits():
    for boundary in (Boundary.fixed(10, 4), Boundary((Step(10, 4, 5),))):
        assert rejection_probability(boundary, 1 - 2**-30) == pytest.approx(252 * 2.0**-150, rel=1e-6, abs=0)
        assert acceptance_probability(boundary, 1e-20) == pytest.approx(210e-120, rel=1e-6, abs=0)


def test_a_fixed_plan_rejects_as_soon_as_it_must():
    assert Boundary.fixed(132, 3).steps == (Step(1, None, 4), Step(132, 3, 4))
    assert Boundary.fixed(1, 0).steps == (Step(1, 0, 1),)


@pytest.mark.parametrize(
    ("steps", "words", "row"),
    [
        ([(5, 0, 2), (5, 1, 2)], "must rise", 1),
        ([(5, 2, 2), (9, 2, 3)], "both accept and reject", 0),
        ([(5, 0, 2), (9, 1, 3)], "undecided", 1),
        ([(5, None, 0), (9, 1, 2)], "1 or more", 0),
    ],
)
def test_a_table_that_is_no_plan_is_refused_with_its_row(steps, words, row):
    with pytest.raises(BadBoundary, match=words) as caught:
        Boundary(tuple(Step(*step) for step in steps))
    assert caught.value.row == row
