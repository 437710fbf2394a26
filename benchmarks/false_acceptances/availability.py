"""Cycles of exponential up times, with exponential or lognormal repairs."""

from benchmarks.false_acceptances.scenario import Scenario, csv


def repair_times(mean, sigma, count, generator):
    """Exponential where there is no sigma."""
    return mean * (generator.lognormal(-(sigma**2) / 2, sigma, count) if sigma else generator.exponential(size=count))


def _scenario(name, sigma=None, good=0.99, stated=0.1, **keys):
    def write(availability, generator, plan):
        up = generator.exponential(100, plan["cycles"])
        return csv("up,down", zip(up, repair_times(100 / availability - 100, sigma, len(up), generator), strict=True))

    test = {"id": "t", "kind": "availability", "phase": "acceptance", "unit": "h", "a0": good, "a1": 0.97}
    test |= {"alpha": 0.1, "beta": 0.1, **keys}
    return Scenario(f"97%: {name}", {"tests": [test]}, write, 0.97, good, f"{100 * good:g}%", stated)


SCENARIOS = [
    _scenario("exponential repairs"),
    _scenario("exponential repairs, many cycles", good=0.98),
    _scenario("lognormal repairs of σ 1.5, as agreed", 1.5, repairs={"lognormal": 1.5}),
    _scenario("lognormal repairs of σ 1.5, where exponential ones were agreed", 1.5, stated=None),
]
