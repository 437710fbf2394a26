"""One log under one set of settings, and what two such readings differ in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.evaluation.kind import Statement
from reportgen.evaluation.settings import Settings
from reportgen.evaluation.unread_columns import check_unread_columns, doubt_unread_columns
from reportgen.logs import Column, Log, LogSettings, Notes, Source, read_log
from reportgen.logs.columns import not_taken_for
from reportgen.logs.rereading import reread
from reportgen.problems import InputError, Problem

LONG_LOG = 5000
_RANKS: dict[Verdict | None, int] = {"reject": 0, "continue": 1, None: 1, "accept": 2}
_SAID = {"accept": "accept", "reject": "reject", "continue": "no decision yet"}


@dataclass(frozen=True)
class Reading:
    """What came of a log: a finding, or else the problems for which it was refused."""

    settings: Settings
    notes: Notes
    log: Log | None = None
    finding: Finding | None = None
    problems: Sequence[Problem] = ()

    @cached_property
    def figures(self) -> list[Json]:
        return self.finding.to_json() if self.finding else []

    @cached_property
    def verdicts(self) -> dict[object, Verdict | None]:
        """Of each lot, and under "" of the whole."""
        verdicts: dict[object, Verdict | None] = {"": self.finding.verdict if self.finding else None}
        verdicts.update(((row.get("lot"),), row["verdict"]) for row in self.figures if "verdict" in row)
        return verdicts

    @property
    def verdict_words(self) -> str:
        lots = [(lot[0], verdict) for lot, verdict in self.verdicts.items() if isinstance(lot, tuple) and verdict]
        if 1 < len(lots) <= 6 and len({verdict for _, verdict in lots}) > 1:
            return ", ".join(f"{_SAID[verdict]} for lot {lot}" for lot, verdict in lots)
        return _SAID.get(self.verdicts[""] or "", "")

    @property
    def only_asks(self) -> bool:
        """It was refused, but for nothing that a setting cannot settle."""
        return bool(self.problems) and all(each.answers or each.code == "more_problems" for each in self.problems)

    def other_verdict(self, other: "Reading", only_worse: bool = False) -> bool:
        """Whether the other reading gives another verdict, for the whole or for a lot."""
        mine, theirs = self.verdicts, other.verdicts
        if mine.keys() == theirs.keys():
            pairs = [(mine[lot], theirs[lot]) for lot in mine]
        elif only_worse:
            # Any log is short of trials once it is split finely enough.
            return "reject" in theirs.values() and "reject" not in mine.values()
        else:
            pairs = [
                (end(mine.values(), key=_RANKS.__getitem__), end(theirs.values(), key=_RANKS.__getitem__))
                for end in (min, max)
            ]
        return any(_RANKS[new] < _RANKS[old] if only_worse else new != old for old, new in pairs)


@dataclass
class Reader:
    """Reads and judges the log of one test or analysis, under any settings."""

    sources: Sequence[Source]
    columns: Sequence[Column]
    find: Callable[[Log], Finding | None]
    statement: Callable[[Finding], Statement]
    is_test: bool
    judges: bool
    figures_matter: bool
    """An analysis's figures are its result, and so are those of a test that an analysis draws on."""
    first_release: bool = False
    _first: tuple[Settings, Log, list[Problem]] | None = field(default=None, init=False)

    def read(self, settings: Settings) -> Reading:
        notes, log = Notes(), None
        try:
            log = self._log(settings, notes)
            warnings = check_unread_columns(log, self.columns, self.judges)
            doubt_unread_columns(log, self.columns, self.is_test, self.judges)
            log = replace(log, warnings=(*log.warnings, *warnings))
            finding = self.find(log)
            return Reading(settings, notes, _without_false_alarms(log), finding)
        except InputError as error:
            return Reading(settings, notes, log, None, error.problems)

    def _log(self, settings: Settings, notes: Notes) -> Log:
        if self._first and all(self._first[0][name] == settings[name] for name in ("log", "columns")):
            log, notes.doubts = self._first[1], list(self._first[2])
        else:
            options = LogSettings.model_validate(settings["log"])
            log = self._from_the_first(options, settings) or read_log(
                self.sources, self.columns, options, settings["columns"], self.first_release, notes
            )
            self._first = self._first or (settings, log, list(notes.doubts))
        return replace(log, states=settings["states"], events=settings["events"], notes=notes)

    def _from_the_first(self, options: LogSettings, settings: Settings) -> Log | None:
        """A long log whose rows raised no doubt need not be parsed again."""
        if self._first is None or self._first[2] or len(self._first[1]) < LONG_LOG:
            return None
        return reread(self._first[1], self.columns, options, settings["columns"])


def _without_false_alarms(log: Log) -> Log:
    """The reader warns of a column that it does not take, but its kind may have taken it since, and explained that."""
    taken = tuple(not_taken_for(label.removeprefix("Column ")) for label, _ in log.notes.explained)
    return replace(log, warnings=tuple(each for each in log.warnings if not each.message.endswith(taken)))
