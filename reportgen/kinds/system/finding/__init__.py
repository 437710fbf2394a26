"""A system with the data of its parts, and its verdict."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.kinds.system.design import meets
from reportgen.kinds.system.finding.solution import Solution
from reportgen.kinds.system.log import Sources, read_sources
from reportgen.kinds.system.spec import SystemSpec
from reportgen.logs import Log


@dataclass(frozen=True)
class SystemFinding(Finding):
    spec: SystemSpec
    sources: Sources
    solution: Solution | None
    """None if a source gives no figure."""

    @property
    def complete(self) -> bool:
        return not self.sources.undecided if self.solution else not self.spec.require

    @cached_property
    def verdict(self) -> Verdict | None:
        if not self.spec.require:
            return None
        if not self.solution or self.sources.undecided:
            return "continue"
        return "accept" if meets(self.spec, self.solution.reliability[self.spec.main_time]) else "reject"

    @cached_property
    def verdict_with_no_tests(self) -> Verdict | None:
        """Were its sources' no-tests counted. Their own verdicts may stand while the system's falls."""
        if self.verdict in (None, "continue") or not self.sources.no_tests:
            return self.verdict
        other = find(self.spec, None, self.sources.with_no_tests_counted())
        return other.verdict if other else self.verdict

    def to_json(self) -> list[Json]:
        spec, solution = self.spec, self.solution
        if not solution:
            return [{"id": spec.id, "kind": spec.kind, "verdict": self.verdict, "reliability": []}]
        cuts = solution.cuts
        return [
            {
                "id": spec.id,
                "kind": spec.kind,
                "unit": spec.unit,
                "verdict": self.verdict,
                "provisional": not self.complete,
                "reliability": [
                    {"time": time, **asdict(found), "unreliability": solution.unreliability(time)}
                    for time, found in solution.reliability.items()
                ],
                "mttf": solution.mttf and asdict(solution.mttf),
                "sources": [
                    {
                        "id": name,
                        "parts": spec.sources[name],
                        "time": spec.main_time,
                        **asdict(solution.of_source(name)),
                        "method": "as_in_source",
                        "assumptions": list(finding.assumptions_at(solution.time)),
                        "extrapolates": finding.extrapolates(solution.time),
                        "no_tests": finding.no_tests,
                    }
                    for name, finding in self.sources.findings.items()
                ],
                "cut_sets": cuts
                and {
                    "time": spec.main_time,
                    "count": _countable(sum(cuts.by_size.values())),
                    "by_size": [{"size": size, "count": _countable(count)} for size, count in cuts.by_size.items()],
                    "likeliest": [
                        {"parts": [name for names in each.members for name in names], "probability": each.probability}
                        for each in cuts.likeliest
                    ],
                },
                "importance": [
                    {"part": name, "time": spec.main_time, **asdict(each)} for name, each in solution.importance.items()
                ],
            }
        ]


def find(spec: SystemSpec, _: Log | None, findings: Mapping[str, Finding]) -> SystemFinding | None:
    if not (sources := read_sources(spec, findings)):
        return None
    return SystemFinding(spec, sources, None if sources.without_figure else Solution(spec, sources.evidence))


def _countable(count: int) -> int | None:
    """Readers of JSON hold numbers as floats."""
    return count if count < 1e308 else None
