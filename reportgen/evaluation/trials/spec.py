"""The keys of a test whose log has a row for each unit, and that log's columns."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from reportgen.evaluation.conditions import condition_columns
from reportgen.evaluation.criteria import Criterion
from reportgen.evaluation.groups import Group, validate_groups
from reportgen.evaluation.no_tests import void_column
from reportgen.evaluation.rows import folded
from reportgen.evaluation.sampling.spec import LotSizePlan, TabulatedPlan
from reportgen.logs import Column
from reportgen.problems import Problem
from reportgen.spec.entries import Limits, TestSpec
from reportgen.spec.model import key
from reportgen.spec.values import Many, Text

BOOKKEEPING = ("trial", "serial", "lot", "date", "operator", "note", "void")
"""The log's columns that mean the same in every test."""
_LOT_SIZE_HEADINGS = ("lot quantity", "lot qty", "batch size", "batch quantity", "losgröße", "taille du lot")


class TrialsSpec(TestSpec):
    """A test in which each unit is judged by criteria."""

    criteria: Many[Criterion] = key("What must all hold for a trial to succeed; by default [{column: result}].", ())
    lots: Many[Text] = key("The lots under test: pooled in qualification, judged one by one in acceptance.", ())
    groups: Many[Group] = key("Quotas of units, which add up to the plan's trials: [{name: cold, trials: 12}].", ())
    group_column: Text = key("The log's column that names each row's group, such as lot.", "group")

    @property
    def lots_are_groups(self) -> bool:
        return bool(self.groups) and self.group_column == "lot"

    @property
    def by_lot(self) -> bool:
        return self.phase == "acceptance" and not self.lots_are_groups

    @property
    def lot_plan(self) -> LotSizePlan | None:
        """Its plan, if that goes by the size of the lot."""
        plan = getattr(self, "plan", None)
        return plan if isinstance(plan, LotSizePlan) else None

    @property
    def parts(self) -> "tuple[TrialsSpec | Group, ...]":
        """Whatever has conditions and criteria: the test itself, then its groups."""
        return (self, *self.groups)

    @property
    def all_criteria(self) -> list[Criterion]:
        """The test's own, then each group's, named after it."""
        own = ((group, each) for group in self.groups for each in group.criteria)
        return [*self.criteria, *(each.model_copy(update={"text": f"{each.name} ({g.name})"}) for g, each in own)]

    @property
    def logged(self) -> list[Limits]:
        """A condition or a criterion for each column of readings."""
        found: dict[str, Limits] = {}
        conditions = [each for part in self.parts for each in part.conditions]
        for each in (*conditions, *(each for part in self.parts for each in part.criteria)):
            if each.column:
                # Where the groups word one column differently, no text is true of every row.
                alike = found.get(each.column, each).name == each.name
                found[each.column] = each if alike else each.model_copy(update={"text": None})
        return list(found.values())

    @property
    def serials_may_repeat(self) -> bool:
        return False

    @property
    def classes_allowing_none(self) -> set[str] | None:
        """None in a kind that has no classes of defect."""
        return None

    def is_free(self, column: str) -> bool:
        """Whether a column of this name can have its usual meaning, as it is not one of the readings."""
        names = [self.group_column, *(each.column or "" for each in self.logged)]
        return folded(column) not in map(folded, (*names, *(self.columns.get(name, name) for name in names)))

    def model_post_init(self, context: Any, /) -> None:
        super().model_post_init(context)
        if "criteria" not in self.model_fields_set and not (self.groups and all(g.criteria for g in self.groups)):
            self.__dict__["criteria"] = (Criterion.model_validate({"column": "result"}),)

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        if not (self.criteria or (self.groups and all(group.criteria for group in self.groups))):
            yield Problem("missing_key", "there are no criteria.", self.at("criteria"), "Add one: {column: result}.")
        if len(set(self.lots)) < len(self.lots):
            yield Problem("lots", "a lot is named twice.", self.at("lots"), "Name each once.")
        if self.classes_allowing_none is None:
            for each in (each for each in self.all_criteria if each.defect_class):
                yield Problem("unknown_class", "this kind has no classes of defect.", each.at("class"), "Remove it.")
        yield from self._validate_groups()
        yield from self._validate_columns()
        yield from self._validate_lot_plan()

    def _validate_lot_plan(self) -> Iterator[Problem]:
        if not (plan := self.lot_plan):
            return
        if self.groups:
            message = "a sample that goes by the size of the lot does not fit groups, whose quotas fix it."
            yield Problem("groups", message, self.at("plan"), "Remove the groups, or the plan.")
        elif not self.by_lot and isinstance(plan, TabulatedPlan) and plan.switching:
            message = "switching needs a series of lots, and qualification has none."
            yield Problem("plan", message, plan.at("switching"), "Use 'phase: acceptance', or remove switching.")
        elif not self.by_lot and self.lots[1:]:
            message = "the sample goes by the size of one lot, but this test pools several."
            yield Problem("lots", message, self.at("lots"), "Give each lot a test, or use 'phase: acceptance'.")
        if not self.is_free("lot_size"):
            message = "the column 'lot_size' already has a use: it gives the size of each lot."
            yield Problem("column_reused", message, self.at("plan"), "Give the reading another name.")

    def _validate_groups(self) -> Iterator[Problem]:
        yield from validate_groups(self.groups)
        if "group_column" in self.model_fields_set and not self.groups:
            yield Problem("groups", "there are no groups.", self.at("group_column"), "Add groups, or remove this key.")
        elif self.group_column.casefold() in set(BOOKKEEPING) - {"lot", "operator"}:
            message = f"the column '{self.group_column}' already has a use."
            yield Problem("column_reused", message, self.at("group_column"), "Name the groups in one of their own.")
        elif self.lots_are_groups and self.lots:
            yield Problem("groups", "the groups already name the lots.", self.at("lots"), "Remove lots.")

    def _validate_columns(self) -> Iterator[Problem]:
        """Groups may share a column, and narrow one of the test's, as long as all read it alike."""
        read_as = {each.column: (each.measured, each.unit) for each in self.logged}
        for part in self.parts:
            seen = {*BOOKKEEPING, *([self.group_column.casefold()] if self.groups else [])}
            for each in (each for each in (*part.criteria, *part.conditions) if each.column):
                if (each.column or "").casefold() in seen:
                    message = f"the column '{each.column}' already has a use."
                    hint = f"Use a column once, with both its limits, and none of {', '.join(BOOKKEEPING)}."
                    yield Problem("column_reused", message, each.at("column"), hint)
                elif self.groups and read_as[each.column] != (each.measured, each.unit):
                    message = f"the column '{each.column}' is read in two ways."
                    hint = "Wherever it is used, give it limits in one unit, or else words."
                    yield Problem("column_reused", message, each.at("column"), hint)
                seen.add((each.column or "").casefold())


def trial_columns(test: TrialsSpec) -> list[Column]:
    groups = [
        Column(test.group_column, required=True, choices=tuple(each.name for each in test.groups), fills_down=True)
    ]
    columns = [
        Column("trial"),
        Column("serial"),
        Column("lot", choices=test.lots),
        *([Column("lot_size", "integer", aliases=_LOT_SIZE_HEADINGS)] if test.lot_plan else []),
        Column("date", "date"),
        *(groups if test.groups else []),
        *(column for part in test.parts for column in condition_columns(part)),
        *(criterion.log_column() for criterion in test.all_criteria),
        Column("operator", choices=groups[0].choices if test.group_column == "operator" else ()),
        void_column(test),
        Column("note"),
    ]
    merged: dict[str, Column] = {}
    for column in columns:
        choices = (*merged.get(column.name, column).choices, *column.choices)
        merged[column.name] = replace(column, choices=tuple(dict.fromkeys(choices)))
    return list(merged.values())
