"""The blank workbook's guide to a timed test: test time, failures and the verdict, by formulas."""

from dataclasses import dataclass

from reportgen.evaluation.guide import FAILURE_STEMS, doubt_condition, doubt_repeats, formulas_for, note_has, voided
from reportgen.evaluation.timed.designs import BoundaryDesign
from reportgen.evaluation.timed.keys import EVERY_POSITION, LONGEST, PositionsSpec
from reportgen.evaluation.timed.meter import BEGINNING_WORDS, DWARFS, DWARFS_ANYWAY, FEWEST_STEPS, METER_WORDS
from reportgen.evaluation.timed.vocabulary import EVENTS
from reportgen.logs import BlankLog
from reportgen.logs.formulas import DECIDED, Formulas, Worked, any_of
from reportgen.logs.guide import Guide

_LEAST_ROWS = 300
_FIRST_DAY, _LAST_DAY = 40_179, 54_789  # 2010 and 2050, as a spreadsheet counts days.
_EVERY, _UNNAMED = -1, -2
_ACCEPT, _REJECT = DECIDED["accept"], DECIDED["reject"]


@dataclass(frozen=True)
class _Events:
    event: Worked
    timed: Worked
    """It is an event other than a note."""
    first: str
    """The single value that holds the first such row; 1 if there is none."""
    opens: str
    """Whether that row is a start."""

    def __call__(self, *names: str) -> str:
        """Whether the row is one of these events."""
        return any_of(f"{self.event}={EVENTS.index(name) + 1}" for name in names)


def timed_guide(design: BoundaryDesign, own_keys: tuple[str, ...], blank: BlankLog) -> Guide:
    """`own_keys` are those of the kind that bear on its plan alone, or that `replaces` tells of."""
    test, boundary = design.spec, design.boundary
    rows = _LEAST_ROWS + 3 * boundary.max_failures
    formulas = formulas_for(test, blank, rows, (*PositionsSpec.model_fields, *own_keys))
    events, void = _events(test, formulas), voided(test, formulas)
    formulas.doubt_row(f"AND({void},NOT({events('failure')}))", "gives a reason in void, but is no failure.")
    for condition in test.conditions:
        doubt_condition(formulas, condition, "TRUE", f"NOT({events('failure')})")
    failed = formulas.flag(f"AND({events('failure')},{void}=0)")
    if not (test.SUMMED and test.replaces):
        doubt_repeats(formulas, str(failed))
    clock, active = _clock(test, formulas, events), _active(test, formulas, events)
    running = f"IF(ROW()=2,IF({events.opens},0,{test.positions}),{active.previous})"
    pace = running if test.SUMMED else f"MIN(1,{running})"
    summed = formulas.column(f"{formulas.next.previous}+({clock}-{clock.previous})*{pace}")
    time = formulas.column(f"IF({summed}>0,ROUND({summed},12-INT(LOG10({summed}))),0)")

    count = formulas.column(f"{formulas.next.previous}+{failed}")
    accept_at = formulas.constants(boundary.accept_at)
    reject_until = formulas.constants(-1 if until is None else until for _, _, until in boundary.rows()[1:])
    verdict = f"IF({time}>INDEX({accept_at},{count}),{_ACCEPT},IF({time}<=INDEX({reject_until},{count}),{_REJECT},0))"
    reached = formulas.column(f"IF({failed},IF(SUM({formulas.next.above})=0,{verdict},0),0)")
    until, failures, met = (formulas.value(f"MAX({each.all})") for each in (time, count, reached))
    overall = formulas.value(f"IF({met}>0,{met},IF({until}>=INDEX({accept_at},{failures}+1),{_ACCEPT},0))")
    goal = formulas.value(f'IF({overall}=0,INDEX({accept_at},{failures}+1),"")')
    ended = f"INDEX({accept_at},IF({met}>0,INDEX({count.all},MATCH({met},{reached.all},0)),{failures}+1))"
    overrun = f"IF({overall}={_ACCEPT},{until}>{DWARFS}*{ended},FALSE)"
    _doubt_meter(formulas, events, clock, f"IF({overall}={_ACCEPT},{until}<=1.1*{ended},FALSE)", overrun)
    lines = [
        (f"Test time so far ({test.unit})", [until]),
        ("Failures so far", [failures]),
        ("No-tests", [formulas.value(f"SUM({void.all})")]),
        (f"With no more failures, it accepts at ({test.unit})", [goal]),
    ]
    return Guide(formulas, overall, lines)


