import random
from functools import reduce

import pytest

from reportgen.stats import Inspection, LotChances, scheme_outlook

OUTCOMES = {"a": "accepted", "m": "marginal", "r": "rejected"}
CHANCES = {"normal": LotChances(0.8, 0.8), "tightened": LotChances(0.6, 0.6), "reduced": LotChances(0.95, 0.85)}


def after(history, start="normal"):
    return reduce(Inspection.after, map(OUTCOMES.get, history), Inspection(start))


@pytest.mark.parametrize(
    ("history", "severity"),
    [
        ("rr", "tightened"),
        ("raaar", "tightened"),
        ("raaaar", "normal"),
        ("rraaaa", "tightened"),
        ("rraaaaa", "normal"),
        ("rraaaaraaaa", "tightened"),
        ("rraaaaar", "normal"),
    ],
)
def test_the_rules_between_normal_and_tightened(history, severity):
    assert after(history).severity == severity


def test_reducing_and_stopping():
    assert [after(history).may_reduce for history in ("a" * 9, "r" + "a" * 10, "rr" + "a" * 14)] == [False, True, False]
    assert [after(history, "reduced").severity for history in ("aa", "am", "ar")] == ["reduced", "normal", "normal"]
    assert [after(history).stopped for history in ("rrrrrr", "rrrararaarar")] == [False, True]


def simulated(chances, lots, generator):
    """The rules as they are worded, on the history of each spell: (severity, accepted, stopped) for each lot."""
    severity, spell = "normal", []
    for _ in range(lots):
        draw, before = generator.random(), severity
        spell.append(draw < chances[severity].accepted)
        accepted, stopped = spell[-1], severity == "tightened" and spell.count(False) == 5
        if severity == "normal" and spell[-5:].count(False) == 2:
            severity = "tightened"
        elif severity == "normal" and spell[-10:] == [True] * 10 and "reduced" in chances:
            severity = "reduced"
        elif (severity == "tightened" and spell[-5:] == [True] * 5) or (
            severity == "reduced" and draw >= chances[severity].cleanly
        ):
            severity = "normal"
        spell = [] if stopped or severity != before else spell
        yield before, accepted, stopped


@pytest.mark.parametrize("severities", [("normal", "tightened"), ("normal", "tightened", "reduced")])
def test_the_outlook_agrees_with_a_simulation(severities):
    chances, generator = {each: CHANCES[each] for each in severities}, random.Random(5)
    outlook = scheme_outlook(chances, 20)
    under, accepted, _ = zip(*simulated(chances, 100_000, generator), strict=True)
    assert outlook.accepted == pytest.approx(sum(accepted) / 100_000, abs=0.006)
    assert outlook.shares == pytest.approx({each: under.count(each) / 100_000 for each in severities}, abs=0.015)
    stops = sum(any(stopped for _, _, stopped in simulated(chances, 20, generator)) for _ in range(4000))
    assert outlook.stopped == pytest.approx(stops / 4000, abs=0.025)


@pytest.mark.parametrize("chance", [0, 1])
def test_the_outlook_at_the_extremes(chance):
    outlook = scheme_outlook(dict.fromkeys(CHANCES, LotChances(chance, chance)), 7)
    assert (outlook.accepted, outlook.stopped) == pytest.approx((chance, 1 - chance))
