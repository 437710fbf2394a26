"""The two shares of good units at which a test of units states its risks, under every name that contracts use."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationInfo, field_validator

from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.formats import exact, listing, stated
from reportgen.problems import Place, Problem
from reportgen.spec.model import key
from reportgen.spec.values import Invalid, Percentage, Probability, complement

OTHER_NAMES = {"p0": ("aql",), "p1": ("reliability", "lq", "ltpd")}


class LevelsSpec(TrialsSpec):
    """A test of units whose requirement is a share of good ones."""

    p0: Probability | None = key("The success ratio that should pass, such as 0.99 or 99%.", None)
    p1: Probability | None = key("The success ratio that should fail, such as 95%. A prescribed plan needs none.", None)
    reliability: Probability | None = key("Another name for p1: the success ratio to demonstrate.", None)
    aql: Percentage | None = key("In place of p0: the share defective that should pass, such as 1%.", None)
    lq: Percentage | None = key("In place of p1: the share defective that should fail, such as 5%.", None)
    ltpd: Percentage | None = key("Another name for lq.", None)

    def model_post_init(self, context: Any, /) -> None:
        """Other names become p0 and p1, so that one requirement has one fingerprint however it is worded."""
        super().model_post_init(context)
        for level, names in OTHER_NAMES.items():
            for name in names:
                if (value := self.__dict__[name]) is not None:
                    self.__dict__.update({name: None, level: value if name == "reliability" else complement(value)})

    def written(self, level: str) -> str:
        """The name under which p0 or p1 was given."""
        return next((name for name in OTHER_NAMES.get(level, ()) if name in self.model_fields_set), level)

    def at(self, name: str | None = None) -> Place | None:
        return super().at(name and self.written(name))

    @field_validator("p1")
    @classmethod
    def _below_p0(cls, p1: float | None, info: ValidationInfo) -> float | None:
        if (p0 := info.data.get("p0")) is not None and p1 is not None and p1 >= p0:
            hint = "p0 is the success ratio that should pass; p1 is the one that should fail."
            if p0 < p1 < 0.5:
                hint += f" If these are shares defective, write aql: {stated(p0)} and lq: {stated(p1)} instead."
            else:
                hint += " Are they swapped?" if p1 > p0 else " No test can tell equal ratios apart."
            raise Invalid(f"p1 ({exact(p1)}) must be below p0 ({exact(p0)}).", hint, "p1_not_below_p0")
        return p1


def validate_levels(test: LevelsSpec, whole_plan: str) -> Iterator[Problem]:
    """`whole_plan` is an example of a prescribed plan of the test's kind."""
    for level, names in OTHER_NAMES.items():
        if (given := [name for name in (level, *names) if name in test.model_fields_set])[1:]:
            yield Problem("repeated_key", f"{listing(given)} state the same thing.", test.at(level), "Keep one.")
    if test.p1 is None and not test.prescribed:
        hint = (
            "Add p1 or reliability, the success ratio to demonstrate, such as 95%; or lq, the share defective that "
            f"should fail. Or give the whole plan: {whole_plan}."
        )
        yield Problem("missing_key", "'p1' is missing.", test.at(), hint)
    elif test.p0 and test.p1 and test.p1 >= test.p0:
        good, bad = test.written("p0"), test.written("p1")
        hint = f"{good} is the product that should pass; {bad} is the one that should fail. Are they swapped?"
        yield Problem("p1_not_below_p0", f"{bad} must describe worse product than {good}.", test.at("p1"), hint)


def share_defective(test: LevelsSpec) -> Iterator[Problem]:
    """A p1 below one half is nearly always a slip for the share defective."""
    if test.p1 and test.p1 < 0.5 and test.written("p1") == "p1":
        message = f"p1 of '{test.id}' is a success ratio of only {stated(test.p1)}. Was the share defective meant?"
        shares = f"aql: {stated(test.p1)} and lq: {stated(test.p0)}" if test.p0 else f"lq: {stated(test.p1)}"
        hint = f"If so, write {shares} instead. If not, write reliability: {stated(test.p1)}."
        yield Problem("share_defective", message, test.at("p1"), hint)
