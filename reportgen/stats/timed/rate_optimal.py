"""The sequential plan with the least expected time for a constant failure rate, by backward induction."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from reportgen.stats.timed.boundary import Floats, TimedBoundary
from reportgen.stats.timed.rate_plans import RateRequirement, rate_cap, shortest_rate_plan, tuned, wald_rate_plan
from reportgen.stats.timed.tuning import Progress, Thresholds


@dataclass(frozen=True)
class OptimalRatePlan:
    """The best sequential plan that was found for a constant rate, and how good any could be."""

    boundary: TimedBoundary
    bound: float
    """No boundary within the cap that meets both risks has a lower mean of its expected times at m0 and m1."""


class _Induction:
    """Minimises mean expected time + price0·alpha + price1·beta. Times are in units of m1.

    The count only rises, so each count is solved for all times at once from the count above it.
    """

    def __init__(self, requirement: RateRequirement, cap: float, scale: float) -> None:
        self.requirement, self.cap, self.scale = requirement, cap, scale
        self.rate0 = requirement.m1 / requirement.m0
        self.jump, self.drift = -math.log(self.rate0), 1 - self.rate0
        end = cap / requirement.m1
        self.times = np.linspace(0, end, max(1500, math.ceil(end / 0.1)) + 1)
        self.step = float(self.times[1])

    def prices(self, thresholds: Thresholds) -> tuple[float, float]:
        return self.scale * math.exp(thresholds[0]), self.scale * math.exp(thresholds[1])

    def boundary(self, thresholds: Thresholds) -> TimedBoundary:
        return self.solve(thresholds)[0]

    def bound(self, thresholds: Thresholds) -> float:
        price0, price1 = self.prices(thresholds)
        least = self.solve(thresholds)[1] - price0 * self.requirement.alpha - price1 * self.requirement.beta
        return least * self.requirement.m1

    def solve(self, thresholds: Thresholds) -> tuple[TimedBoundary, float]:
        # From equal odds, an error under one hypothesis has half its probability.
        price0, price1 = (2 * price for price in self.prices(thresholds))
        times = self.times
        most = max(0, math.floor((self.drift * times[-1] + math.log(price0 / price1)) / self.jump))
        accept_at, reject_until = np.zeros((2, most + 1))
        above = np.zeros(times.size)
        solved = slice(0, 0)
        for count in range(most, -1, -1):
            window = self._window(count, price0, price1)
            time = times[window]
            ratio = count * self.jump - self.drift * time
            poor = expit(ratio)
            accept, reject = price1 * poor, price0 * expit(-ratio)
            following = np.minimum(price1 * expit(ratio + self.jump), price0 * expit(-ratio - self.jump))
            shared = slice(max(window.start, solved.start), max(min(window.stop, solved.stop), solved.start))
            following[shared.start - window.start : max(0, shared.stop - window.start)] = above[shared]

            weight, spent = self._running_costs(time, ratio, poor, following)
            settle = accept * weight - spent
            going_on = (spent + np.minimum.accumulate(settle[::-1])[::-1]) / weight
            rejects = np.flatnonzero(reject < going_on) if count else np.zeros(0, dtype=int)
            first = rejects[-1] + 1 if rejects.size else 0
            reject_until[count] = self._crossing(time, reject - going_on, first) if rejects.size else 0.0
            accept_at[count] = self._lowest(time, settle, weight, min(first, time.size - 1))
            above[window], solved = np.minimum(going_on, reject) if count else going_on, window

        scale = self.requirement.m1
        accept_at = np.clip(accept_at * scale, 1e-9 * self.cap, self.cap)
        accept_at[accept_at > self.cap * (1 - 1e-12)] = self.cap
        return TimedBoundary.from_curves(accept_at, reject_until * scale * (1 + 1e-12)), float(above[0])

    def _window(self, count: int, price0: float, price1: float) -> slice:
        """The times at which going on can pay: elsewhere, stopping costs less than the wait for one failure."""
        level, per_step = count * self.jump, self.drift * self.step
        start = math.floor((level - max(0.0, math.log(price0)) - 2) / per_step)
        stop = math.ceil((level + max(0.0, math.log(price1)) + 1) / per_step)
        start = min(max(start, 0), self.times.size - 3)
        # Beyond this span the weights would leave the range of a float.
        return slice(start, min(max(stop, start + 3), self.times.size, start + int(1200 / self.step) + 3))

    def _running_costs(self, time: Floats, ratio: Floats, poor: Floats, following: Floats) -> tuple[Floats, Floats]:
        """The weight of still being at this count at each time, and the weighted cost from then to the window's end."""
        log_weight = np.logaddexp(0, ratio) - self.rate0 * time
        weight = np.exp(log_weight - (log_weight[0] + log_weight[-1]) / 2)
        fails0, fails1 = -math.expm1(-self.rate0 * self.step), -math.expm1(-self.step)
        waiting = (1 - poor[:-1]) * fails0 / self.rate0 + poor[:-1] * fails1
        failing = (1 - poor[:-1]) * fails0 + poor[:-1] * fails1
        # A failure is a little likelier in the first half of a step than in the second.
        late = 0.5 - failing / 12
        cost = weight[:-1] * (waiting + failing * ((1 - late) * following[:-1] + late * following[1:]))
        return weight, np.append(np.cumsum(cost[::-1])[::-1], 0.0)

    def _crossing(self, time: Floats, gap: Floats, first: int) -> float:
        if first == time.size:
            return float(time[-1])
        return float(time[first] - self.step * gap[first] / (gap[first] - gap[first - 1]))

    def _lowest(self, time: Floats, values: Floats, weight: Floats, first: int) -> float:
        """Where `values` is least from `first` on, between grid points, so that the risks vary smoothly."""
        best = first + int(np.argmin(values[first:]))
        middle = min(max(best, 1), time.size - 2)
        before, at, after = values[middle - 1 : middle + 2] / weight[middle]
        bend = before - 2 * at + after
        if bend <= 0:
            return float(time[best])
        vertex = time[middle] + self.step * (before - after) / (2 * bend)
        return float(min(max(vertex, time[best] - self.step, time[0]), time[best] + self.step, time[-1]))


