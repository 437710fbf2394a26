"""A system analysis as the spec gives it."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Literal

from reportgen.evaluation.requirement import RequirementKey
from reportgen.formats import exact, with_unit
from reportgen.kinds.system.spec.groups import AnyBlock, AnyEvent, Member, block_of, walk
from reportgen.kinds.system.spec.parts import SystemPart, within
from reportgen.problems import Place, Problem, closest
from reportgen.spec.entries import AnalysisSpec
from reportgen.spec.model import Model, key
from reportgen.spec.values import Many, NotNegative, Probability, Text
from reportgen.stats.systems.diagram import TooComplex
from reportgen.stats.systems.structure import solve

MAX_TIMES, MAX_BLOCKS, MAX_SOURCES = 20, 5000, 50
Mission = Annotated[NotNegative, within(1e-15, 1e15)]


class SystemRequirement(Model):
    """Judged on the one-sided lower bound; where every figure is given, on the calculated value."""

    reliability: Probability = key("The least reliability of the system, such as 0.99.")
    time: Mission | None = key("The time to which it must last, if any part ages.", None, "at")


class SystemSpec(AnalysisSpec):
    """The reliability of a system that is not repaired, from a block diagram or a fault tree. It reads no log."""

    kind: Literal["system"] = key("The kind of analysis.")
    unit: Text = key("The unit of every time, rate and life in it, such as h or cycles.", "h")
    mission: Many[Mission] = key("The times at which to give the reliability, if any part ages.", (), "at")
    parts: dict[str, SystemPart] = key("Each part by name: {a: {reliability: 0.99}, b: {from: firing}}.")
    blocks: AnyBlock | None = key("The block diagram: {series: [a, {parallel: [b, c]}]}.", None)
    fault_tree: AnyEvent | None = key("Or else the fault tree: {or: [a, {and: [b, c]}]}.", None)
    require: SystemRequirement | None = key("What it must reach, for a verdict: {reliability: 0.9, at: 1000}.", None)

    @property
    def judges(self) -> bool:
        return self.require is not None

    @property
    def needs_log(self) -> bool:
        return False

    @property
    def top(self) -> Member:
        return self.blocks or self.fault_tree or ""

    @property
    def top_place(self) -> Place | None:
        return self.at("blocks" if self.blocks else "fault_tree")

    @property
    def appearances(self) -> Counter[str]:
        """How often each part is in the diagram, in the order of the diagram."""
        return Counter(str(each) for each, _ in walk(self.top, None) if isinstance(each, str))

    @property
    def used(self) -> dict[str, SystemPart]:
        return {name: self.parts[name] for name in self.appearances}

    @property
    def sources(self) -> dict[str, list[str]]:
        """The parts that take their figure from each test or analysis."""
        found: dict[str, list[str]] = {}
        for name, part in self.used.items():
            if part.source:
                found.setdefault(part.source, []).append(name)
        return found

    @property
    def takes_given(self) -> bool:
        """Whether any figure is given, and not from data."""
        return any(not part.source for part in self.used.values())

    @property
    def times(self) -> list[float]:
        required = [self.require.time] if self.require and self.require.time is not None else []
        return sorted({*self.mission, *required})

    @property
    def main_time(self) -> float | None:
        """The time of the requirement, or else the longest."""
        return self.require.time if self.require and self.require.time is not None else max(self.times, default=None)

    def when(self, time: float | None) -> str:
        """Words to follow "the reliability"."""
        return "" if time is None else f" at {with_unit(exact(time), self.unit)}"

    def validate_keys(self) -> Iterator[Problem]:
        if len(self.times) > MAX_TIMES:
            yield Problem("too_complex", f"at may list {MAX_TIMES} times at most.", self.at("at"), "Remove some.")
        if self.require and self.require.time is None and self.times[1:]:
            message = "require does not say at which of the times it holds."
            yield Problem("missing_key", message, self.at("require"), "Add 'at' to it.")
        if (self.blocks is None) == (self.fault_tree is None):
            hint = "Write blocks: {series: [a, b]}, or fault_tree: {or: [a, b]}."
            yield Problem("system_form", "a system needs either blocks or fault_tree.", self.at(), hint)
            return
        members = list(walk(self.top, self.top_place))
        if len(members) > MAX_BLOCKS:
            message = f"the diagram has {len(members):,} blocks and groups; the limit is {MAX_BLOCKS:,}."
            yield Problem("too_complex", message, self.top_place, "Replace a subsystem by one part with its figure.")
            return
        unknown = {each: place for each, place in members if isinstance(each, str) and each not in self.parts}
        for name, place in list(unknown.items())[:50]:
            match = closest(name, self.parts)
            hint = f"Did you mean '{match}'?" if match else f"Add it there: {name}: {{reliability: ...}}."
            yield Problem("unknown_part", f"'{name}' is not under parts.", place, hint)
        if not unknown and len(self.sources) > MAX_SOURCES:
            message = f"parts may come from {MAX_SOURCES} tests and analyses at most."
            yield Problem("too_complex", message, self.at("parts"), "Split the system into several.")
        if not any(any(each.validate_keys()) for each, _ in members if not isinstance(each, str)):
            yield from self._validate_structure()

    def _validate_structure(self) -> Iterator[Problem]:
        try:
            solve(block_of(self.top))
        except TooComplex as error:
            hint = "Replace a subsystem that shares no part with the rest by one part with its figure."
            yield Problem("too_complex", f"{error}.", self.top_place, hint)
        except ValueError as error:
            hint = "A spare ages only once it is switched in: keep each part to one place, in one standby group."
            yield Problem("standby", f"{error}.", self.top_place, hint)


REQUIREMENT = (
    RequirementKey("confidence", "higher", "demand", applies=lambda spec: spec.judges),
    RequirementKey("require.reliability", "higher", "demand", unit="unit"),
    RequirementKey("require.at", "higher", "demand", unit="unit"),
    *(RequirementKey(name, role="model") for name in ("parts", "blocks", "fault_tree")),
)
