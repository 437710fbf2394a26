"""What a spec and a record say about the documents, the parties and the item."""

import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from reportgen.logs import LogSettings
from reportgen.problems import Problem
from reportgen.spec.model import Model, key
from reportgen.spec.values import Date, Flag, Invalid, Many, Positive, PositiveCount, Prose, Text


class _BareText:
    """Lets plain text stand for a model whose only given key is `name`."""

    @staticmethod
    def read(value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value

    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, handler(core)]}


class Revision(Model):
    """An entry of the revision history."""

    revision: Text = key("The revision's letter or number.")
    date: Date | None = key("When it was issued.", None)
    change: Text | None = key("What changed.", None)


class Document(Model):
    """How the plan is identified."""

    id: Text | None = key("The plan's document number.", None)
    title: Text | None = key("The plan's title.", None)
    revision: Text | None = key("The plan's revision, as typed.", None)
    date: Date | None = key("The plan's date of issue.", None)
    contract: Text | None = key("The contract or order number.", None)
    line_item: Text | None = key("The contract's line item, or the data item, that the documents answer.", None)
    marking: Text | None = key("A marking for every page, such as Proprietary.", None)
    purpose: Prose | None = key("Why the item is tested (Markdown).", None)
    history: Many[Revision] = key("The revision history.", ())
    references: Many[Text] = key("Documents that the plan refers to.", ())


class Party(Model):
    """An organisation. Its name alone will do."""

    name: Text = key("The organisation's name.")
    address: Text | None = key("Its address.", None)
    contact: Text | None = key("Whom to ask.", None)
    code: Text | None = key("Its supplier or accreditation code.", None)


NamedParty = Annotated[Party, BeforeValidator(_BareText.read), _BareText()]


class Parties(Model):
    """Who makes, buys and tests the item."""

    producer: NamedParty | None = key("Who makes the item.", None)
    consumer: NamedParty | None = key("Who buys it.", None)
    laboratory: NamedParty | None = key("Who tests it.", None)


class Item(Model):
    """What is tested."""

    EDITORIAL = frozenset({"description"})

    name: Text = key("The item's name.")
    part_number: Text | None = key("Its part number, as typed.", None)
    configuration: Text | None = key("Its build standard or drawing issue.", None)
    description: Prose | None = key("What it is and does (Markdown).", None)
    repairable: Flag = key("Whether a failed unit is repaired and used again.", False)


class Approval(Model):
    """A signature block."""

    role: Text = key("The signer's role, such as Test engineer.")
    name: Text | None = key("The signer's printed name; left blank to be written in.", None)
    meaning: Text = key("What the signature means, such as Prepared or Reviewed.", "Approved")


def repeated_roles(approvals: Sequence[Approval]) -> Iterator[Problem]:
    seen = set()
    for approval in approvals:
        if approval.role.casefold() in seen:
            hint = "A signature is asked for by its role, so give each a role of its own."
            yield Problem("duplicate_role", f"the role '{approval.role}' is given twice.", approval.at("role"), hint)
        seen.add(approval.role.casefold())


class Section(Model):
    """A section of your own."""

    title: Text = key("The heading.")
    text: Prose = key("The text (Markdown).")


class Responsibility(Model):
    """Who is responsible for what."""

    party: Text = key("Who: producer, consumer or laboratory, as in parties, or any name or role.")
    tasks: Many[Text] = key("What they are responsible for.")


class Equipment(Model):
    """An instrument or rig. Its name alone will do."""

    name: Text = key("What it is.")
    serial: Text | None = key("Its serial or asset number.", None)
    calibration_due: Date | None = key("The last day of its calibration. A trial dated later is a warning.", None)


NamedEquipment = Annotated[Equipment, BeforeValidator(_BareText.read), _BareText()]


def _colour(text: str) -> str:
    if not re.fullmatch("#([0-9a-fA-F]{3}){1,2}", text):
        raise Invalid(f"{{key}} cannot be '{text[:60]}'.", 'Give a hex colour in quotes, such as "#1d3557".')
    return (text if len(text) == 7 else "#" + "".join(digit * 2 for digit in text[1:])).lower()


def _capitalised(value: Any) -> Any:
    return value.capitalize() if isinstance(value, str) else value


