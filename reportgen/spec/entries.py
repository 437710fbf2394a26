"""What every test and analysis has, whatever its kind, and the spec that holds them."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, WithJsonSchema

from reportgen.formats import exact
from reportgen.problems import Problem
from reportgen.spec.model import Model, key
from reportgen.spec.parts import (
    Approval,
    Document,
    Item,
    LogOptions,
    NamedEquipment,
    Parties,
    Responsibility,
    Section,
    Style,
    repeated_roles,
)
from reportgen.spec.values import Identifier, Invalid, Many, Number, Probability, Prose, Text, complement

FORMAT = 1
_NO_REASONS = frozenset(
    {
        "",
        "-",
        "–",
        "—",
        "0",
        "1",
        "false",
        "n",
        "n/a",
        "na",
        "nil",
        "no",
        "none",
        "off",
        "on",
        "tbd",
        "todo",
        "true",
        "y",
        "yes",
    }
)


class Limits(Model):
    """Inclusive limits on a column of the log."""

    column: Text | None = key("The log's column that records it.", None)
    min: Number | None = key("The lowest reading allowed.", None)
    max: Number | None = key("The highest reading allowed.", None)
    unit: Text | None = key("The readings' unit.", None)

    @property
    def name(self) -> str:
        """What the documents call it: its text, where it has one."""
        return getattr(self, "text", None) or self.column or ""

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def measured(self) -> bool:
        return self.min is not None or self.max is not None

    def validate_keys(self) -> Iterator[Problem]:
        if self.min is not None and self.max is not None and self.min > self.max:
            message = f"min ({exact(self.min)}) is above max ({exact(self.max)})."
            yield Problem("limits_swapped", message, self.at("min"), "Are they swapped?")


class Condition(Limits):
    """A test condition: limits or words for a column, which every row must meet, or a sentence."""

    text: Text | None = key("The condition in words.", None)
    one_of: Many[Text] = key("The words that the column may hold, in place of limits.", ())

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        if self.measured + bool(self.one_of) != bool(self.column) or not (self.column or self.text):
            message = "a condition needs a column with limits or with words, or else text alone."
            hint = "Write {column: temp_c, min: -42, max: -38}, {column: mount, one_of: [up, down]}, or {text: ...}."
            yield Problem("condition", message, self.at(), hint)


def _confidence(value: float) -> float:
    if value < 0.5:
        raise Invalid(f"{{key}} ({value:g}) is below 50%.", f"It is the confidence, not the risk: {1 - value:g}?")
    return value


def _reason(text: str) -> str:
    if text.casefold().strip(" .") in _NO_REASONS:
        raise Invalid(
            f"'{text}' is not a reason for a waiver.", "Give the agreed reason; for no waiver, leave the key out."
        )
    return text


class EntrySpec(Model):
    """A test or an analysis."""

    EDITORIAL = frozenset({"title", "log"})
    GIVES_RELIABILITY: ClassVar[Literal["per_demand", "over_time"] | None] = None
    """What a system that takes a part's figure from here would get, if anything."""

    id: Identifier = key("A short name, used in file names and on the command line.")
    kind: Text = key("The kind of test or analysis.")
    title: Text | None = key("A heading for the documents.", None)
    requirement: Text | None = key("The clause that it verifies.", None)
    confidence: Annotated[Probability, AfterValidator(_confidence)] = key(
        "The confidence of its intervals; in a test without beta, of its verdict too.", 0.9
    )
    columns: dict[str, Text] = key("The log's own headings, where they differ: {serial: S/N}.", {})
    log: LogOptions | None = key("How to read a log that would otherwise be ambiguous.", None)

    @property
    def name(self) -> str:
        return self.title or self.id

    @property
    def judges(self) -> bool:
        """Whether it gives a verdict."""
        return False

    @property
    def by_lot(self) -> bool:
        """Whether each lot has a verdict of its own."""
        return False

    @property
    def needs_log(self) -> bool:
        return True


