"""The keys of a test whose log has a row for each unit, and that log's columns."""

from collections.abc import Iterator

from reportgen.evaluation.conditions import condition_columns
from reportgen.evaluation.criteria import Criterion
from reportgen.evaluation.no_tests import void_column
from reportgen.logs import Column
from reportgen.problems import Problem
from reportgen.spec.entries import TestSpec
from reportgen.spec.model import key
from reportgen.spec.values import Many, Text

BOOKKEEPING = ("trial", "serial", "lot", "date", "operator", "note", "void")
"""The log's columns that mean the same in every test."""


class TrialsSpec(TestSpec):
    """A test in which each unit is judged by criteria."""

    criteria: Many[Criterion] = key("What must all hold for a trial to succeed, such as [{column: result}].")
    lots: Many[Text] = key("The lots under test: pooled in qualification, judged one by one in acceptance.", ())

    @property
    def by_lot(self) -> bool:
        return self.phase == "acceptance"

    @property
    def reads_counts(self) -> bool:
        """Whether a column `count` groups trials; it may instead be one of the readings."""
        return all(each.column != "count" for each in (*self.criteria, *self.conditions))

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        if not self.criteria:
            yield Problem("missing_key", "there are no criteria.", self.at("criteria"), "Add one: {column: result}.")
        if len(set(self.lots)) < len(self.lots):
            yield Problem("lots", "a lot is named twice.", self.at("lots"), "Name each once.")
        seen = set(BOOKKEEPING)
        for each in (*self.criteria, *self.conditions):
            if each.column and each.column.casefold() in seen:
                message = f"the column '{each.column}' already has a use."
                hint = f"Use a column once, with both its limits, and none of {', '.join(BOOKKEEPING)}."
                yield Problem("column_reused", message, each.at("column"), hint)
            seen.add((each.column or "").casefold())


def trial_columns(test: TrialsSpec) -> list[Column]:
    return [
        Column("trial"),
        Column("serial"),
        Column("lot", choices=test.lots),
        Column("date", "date"),
        *condition_columns(test),
        *(criterion.log_column() for criterion in test.criteria),
        Column("operator"),
        void_column(test),
        Column("note"),
    ]
