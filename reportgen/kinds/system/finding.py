"""A system with the data of its parts: its verdict, and what is irregular about it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Json, Verdict
from reportgen.evaluation.kind import Statement, View
from reportgen.evaluation.legacy import Finding
from reportgen.exhibits import Chart, Table
from reportgen.formats import listing, number, stated, with_unit
from reportgen.kinds.system import charts, tables, words
from reportgen.kinds.system.solution import Solution
from reportgen.kinds.system.sources import evidence_of
from reportgen.kinds.system.spec import SystemSpec
from reportgen.logs import Log
from reportgen.problems import Problem


def evaluate(spec: SystemSpec, _: Log | None, findings: Mapping[str, Finding]) -> Finding | None:
    if not spec.sources.keys() <= findings.keys():
        return None
    sources = {name: findings[name] for name in spec.sources}
    evidence = {name: found for name, finding in sources.items() if (found := evidence_of(spec, finding))}
    if lacking := [name for name in sources if name not in evidence]:
        return _Unsolved(spec, lacking)
    return SystemFinding(spec, sources, Solution(spec, evidence))


def _named(ids: Sequence[str]) -> str:
    return listing((f"'{name}'" for name in ids), most=6)


def _countable(count: int) -> int | None:
    """Readers of JSON hold numbers as floats."""
    return count if count < 1e308 else None


@dataclass(frozen=True)
class _Unsolved(Finding):
    spec: SystemSpec
    lacking: Sequence[str]

    @property
    def statement(self) -> Statement:
        reason = (
            f"The system is not evaluated, since the data of {_named(self.lacking)} give no single figure for a part: "
            "nothing is counted yet, or several lots are judged apart."
        )
        return Statement("continue" if self.spec.require else None, reason)

    def to_json(self) -> list[Json]:
        return [{"id": self.spec.id, "kind": self.spec.kind, "verdict": self.statement.verdict, "reliability": []}]

    def view(self) -> View:
        return {}


@dataclass(frozen=True)
class SystemFinding(Finding):
    spec: SystemSpec
    sources: Mapping[str, Finding]
    solution: Solution

    @cached_property
    def _undecided(self) -> list[str]:
        """To judge before these end would be to look again and again until the bound is met."""
        return [name for name, finding in self.sources.items() if not finding.complete]

    @property
    def complete(self) -> bool:
        return not self._undecided

    @cached_property
    def _verdict(self) -> Verdict | None:
        if not self.spec.require:
            return None
        if self._undecided:
            return "continue"
        found = self.solution.reliability[self.spec.main_time]
        judged = found.value if found.method == "given" else found.lower_one_sided
        # 0.9 × 0.9 must meet 0.81, whatever its last bit.
        return "accept" if (judged or 0) >= self.spec.require.reliability - 1e-14 else "reject"

    @cached_property
    def statement(self) -> Statement:
        spec, time = self.spec, self.spec.main_time
        found, confidence = self.solution.reliability[time], stated(spec.confidence)
        required = spec.require.reliability if spec.require else None
        subject = f"the system's reliability{spec.when(time)}"
        if found.lower_one_sided is None:
            value = words.against(found.value or 0, required) if required else words.share(found.value or 0)
            reason = f"From {words.structure(spec)}, {subject} is calculated as {value}"
            shown = "This is a calculation from the figures given for the parts, and has no confidence limits."
        else:
            bound = words.against(found.lower_one_sided, required)
            reason = f"From {words.structure(spec)} and the data of {_named([*self.sources])}, "
            reason += f"the one-sided {confidence} lower bound of {subject} is {bound}"
            shown = f"{'Provisionally, with' if self._undecided else 'With'} {confidence} confidence, "
            shown += f"no useful bound can be put on {subject}" if "<" in bound else f"{subject} is at least {bound}"
            shown += ", if the figures given for parts are right." if spec.takes_given else "."
        if required:
            relation = {"accept": "which meets", "reject": "which is below"}.get(self._verdict or "", "against")
            reason += f", {relation} the required {stated(required)}"
        outlook = f"This is provisional until there is a decision on {_named(self._undecided)}."
        return Statement(self._verdict, f"{reason}.", shown, self._estimate(), outlook if self._undecided else "")

    def _estimate(self) -> str:
        solution, time = self.solution, self.spec.main_time
        found, failed, mttf = solution.reliability[time], solution.unreliability(time), solution.mttf
        if found.value is None or failed is None:
            return ""
        if found.method != "given" and not failed:
            return "No failure was seen that could fail the system."
        figures = [f"Probability of {'the top event' if self.spec.fault_tree else 'failure'} {words.chance(failed)}"]
        if found.method != "given":
            figures = [f"Reliability {words.share(found.value)}", figures[0].replace("P", "p", 1)]
        if mttf and mttf.value is not None:
            figures.append(f"MTTF {with_unit(number(mttf.value), self.spec.unit)}")
        return "; ".join(figures) + "."

    @cached_property
    def warnings(self) -> Sequence[Problem]:
        return tuple(self._warnings())

    def _warnings(self) -> Iterator[Problem]:
        spec = self.spec
        times = [time for time in spec.times if any(each.extrapolates(time) for each in self.sources.values())]
        if times:
            names = [name for name, each in self.sources.items() if each.extrapolates(times[-1])]
            message = f"the reliability{spec.when(times[0])}{' and later' if times[1:] else ''} extrapolates "
            message += f"beyond the data of {_named(names)}, and holds only as far as the fitted model does."
            yield Problem("extrapolation", message, spec.at("at"), "Test for longer, or agree the model.")
        if self.solution.cuts is None:
            message = "the minimal cut sets are too interwoven to be found; the reliability is exact all the same."
            yield Problem("no_cut_sets", message, spec.top_place, "Analyse the subsystems apart to see theirs.")

    @property
    def notes(self) -> Sequence[str]:
        rejected = [name for name, finding in self.sources.items() if finding.statement.verdict == "reject"]
        return [f"It draws on the data of {_named(rejected)}, where the verdict is reject."] if rejected else []

    def to_json(self) -> list[Json]:
        spec, solution, cuts = self.spec, self.solution, self.solution.cuts
        return [
            {
                "id": spec.id,
                "kind": spec.kind,
                "unit": spec.unit,
                "verdict": self._verdict,
                "provisional": not self.complete,
                "reliability": [
                    {"time": time, **asdict(found), "unreliability": solution.unreliability(time)}
                    for time, found in solution.reliability.items()
                ],
                "mttf": solution.mttf and asdict(solution.mttf),
                "sources": [
                    {"id": name, "parts": parts, "time": spec.main_time, **asdict(solution.of_source(name))}
                    for name, parts in spec.sources.items()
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

    def tables(self) -> Sequence[Table]:
        return [tables.reliability(self.solution)] if self.spec.times[1:] else []

    def lead_chart(self) -> Chart | None:
        return charts.over_time(self.solution, 52) or charts.criticality(self.solution, 6)

    def view(self) -> View:
        solution = self.solution
        return {
            "reliability": tables.reliability(solution),
            "mttf": tables.mttf(solution),
            "endless": solution.ages and not solution.mttf,
            "sources": tables.sources(solution),
            "over_time": charts.over_time(solution, 62),
            "cut_summary": tables.cut_summary(solution),
            "cut_sets": tables.cut_sets(solution),
            "importance": tables.importance(solution),
            "methods": {each.method for each in solution.reliability.values()},
        }