class TestSpec(EntrySpec):
    """A compliance test. Each kind adds its requirement and its `plan`."""

    __test__ = False

    phase: Literal["qualification", "acceptance"] = key("qualification (of a design) or acceptance (of lots).")
    alpha: Probability | None = key("The producer's risk: the most chance of rejecting good product, as 0.05.", None)
    stated_beta: Probability | None = key(
        "The consumer's risk: the most chance of accepting bad product, such as 0.10. If it is absent, a confidence "
        "that is given sets it; a prescribed plan needs neither.",
        None,
        "beta",
    )
    procedure: Prose | None = key("How the test is run (Markdown).", None)
    sampling: Prose | None = key("How the units are drawn (Markdown).", None)
    equipment: Many[NamedEquipment] = key("The equipment that it needs.", ())
    conditions: Many[Condition] = key("The test conditions.", ())
    void_reasons: Many[Text] = key("The agreed reasons for a no-test. Any other is then refused.", ())
    retest: Prose | None = key("What follows a rejection (Markdown).", None)
    deviations: Many[Text] = key(
        "Agreed departures from the contract or its standards. Each is shown on the first page of both documents.", ()
    )
    waiver: Annotated[Text, AfterValidator(_reason)] | None = key(
        "The agreed reason to use a plan whose true risks exceed the stated ones.", None
    )

    @property
    def judges(self) -> bool:
        return True

    @property
    def prescribed(self) -> bool:
        """Whether the spec gives the whole plan, so that it needs no requirement to design for."""
        return False

    @property
    def beta(self) -> float:
        """The stated consumer's risk, or without one the risk at which the plan says what it demonstrates."""
        return complement(self.confidence) if self.stated_beta is None else self.stated_beta

    @property
    def states_confidence(self) -> bool:
        """Whether the consumer's risk was given as a confidence."""
        return "confidence" in self.model_fields_set and "stated_beta" not in self.model_fields_set

    def model_post_init(self, context: Any, /) -> None:
        # So that both ways to state one requirement have one meaning, in the fingerprint and in a diff.
        if self.states_confidence:
            self.__dict__["stated_beta"] = self.beta

    def validate_keys(self) -> Iterator[Problem]:
        if self.stated_beta is None and not self.prescribed:
            hint = "Add it: the consumer's risk of accepting bad product, such as 0.10. Or give confidence, as 90%."
            yield Problem("missing_key", "'beta' is missing.", self.at(), hint)
        elif self.alpha is not None and self.alpha + self.beta >= 1:
            message = f"alpha ({self.alpha:g}) and beta ({self.beta:g}) add up to 1 or more: a coin would meet them."
            hint = "They are risks, not confidences: 90% confidence is beta 0.10."
            yield Problem("risks_too_large", message, self.at("beta"), hint)


class AnalysisSpec(EntrySpec):
    """An analysis: it needs no plan, and judges only if it has a requirement."""


def _version(text: Any) -> str:
    if text != str(FORMAT):
        hint = f"Write 'reportgen: {FORMAT}', or upgrade reportgen if the spec is for a later release."
        raise Invalid(f"this release reads format {FORMAT}, not '{text[:20]}'.", hint, "format_version")
    return str(text)


class Spec(Model):
    """What was agreed before testing."""

    reportgen: Annotated[Text, AfterValidator(_version), WithJsonSchema({"enum": [1, "1"]})] = key(
        "The format version: 1."
    )
    include: Text | None = key("A YAML file with shared parties, style, approvals and the like.", None)
    document: Document = key("How the plan is identified.", Document.model_construct())
    parties: Parties = key("Who makes, buys and tests the item.", Parties.model_construct())
    item: Item = key("What is tested, such as {name: Igniter IG-7}.")
    approvals: Many[Approval] = key("The signature blocks.", ())
    responsibilities: Many[Responsibility] = key("Who is responsible for what, for the plan.", ())
    sections: Many[Section] = key("Sections of your own, for the plan.", ())
    style: Style = key("The house style.", Style.model_construct())
    tests: tuple[TestSpec, ...] = key("The compliance tests.", ())
    analyses: tuple[AnalysisSpec, ...] = key("Analyses for the report.", ())

    @property
    def entries(self) -> tuple[EntrySpec, ...]:
        return (*self.tests, *self.analyses)

    def validate_keys(self) -> Iterator[Problem]:
        yield from repeated_roles(self.approvals)
