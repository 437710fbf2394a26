"""A test by variables as the spec gives it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.groups import Group
from reportgen.evaluation.no_tests import MISFIRES
from reportgen.evaluation.requirement import RequirementKey
from reportgen.evaluation.sampling.spec import ByLotSizePlan, SharePlan, StandardPlan
from reportgen.evaluation.trials.levels import LevelsSpec, validate_levels
from reportgen.formats import count
from reportgen.logs import Column, Log
from reportgen.problems import Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Count, Many, Positive, PositiveCount
from reportgen.stats.variables.plans import MAX_READINGS

NO_READINGS = (*MISFIRES, "fail", "failed", "failure")
"""What may stand in place of a reading, for a unit that failed without giving one."""
_MOST_K = 1000


class VariablesCriterion(Criterion):
    """Limits on a reading, which is judged by its mean and spread; or outcomes, which are counted."""

    distribution: Literal["normal", "lognormal"] = key("How the readings are taken to be distributed.", "normal")
    sigma: Positive | None = key("Their standard deviation, if it is known; if lognormal, that of ln(reading).", None)

    @property
    def logarithmic(self) -> bool:
        return self.distribution == "lognormal"

    @property
    def ends(self) -> tuple[float | None, float | None]:
        """Its limits, on the scale on which the readings are normal."""
        low, high = (math.log(each) if each and self.logarithmic else each for each in (self.low, self.high))
        return low, high

    def log_column(self) -> Column:
        column = super().log_column()
        return replace(column, no_reading=NO_READINGS) if self.measured else column

    def readings(self, log: Log) -> NDArray[np.float64]:
        readings = super().readings(log)
        readings[[row for row in range(len(log)) if self._off_scale(log, row)]] = np.nan
        return readings

    def _off_scale(self, log: Log, row: int) -> bool:
        """Such as "<18" against a minimum of 18: the unit failed, and any number for it would hide by how much."""
        sign, reading = log.text[self.column][row][:1], log.numbers[self.column][row]
        if reading is None:
            return False
        below = sign in ("<", "≤") and self.low is not None and reading <= self.low
        return below or (sign in (">", "≥") and self.high is not None and reading >= self.high)

    def judge(self, log: Log) -> NDArray[np.int8]:
        marks = super().judge(log)
        for row in np.flatnonzero(marks == Judged.EMPTY).tolist() if self.measured else ():
            if log.text[self.column][row].casefold() in NO_READINGS or self._off_scale(log, row):
                marks[row] = Judged.FAIL
        return marks

    def breach(self, log: Log, row: int) -> str:
        if self.measured and (log.numbers[self.column][row] is None or self._off_scale(log, row)):
            return f"{self.name}: no reading (“{log.text[self.column][row]}”)"
        return super().breach(log, row)

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        for name in () if self.measured else sorted({"distribution", "sigma"} & self.model_fields_set):
            message = f"the criterion on {self.column} has a {name}, but no limit."
            yield Problem("criterion", message, self.at(name), "Add min or max.")
        if self.low is not None and self.low == self.high:
            message = f"the limits on {self.column} leave no room for any spread."
            yield Problem("criterion", message, self.at("max"), "Set min and max apart.")
        for name, limit in (("min", self.low), ("max", self.high)) if self.logarithmic else ():
            if limit is not None and limit <= 0:
                hint = "Lognormal readings are all above 0: remove that limit, or use 'distribution: normal'."
                yield Problem("criterion", f"{name} of {self.column} has no logarithm.", self.at(name), hint)


class VariablesGroup(Group):
    """So many units that are tested in one way, or that come from one lot."""

    criteria: Many[VariablesCriterion] = key("Its criteria, besides the test's own; judged on its units alone.", ())


class FixedVariablesPlan(Model):
    """A set number of units: the fewest that meet both risks, or those that a contract gives."""

    type: Literal["fixed"] = key("The type of plan.")
    trials: PositiveCount | None = key("The number of units, if it is given.", None)
    k: Positive | None = key("The least quality index that accepts; by default the lowest that meets beta.", None)
    cpk: Positive | None = key("In place of k: the least observed Cpk that accepts.", None)
    accept: Count | None = key("The most units that may fail a pass/fail criterion or give no reading.", None)

    @property
    def given_k(self) -> float | None:
        return float(3 * Decimal(repr(self.cpk))) if self.cpk else self.k

    def validate_keys(self) -> Iterator[Problem]:
        if self.k and self.cpk:
            yield Problem("repeated_key", "k and cpk both set the rule.", self.at("cpk"), "Keep one.")
        elif (self.given_k or 0) > _MOST_K:
            name = "k" if self.k else "cpk"
            yield Problem("plan", f"{name} is too large.", self.at(name), "It is in standard deviations, such as 2.5.")


if TYPE_CHECKING:
    PlanSpec = FixedVariablesPlan | SharePlan | ByLotSizePlan | StandardPlan
else:
    PlanSpec = by_type(FixedVariablesPlan, SharePlan, ByLotSizePlan, StandardPlan)


class VariablesSpec(LevelsSpec):
    """A test that judges readings by their mean and spread, and so needs fewer units than a count does."""

    GIVES_RELIABILITY = "per_demand"

    kind: Literal["variables"] = key("The kind of test.")
    criteria: Many[VariablesCriterion] = key("The limits on each reading, and any pass/fail criteria besides.", ())
    groups: Many[VariablesGroup] = key("Quotas of units, which add up to the plan's: [{name: cold, trials: 12}].", ())
    plan: PlanSpec = key("The type of plan.", FixedVariablesPlan.model_construct(type="fixed"))
    lot_size: PositiveCount | None = key(
        "For a plan that goes by it: the size of any lot that has none of its own.", None
    )

    @property
    def fixed(self) -> FixedVariablesPlan:
        """The plan's own numbers; none where it goes by the size of the lot."""
        return (
            self.plan if isinstance(self.plan, FixedVariablesPlan) else FixedVariablesPlan.model_construct(type="fixed")
        )

    @property
    def given_trials(self) -> int | None:
        return sum(group.trials for group in self.groups) or self.fixed.trials

    @property
    def prescribed(self) -> bool:
        return bool(self.fixed.given_k or self.lot_plan)

    @property
    def measures(self) -> list[tuple[VariablesCriterion, int | None]]:
        """The criteria on readings, each with the place of its group if it has one."""
        owners = [None] * len(self.criteria) + [n for n, each in enumerate(self.groups) for _ in each.criteria]
        pairs = zip(self.all_criteria, owners, strict=True)
        return [(each, owner) for each, owner in pairs if isinstance(each, VariablesCriterion) and each.measured]

    @property
    def counted_criteria(self) -> list[Criterion]:
        return [each for each in self.all_criteria if not each.measured]

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        if not self.measures:
            hint = "Add one, such as {column: peak_mpa, min: 18}. To count passes alone, use 'kind: success_ratio'."
            yield Problem("missing_key", "no criterion has limits on a reading.", self.at("criteria"), hint)
        yield from validate_levels(self, "{type: fixed, trials: 30, k: 4.03}")
        yield from self._validate_table() if self.lot_plan else self._validate_size()
        if self.alpha and self.p1 and not self.p0:
            yield Problem("missing_key", "alpha is given without p0.", self.at("alpha"), "Add p0, or remove alpha.")

    def _validate_table(self) -> Iterator[Problem]:
        plan = self.plan
        if isinstance(plan, StandardPlan) and plan.built_in:
            hint = "Give your own copy of a table by variables, with the columns up_to, trials and k: table: FILE."
            yield Problem("plan", "no table by variables is built in.", plan.at("name"), hint)
        elif isinstance(plan, SharePlan) and not (plan.k and (plan.at_least or 0) > (plan.accept or 0) + 1):
            hint = "Write {type: fixed, trials: 10%, at_least: 5, k: 2.5}."
            yield Problem("plan", "a share of the lot needs k, and at_least 2 readings.", self.at("plan"), hint)
        for row in plan.table if isinstance(plan, ByLotSizePlan | StandardPlan) else ():
            if not row.k or row.k > _MOST_K:
                hint = "Give each row its k, such as 2.5. A table of accept numbers is for 'kind: success_ratio'."
                yield Problem("bad_table", "this row has no usable k.", row.at(), hint)
            elif (row.stage or 1) > 1 or row.reject not in (None, (row.accept or 0) + 1):
                hint = "Keep up_to, trials and k; and if wanted severity and accept."
                yield Problem("bad_table", "a plan by variables has one stage and no reject number.", row.at(), hint)

    def _validate_size(self) -> Iterator[Problem]:
        plan, trials = self.fixed, self.given_trials
        missing = [name for name in ("p0", "alpha") if getattr(self, name) is None]
        if not trials and self.prescribed:
            yield Problem("missing_key", "'trials' is missing.", self.at("plan"), "A given k or cpk needs it.")
        elif not trials and missing:
            message = f"the number of units is open: a plan by variables needs {' and '.join(missing)}, or trials."
            hint = (
                "Any number can demonstrate a share, if the product has margin enough. Write "
                "plan: {type: fixed, trials: 30}; or give p0, the share that should pass, and alpha."
            )
            yield Problem("missing_key", message, self.at(), hint)
        if self.lot_size:
            hint = "Remove it: readings show the process that made the lot, whatever its size."
            yield Problem("lot_size", "only a plan that goes by it uses lot_size.", self.at("lot_size"), hint)
        if plan.trials not in (None, trials):
            message = f"the plan has {count(plan.trials or 0, 'trial')}, but the groups add up to {trials:,}."
            yield Problem("groups", message, plan.at("trials"), "Correct the quotas, or leave out the plan's trials.")
        elif trials and trials > MAX_READINGS:
            yield Problem("plan", f"a plan may have {MAX_READINGS:,} units at most.", self.at("plan"), "Test fewer.")


REQUIREMENT = (
    RequirementKey("p0"),
    RequirementKey("p1", "higher"),
    RequirementKey("criteria.sigma", "higher", "premise"),
    RequirementKey("criteria.distribution", role="premise"),
    RequirementKey("plan.k", "higher", "demand"),
    RequirementKey("plan.cpk", "higher", "demand"),
)
