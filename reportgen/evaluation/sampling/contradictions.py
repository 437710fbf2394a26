"""What the log or the record says of a series that does not fit how it was judged."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.evaluation.lots import bare_name, lot_key, record_of
from reportgen.evaluation.resubmission import undeclared
from reportgen.evaluation.rows import folded
from reportgen.evaluation.trials.reading import Trials
from reportgen.problems import Problem

RECORD_KEYS = ("reduced_from", "normal_from", "resumed_from", "resubmitted")
_STRICTNESS = ("reduced", "normal", "tightened")


def misspelt_lots(trials: Trials) -> Iterator[Problem]:
    """A name that the log lacks is taken for a lot still to come, so a slip would leave its rule unapplied."""
    record, logged = record_of(trials.log), {*trials.log.words("lot"), *filter(None, trials.lots)} - {""}
    known, alike = set(map(lot_key, logged)), {bare_name(name): name for name in sorted(logged)}
    for key in ("lot_sizes", *RECORD_KEYS):
        for name in getattr(record, key):
            if lot_key(name) not in known and (meant := alike.get(bare_name(name))):
                message = f"{key} names the lot '{name}', which the log spells '{meant}'."
                yield Problem("lot_spelling", message, record.at(key), "Spell it as the log does.")


def counted_twice(trials: Trials, rejected: Sequence[str]) -> Iterator[Problem]:
    """Only a lot's first submission counts for switching, so one that is plainly a second must be declared."""
    for lot, first, plainly in undeclared(trials, rejected):
        if plainly:
            message = f"lot {lot} is named as a second submission of lot {first}, which must not count for switching."
            hint = f"If it is one, add it to the record: resubmitted: [{lot}]. If not, give it a name of its own."
            yield Problem("perhaps_resubmitted", message, trials.log.places[trials.lots[lot][0]], hint)


def stricter_in_the_log(trials: Trials, accepted: Mapping[str | None, str]) -> Iterator[Problem]:
    """`accepted` has the severity of each accepted lot. A log that begins in mid-series may know better."""
    for column in trials.log.spare:
        if not set(map(folded, column.values)) <= set(_STRICTNESS):
            continue
        for lot, severity in accepted.items():
            stricter = _STRICTNESS[_STRICTNESS.index(severity) + 1 :]
            if rows := [row for row in trials.lots[lot].tolist() if folded(column.cells[row]) in stricter]:
                message = (
                    f"'{column.heading[:60]}' says {folded(column.cells[rows[0]])}, but by the spec and the lots "
                    f"before it {f'lot {lot}' if lot else 'the lot'} gets {severity} inspection, and is accepted."
                )
                hint = (
                    "Give the earlier lots too, or the first lot's severity in the plan. If the column is wrong, "
                    f"correct it, or add log: {{ignore: [{column.heading[:60]}]}}."
                )
                yield Problem("switching", message, trials.log.places[rows[0]], hint)
                break
