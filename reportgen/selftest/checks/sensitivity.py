"""Sensitivity tests: the rules' levels, the fit, its bounds, and their calibration."""

from collections.abc import Iterator
from functools import cache, partial

from reportgen.selftest.check import Check
from reportgen.stats import sensitivity

_BY_HAND = "By hand, from the rule"
_SCIPY = "Computed separately, with SciPy"
_SIMULATED = "A separate simulation of 10,000 tests or more"
_LEVELS = (10, 11, 12, 13, 12, 11, 12, 11, 10, 11, 12, 13, 14, 13, 12, 13)
_FIRED = (0, 0, 0, 1, 1, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 1)
_Z95 = 1.6448536269514722


def _rules() -> Iterator[Check]:
    neyer, search = sensitivity.Neyer(0.6, 1.4, 0.1), [1, 1.2, 1.4, 1.8, 2.6, 4.2, 3.4, 3.8, 4, 4.1]
    outcomes = [level > 4.15 for level in search]
    case = "Neyer, guesses 0.6, 1.4 and 0.1"
    searching = partial(neyer.next_level, search[:5], outcomes[:5])
    yield Check("Sensitivity rules", f"{case}: level 6", searching, 4.2, _BY_HAND, 1e-9)
    published = "Neyer, Technometrics 36 (1994), table 1, as quoted elsewhere"
    optimal = partial(neyer.next_level, search, outcomes)
    yield Check("Sensitivity rules", f"{case}: level 11, the first D-optimal", optimal, 4.28, published, 0.005)
    langlie = partial(sensitivity.Langlie(0, 10).next_level, [5, 7.5, 6.25, 3.125, 4.6875], [0, 1, 1, 0, 0])
    yield Check("Sensitivity rules", "Langlie, limits 0 and 10: level 6", langlie, 6.09375, _BY_HAND, 1e-9)
    bruceton = partial(sensitivity.Bruceton(10, 1).next_level, _LEVELS, _FIRED)
    yield Check("Sensitivity rules", "Bruceton, from 10 in steps of 1: level 17", bruceton, 12, _BY_HAND, 1e-9)


def _fits() -> Iterator[Check]:
    probit = cache(partial(sensitivity.fit_sensitivity, _LEVELS, _FIRED))
    staircase = cache(partial(sensitivity.dixon_mood, _LEVELS, _FIRED, 1))
    for name, compute, expected, source in (
        ("probit μ", lambda: probit().mu, 12.140797, _SCIPY),
        ("probit σ", lambda: probit().sigma, 1.214627, _SCIPY),
        ("logit σ", lambda: sensitivity.fit_sensitivity(_LEVELS, _FIRED, "logit").sigma, 0.734308, _SCIPY),
        ("nominal 95% bound on the 99.9% level", lambda: probit().bound(0.999, _Z95), 25.857693, _SCIPY),
        ("nominal 95% bound on the 0.1% level", lambda: probit().bound(0.001, -_Z95), -0.686417, _SCIPY),
        ("Dixon–Mood mean", lambda: staircase().mean, 88 / 7 - 0.5, _BY_HAND),
        ("Dixon–Mood σ", lambda: staircase().sd, 1.62 * (40 / 49 + 0.029), _BY_HAND),
    ):
        yield Check("Sensitivity fit", f"16 shots up and down: {name}", compute, expected, source, 1e-5)


def _calibration() -> Iterator[Check]:
    found = cache(partial(sensitivity.calibrate_sensitivity, sensitivity.Langlie(-4, 4), 20, 0.999, 0.95))
    for name, compute, expected, tolerance in (
        ("critical value", lambda: found().critical_value, 3.10, 0.15),
        ("coverage of Fisher's bound, right guesses", lambda: found().textbook_coverage()["fisher"].right, 0.65, 0.06),
        ("coverage of Fisher's bound, worst guesses", lambda: found().textbook_coverage()["fisher"].worst, 0.39, 0.06),
    ):
        case = f"Langlie, 20 shots, 99.9% at 95%: {name}"
        yield Check("Sensitivity calibration", case, compute, expected, _SIMULATED, tolerance)


def checks() -> Iterator[Check]:
    yield from (*_rules(), *_fits(), *_calibration())
