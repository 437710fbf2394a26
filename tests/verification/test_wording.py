from types import SimpleNamespace

import pytest

from reportgen.render.printed.visible import _rounds_to
from reportgen.verification.wording import Wording

DUE = [
    "Of 132 units tested, 2 failed. The plan allows at most 3 failures.",
    "The test does not demonstrate a success ratio above 99.5%.",
    "The lower bound is 96.01%.",
    "1 no-test is listed.",
]


def differences(old, new, same_release):
    assert old in " ".join(DUE)
    wording = Wording(same_release, {"p1": 0.995}, {"lower": 0.960184, "upper": 0.9973})
    return list(wording.differences([text.replace(old, new) for text in DUE], DUE))


@pytest.mark.parametrize("same_release", [True, False])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2 failed", "3 failed"),
        ("2 failed", "none failed"),
        ("3 failures", "1 failure"),
        ("does not demonstrate", "demonstrates"),
        ("above", "below"),
        ("99.5%", "99.6%"),
        ("96.01%", "96.03%"),
        ("The lower bound is 96.01%", "Reliability is at least 98.5%"),
    ],
)
def test_another_finding_is_a_fault_in_any_release(old, new, same_release):
    assert differences(old, new, same_release)


@pytest.mark.parametrize("same_release", [True, False])
def test_a_last_decimal_may_round_the_other_way(same_release):
    assert differences("96.01%", "96.00%", same_release) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Of 132 units tested, 2 failed", "There were 2 failures and 130 successes among 132"),
        ("The lower bound is 96.01%", "At least 96.0% work, and at most 99.73%"),
        ("The lower bound is 96.01%", "The upper bound comes to 99.73%"),
        ("1 no-test is listed.", ""),
    ],
)
def test_other_words_pass_only_from_another_release(old, new):
    assert (bool(differences(old, new, True)), differences(old, new, False)) == (True, [])


@pytest.mark.parametrize(
    ("printed", "true", "same_release", "passes"),
    [
        ("0.1034", "0.10", False, True),
        ("0.1034", "0.10", True, False),
        ("0.1090", "0.10", False, False),
        ("0.11", "0.10", False, False),
        ("5.4", "5", False, False),
    ],
)
def test_a_rounded_figure_may_meet_one_of_the_spec_only_by_its_rounding(printed, true, same_release, passes):
    standard = SimpleNamespace(exact=False, same_release=same_release, stated=[0.1, 5])
    assert _rounds_to(printed, true, standard, SimpleNamespace(role="row", of_log=False)) == passes
