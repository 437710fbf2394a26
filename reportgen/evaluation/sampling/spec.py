"""The plans that go by the size of the lot, as the spec gives them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator

from reportgen.formats import count, stated
from reportgen.problems import Place, Problem
from reportgen.spec.model import Model, key
from reportgen.spec.values import Count, Flag, Invalid, Percentage, Positive, PositiveCount, Text
from reportgen.stats.sampling.mil_std_105e import AQL_PERCENTS
from reportgen.stats.trials.boundary import Step

MIL_STD_105E = "MIL-STD-105E"
_NAMES_OF_105E = ("MILSTD105E", "MIL105E", "105E")
_CUMULATIVE = "The trials and the accept and reject numbers of a stage are counted from the start of the lot."


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _level(value: Any) -> Any:
    word = "".join(filter(str.isalnum, str(value))).upper()
    return {"1": "I", "2": "II", "3": "III"}.get(word, f"S-{word[1:]}" if word.startswith("S") else word)


def _rows(value: Any) -> Any:
    """A file's rows have taken the place of its name by now, unless it could not be read."""
    if isinstance(value, str):
        raise Invalid(f"the table '{value[:80]}' cannot be used.", "Correct the file, or write its rows here.")
    return [value] if isinstance(value, dict) else value


class _OrAFile:
    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [handler(core), {"type": "string"}]}


SeverityWord = Annotated[Literal["normal", "tightened", "reduced"], BeforeValidator(_lower)]


class TableRow(Model):
    """A row of a table of plans: one stage of the plan for one range of lot sizes."""

    up_to: PositiveCount | None = key("The largest lot that it is for. The last row may lack it.", None)
    trials: PositiveCount = key("The sample size; in a later stage, with the stages before it.")
    accept: Count | None = key("Accept at this many failures or fewer.", None)
    reject: PositiveCount | None = key("Reject at this many or more; in the last stage, by default accept + 1.", None)
    severity: SeverityWord = key("The inspection that it is for.", "normal")
    stage: PositiveCount | None = key("Its place in a double or multiple plan, from 1.", None)
    k: Positive | None = key("For a variables test, in place of accept: the acceptability constant.", None)


TableRows = Annotated[tuple[TableRow, ...], BeforeValidator(_rows), _OrAFile()]


def plans_in(table: Sequence[TableRow], severity: str) -> list[list[TableRow]]:
    """The rows of each plan."""
    own = (row for row in table if row.severity == severity)
    return [list(rows) for _, rows in groupby(own, lambda row: row.up_to)]


def steps_of(rows: Sequence[TableRow]) -> tuple[Step, ...]:
    *early, last = rows
    reject = last.accept + 1 if last.reject is None and last.accept is not None else last.reject
    return (*(Step(row.trials, row.accept, row.reject) for row in early), Step(last.trials, last.accept, reject))


class LotSizePlan(Model):
    """What every plan has that goes by the size of the lot."""

    needs_both_risks: ClassVar[bool] = False


class SharePlan(LotSizePlan):
    """A share of each lot, rounded up."""

    VARIANT: ClassVar[str] = "share"

    type: Literal["fixed"] = key("The type of plan.")
    trials: Percentage = key("The share of the lot to test, such as 10%.")
    at_least: PositiveCount | None = key("The fewest trials, however small the lot.", None)
    at_most: PositiveCount | None = key("The most trials, however large the lot.", None)
    accept: Count | None = key("The most failures that accept; by default none.", None)
    k: Positive | None = key("For a variables test, in place of accept: the acceptability constant.", None)

    @staticmethod
    def is_meant(keys: Mapping[str, Any]) -> bool:
        return str(keys.get("trials", "")).strip().endswith("%") or "at_least" in keys

    def validate_keys(self) -> Iterator[Problem]:
        if self.at_least and self.at_most and self.at_least > self.at_most:
            yield Problem("plan", "at_least is above at_most.", self.at("at_least"), "Are they swapped?")
        elif self.accept and self.accept >= (self.at_least or 1):
            message = f"accepting {count(self.accept, 'failure')} could never reject a small lot."
            yield Problem("plan", message, self.at("accept"), f"Give at_least: {self.accept + 1} or more.")


