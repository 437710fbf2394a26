"""Each type of plan as the spec gives it."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import Discriminator, Tag

from reportgen.evaluation.sampling.spec import ByLotSizePlan, SharePlan, StandardPlan
from reportgen.formats import count, listing
from reportgen.kinds.success_ratio.spec.priors import PriorSpec, validate_prior
from reportgen.problems import Place, Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Count, Many, Positive, PositiveCount, Probability
from reportgen.stats.trials.boundary import BadBoundary, Boundary, Step
from reportgen.stats.trials.staged import MAX_STAGES

_CAP = "The most trials; by default 1.5 times the fixed plan's, rounded up."
_LINES = ("slope", "accept_intercept", "reject_intercept")


class FixedPlan(Model):
    """A set number of trials: the fewest that meet both risks, or those that a contract gives."""

    type: Literal["fixed"] = key("The type of plan.")
    trials: PositiveCount | None = key("The number of trials, if it is given.", None)
    accept: Count | None = key("The most failures that accept; with trials, the most that meet beta, else 0.", None)

    @property
    def needs_both_risks(self) -> bool:
        return self.trials is None

    def validate_keys(self) -> Iterator[Problem]:
        if self.accept is not None and self.trials is not None and self.accept >= self.trials:
            message = f"accepting {self.accept} failures in {self.trials} trials could never reject."
            yield Problem("plan", message, self.at("accept"), "accept is the most failures allowed, not the successes.")


class ZeroFailurePlan(Model):
    """The fewest trials that demonstrate p1 if none fails."""

    needs_both_risks: ClassVar[bool] = False

    type: Literal["zero_failure"] = key("The type of plan.")


class SequentialPlan(Model):
    """Judged after every trial, with the fewest expected trials that meet both risks."""

    needs_both_risks: ClassVar[bool] = True

    type: Literal["sequential"] = key("The type of plan.")
    max_trials: PositiveCount | None = key(_CAP, None)


class WaldPlan(Model):
    """Judged after every trial against two straight lines, up to a last trial."""

    type: Literal["wald"] = key("The type of plan.")
    thresholds: Literal["tuned", "nominal"] = key("tuned until the true risks hold, or Wald's nominal ones.", "tuned")
    max_trials: PositiveCount | None = key(f"{_CAP} Given lines need it.", None)
    slope: Probability | None = key("s, if the lines are given, with d failures in n trials.", None)
    accept_intercept: Positive | None = key("h0, if the lines are given: accept at d ≤ s·n − h0.", None)
    reject_intercept: Positive | None = key("h1, if the lines are given: reject at d ≥ s·n + h1.", None)
    max_failures: Count | None = key("With given lines, more reject; by default halfway between their ends.", None)

    @property
    def needs_both_risks(self) -> bool:
        return all(getattr(self, name) is None for name in (*_LINES, "max_failures"))

    def validate_keys(self) -> Iterator[Problem]:
        if self.needs_both_risks:
            return
        if missing := [name for name in (*_LINES, "max_trials") if getattr(self, name) is None]:
            hint = "Give them all; or leave out the lines and max_failures, to have them designed."
            yield Problem("missing_key", f"given lines also need {listing(missing)}.", self.at(), hint)
        if self.thresholds == "nominal":
            yield Problem("plan", "given lines have no use for thresholds.", self.at("thresholds"), "Remove it.")
        if self.max_failures is not None and self.max_trials and self.max_failures >= self.max_trials:
            message = f"max_failures ({self.max_failures}) must be below max_trials ({self.max_trials})."
            yield Problem("plan", message, self.at("max_failures"), "Are they swapped?")


class DecisionRow(Model):
    """A row of a decision table. Trials and failures are counted from the start of the test."""

    trials: PositiveCount = key("The trials so far.")
    accept: Count | None = key("Accept at this many failures or fewer; leave it out where none accepts.", None)
    reject: PositiveCount | None = key("Reject at this many failures or more; leave it out where none rejects.", None)

    @property
    def step(self) -> Step:
        return Step(self.trials, self.accept, self.reject)


def _validate_table(rows: Sequence[DecisionRow], place: Place | None) -> Iterator[Problem]:
    hint = "Counts run from the start of the test; accept is below reject, and in the last row exactly one below."
    try:
        Boundary(tuple(row.step for row in rows))
    except BadBoundary as error:
        yield Problem("bad_boundary", f"{error}.", rows[error.row].at() if rows else place, hint)
        return
    for row in rows:
        if row.accept is not None and row.accept >= row.trials:
            message = f"accepting {count(row.accept, 'failure')} in {count(row.trials, 'trial')} accepts anything."
            yield Problem("bad_boundary", message, row.at(), "accept is the most failures allowed, not the successes.")
        elif row is not rows[-1] and row.reject == (0 if row.accept is None else row.accept + 1):
            message = f"every test is decided at {count(row.trials, 'trial')}, so the later rows are never reached."
            yield Problem("bad_boundary", message, row.at(), "Correct this row, or remove those after it.")


if TYPE_CHECKING:
    Stages = int | tuple[DecisionRow, ...]
else:

    def _shape(stages: Any) -> str:
        return "listed" if isinstance(stages, list | tuple | dict) else "counted"

    Stages = Annotated[
        Annotated[PositiveCount, Tag("counted")] | Annotated[tuple[DecisionRow, ...], Tag("listed")],
        Discriminator(_shape),
    ]


class StagedPlan(Model):
    """Double or multiple sampling: judged only at the end of each batch."""

    type: Literal["staged"] = key("The type of plan.")
    stages: Stages = key(f"The most stages to design, up to {MAX_STAGES}; or a row for the end of each stage.", 2)
    max_trials: PositiveCount | None = key(_CAP, None)

    @property
    def needs_both_risks(self) -> bool:
        return isinstance(self.stages, int)

    def validate_keys(self) -> Iterator[Problem]:
        if isinstance(self.stages, int):
            if self.stages > MAX_STAGES:
                message, hint = f"no more than {MAX_STAGES} stages are designed.", "Use fewer, or 'plan: sequential'."
                yield Problem("plan", message, self.at("stages"), hint)
            return
        yield from _validate_table(self.stages, self.at("stages"))
        for row in self.stages[:-1]:
            if row.accept is None and row.reject is None:
                yield Problem("bad_boundary", "this stage decides nothing.", row.at(), "Give accept or reject.")
        if self.max_trials is not None:
            yield Problem("plan", "given stages have no use for max_trials.", self.at("max_trials"), "Remove it.")


class BayesianPlan(Model):
    """The fewest trials that meet both risks as posterior probabilities, given what is known beforehand."""

    needs_both_risks: ClassVar[bool] = False

    type: Literal["bayesian"] = key("The type of plan.")
    prior: Many[PriorSpec] = key("{a, b, source}; or {successes, failures, weight, source}, or a list of those.")

    def validate_keys(self) -> Iterator[Problem]:
        yield from validate_prior(self.prior, self.at("prior"))


class GivenPlan(Model):
    """Any decision table that a contract prescribes."""

    needs_both_risks: ClassVar[bool] = False

    type: Literal["given"] = key("The type of plan.")
    boundary: Many[DecisionRow] = key("The rows; each holds from its trials until the next row's.")

    def validate_keys(self) -> Iterator[Problem]:
        yield from _validate_table(self.boundary, self.at("boundary"))


if TYPE_CHECKING:
    PlanSpec = (
        FixedPlan
        | ZeroFailurePlan
        | SequentialPlan
        | WaldPlan
        | StagedPlan
        | BayesianPlan
        | GivenPlan
        | ByLotSizePlan
        | StandardPlan
        | SharePlan
    )
else:
    PlanSpec = by_type(
        FixedPlan,
        ZeroFailurePlan,
        SequentialPlan,
        WaldPlan,
        StagedPlan,
        BayesianPlan,
        GivenPlan,
        ByLotSizePlan,
        StandardPlan,
        SharePlan,
    )
