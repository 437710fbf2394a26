"""The record that a lot's certificate carries. reportgen writes it, from the record and the result of all lots."""

from typing import Literal

from reportgen.spec.model import Model, key
from reportgen.spec.parts import Record
from reportgen.spec.values import Count, Flag, Many, PositiveCount, Text


class EarlierLot(Model):
    """The counts of a lot that bears on the plan of a later one."""

    lot: Text = key("Its name.")
    size: PositiveCount = key("Its units.")
    trials: Count = key("The trials that counted.")
    failures: Count = key("The failures among them.")
    outcome: Literal["accepted", "marginal", "rejected", "undecided"] = key("What became of it.")
    resubmitted: Flag = key("Whether it had been submitted before.", False)
    defects: dict[str, Count] = key("Where there are classes of defect, the failures of each.", {})
    unclassed: Count | None = key("Beside those, the failures of the criteria that have no class.", None)


class Carried(Model):
    """A warning on the whole log, which its extract could not give."""

    code: Text = key("The warning's code.")
    message: Text = key("What it says.")


class Extract(Model):
    """What a test's extract of the log needs besides its rows."""

    earlier: Many[EarlierLot] = key("Under switching, the lots before this one.", ())
    unasked: Many[Text] = key("The columns that are only shown.", ())
    spare: Many[Text] = key("Those of them that the settings do not call harmless.", ())
    sources: Many[Text] = key("The files that the rows were read from.", ())
    headings: dict[str, Text] = key("Their own headings.", {})
    named: Many[Text] = key("The columns that the settings named.", ())
    ignore: Many[Text] = key("The columns that the settings passed over.", ())
    failure_rows: Many[Count] = key("The rows, from 0, that the setting failure_lines named.", ())
    no_failure_rows: Many[Count] = key("Those that no_failure_lines named.", ())
    stand_failures: Literal["failure", "criteria"] | None = key("The setting of that name.", None)
    warnings: Many[Carried] = key("The warnings on the whole log that bear on this lot.", ())


class LotRecord(Record):
    """A record that is cut down to one lot."""

    lot: Text = key("The lot.")
    extracts: dict[str, Extract] = key("For each test, by its id.", {})
    notes: Many[Text] = key("What else the first page must say.", ())