class TabulatedPlan(LotSizePlan):
    table: TableRows = key("The rows, or a file in the spec's folder that has them as columns.", ())
    severity: SeverityWord = key("The inspection of every lot; with switching, of the first.", "normal")
    switching: Flag = key("Whether the results of earlier lots move it to tightened or reduced inspection.", False)

    def _validate_table(self) -> Iterator[Problem]:
        for needed in dict.fromkeys((self.severity, *(("normal", "tightened") if self.switching else ()))):
            if not plans_in(self.table, needed):
                hint = f"Add rows whose severity is {needed}" + (", or remove switching." if self.switching else ".")
                yield Problem("no_such_plan", f"the table has no plan for {needed} inspection.", self.at("table"), hint)
        for severity in dict.fromkeys(row.severity for row in self.table):
            plans = plans_in(self.table, severity)
            for (before, *_), (after, *_) in pairwise(plans):
                if (after.up_to or math.inf) < (before.up_to or math.inf):
                    hint = "List the rows of each severity from the smallest lot up; only the last may lack up_to."
                    yield Problem("bad_table", "up_to must rise from row to row.", after.at(), hint)
            for rows in plans:
                yield from _validate_stages(rows)


def _validate_stages(rows: Sequence[TableRow]) -> Iterator[Problem]:
    for number, (row, step) in enumerate(zip(rows, steps_of(rows), strict=True), 1):
        accept, reject, fault = -1 if step.accept is None else step.accept, step.reject, None
        if (row.stage or 1) != number:
            fault = (
                f"this is row {number} for these lots, but not stage {number}",
                "Number the stages of a plan from 1.",
            )
        elif number > 1 and row.trials <= rows[number - 2].trials:
            fault = "trials must rise from stage to stage", _CUMULATIVE
        elif accept >= row.trials:
            fault = f"accepting {accept} in {row.trials} accepts anything", "accept is the most failures allowed."
        elif reject is not None and reject <= accept:
            fault = "reject must be above accept", "Are they swapped?"
        elif row is not rows[-1] and (reject == accept + 1 or (reject is None and accept < 0)):
            fault = f"this stage decides {'every lot' if reject else 'nothing'}", "Correct its accept and reject."
        elif row is rows[-1] and reject not in (None, accept + 1) and (row.severity != "reduced" or accept < 0):
            fault = "the last stage leaves a lot undecided", "reject must be accept + 1, unless inspection is reduced."
        if fault:
            yield Problem("bad_table", f"{fault[0]}.", row.at(), fault[1])
            return


class ByLotSizePlan(TabulatedPlan):
    """A contract's own table of plans, by the size of the lot."""

    type: Literal["by_lot_size"] = key("The type of plan.")
    table: TableRows = key("[{up_to: 50, trials: 9, accept: 0}, ...], or a file that has such columns.")

    def validate_keys(self) -> Iterator[Problem]:
        yield from self._validate_table()


class StandardPlan(TabulatedPlan):
    """The plans of MIL-STD-105E, or of any standard from your own copy of its table."""

    type: Literal["standard"] = key("The type of plan.")
    name: Text = key(f"The standard. Any but {MIL_STD_105E} needs a table.")
    level: Annotated[Literal["S-1", "S-2", "S-3", "S-4", "I", "II", "III"], BeforeValidator(_level)] = key(
        "The inspection level.", "II"
    )
    aql: Percentage | None = key("The acceptable quality level, such as 1.0%. A class may have its own.", None)
    sampling: Annotated[Literal["single", "double", "multiple"], BeforeValidator(_lower)] = key(
        "How many samples a lot may need.", "single"
    )

    @property
    def built_in(self) -> bool:
        return "table" not in self.model_fields_set

    def model_post_init(self, context: Any, /) -> None:
        if "".join(filter(str.isalnum, self.name)).upper() in _NAMES_OF_105E:
            self.__dict__["name"] = MIL_STD_105E

    def validate_keys(self) -> Iterator[Problem]:
        if not self.built_in:
            yield from self._validate_table()
            for name in sorted({"level", "sampling"} & self.model_fields_set):
                hint = "The table decides. Remove this key; the name may say it: MIL-STD-1916, level IV."
                yield Problem("plan", f"your own table has no use for {name}.", self.at(name), hint)
        elif self.name != MIL_STD_105E:
            message = f"the plans of '{self.name[:60]}' are not built in; only those of {MIL_STD_105E} are."
            hint = "Copy its table into a file with the columns up_to, trials and accept, and add table: FILE."
            yield Problem("unknown_standard", message, self.at("name"), hint)
        elif self.aql:
            yield from validate_aql(self.aql, self.at("aql"))


def validate_aql(aql: float, place: Place | None) -> Iterator[Problem]:
    if not any(math.isclose(each, 100 * aql) for each in AQL_PERCENTS):
        hint = f"It has {', '.join(f'{each:g}%' for each in AQL_PERCENTS)}. Above that it counts defects, not units."
        yield Problem("no_such_plan", f"{MIL_STD_105E} has no plan for an AQL of {stated(aql)}.", place, hint)
