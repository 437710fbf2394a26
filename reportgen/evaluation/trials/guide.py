"""From the rows of a log to trials, as `reading` has it, in formulas for the blank workbook's guide."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from string import ascii_lowercase, digits

from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.guide import (
    NO_TRIAL_STEMS,
    doubt_condition,
    doubt_repeats,
    note_has,
    voided,
    within,
    without_zeros,
)
from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.logs import BlankLog
from reportgen.logs.formulas import Formulas, Worked, any_of
from reportgen.logs.guide import Guide, only_counting

UNNAMED_LOTS = 10
"""How many lots the guide has room for, where the spec does not name them."""

_ROWS_TO_COUNT = 1000
_FIRST_DAY, _LAST_DAY = 32_874, 73_051  # 1990 and 2100, as a spreadsheet counts days.


@dataclass(frozen=True)
class TrialFormulas:
    """The columns hold 1 or 0, unless they say otherwise."""

    lots: Sequence[str]
    """For each lot that is judged apart, the single value that holds its name."""
    lot: Worked
    """The row's place among those, from 1."""
    named_lot: Worked
    """Its place among the lots that the spec names, or else that the log does."""
    group: Worked
    void: Worked
    judged: Worked
    """It is a trial, and it passed or failed."""
    failed: Worked
    defects: Mapping[str | None, Worked]


def trial_formulas(test: TrialsSpec, formulas: Formulas) -> TrialFormulas:
    filled, names = formulas.filled, [each.name for each in test.groups]
    group = formulas.column(formulas.place(formulas.text(test.group_column), names) if names else "0")
    owned = [(n, each) for n, part in enumerate(test.parts) for each in part.criteria]
    marks = [(each, _judge(formulas, each, f"AND({filled},{group}={n})" if n else str(filled))) for n, each in owned]

    def marked(*wanted: Judged, among: Sequence[tuple[Criterion, Worked]] = marks) -> str:
        return any_of(f"{mark}={judged:d}" for _, mark in among for judged in wanted)

    void = formulas.flag(f"OR({voided(test, formulas)},{marked(Judged.NO_TEST)})")
    trial = formulas.flag(f"AND({filled},{void}=0)")
    failed = formulas.flag(f"AND({trial},{marked(Judged.FAIL)})")
    classes = {each.defect_class: [m for m in marks if m[0].defect_class == each.defect_class] for each, _ in marks}
    settled = any_of(marked(Judged.FAIL, among=classes[name]) for name in sorted(test.classes_allowing_none or ()))
    lacking = any_of(
        f"AND({marked(Judged.EMPTY, among=own)},NOT({marked(Judged.FAIL, among=own)}))" for own in classes.values()
    )
    formulas.doubt_row(f"AND({trial},{marked(Judged.UNMAPPED)})", "has an outcome that the spec does not list.")
    formulas.doubt_row(f"AND({trial},{lacking},NOT({settled}))", "lacks a result.")
    formulas.doubt_row(f"AND({trial},{note_has(formulas, NO_TRIAL_STEMS)})", "has a note that may say it is no trial.")
    if names:
        formulas.doubt_row(f"AND({trial},{group}=0)", "does not name one of the groups.")
    for n, part in enumerate(test.parts):
        for condition in part.conditions:
            doubt_condition(formulas, condition, f"AND({trial},{group}={n})" if n else str(trial), str(failed))
    named_lot, lots = _lots(test, formulas)
    lot = named_lot if test.by_lot else formulas.column("1")
    _doubt_identity(test, formulas, trial, lot, group)
    judged = formulas.flag(f"AND({trial},OR({failed},NOT({marked(Judged.EMPTY, Judged.UNMAPPED)})))")
    defects = {
        name: formulas.flag(f"AND({failed},{marked(Judged.FAIL, Judged.EMPTY, among=own)})")
        for name, own in classes.items()
    }
    return TrialFormulas(lots if test.by_lot else lots[:1], lot, named_lot, group, void, judged, failed, defects)


def counting_guide(test: TrialsSpec, blank: BlankLog) -> Guide:
    """For a plan that formulas cannot follow: the counts of the whole log, and no verdict."""
    formulas = Formulas(blank, _ROWS_TO_COUNT + len(blank.rows))
    trials = trial_formulas(test, formulas)
    flags = {"Trials": trials.judged, "Failures": trials.failed, "No-tests": trials.void}
    return only_counting(formulas, {f"{label}, in all lots": flag for label, flag in flags.items()})


def _judge(formulas: Formulas, criterion: Criterion, applies: str) -> Worked:
    text, cell = formulas.text(criterion.column), formulas.cell(criterion.column)
    if criterion.measured:
        inside = within(formulas, cell, criterion.low, criterion.high)
        read = f"IF(ISNUMBER({cell}),IF({inside},{Judged.PASS:d},{Judged.FAIL:d}),{Judged.UNMAPPED:d})"
    else:
        # A word that is not listed means 0, which this shift turns into UNMAPPED.
        shifted = {word: (judged - Judged.UNMAPPED) % len(Judged) for word, judged in criterion.outcomes.items()}
        read = f"MOD({formulas.meaning(text, shifted)}+{Judged.UNMAPPED:d},{len(Judged)})"
    return formulas.column(f'IF({applies},IF({text}="",{Judged.EMPTY:d},{read}),{Judged.NOT_APPLIED:d})')


