"""The blank workbook's guide to a success-ratio test: each lot's counts and verdict, by formulas."""

from dataclasses import dataclass

from reportgen.evaluation.guide import formulas_for
from reportgen.evaluation.trials.guide import UNNAMED_LOTS, TrialFormulas, trial_formulas
from reportgen.evaluation.trials.quotas import LEAST_SHARE
from reportgen.evaluation.trials.spec import trial_columns
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.log.lives import life_columns
from reportgen.logs import BlankLog
from reportgen.logs.formulas import DECIDED, Formulas, Worked, any_of, total
from reportgen.logs.guide import Guide, standing

_FOLLOWED_KEYS = (
    *("p0", "p1", "plan", "lot_size", "life", "acceleration", "demands"),
    *("criteria", "classes", "lots", "groups", "group_column"),
)
_ACCEPT, _REJECT = DECIDED["accept"], DECIDED["reject"]
_SPARE_ROWS = 100


@dataclass(frozen=True)
class _Rows:
    trials: TrialFormulas
    counting: Worked
    """It is neither a no-test nor short of the tested life."""
    failed: Worked
    """As the plan's own rule counts failures."""
    counted: Worked
    """It is counting, and came before the end of the test."""
    reached: Worked
    """The verdict of the boundary, in the row where its lot first meets it."""


def guide(design: SuccessRatioDesign, blank: BlankLog) -> Guide:
    test = design.spec
    room = max(len(blank.rows), design.boundary.max_trials * (UNNAMED_LOTS if test.by_lot and not test.lots else 1))
    formulas = formulas_for(test, blank, room + room // 4 + _SPARE_ROWS, _FOLLOWED_KEYS)
    formulas.doubt_unread([column.name for column in (*trial_columns(test), *life_columns(test))])
    rows = _rows(design, formulas)
    places = range(1, len(rows.trials.lots) + 1)
    verdicts, counts = zip(*(_lot(design, formulas, rows, place) for place in places), strict=True)
    if test.lots[1:] and not test.by_lot:
        _doubt_shares(design, formulas, rows, verdicts[0])
    exists = [f"COUNTIF({rows.trials.lot.all},{n})>0" if n > 1 and not test.lots else "TRUE" for n in places]
    open_lots = any_of(f"AND({there},{verdict}=0)" for there, verdict in zip(exists, verdicts, strict=True))
    rejected = any_of(f"{verdict}={_REJECT}" for verdict in verdicts)
    overall = formulas.value(f"IF({rejected},{_REJECT},IF({open_lots},0,{_ACCEPT}))")
    lines = [(label, [each[label] for each in counts]) for label in counts[0]]
    if test.by_lot:
        lines = [("Lot", list(rows.trials.lots)), ("The lot", [standing(formulas, each) for each in verdicts]), *lines]
    shown = [
        (label, [formulas.value(f'IF({there},{value},"")') for there, value in zip(exists, values, strict=True)])
        for label, values in lines
    ]
    return Guide(formulas, overall, shown)


def _rows(design: SuccessRatioDesign, formulas: Formulas) -> _Rows:
    test, boundary = design.spec, design.boundary
    trials = trial_formulas(test, formulas)
    counting, lot = trials.judged, trials.lot
    if test.tested_life and life_columns(test):
        life, passed = formulas.cell("life"), f"AND({trials.judged},{trials.failed}=0)"
        formulas.doubt_row(f"AND({passed},ISBLANK({life}))", "lacks the life that was reached.")
        counting = formulas.flag(f"OR({trials.failed},AND({passed},N({life})>={formulas.constant(test.tested_life)}))")
    failed = trials.defects[test.leading_class]
    if test.groups:
        return _Rows(trials, counting, failed, counting, formulas.column("0"))
    run, failures = (
        formulas.column(f"IF({counting},SUMIF({lot.so_far},{lot},{each.so_far}),0)") for each in (counting, failed)
    )
    steps = [(0, None, None), *((step.trials, step.accept, step.reject) for step in boundary.steps)]
    row = f"MATCH({run},{formulas.constants(step[0] for step in steps)},1)"
    accept = formulas.constants(-1 if step[1] is None else step[1] for step in steps)
    reject = formulas.constants(boundary.max_trials + 1 if step[2] is None else step[2] for step in steps)
    verdict = f"IF({failures}>=INDEX({reject},{row}),{_REJECT},IF({failures}<=INDEX({accept},{row}),{_ACCEPT},0))"
    still_open = f"SUMIF({lot.above},{lot},{formulas.next.above})=0"
    reached = formulas.column(f"IF({counting},IF({still_open},{verdict},0),0)")
    in_time = f"{run}<={boundary.max_trials}" if boundary.is_fixed else still_open
    return _Rows(trials, counting, failed, formulas.flag(f"IF({counting},{in_time},FALSE)"), reached)


def _lot(design: SuccessRatioDesign, formulas: Formulas, rows: _Rows, place: int) -> tuple[str, dict[str, str]]:
    """Its verdict, and its counts by their labels."""
    test, trials = design.spec, rows.trials

    def count(*flags: Worked, group: int = 0) -> str:
        wanted = [f"{trials.lot.all},{place}", *(f"{flag.all},1" for flag in flags)]
        return formulas.value(f"COUNTIFS({','.join(wanted)}{f',{trials.group.all},{group}' if group else ''})")

    counts = {"Trials counted": count(rows.counted), "Failures": count(rows.counted, rows.failed)}
    counts["No-tests"] = count(trials.void)
    verdict = f"SUMIF({trials.lot.all},{place},{rows.reached.all})"
    if test.groups:
        tested = [(count(rows.counting, group=n), each) for n, each in enumerate(test.groups, 1)]
        counts |= {f"Group {each.name}, of {each.trials:,}": run for run, each in tested}
        kept = (
            f"MAX(MIN({run},{each.trials}),{count(trials.failed, group=n)})" for n, (run, each) in enumerate(tested, 1)
        )
        counts["Trials counted"] = formulas.value(total(kept))
        lacking = any_of(f"{run}<{each.trials}" for run, each in tested)
        verdict = f"IF({counts['Failures']}>{design.boundary.final_accept},{_REJECT},IF({lacking},0,{_ACCEPT}))"
    too_many = []
    for name, rule in test.classes.items():
        found = count(rows.counted if rule.accept else rows.counting, trials.defects[name])
        counts[f"Class {name}, {rule.accept:,} allowed"] = found
        too_many.append(f"{found}>{rule.accept}")
    return formulas.value(f"IF({any_of(too_many)},{_REJECT},{verdict})"), counts


def _doubt_shares(design: SuccessRatioDesign, formulas: Formulas, rows: _Rows, verdict: str) -> None:
    """An acceptance of pooled lots stands only if each gave its share of the trials."""
    lots, counted = len(design.spec.lots), formulas.value(f"SUM({rows.counted.all})")
    share = LEAST_SHARE["fixed" if design.boundary.is_fixed else "early"]
    least = formulas.value(f"MAX(INT({share}*{counted}/{lots}),IF({counted}>={lots},1,0))")
    short = (f"SUMIF({rows.trials.named_lot.all},{n},{rows.counted.all})<{least}" for n in range(1, lots + 1))
    uneven = f"OR({any_of(short)},{counted}>{design.boundary.max_trials})"
    formulas.doubt(f"AND({verdict}={_ACCEPT},{uneven})", "A lot may not have given its share of the trials.")