class Style(Model):
    """The house style. Files are looked for in the spec's folder, and never outside it."""

    paper: Annotated[Literal["A4", "Letter"], BeforeValidator(_capitalised)] = key("The paper size.", "A4")
    logo: Text | None = key("An SVG, PNG or JPEG file for the first page.", None)
    colour: Annotated[Text, AfterValidator(_colour)] = key("The colour of headings, rules and curves.", "#1d3557")
    marking: Text | None = key("A marking for every page, where document.marking gives none.", None)
    templates: Text | None = key("A folder of templates that are used before the built-in ones.", None)


class LogOptions(Model, LogSettings):
    """How to read a log that would otherwise be ambiguous."""


class RecordedReading(LogOptions):
    """How to read one log. What stands here is used before what the spec says."""

    log: LogOptions | None = key("The same settings as beside it, in the form that the spec has them.", None)
    columns: dict[str, Text] = key("The log's own headings, where they differ: {serial: S/N}.", {})
    states: dict[str, Text] = key("The log's own words for the states: {1: failed, 0: suspended}.", {})
    events: dict[str, Text] = key("The log's own words for the events: {Repair: failure}.", {})


class Supersedes(Model):
    """The report that this one replaces."""

    revision: Text = key("Its revision.")
    reason: Text = key("Why it is replaced.")


class Receipt(Model):
    """A delivery of units to the laboratory."""

    date: Date = key("When they were received.")
    units: Text | None = key("Which and how many, such as 140 units of lot 2611.", None)
    state: Text | None = key("The state that they were in.", None)


class MeasuredCondition(Model):
    """What was found for a condition that the log has no column for."""

    condition: Text = key("The condition's text, as in the spec.")
    measured: Text = key("What was measured or observed, such as 4.5 h to 6 h.")


class Uncertainty(Model):
    """The measurement uncertainty of a reading. It is printed, and changes no verdict."""

    quantity: Text = key("The column or the text of a criterion or a condition; or, with unit, any other quantity.")
    value: Positive = key("The uncertainty, plus or minus, in the unit of the limits.")
    unit: Text | None = key("Its unit, for a quantity that has no limits in the spec.", None)
    k: Positive | None = key("The coverage factor, such as 2.", None)
    basis: Text | None = key("Where it comes from, such as a certificate or an uncertainty budget.", None)


class Supplied(Model):
    """Data that the laboratory did not obtain itself."""

    data: Text = key("Which data.")
    by: Text = key("Who supplied them: the customer, or another laboratory by name.")


class Record(Model):
    """What was learned in testing, kept apart so that the spec never has to change for a report."""

    reportgen: Literal["1"] | None = key("The format version.", None)
    id: Text | None = key("The report's document number.", None)
    title: Text | None = key("The report's title.", None)
    revision: Text | None = key("The report's revision, as typed.", None)
    date: Date | None = key("The report's date of issue.", None)
    history: Many[Revision] = key("The report's revision history.", ())
    supersedes: Supersedes | None = key("The report that this one replaces.", None)
    location: Text | None = key("Where the tests ran.", None)
    line_item: Text | None = key("The contract's line item, if it differs from the plan's.", None)
    sampling: Text | None = key("How the sample was drawn: by whom, when, and from what.", None)
    received: Many[Receipt] = key("When the units were received, and in what state.", ())
    equipment: Many[NamedEquipment] = key("The equipment that was used.", ())
    conditions: Many[MeasuredCondition] = key("What was found for the conditions that are not logged.", ())
    uncertainty: Many[Uncertainty] = key("Measurement uncertainties, such as those behind the guard bands.", ())
    supplied: Many[Supplied] = key("Data that came from the customer or from another laboratory.", ())
    deviations: Many[Text] = key("Departures from the plan. Each is shown on the first page.", ())
    conclusions: Prose | None = key("Your own conclusions (Markdown).", None)
    sections: Many[Section] = key("Sections of your own.", ())
    approvals: Many[Approval] = key("Signature blocks, if they differ from the plan's.", ())
    logs: dict[str, RecordedReading] = key("How to read the log of each test or analysis, by its id.", {})
    lot_sizes: dict[str, PositiveCount] = key("The units in each lot, where the log does not say: {A: 500}.", {})
    reduced_from: Many[Text] = key("Under switching, the lots from which reduced inspection was granted.", ())
    normal_from: Many[Text] = key("Under switching, the lots from which reduced inspection was withdrawn.", ())
    resumed_from: Many[Text] = key("Under switching, the lots from which sampling resumed after it had stopped.", ())
    resubmitted: Many[Text] = key("Lots that had been submitted before, and so do not count for switching.", ())

    def validate_keys(self) -> Iterator[Problem]:
        yield from repeated_roles(self.approvals)
