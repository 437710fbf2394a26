"""The same rows given to two tests, or to two sources of one system."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from pathlib import Path

from reportgen.evaluation.questions import Inquiry
from reportgen.logs import Log, log_answer
from reportgen.problems import Place, Problem
from reportgen.spec.entries import EntrySpec, TestSpec


def shared_logs(
    inquiries: Sequence[tuple[EntrySpec, Inquiry]], drawn_on: Collection[str]
) -> Iterator[tuple[Inquiry, Problem]]:
    """A question where the two need different units, and otherwise a warning; each for the later of the two.

    One firing may well serve two tests that read different columns of it, or a test and an analysis.
    """
    for (first, earlier), (second, later) in combinations(inquiries, 2):
        logs = earlier.taken.log, later.taken.log
        if logs[0] is None or logs[1] is None or logs[0].first_release:
            continue
        if first.id in logs[1].settings.shared_with or second.id in logs[0].settings.shared_with:
            continue
        independent = first.id in drawn_on and second.id in drawn_on
        tests = isinstance(first, TestSpec) and isinstance(second, TestSpec)
        if not (independent or tests) or not (place := _same_rows(earlier, later)):
            continue
        if not independent and _results(earlier, logs[0]).isdisjoint(_results(later, logs[1])):
            continue
        message = f"these rows are the log of both '{first.id}' and '{second.id}'"
        if independent or _differ(first, second):
            why = "which a system takes for independent evidence" if independent else "which are run differently"
            answers = [log_answer("the same units rightly serve both", shared_with=[first.id])]
            yield later, Problem("shared_log", f"{message}, {why}.", place, "Otherwise give each its own log.", answers)
        else:
            hint = f"Give each its own log; or if the same units serve both, set `log: {{shared_with: [{first.id}]}}`."
            yield later, Problem("shared_log", f"{message}, so the same units count in each.", place, hint)


def _differ(first: EntrySpec, second: EntrySpec) -> bool:
    def setting(entry: EntrySpec) -> object:
        conditions = [each.model_dump() for each in getattr(entry, "conditions", ())]
        return conditions, getattr(entry, "lots", ())

    return setting(first) != setting(second)


def _results(inquiry: Inquiry, log: Log) -> set[str]:
    """The headings of the columns that it is judged by."""
    conditions = ("trial", "serial", "lot", "date", "operator", "note", "void")
    return {log.heading_of(c.name) for c in inquiry.reader.columns if c.name in log.text and c.name not in conditions}


def _same_rows(one: Inquiry, other: Inquiry) -> Place | None:
    """Two files that only say "pass, pass" may be alike by chance, but not if they name their units or dates."""
    first, second = one.taken.log, other.taken.log
    assert first is not None and second is not None
    named = any(first.words("serial")) or any(first.words("date"))
    by_data = {source.data: source.name for source in one.reader.sources}
    twins = {
        source.name: twin
        for source in other.reader.sources
        if (twin := by_data.get(source.data)) and (named or Path(twin).resolve() == Path(source.name).resolve())
    }
    rows = set(first.places) if twins else set()
    places = second.places if twins else ()
    return next((each for each in places if Place(twins.get(each.file, ""), each.line, each.sheet) in rows), None)
