"""A log's lots in order: the plan that each one gets, and what its result does to the next."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

from reportgen.evaluation.contract import Json, Verdict
from reportgen.evaluation.lots import LotsLog, lot_key, lots_out_of_order, record_of
from reportgen.evaluation.sampling.contradictions import counted_twice, misspelt_lots, stricter_in_the_log
from reportgen.evaluation.sampling.scheme import SEVERITIES, LotRule, Scheme
from reportgen.evaluation.sampling.sizes import lot_sizes
from reportgen.evaluation.trials.reading import Trials
from reportgen.problems import InputError, Problem, Problems
from reportgen.spec.lots import EarlierLot
from reportgen.spec.parts import Record
from reportgen.stats.sampling import Inspection
from reportgen.stats.sampling.switching import LotOutcome, Severity

D = TypeVar("D")
Hold = Literal["no_size", "stopped", "waiting"]
"""Why a lot cannot be accepted yet: its size is unknown, sampling has stopped, or its plan hangs on an earlier lot."""
Move = Literal["start", "two_rejected", "five_accepted", "not_clean", "granted", "withdrawn", "stopped", "resumed"]
_OUTCOMES: tuple[LotOutcome, ...] = ("accepted", "marginal", "rejected")


@dataclass(frozen=True)
class Judged(Generic[D]):
    """What a kind makes of one lot under one rule. `decision` is the kind's own."""

    verdict: Verdict
    trials: int
    failures: int
    decision: D
    marginal: bool = False
    """Accepted, but not so well that reduced inspection may go on."""
    defects: Mapping[str | None, int] = field(default_factory=dict)
    """Where there are classes, the failures of each; under None, of the criteria that have none."""


Recount = Callable[[EarlierLot, LotRule], Collection[str]]
"""The outcomes that an earlier lot's counts allow under a rule."""


@dataclass(frozen=True)
class Switch:
    """A change of inspection, and the lots that brought it about or from which it was agreed."""

    move: Move
    lots: tuple[str, ...] = ()


@dataclass(frozen=True)
class SeriesLot(Generic[D]):
    name: str | None
    size: int | None
    rule: LotRule
    judged: Judged[D]
    hold: Hold | None = None
    resubmitted: bool = False

    @property
    def verdict(self) -> Verdict:
        return "continue" if self.hold else self.judged.verdict

    def to_json(self) -> Json:
        """The keys that its entry of `results` gains, besides its own plan."""
        more = {"held": self.hold, "resubmitted": self.resubmitted, "code_letter": self.rule.letter}
        given = {name: value for name, value in more.items() if value}
        return {"lot_size": self.size, "severity": self.rule.severity, **given}


@dataclass(frozen=True)
class Standing:
    """Where the series stands before a lot. While an earlier lot is undecided, that may be one of several `states`."""

    states: frozenset[Inspection]
    since: Switch
    rejected: tuple[str, ...] = ()
    """The lots that were rejected under this severity."""
    undecided: tuple[str, ...] = ()

    @property
    def severities(self) -> list[Severity]:
        """Those that the next lot may get, the strictest first."""
        return sorted({state.severity for state in self.states}, key=("tightened", *SEVERITIES).index)

    @property
    def stopped(self) -> bool:
        return all(state.stopped for state in self.states)

    @property
    def certain(self) -> bool:
        return len({(state.severity, state.stopped) for state in self.states}) == 1

    def before(self, lot: str | None, record: Record) -> "Standing":
        """With what the record says was agreed from this lot on."""
        standing, name = self, lot or ""
        for key, move, allows, severity, fault in _AGREEMENTS:
            if lot_key(name) in map(lot_key, getattr(record, key)):
                if not all(map(allows, standing.states)):
                    message = f"{key} names lot {name}, but {fault}."
                    raise InputError(Problem("switching", message, record.at(key), "Correct the record, or the log."))
                standing = Standing(frozenset({Inspection(severity)}), Switch(move, (name,)))
        return standing

    def after(self, lot: str | None, outcome: LotOutcome | None) -> "Standing":
        """`outcome` is None for a lot that is undecided."""
        name, outcomes = lot or "", (outcome,) if outcome else _OUTCOMES
        states = frozenset(old if old.stopped else old.after(each) for old in self.states for each in outcomes)
        undecided = (*self.undecided, *(() if outcome else (name,))) if len(states) > 1 else ()
        rejected = (*self.rejected, name) if outcome == "rejected" and not self.stopped else self.rejected
        reached = Standing(states, self.since, rejected, undecided)
        if not reached.certain or (reached.severities, reached.stopped) == (self.severities, self.stopped):
            return reached
        if reached.stopped:
            return Standing(states, Switch("stopped", rejected[-5:]))
        if reached.severities == ["tightened"]:
            return Standing(states, Switch("two_rejected", rejected[-2:]), (), undecided)
        move: Move = "not_clean" if "reduced" in self.severities else "five_accepted"
        return Standing(states, Switch(move, (name,)), (), undecided)


