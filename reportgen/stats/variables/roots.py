"""Solving for a probability. Importing scipy.optimize would take longer than designing a plan does."""

from collections.abc import Callable

from scipy.special import ndtri


def reaching(chance: Callable[[float], float], target: float, guess: float, low: float, high: float) -> float:
    """Where a rising `chance` equals `target`; or the end of the range, if it does not within it.

    By regula falsi (Illinois) on the probit scale, where these curves are nearly straight.
    """

    def gap(x: float) -> float:
        return float(ndtri(min(max(chance(x), 1e-300), 1 - 1e-16)) - ndtri(target))

    a = b = min(max(guess, low), high)
    at_a = at_b = gap(a)
    stride = 0.1 if at_a < 0 else -0.1
    while at_a * at_b > 0:
        if b == (high if stride > 0 else low):
            return b
        a, at_a, b, stride = b, at_b, min(max(b + stride, low), high), 3 * stride
        at_b = gap(b)
    for _ in range(200):
        if abs(at_b) < 1e-11 or abs(b - a) < 1e-13 * (1 + abs(b)):
            break
        x = b - at_b * (b - a) / (at_b - at_a)
        at_x = gap(x)
        a, at_a = (b, at_b) if at_x * at_b < 0 else (a, at_a / 2)
        b, at_b = x, at_x
    return b