def _events(test: PositionsSpec, formulas: Formulas) -> _Events:
    meanings = {
        word: EVENTS.index(meant) + 1 for word, meant in ({each: each for each in EVENTS} | test.events).items()
    }
    event = formulas.column(f"IF({formulas.filled},{formulas.meaning(formulas.text('event'), meanings)},0)")
    formulas.doubt_row(f"{event}=0", "has an event that the guide does not know.")
    timed = formulas.flag(f"AND({event}>0,{event}<>{EVENTS.index('note') + 1})")
    first = formulas.value(f"IFERROR(MATCH(1,{timed.all},0),1)")
    events = _Events(event, timed, first, formulas.value(f"INDEX({event.all},{first})={EVENTS.index('start') + 1}"))
    formulas.doubt_row(f"AND({timed},COUNTIF({event.above},{EVENTS.index('end') + 1})>0)", "comes after the end.")
    telling = note_has(formulas, FAILURE_STEMS)
    formulas.doubt_row(f"AND(NOT({events('failure', 'start')}),{telling})", "has a note that may speak of a failure.")
    return events


def _clock(test: PositionsSpec, formulas: Formulas, events: _Events) -> Worked:
    """The time since the test began, in its unit.

    To a formula a date is a number. It is known by its size, and by whole minutes that no short decimal would give.
    """
    cell = formulas.cell("time")
    formulas.doubt_row(f"AND({events.timed},OR(ISBLANK({cell}),N({cell})<0,N({cell})>{LONGEST:.0f}))", "has no time.")
    typed = formulas.column(f"IF(ISNUMBER({cell}),{cell},0)")
    minutes = f"ABS({typed}*1440-ROUND({typed}*1440,0))<0.00001"
    of_day = formulas.flag(f"AND({minutes},ABS({typed}*100000-ROUND({typed}*100000,0))>0.01)")
    origin = formulas.value(f"IF({events.opens},INDEX({typed.all},{events.first}),0)")
    dated = formulas.value(f"AND({origin}>={_FIRST_DAY},SUM({of_day.all})>0)" if test.unit_seconds else "FALSE")
    like_date = f"AND({typed}>={_FIRST_DAY},{typed}<{_LAST_DAY})"
    unclear = f"IF({dated},OR(NOT({like_date}),{typed}=INT({typed})),OR({like_date},{of_day}))"
    formulas.doubt_row(f"AND(ISNUMBER({cell}),{unclear})", "has a time that may be a number, a date or a time of day.")
    since = f"IF({dated},ROUND(({typed}-{origin})*86400,0)/{test.unit_seconds or 1},{typed}-{origin})"
    clock = formulas.column(f"IF({events.timed},{since},N({formulas.next.previous}))")
    formulas.doubt_row(f"{clock}<N({clock.previous})", "has an earlier time than the row above it.")
    return clock


