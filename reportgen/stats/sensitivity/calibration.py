"""The critical value that gives a test's bounds their stated confidence, from seeded simulation of that very test."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy import special

from reportgen.stats.sensitivity import staircase
from reportgen.stats.sensitivity.curves import Flags, Floats, check_share, from_axis, tabulated, to_axis
from reportgen.stats.sensitivity.likelihood import Fits, has_fit
from reportgen.stats.sensitivity.neyer import Neyer
from reportgen.stats.sensitivity.rules import Bruceton, SensitivityRule

FEWEST_SHOTS, MOST_SHOTS = 5, 200
HIGHEST_CONFIDENCE = 0.999
WRONG_BY = 4.0
"""The true σ may be this many times the guess, or as much below it; the true mean, this many σ from the guess."""

Seed = tuple[int, ...]
Batch = tuple[int, int]
"""A truth, by its index, and which of its batches."""
Progress = Callable[[float], None]
_CALIBRATION_SEED, _MARGIN_SEED = 417, 418
_BATCH = 600
_STANDARD_ERRORS = 2.0
_NOTCH = 0.01
_EACH_ROUND = 4


@dataclass(frozen=True)
class Truth:
    """A population of units: the mean and σ of their thresholds, on the curve's axis."""

    mu: float
    sigma: float


def truths_of(rule: SensitivityRule) -> list[Truth]:
    """The grid of ways in which the guesses may be wrong. The first is that they are right."""
    centre, reach, guess = rule.guess
    # An up-and-down test's coverage is jagged, as it depends on where the rungs fall.
    sigmas, means = (9, 17) if isinstance(rule, Bruceton) else (5, 5)
    found = [Truth(centre, guess)]
    for sigma in (guess * WRONG_BY ** np.linspace(-1, 1, sigmas)).tolist():
        places = centre + max(WRONG_BY * sigma, reach) * np.linspace(-1, 1, means)
        # No mean beyond the rig's range can be measured, so the range's end stands in for it.
        levels = np.clip(from_axis(places, rule.scale), rule.min_level, rule.max_level)
        outside = levels != from_axis(places, rule.scale)
        places[outside] = to_axis(levels[outside], rule.scale)
        found += [Truth(mu, sigma) for mu in places.tolist()]
    return list(dict.fromkeys(found))


def _thresholds(rule: SensitivityRule, shots: int, truth: Truth, runs: int, seed: Seed) -> Floats:
    # Only the generator's raw bits are promised to stay the same from one NumPy to the next.
    bits = np.random.PCG64(np.random.SeedSequence(seed)).random_raw(shots * runs).reshape(shots, runs)
    return np.asarray(truth.mu + truth.sigma * tabulated(rule.model).quantile(((bits >> 12) + 0.5) / 2.0**52))


def fits_of(rule: SensitivityRule, levels: Floats, fired: Flags) -> Fits:
    """Of the simulated tests that have a fit."""
    x = to_axis(levels, rule.scale)
    fitted = np.flatnonzero(has_fit(x, fired))
    return Fits.of(tabulated(rule.model), x.take(fitted, 1), fired.take(fitted, 1), tolerance=1e-5)


@dataclass(frozen=True)
class Coverage:
    """How often a bound is on the safe side of the true level. A test that gives no bound claims nothing, so counts."""

    right: float
    """With right guesses."""
    worst: float
    """The least over the wrong guesses, and over the all-fire and the no-fire bound."""
    runs: int
    """The simulated tests behind `worst`."""

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.worst * (1 - self.worst) / self.runs)