def _lots(test: TrialsSpec, formulas: Formulas) -> tuple[Worked, list[str]]:
    """Each row's place among the lots, and their names."""
    if test.lots_are_groups:
        return formulas.column("1"), [formulas.constant("")]
    text, filled = formulas.text("lot"), formulas.filled
    if test.lots:
        place = formulas.place(text, test.lots, exact=True)
        if len(test.lots) == 1:
            nameless = formulas.value(f'SUMPRODUCT({filled.all}*({text.all}<>""))=0')
            place = f"IF({nameless},1,{place})"
        lot = formulas.column(place)
        formulas.doubt_row(f"{lot}=0", "does not name one of the lots.")
        return lot, [formulas.constant(name) for name in test.lots]
    # Names that differ only in case or leading zeros get one place, so that they are found to be spelled in two ways.
    keys = formulas.column(f'IF({filled},{formulas.key(without_zeros(text))},"")')
    first = formulas.column(f"IF({filled},IFERROR(MATCH({keys},{keys.all},0),ROW()),0)")
    own = formulas.next
    lot = formulas.column(f"IF({filled},IF({first}=ROW(),MAX({own.above})+1,INDEX({own.above},{first})),0)")
    most = UNNAMED_LOTS if test.by_lot else 1
    formulas.doubt_row(f'AND({text}="",MAX({lot.all})>1)', "does not name its lot.")
    formulas.doubt_row(f"NOT(EXACT({text},INDEX({text.all},{first})))", "spells its lot in a second way.")
    formulas.doubt_row(f"{lot}>{most}", "names one lot more than the guide can follow.")
    names = [f'IFERROR(INDEX({text.all},MATCH({n},{lot.all},0)),"")' for n in range(1, most + 1)]
    return lot, [formulas.value(name) for name in names]


def _doubt_identity(test: TrialsSpec, formulas: Formulas, trial: Worked, lot: Worked, group: Worked) -> None:
    filled, typed = formulas.filled, formulas.cell("trial")
    parts = len(test.groups) + 1
    series = formulas.column(f"IF({filled},{lot}*{parts}+{group},0)")
    known = f"AND({lot}>0,{group}>{0 if test.groups else -1})"
    later = f"IF({known},COUNTIF({series.below},{lot}*{parts}+{group}),1)>0"
    last = formulas.value(f"SUMPRODUCT(MAX({filled.all}*ROW({filled.all})))")
    gap = f"IF(OR({filled},ROW()>{last}),FALSE,{later})"
    formulas.doubt_row(gap, "is not filled in, but later ones are.", unfilled_too=True)

    formulas.doubt_row(f"IF(ISNUMBER({typed}),OR({typed}<1,{typed}<>INT({typed})),TRUE)", "has no trial number.")
    number = formulas.column(f"IF(AND({trial},ISNUMBER({typed})),{typed},0)")
    again = f'COUNTIFS({series.above},{series},{number.above},">="&{number})>0'
    formulas.doubt_row(f"IF({trial},{again},FALSE)", "repeats a trial number, or is out of order.")
    if not test.serials_may_repeat:
        doubt_repeats(formulas, str(trial), lot)
    _doubt_unlike(formulas, trial)

    date, text = formulas.cell("date"), formulas.text("date")
    is_iso = f'AND(LEN({text})=10,MID({text},5,1)="-",MID({text},8,1)="-")'
    day = formulas.column(f'IF({text}="",0,IF(ISNUMBER({date}),{date},IFERROR(IF({is_iso},DATEVALUE({text}),1),1)))')
    formulas.doubt_row(f'AND({text}<>"",OR({day}<{_FIRST_DAY},{day}>{_LAST_DAY}))', "has a date that is not one.")
    if not test.groups:
        second = formulas.column(f"IF({trial},ROUND({day}*86400,0),0)")
        back = f'IF({second}>0,COUNTIFS({lot.above},{lot},{second.above},">"&{second})>0,FALSE)'
        formulas.doubt_row(back, "has an earlier date than a row above it.")


def _doubt_unlike(formulas: Formulas, trial: Worked) -> None:
    """A row that lacks the serial or the date that its neighbours have, or whose serial has another form."""
    for name in ("serial", "date"):
        text = formulas.text(name)
        given = formulas.column(f'IF({text}="","",ROW())')
        span = f"MAX({given.all})-MIN({given.all})+1"
        enough = f"OR(COUNT({given.all})>0.7*({span}),COUNT({given.all})>0.7*SUM({formulas.filled.all}))"
        usual = formulas.value(f"AND(COUNT({given.all})>=3,{enough})")
        formulas.doubt_row(f'AND({trial},{text}="",{usual})', f"lacks the {name} that other rows have.")
    serial = formulas.text("serial")
    form = f"LOWER({serial})"
    for sign, others in (("0", digits), ("a", ascii_lowercase)):
        for old in (*others[1:], *[sign * 2] * 5):
            form = f'SUBSTITUTE({form},"{old}","{sign}")'
    keys = formulas.column(f'IF({serial}="","",{formulas.key(form)})')
    first = formulas.column(f'IF({keys}="","",MATCH({keys},{keys.all},0))')
    alike = formulas.column(f'IF({keys}="",0,COUNTIF({first.all},{first}))')
    most = formulas.value(f"MAX({alike.all})")
    has_usual = formulas.value(f"{most}>=MAX(4,0.7*COUNT({first.all}))")
    is_repeat = f"AND(ROW()>2,N({formulas.filled.previous})>N({trial.previous}))"
    odd = f"AND({trial},{has_usual},{alike}>0,{alike}<{most},NOT({is_repeat}))"
    formulas.doubt_row(odd, "has a serial number of another form than the others.")
