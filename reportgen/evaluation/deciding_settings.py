"""The settings without which a log would give another verdict. The first page names each."""

from collections.abc import Iterator, Sequence

from reportgen.evaluation.questions import Inquiry
from reportgen.evaluation.readings import Reading
from reportgen.evaluation.settings import Settings, merged
from reportgen.formats import listing
from reportgen.logs.settings import TOLD_BY_THE_READER
from reportgen.problems import Place, Problem

_Path = tuple[str, ...]

_ONLY_SHOWN = frozenset({"trial", "serial", "date", "operator", "note"})
_MOST_ANSWERS = 12


def deciding_settings(inquiry: Inquiry) -> Iterator[Problem]:
    taken = inquiry.taken
    if taken.log is None or taken.finding is None or taken.finding.verdict is None or taken.log.first_release:
        return
    bore = {name for file in taken.log.readings for name in file.settled}
    paths: list[_Path] = [
        ("log", name) for name in taken.settings["log"] if name in bore or name not in TOLD_BY_THE_READER
    ]
    paths += [("columns", name) for name in taken.settings["columns"] if name not in _ONLY_SHOWN]
    paths += [(name,) for name in ("states", "events") if taken.settings[name]]
    found = [([path], otherwise) for path in paths if (otherwise := _otherwise(inquiry, [path]))]
    together = [path for path in paths if path[0] == "log"]
    if not found and together[1:] and (otherwise := _otherwise(inquiry, together)):
        found = [(together, otherwise)]
    first = taken.log.readings[0]
    for some, otherwise in found:
        names = listing(".".join(path) for path in some)
        subject = f"settings {names} change" if some[1:] else f"setting {names} changes"
        hint = "Make sure that the customer agrees with this reading of the log."
        message = f"the {subject} the verdict: {otherwise}."
        yield Problem("setting_changes_verdict", message, Place(first.name, sheet=first.sheet), hint)


def _otherwise(inquiry: Inquiry, paths: Sequence[_Path]) -> str:
    """What the verdict would be without these settings, if it could be another."""
    taken = inquiry.taken
    bare = inquiry.under(_without(taken.settings, paths))
    if bare.finding and taken.other_verdict(bare):
        return f"without {'them' if paths[1:] else 'it'} the verdict would be “{bare.verdict_words}”"
    # Naming the heading of a required column is no choice between readings.
    raised = {(doubt.code, doubt.message) for doubt in taken.notes.doubts}
    opened = [each for each in (*bare.problems, *bare.notes.doubts) if (each.code, each.message) not in raised]
    answers = [answer for each in opened if each.code != "missing_column" for answer in each.answers]
    for answer in answers[:_MOST_ANSWERS]:
        other: Reading = inquiry.under(merged(bare.settings, answer.settings))
        if other.finding and taken.other_verdict(other, only_worse=answer.unlikely):
            return f"if instead {answer.means}, the verdict would be “{other.verdict_words}”"
        if other.problems and "failure_lines" in answer.settings.get("log", ()) and taken.verdicts[""] == "accept":
            return f"if instead {answer.means}, the log would be refused"
    return ""


def _without(settings: Settings, paths: Sequence[_Path]) -> Settings:
    return {
        name: {key: value for key, value in values.items() if (name,) not in paths and (name, key) not in paths}
        for name, values in settings.items()
    }