def _active(test: PositionsSpec, formulas: Formulas, events: _Events) -> Worked:
    """How many positions run after each row."""
    text, every = formulas.text("position"), test.positions
    if test.position_names:
        named = formulas.place(text, test.position_names)
    else:
        named = f'IFERROR(IF(AND(TEXT(VALUE({text}),"0")={text},VALUE({text})<={every}),MAX(0,VALUE({text})),0),0)'
    typed = formulas.column(f'IF({text}="",{_UNNAMED},IF(LOWER({text})="{EVERY_POSITION}",{_EVERY},{named}))')
    formulas.doubt_row(f"AND({events.timed},{typed}=0)", "has a position that the guide does not know.")
    formulas.doubt_row(f"AND({events('failure')},{typed}={_EVERY})", "has a failure on all positions.")
    opening = f"AND(ROW()={events.first},{events.opens},{typed}={_UNNAMED})"
    position = formulas.column("1" if every == 1 else f"IF({opening},{_EVERY},{typed})")
    if every > 1:
        alone = events("end") if test.SUMMED else events("end", "stop", "start")
        late = f"AND(ROW()={events.first},{events.opens},{formulas.cell('time')}<>0)"
        formulas.doubt_row(f"AND({position}>0,OR({alone},{late}))", "begins or ends the time of one position alone.")
        formulas.doubt_row(f"AND({events('stop', 'start')},{position}={_UNNAMED})", "does not name its position.")
    starts, stops = events("start"), events("stop") if test.replaces else events("stop", "failure")
    # Later rows have higher marks, and a start has an odd one.
    mark = formulas.column(f"IF({starts},2*ROW()+1,IF({stops},2*ROW(),0))")
    last = f"SUMPRODUCT(MAX((({position.above}={position})+({position.above}={_EVERY}))*{mark.above}))"
    latest = formulas.column(f"IF({events.timed},{last},0)")
    before = f"IF(ROW()=2,IF({events.opens},0,{every}),{formulas.next.previous})"
    active = formulas.column(
        f"IF({starts},IF({position}={_EVERY},{every},{before}+1),IF({stops},IF({position}={_EVERY},0,{before}-1),{before}))"
    )
    runs = f"IF({position}>0,IF({latest}=0,NOT({events.opens}),MOD({latest},2)=1),{before}>0)"
    wrong = f"IF({starts},IF({position}>0,{runs},{before}={every}),AND({events('stop', 'failure')},NOT({runs})))"
    formulas.doubt_row(wrong, "starts what is running, or stops or fails what is not.")
    if not test.replaces:
        after = f"COUNTIF({events.event.above},{EVENTS.index('failure') + 1})>0"
        unnamed = f"AND({events('failure')},{position}={_UNNAMED},MAX({position.all})>0)"
        formulas.doubt_row(f"OR(AND({starts},{after}),{unnamed})", "leaves open which units are still running.")
    return active


def _doubt_meter(formulas: Formulas, events: _Events, clock: Worked, as_planned: str, overrun: str) -> None:
    """Without a start, the first time may be that of an hour meter that was not set back."""
    first = formulas.value(f"N(INDEX({clock.all},{events.first}))")
    span, rows = formulas.value(f"MAX({clock.all})-{first}"), f"SUM({events.timed.all})"
    dwarfs = f"AND({span}>0,IF({as_planned},AND({first}>{DWARFS_ANYWAY}*{span},{rows}>3),{first}>{DWARFS}*{span}))"
    note = f"LOWER(INDEX({formulas.text('note').all},{events.first}))"
    named = f"SUMPRODUCT(1*ISNUMBER(FIND({formulas.constants((*METER_WORDS, *BEGINNING_WORDS))},{note})))>0"
    # Wider than the rule of `status`, which goes by the longest step between checks.
    checks = f"COUNTIF({events.event.all},{EVENTS.index('check') + 1})"
    leads = f"INDEX({events.event.all},{events.first})={EVENTS.index('check') + 1}"
    last = f"SUMPRODUCT(MAX(({events.event.all}={EVENTS.index('check') + 1})*{clock.all}))"
    sudden = f"IF(AND({leads},{checks}>{FEWEST_STEPS}),{first}*({checks}-1)>2*({last}-{first}),FALSE)"
    reason = "The log has no start, and its first time may be the reading of an hour meter."
    formulas.doubt(f"AND({first}>0,OR({dwarfs},{named},AND({span}=0,{overrun}),{sudden}))", reason)
