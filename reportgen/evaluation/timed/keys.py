"""The keys that timed tests have in common."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from reportgen.digits import without_end_zeros
from reportgen.evaluation.requirement import DesignOption
from reportgen.evaluation.rows import folded
from reportgen.formats import Towards, count, exact, number, with_unit
from reportgen.logs.units import same_unit
from reportgen.problems import Problem
from reportgen.spec.entries import TestSpec
from reportgen.spec.model import Model, key
from reportgen.spec.values import Count, Many, NotNegative, Positive, PositiveCount, Text

MAX_POSITIONS = 100_000
EVERY_POSITION = "all"
# Far beyond any real test in any unit, and far inside what the arithmetic can hold.
SHORTEST, LONGEST = 1e-12, 1e15
LEVEL_DIGITS = 4
"""Of a level that follows from a prescribed plan, as the documents claim it."""
SECONDS = {"ms": 0.001, "s": 1, "min": 60, "h": 3600, "kh": 3_600_000, "d": 86_400, "wk": 604_800}
UNIT_OPTION = DesignOption("unit", "UNIT", "Timed tests: the unit of time, such as h.")
CONFIDENCE_OPTION = DesignOption("confidence", "C", "The confidence of an acceptance, as 90%, in place of --beta.")
ACCEPT_OPTION = DesignOption("accept", "N", "The failures to allow: adds the smallest plan that allows so many.")
POSITIONS_OPTION = DesignOption("positions", "N", "Timed tests: how many units run at once.")


def out_of_range(model: Model, *names: str) -> Iterator[Problem]:
    for name in names:
        if (value := getattr(model, name)) and not SHORTEST <= value <= LONGEST:
            message = f"{name} ({value:g}) must lie between {SHORTEST:g} and {LONGEST:g}."
            yield Problem("invalid_value", message, model.at(name), "Correct it, or choose another unit.")


def missing_keys(test: TestSpec, hint: str, *names: str) -> Iterator[Problem]:
    for name in (name for name in names if getattr(test, name) is None):
        yield Problem("missing_key", f"'{name}' is missing.", test.at(), hint)


def prescribes_boundary(plan: object) -> bool:
    if isinstance(plan, FixedDurationPlan):
        return plan.duration is not None and plan.accept is not None
    return isinstance(plan, GivenTimedPlan)


def out_of_order(test: Model, good: str, bad: str, measure: str) -> Iterator[Problem]:
    high, low = getattr(test, good), getattr(test, bad)
    if high is not None and low is not None and low >= high:
        hint = f"{good} is the {measure} that should pass; {bad} is the one that should fail."
        hint += " No test can tell equal ones apart." if low == high else " Are they swapped?"
        message = f"{bad} ({exact(low)}) must be below {good} ({exact(high)})."
        yield Problem(f"{bad}_not_below_{good}", message, test.at(bad), hint)


class FixedDurationPlan(Model):
    """A set running time: the shortest that meets both risks, or the one that a contract gives."""

    type: Literal["fixed"] = key("The type of plan.")
    duration: Positive | None = key(
        "The running time, if it is given: summed over the positions for failure_rate, on the clock for renewals.", None
    )
    accept: Count | None = key(
        "The most failures that accept. Without duration, the plan is the shortest that allows so many; "
        "with it, the default is the most that meet beta, else 0.",
        None,
    )

    def validate_keys(self) -> Iterator[Problem]:
        yield from out_of_range(self, "duration")


class TimedSequentialPlan(Model):
    """Stops as soon as the failures so far decide, with the least expected time that can be found."""

    type: Literal["sequential"] = key("The type of plan.")
    max_time: Positive | None = key("The longest that the test may run; by default 1.5 times the fixed plan.", None)


class TimedWaldPlan(Model):
    """Wald's test of the likelihood ratio, cut off at a longest time."""

    type: Literal["wald"] = key("The type of plan.")
    thresholds: Literal["tuned", "nominal"] = key(
        "tuned: moved until the true risks hold. nominal: Wald's own, whose true risks may need a waiver.", "tuned"
    )
    max_time: Positive | None = key(
        "The longest that the test may run; by default 1.5 times the fixed plan (3 times for nominal renewals).", None
    )