_AGREEMENTS: Sequence[tuple[str, Move, Callable[[Inspection], bool], Severity, str]] = (
    ("resumed_from", "resumed", lambda state: state.stopped, "tightened", "sampling had not stopped before it"),
    ("normal_from", "withdrawn", lambda state: state.severity == "reduced", "normal", "inspection was not reduced"),
    (
        "reduced_from",
        "granted",
        lambda state: state.may_reduce,
        "reduced",
        "it does not follow ten lots in a row that were accepted under normal inspection",
    ),
)


@dataclass(frozen=True)
class Series(Generic[D]):
    scheme: Scheme
    lots: tuple[SeriesLot[D], ...]
    history: tuple[tuple[EarlierLot, Standing], ...]
    """Under switching, every lot so far, with where the series stood before it."""
    next: Standing
    upcoming: tuple[str, int | None] | None
    """The next lot and its size, where the spec or the record names it."""
    warnings: tuple[Problem, ...]
    alone: bool = False
    """It is one lot's certificate, which says nothing of what came after."""


def judge_series(
    scheme: Scheme, trials: Trials, judge: Callable[[str | None, LotRule], Judged[D]], recount: Recount | None = None
) -> Series[D]:
    """Judge each of `trials.lots` in turn, by the rule that its size and the lots before it give."""
    problems, log, record = Problems(), trials.log, record_of(trials.log)
    warnings: list[Problem] = []
    sizes = lot_sizes(scheme, trials, problems, warnings)
    problems.extend(misspelt_lots(trials))
    problems.raise_if_any()
    standing = Standing(frozenset({Inspection(scheme.start)}), Switch("start"))
    history, lots, again = [], [], set(map(lot_key, record.resubmitted))
    for earlier in log.earlier if isinstance(log, LotsLog) and scheme.switching else ():
        history.append((earlier, standing := standing.before(earlier.lot, record)))
        _check_earlier(scheme, earlier, standing, recount)
        standing = _after(standing, earlier)
    upcoming = _upcoming(scheme, trials, record)
    for lot, rows in trials.lots.items():
        if scheme.switching and (len(rows) or (upcoming and upcoming[0] == lot)):
            standing = standing.before(lot, record)
        resubmitted, size = lot_key(lot or "") in again, sizes.get(lot)
        severities = _severities(scheme, standing, resubmitted)
        if size is None:
            rule = next(iter(scheme.rules.get(severities[0]) or scheme.rules[scheme.start]))
            lots.append(SeriesLot(lot, None, rule, judge(lot, rule), "no_size"))
            continue
        with problems.gathering():
            rules = [scheme.rule(size.units, each, size.place, lot) for each in severities]
            found = [judge(lot, rule) for rule in rules]
            hold: Hold | None = "stopped" if standing.stopped else None if standing.certain else "waiting"
            # No hold can save a lot that every possible plan rejects.
            hold = None if all(each.verdict == "reject" for each in found) or not len(rows) else hold
            lots.append(SeriesLot(lot, size.units, rules[0], found[0], hold, resubmitted))
            warnings += _whole_lot(lots[-1], trials)
            if scheme.switching and len(rows):
                history.append((_counts(lots[-1]), standing))
                standing = _after(standing, history[-1][0])
        if scheme.switching:
            problems.raise_if_any()
    # In any order, lots that are all accepted under normal inspection stay under it.
    if any(each.outcome != "accepted" or stood.severities != ["normal"] for each, stood in history):
        problems.extend(lots_out_of_order(trials.log, trials.lots))
        problems.extend(counted_twice(trials, [each.lot for each, _ in history if each.outcome == "rejected"]))
    accepted = {each.name: each.rule.severity for each in lots if each.verdict == "accept"}
    problems.extend(stricter_in_the_log(trials, accepted))
    problems.raise_if_any()
    if scheme.switching and upcoming and upcoming[0] not in trials.lots:
        standing = standing.before(upcoming[0], record)
    alone = isinstance(log, LotsLog) and log.only is not None
    return Series(scheme, tuple(lots), tuple(history), standing, upcoming, tuple(warnings), alone)


