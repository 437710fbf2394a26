"""A system reads no file. Its data are the findings of the tests and analyses that its parts come from."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.evaluation.contract import Finding
from reportgen.kinds.system.spec import SystemSpec
from reportgen.stats.estimate import Estimate
from reportgen.stats.systems import Evidence


@dataclass(frozen=True)
class Sources:
    findings: Mapping[str, Finding]
    evidence: Mapping[str, Evidence]
    """Of those whose data give one figure for a part."""

    @property
    def without_figure(self) -> list[str]:
        return [name for name in self.findings if name not in self.evidence]

    @property
    def undecided(self) -> list[str]:
        """To judge before these end would be to look again and again until the bound is met."""
        return [name for name, finding in self.findings.items() if not finding.complete]

    @property
    def rejected(self) -> list[str]:
        return [name for name, finding in self.findings.items() if finding.verdict == "reject"]

    @property
    def no_tests(self) -> dict[str, int]:
        return {name: finding.no_tests for name, finding in self.findings.items() if finding.no_tests}

    def with_no_tests_counted(self) -> dict[str, Finding]:
        return {name: finding.with_no_tests_counted() or finding for name, finding in self.findings.items()}

    def extrapolating(self, time: float) -> list[str]:
        return [name for name, finding in self.findings.items() if finding.extrapolates(time)]


def read_sources(spec: SystemSpec, findings: Mapping[str, Finding]) -> Sources | None:
    """None while any of them has no data."""
    if not spec.sources.keys() <= findings.keys():
        return None
    used = {name: findings[name] for name in spec.sources}
    return Sources(used, {name: found for name, finding in used.items() if (found := _evidence(spec, finding))})


def _evidence(spec: SystemSpec, finding: Finding) -> Evidence | None:
    """None if its data give no one figure. A finding that has one without being told a time does not age."""
    typical = None if finding.reliability(None, spec.confidence) else max(spec.times, default=0) or 1.0

    def estimate(time: float, confidence: float) -> Estimate:
        return finding.reliability(typical and time, confidence) or Estimate(None, None, None, None, confidence)

    return Evidence(estimate, typical) if finding.reliability(typical, spec.confidence) else None
