"""A year in service. The verdict is on the share observed in that year, and claims no confidence."""

from benchmarks.false_acceptances.availability import repair_times
from benchmarks.false_acceptances.scenario import Scenario, csv


def year(availability, generator, _):
    up = generator.exponential(400, 60)
    cycles = zip(up, repair_times(400 / availability - 400, 1.0, len(up), generator), strict=True)
    return csv("duration,state", (row for up, down in cycles for row in ((up, "up"), (down, "corrective"))))


_ENTRY = {"id": "t", "kind": "downtime", "require": {"availability": 0.99, "period": 8760}}
SCENARIOS = [Scenario("99% as observed over one year", {"analyses": [_ENTRY]}, year, 0.99, 0.997, "99.7%", None, 200)]