def _severities(scheme: Scheme, standing: Standing, resubmitted: bool) -> list[Severity]:
    never_reduced = resubmitted and scheme.switching
    return ["normal" if never_reduced and each == "reduced" else each for each in standing.severities]


def _check_earlier(scheme: Scheme, lot: EarlierLot, standing: Standing, recount: Recount | None) -> None:
    """A certificate's severity follows from the earlier verdicts, so each must follow from its own counts."""
    # Where its plan was in doubt, its counts are those of the strictest.
    rule = scheme.rule(lot.size, _severities(scheme, standing, lot.resubmitted)[0], lot.at(), lot.lot)
    possible = set(_OUTCOMES if standing.certain and not standing.stopped else ("rejected",))
    if recount:
        possible &= set(recount(lot, rule))
    # To call a lot undecided can only hold the later ones back.
    if lot.outcome not in (*possible, "undecided"):
        message = f"lot {lot.lot} is carried as {lot.outcome}, which does not follow from its counts and its plan."
        raise InputError(Problem("bad_extract", message, lot.at()))


def _counts(lot: SeriesLot[D]) -> EarlierLot:
    outcomes: Mapping[Verdict, str] = {"accept": "accepted", "reject": "rejected", "continue": "undecided"}
    outcome = "marginal" if lot.verdict == "accept" and lot.judged.marginal else outcomes[lot.verdict]
    counts = {"trials": lot.judged.trials, "failures": lot.judged.failures, "outcome": outcome}
    counts["defects"] = {name: n for name, n in lot.judged.defects.items() if name}
    counts["unclassed"] = lot.judged.defects.get(None)
    return EarlierLot.model_construct(None, lot=lot.name or "", size=lot.size, resubmitted=lot.resubmitted, **counts)


def _after(standing: Standing, lot: EarlierLot) -> Standing:
    """Only a lot's first submission counts."""
    return standing if lot.resubmitted else standing.after(lot.lot, None if lot.outcome == "undecided" else lot.outcome)


def _upcoming(scheme: Scheme, trials: Trials, record: Record) -> tuple[str, int | None] | None:
    earlier = trials.log.earlier if isinstance(trials.log, LotsLog) else ()
    begun = {lot_key(lot or "") for lot, rows in trials.lots.items() if len(rows)} | {lot_key(e.lot) for e in earlier}
    named = (*trials.lots, *record.lot_sizes, *record.resumed_from, *record.normal_from, *record.reduced_from)
    lot = next((name for name in named if name and lot_key(name) not in begun), None)
    sizes = {lot_key(name): size for name, size in record.lot_sizes.items()}
    return (lot, sizes.get(lot_key(lot), scheme.lot_size)) if lot else None


def _whole_lot(lot: SeriesLot[D], trials: Trials) -> Iterator[Problem]:
    if lot.rule.trials == lot.size and len(rows := trials.lots[lot.name]):
        message = f"the sample of {f'lot {lot.name}' if lot.name else 'the lot'} is all of its {lot.size:,} units."
        hint = "If the test destroys them, none is left to deliver: check the size."
        yield Problem("whole_lot", message, trials.log.places[rows[0]], hint)