class Calibration:
    """Simulated tests of one design, at each of `truths`. `critical_value` is the least that covers at them all."""

    def __init__(self, rule: SensitivityRule, shots: int, reliability: float, confidence: float) -> None:
        self.rule, self.shots, self.reliability, self.confidence = rule, shots, reliability, confidence
        self.truths = truths_of(rule)
        self._z = float(tabulated(rule.model).quantile(reliability))
        # For each truth, a row for each side: how far each run's bound must reach to cover, by each method.
        self._needed: list[dict[str, Floats]] = [{} for _ in self.truths]
        self._batches = [0] * len(self.truths)

    @property
    def runs(self) -> int:
        return sum(self._batches) * _BATCH

    @property
    def nominal_value(self) -> float:
        return float(special.ndtri(self.confidence))

    @property
    def critical_value(self) -> float:
        needed = max(self.nominal_value, *(self._limit(truth) for truth in range(len(self.truths))))
        return round(math.ceil(needed / _NOTCH) * _NOTCH, 2)

    def coverage(self, critical_value: float) -> Coverage:
        """Of the likelihood-ratio bounds at any critical value."""
        return self._coverage("ratio", critical_value)

    def textbook_coverage(self) -> dict[str, Coverage]:
        """Of the usual bounds: "likelihood_ratio", "fisher" and, for an up-and-down probit test, "dixon_mood"."""
        found = {"likelihood_ratio": self.coverage(self.nominal_value)}
        found["fisher"] = self._coverage("fisher", self.nominal_value)
        return found | ({"dixon_mood": self._coverage("dixon_mood", 1)} if "dixon_mood" in self._needed[0] else {})

    def margins(self, critical_value: float) -> tuple[Floats, Floats]:
        """How far above the true mean the all-fire bound lies, and how far below it the no-fire bound, in σ.

        Each has a value for every one of 1,200 tests with right guesses, infinite where the test gave no bound.
        """
        truth, runs = self.truths[0], 2 * _BATCH
        fits = fits_of(self.rule, *self.rule.run(_thresholds(self.rule, self.shots, truth, runs, (_MARGIN_SEED,))))
        found = np.full((2, runs), np.inf)
        for row, side in enumerate((1, -1)):
            bounds = fits.bound(side * self._z, side * critical_value, halvings=14)
            found[row, : len(bounds)] = side * (bounds - truth.mu) / truth.sigma
        return found[0], found[1]

    def _coverage(self, method: str, reach: float) -> Coverage:
        shares = [float((each[method] <= reach).mean(1).min()) for each in self._needed]
        worst = shares.index(min(shares))
        return Coverage(shares[0], shares[worst], self._needed[worst][method].shape[1])

    def _limit(self, truth: int) -> float:
        """An upper confidence limit on the critical value that this truth needs."""
        roots, beta = self._needed[truth]["ratio"], 1 - self.confidence
        expected = roots.shape[1] * beta
        misses = max(int(expected - _STANDARD_ERRORS * math.sqrt(expected * (1 - beta))), 0)
        return float(np.sort(roots, 1)[:, -1 - misses].max())

    def _run(self, batches: Sequence[Batch]) -> list[dict[str, Floats]]:
        """Batches are fired side by side, which is quicker, and changes none of them."""
        units = [
            _thresholds(self.rule, self.shots, self.truths[truth], _BATCH, (_CALIBRATION_SEED, truth, number))
            for truth, number in batches
        ]
        all_levels, all_fired = self.rule.run(np.hstack(units))
        levels, fired = np.hsplit(all_levels, len(batches)), np.hsplit(all_fired, len(batches))
        return [self._judge(self.truths[truth], levels[at], fired[at]) for at, (truth, _) in enumerate(batches)]

    def _judge(self, population: Truth, fired_at: Floats, fired: Flags) -> dict[str, Floats]:
        rule, fits = self.rule, fits_of(self.rule, fired_at, fired)
        found = {method: np.full((2, _BATCH), -np.inf) for method in ("ratio", "fisher")}
        sides = np.array([[1], [-1]])
        levels = population.mu + sides * self._z * population.sigma
        for row, side in enumerate((1, -1)):
            z, level = side * self._z, levels[row, 0]
            found["ratio"][row, : len(fits.mu)] = side * fits.signed_root(z, level)
            found["fisher"][row, : len(fits.mu)] = side * (level - fits.mu - z * fits.sigma) / fits.standard_error(z)
        if isinstance(rule, Bruceton) and rule.model == "probit":
            applies, mean, sd, count, g, h = staircase.analyse(to_axis(fired_at, rule.scale), fired, rule.step)
            reach = sd * staircase.reach(count, g, h, self.reliability, self.confidence)
            found["dixon_mood"] = np.full((2, _BATCH), -np.inf)
            found["dixon_mood"][:, applies] = sides * (levels - mean) / reach
        return found

    def _simulate(self, progress: Progress | None) -> None:
        """Every truth has a first share of runs. Round by round, those that seem to need most then have more."""
        batches = math.ceil(25 / (1 - self.confidence) / _BATCH)
        rounds = 10 if isinstance(self.rule, Neyer) else 20
        total = (len(self.truths) + rounds * _EACH_ROUND) * batches
        chosen, limits = list(range(len(self.truths))), np.zeros(len(self.truths))
        # Once it has freed a large block, the C library keeps freed memory, which spares a quarter of the time.
        np.empty(2_000_000)
        with ThreadPoolExecutor(2) as pool:
            for _ in range(rounds + 1):
                jobs = [(truth, self._batches[truth] + more) for truth in chosen for more in range(batches)]
                pairs = [jobs[first : first + 2] for first in range(0, len(jobs), 2)]
                for (truth, _), found in zip(jobs, chain.from_iterable(pool.map(self._run, pairs)), strict=True):
                    had = self._needed[truth]
                    self._needed[truth] = {name: np.hstack([had[name], found[name]]) for name in had} or found
                    self._batches[truth] += 1
                    if progress:
                        progress(sum(self._batches) / total)
                limits[chosen] = [round(self._limit(truth), 6) for truth in chosen]
                chosen = np.argsort(-limits, kind="stable")[:_EACH_ROUND].tolist()


def calibrate_sensitivity(
    rule: SensitivityRule, shots: int, reliability: float, confidence: float, progress: Progress | None = None
) -> Calibration:
    """Calibrate one-sided bounds on the levels at which a share `reliability` fires, and does not fire.

    It holds for a test that follows the rule for exactly `shots`, on units that follow the rule's curve, with σ from a
    quarter of the guess to four times it, and the mean within 4σ of the guess or within the guessed limits.
    It takes seconds, and always gives the same result. `progress` is told the fraction done.
    """
    check_share("reliability", reliability)
    if reliability <= 0.5 or not 0.5 < confidence <= HIGHEST_CONFIDENCE:
        raise ValueError(f"reliability and confidence must be above 0.5, and confidence at most {HIGHEST_CONFIDENCE}")
    if shots not in range(FEWEST_SHOTS, MOST_SHOTS + 1):
        raise ValueError(f"shots must be a whole number from {FEWEST_SHOTS} to {MOST_SHOTS}, not {shots}")
    calibration = Calibration(rule, int(shots), reliability, confidence)
    calibration._simulate(progress)
    return calibration