def optimal_rate_plan(
    requirement: RateRequirement, max_time: float | None = None, progress: Progress | None = None
) -> OptimalRatePlan:
    """The plan with the least mean of the expected times at m0 and m1, and the bound that shows it to be so.

    For m0 = 2·m1 and risks of 0.1 the bound is 10.53·m1, against 20.13·m1 for the fixed plan.
    """
    fixed = shortest_rate_plan(requirement)
    induction = _Induction(requirement, rate_cap(requirement, max_time), fixed.max_time / requirement.m1)
    guess = math.log(0.15 / requirement.alpha), math.log(0.15 / requirement.beta)
    calls = 0

    def family(thresholds: Thresholds) -> TimedBoundary:
        nonlocal calls
        calls += 1
        if progress:
            progress(calls / (calls + 8))
        return induction.boundary(thresholds)

    boundary, thresholds = tuned(requirement, family, guess) or (fixed, guess)
    boundary = min(fixed, boundary, key=requirement.mean_expected_time)
    bound = induction.bound(thresholds)
    if requirement.mean_expected_time(boundary) > 1.002 * bound:
        # Whole counts can make the risks jump as the prices move; straight lines fill such gaps.
        boundary = min(boundary, wald_rate_plan(requirement, max_time), key=requirement.mean_expected_time)
        bound = _best_bound(induction, thresholds)
    if progress:
        progress(1.0)
    return OptimalRatePlan(boundary, min(bound, requirement.mean_expected_time(boundary)))


def _best_bound(induction: _Induction, guess: Thresholds) -> float:
    from scipy.optimize import minimize

    simplex = np.array(guess) + np.array([[0, 0], [0.3, 0], [0, 0.3]])
    options = {"initial_simplex": simplex, "xatol": 1e-3, "fatol": np.inf, "maxfev": 150}
    best = minimize(lambda x: -induction.bound((x[0], x[1])), guess, method="Nelder-Mead", options=options)
    return float(-best.fun)