class TimedRow(Model):
    """What decides the test when it has so many failures."""

    failures: Count = key("The number of failures: 0 in the first row, and one more in each.")
    accept_at: Positive | None = key("Accept when the time reaches this. Left out of the last row.", None)
    reject_until: NotNegative | None = key("Reject if this failure comes at or before this time.", None)

    def validate_keys(self) -> Iterator[Problem]:
        yield from out_of_range(self, "accept_at", "reject_until")


class GivenTimedPlan(Model):
    """A decision table that a contract prescribes."""

    type: Literal["given"] = key("The type of plan.")
    boundary: Many[TimedRow] = key("A row for each number of failures, from 0 to the number that always rejects.")
    max_time: Positive | None = key("The longest that the test may run. It must be the latest accept_at.", None)


class TimedSpec(TestSpec):
    """A test whose log records times."""

    unit: Text = key("The unit of every time in the test and its log, such as h, kh, d or cycles.", "h")

    def log_headings(self) -> tuple[str, ...]:
        """The columns that its log has, besides the conditions."""
        raise NotImplementedError

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What carries its confidence, each to follow "assuming"."""
        raise NotImplementedError

    @property
    def unit_seconds(self) -> float | None:
        """None for a unit that is not a fixed length of time."""
        return next((seconds for unit, seconds in SECONDS.items() if same_unit(unit, self.unit)), None)

    def given(self, time: float) -> str:
        """A time from the spec or the plan, in full."""
        return with_unit(exact(time), self.unit)

    def about(self, time: float, towards: Towards = "nearest", digits: int = 4) -> str:
        """A computed time."""
        return with_unit(trimmed(time, towards, digits), self.unit)

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        seen = set(self.log_headings())
        for name, condition in ((each.column.casefold(), each) for each in self.conditions if each.column):
            if name in seen:
                message = f"the column '{condition.column}' already has a use."
                hint = f"Use a column once, with both its limits, and none of {', '.join(self.log_headings())}."
                yield Problem("column_reused", message, condition.at("column"), hint)
            seen.add(name)


class PositionsSpec(TimedSpec):
    """A test in which units run side by side, and each that fails is as a rule replaced at once."""

    SUMMED: ClassVar[bool]
    """Whether the plan's time is summed over the positions, or is the time that each has run."""

    positions: PositiveCount = key("How many units run at once.", 1)
    position_names: Many[Text] = key("What the log calls each position. Any other name is then refused.", ())
    events: dict[str, Literal["failure", "stop", "start", "end", "check", "note"]] = key(
        "What the log's own words mean: {Repair: failure}. A check found no failure; a note adds no time.", {}
    )

    @property
    def replaces(self) -> bool:
        """Whether a position runs on after a failure."""
        return True

    @property
    def shares_time(self) -> bool:
        """Whether test time runs faster than the clock."""
        return self.SUMMED and self.positions > 1

    def log_headings(self) -> tuple[str, ...]:
        return ("time", "event", "position", "serial", "operator", "void", "note")

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        names, place = self.position_names, self.at("position_names")
        if self.positions > MAX_POSITIONS:
            message = f"a test may have {MAX_POSITIONS:,} positions at most."
            yield Problem("invalid_value", message, self.at("positions"), "Split it into several tests.")
        if names and len(names) != self.positions:
            message = f"position_names has {count(len(names), 'name')}, but positions is {self.positions:,}."
            yield Problem("position_names", message, place, f"Name every position, or write positions: {len(names)}.")
        if len({EVERY_POSITION, *map(folded, names)}) <= len(names):
            message = f"a position is named twice, or is named '{EVERY_POSITION}'."
            yield Problem("position_names", message, place, "Give each a name of its own.")


def trimmed(value: float, towards: Towards = "nearest", digits: int = 4) -> str:
    """A computed number without zeros at the end of its decimals."""
    return without_end_zeros(number(value, towards, digits))
