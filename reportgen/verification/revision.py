"""What this release makes of the data of a report by 0.1.0, which is itself checked as that release computed it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from reportgen.evaluation.contract import Json, Verdict
from reportgen.evaluation.result import VERDICT_WORDS, Covered, Result, evaluate_plan
from reportgen.formats import listing
from reportgen.logs import Log
from reportgen.problems import InputError, Problem
from reportgen.verification.figures import equal
from reportgen.version import __version__

FIRST_KINDS: Mapping[str, str] = {
    "success_ratio": "accepts no pooled lots on trials of only some of them, nor a unit that stopped short of its life",
    "failure_rate": "credits only time that the log makes certain",
    "weibull_renewal": "credits only time that the log makes certain",
    "availability": "holds the rows to the order of their dates",
    "life_data": (
        "has a bound that holds for inspected units and for several failure modes, never accepts what the counts alone "
        "disprove, and withholds figures that the data do not support"
    ),
    "maintainability": "",
    "system": "corrects the figures of its sources",
    "downtime": "has bounds that allow for lognormal repairs",
}
"""The kinds that 0.1.0 had, each with what this release computes otherwise."""

_OTHER_BOUNDS = ("life_data", "downtime")
"""Their figures may change however the log is read, so a new reading need not be the reason."""

_UPGRADING = "The manual's page on upgrading lists each correction."
_MOST_FIGURES = 3


@dataclass(frozen=True)
class Revision:
    warning: Problem
    summary: str
    """A sentence for the last line."""
    verdict: Verdict | None = None

    def to_json(self) -> Json:
        return {"code": self.warning.code, "verdict": self.verdict, "message": self.warning.message}


def revise(old: Result) -> tuple[Result | None, Revision | None]:
    """This release's result, if it gives one; and how that differs, if it does."""
    try:
        new = evaluate_plan(old.plan, old.sources, old.record)
    except InputError as error:
        first = error.problems[0]
        does = "asks" if first.answers else "refuses it"
        message = f"the log was read as reportgen 0.1.0 read it. {__version__} {does}: {first.place or 'the log'}: "
        summary = f"But reportgen {__version__} would give no verdict until a question about the log is settled."
        return None, Revision(Problem("new_question", message + first.message, hint=first.hint), summary)
    before = {each.spec.id: each for each in old.covered}
    changes = [text for each in new.covered if (text := _change(before.get(each.spec.id), each))]
    if not changes:
        return new, None
    message = f"the report is as reportgen 0.1.0 computed it, but {__version__} finds otherwise. {' '.join(changes)}"
    if new.verdict != old.verdict:
        summary = f"But reportgen {__version__} corrects its verdict from {_word(old.verdict)} to {_word(new.verdict)}."
    else:
        summary = f"But reportgen {__version__} corrects some of its results, though not its overall verdict."
    return new, Revision(Problem("corrected_result", message, hint=_UPGRADING), summary, new.verdict)


def _change(old: Covered | None, new: Covered) -> str:
    if old is None:
        return ""
    figures = list(dict.fromkeys(_other_figures(old.finding.to_json(), new.finding.to_json(), "")))
    if old.finding.verdict != new.finding.verdict:
        found = f"{_word(new.finding.verdict)}, not {_word(old.finding.verdict)}. {new.statement.reason}"
    elif figures:
        found = f"{listing(figures, most=_MOST_FIGURES + 1)}."
    else:
        return ""
    return f"For {new.spec.name}: {found} {_reason(old, new)}"


def _reason(old: Covered, new: Covered) -> str:
    """What is read otherwise in this log, where that can be told; else the corrections of its kind."""
    if old.log is not None and new.log is not None and (read := list(_other_readings(old.log, new.log))):
        more = f"; and {len(read) - _MOST_FIGURES:,} more" if read[_MOST_FIGURES:] else ""
        also = f" It also {FIRST_KINDS[new.spec.kind]}." if new.spec.kind in _OTHER_BOUNDS else ""
        return f"This release reads the log otherwise: {'; '.join(read[:_MOST_FIGURES])}{more}.{also}"
    return f"This release {FIRST_KINDS[new.spec.kind] or 'reads more of a sheet'}."


def _other_readings(old: Log, new: Log) -> Iterator[str]:
    if len(new) != len(old):
        yield f"the rows that count are {len(new):,}, not {len(old):,}"
    left_out = {row for file in old.readings for row in file.left_out}
    for line, reason in (row for file in new.readings for row in file.left_out if row not in left_out):
        yield f"it leaves out line {line} ({reason})"
    before = {name for file in old.readings for name, _ in file.columns}
    for name, heading in dict(column for file in new.readings for column in file.columns).items():
        if name not in before:
            yield f"it reads the column '{heading}'" + ("" if heading.casefold() == name else f" as {name}")
        elif len(new) == len(old) and list(new.words(name)) != list(old.words(name)):
            yield f"it reads cells of '{heading}' otherwise"
    yield from (f"{label}: {text}" for label, text in new.notes.explained)


def _other_figures(old: Any, new: Any, name: str) -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in (key for key in old if key in new):
            yield from _other_figures(old[key], new[key], f"{name}.{key}".lstrip("."))
    elif isinstance(old, list | tuple) and isinstance(new, list | tuple):
        for one, other in zip(old, new, strict=False):
            yield from _other_figures(one, other, name)
    elif name.endswith(".withheld") and new and not old:
        yield f"{name.removesuffix('.withheld')} is withheld"
    elif (isinstance(old, int | float) or name.endswith("verdict")) and not equal(old, new):
        yield f"{name} is {_shown(new)}, not {_shown(old)}"


def _shown(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else "withheld" if value is None else str(value)


def _word(verdict: Verdict | None) -> str:
    return VERDICT_WORDS[verdict].upper()
