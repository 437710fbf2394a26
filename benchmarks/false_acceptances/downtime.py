"""A year in service. The verdict is on the share observed in that year and claims no confidence; the bound does."""

from benchmarks.false_acceptances.availability import repair_times
from benchmarks.false_acceptances.scenario import Scenario, csv


def service(failures, sigma):
    def write(availability, generator, _):
        up = generator.exponential(400, failures)
        cycles = zip(up, repair_times(400 / availability - 400, sigma, failures, generator), strict=True)
        return csv("duration,state", (row for up, down in cycles for row in ((up, "up"), (down, "corrective"))))

    return write


def _bound(name, failures, sigma):
    def claim(result):
        return result["analyses"][0]["availability"]["inherent"]["lower_one_sided"] >= 0.99

    entries, write = {"analyses": [{"id": "t", "kind": "downtime"}]}, service(failures, sigma)
    return Scenario(f"99% by the lower bound: {name}", entries, write, 0.99, 0.999, "99.9%", runs=300, claim=claim)


_ENTRY = {"id": "t", "kind": "downtime", "require": {"availability": 0.99, "period": 8760}}
SCENARIOS = [
    Scenario("99% as observed over one year", {"analyses": [_ENTRY]}, service(60, 1), 0.99, 0.997, "99.7%", None, 200),
    _bound("10 exponential repairs", 10, None),
    _bound("20 lognormal repairs of σ 1.5", 20, 1.5),
]
