"""Tests of every shape, and seeded rows for their blank workbooks."""

from datetime import datetime, timedelta

from reportgen.evaluation.criteria import Judged
from tests.support import a_test

GOOD, BAD, UNFINISHED = range(3)
DELAY = {"column": "delay_ms", "min": 0.1, "max": 5.0, "guard_band": 0.2, "unit": "ms"}
FIRED = {"column": "result", "pass": ["fired", "Fired late"], "fail": ["dud"], "void": ["rig fault"]}
COLD = {"column": "temp_c", "min": -42, "max": -38}
GROUPS = [
    {"name": "cold", "trials": 5, "conditions": [COLD]},
    {"name": "Hot *", "trials": 4, "criteria": [DELAY]},
]
CLASSES = {"critical": {"accept": 0}, "minor": {"accept": 2}}
CLASSED = [{"column": "case", "class": "critical"}, {**DELAY, "class": "minor"}]
PRESCRIBED = {"p0": None, "p1": None, "alpha": None, "beta": None}
TRIALS = {
    "fixed": a_test(columns={"serial": "S/N"}),
    "measured": a_test(criteria=[DELAY, FIRED], conditions=[COLD], void_reasons=["rig fault", "operator error"]),
    "sequential": a_test(p1=0.75, plan={"type": "sequential"}, conditions=[{"column": "axis", "one_of": ["x", "y"]}]),
    "staged_lots": a_test(p1=0.75, plan={"type": "staged", "stages": 2}, phase="acceptance", lots=["007", "B"]),
    "unnamed_lots": a_test(phase="acceptance", plan={"type": "wald"}),
    "pooled_lots": a_test(p1=0.8, lots=["A", "B"]),
    "groups": a_test(groups=GROUPS),
    "groups_in_lots": a_test(groups=GROUPS, phase="acceptance", lots=["A", "B"]),
    "lots_as_groups": a_test(groups=[{"name": "1", "trials": 5}, {"name": "2", "trials": 4}], group_column="lot"),
    "classes": a_test(**PRESCRIBED, plan={"type": "fixed", "trials": 12}, classes=CLASSES, criteria=CLASSED),
    "sequential_classes": a_test(plan={"type": "sequential"}, classes=CLASSES, criteria=[*CLASSED, FIRED]),
    "life": a_test(p1=0.8, life={"required": 100, "tested": 150, "shape": 2}),
}
_TIMED = {"id": "t", "phase": "qualification", "alpha": 0.1, "beta": 0.1, "positions": 4}
_RATE = {**_TIMED, "kind": "failure_rate", "m0": 3000, "m1": 1000}
TIMED = {
    "fixed_time": {**_RATE, "conditions": [{"column": "temp_c", "min": 20, "max": 30}]},
    "sequential_time": {**_RATE, "plan": {"type": "wald"}, "position_names": ["A", "B", "C", "D"]},
    "one_position": {**_RATE, "plan": {"type": "wald"}, "positions": 1},
    "no_replacement": {**_RATE, "positions": 30, "replacement": False},
    "renewals": {
        **_TIMED,
        "kind": "weibull_renewal",
        "h0": {"scale": 3000, "shape": 1.5},
        "h1": {"scale": 700, "shape": 1.5},
        "plan": {"type": "fixed", "duration": 1500, "accept": 3},
    },
}


def _set(cell, value):
    return lambda sheet: sheet.__setitem__(cell, value)


SLIPS = {
    "unknown_word": {"result": "fired?"},
    "no_reading": {"delay_ms": None},
    "text_for_a_number": {"delay_ms": ">3"},
    "true_for_a_number": {"delay_ms": True},
    "formula": {"delay_ms": "=Z1+3"},
    "error": {"operator": "=1/0"},
    "outside_conditions": {"temp_c": -37.9},
    "no_condition": {"temp_c": None},
    "reason_not_agreed": {"result": "dud", "void": "did not like it"},
    "same_serial": {"serial": "s1 "},
    "same_serial_with_zeros": lambda sheet: [_set(f"B{n}", "007" if n == 2 else n)(sheet) for n in range(2, 11)],
    "odd_serial": {"serial": "S2-R"},
    "no_serial": {"serial": None},
    "same_trial": {"trial": 2},
    "total": {"trial": "Total"},
    "other_lot": {"lot": "A8"},
    "lot_spelled_otherwise": {"lot": "a7"},
    "date_goes_back": {"date": datetime(2025, 1, 1)},
    "no_date": {"date": "Tuesday"},
    "remark": {"note": "Set-up shot"},
    "gap": dict.fromkeys(["serial", "date", "temp_c", "delay_ms", "result", "lot"]),
    "column_added": _set("N1", "quantity"),
    "heading_changed": _set("F1", "delay_s"),
    "far_below": _set("G900", "dud"),
    "hidden": lambda sheet: setattr(sheet.row_dimensions[4], "hidden", True),
    "sheet_added": lambda sheet: sheet.parent.copy_worksheet(sheet),
}
TIMED_SLIPS = {
    "unknown_event": {"event": "repair"},
    "no_time": {"time": None},
    "backwards": {"time": 40},
    "date_among_numbers": {"time": datetime(2026, 3, 2, 12)},
    "duration": {"time": timedelta(hours=2000)},
    "remark": {"note": "fan (cracked)"},
    "outside_conditions": {"temp_c": 31},
    "void_check": {"void": "rig fault"},
    "unknown_position": {"event": "failure", "position": 5},
    "unnamed_stop": {"event": "stop"},
    "restart": {"event": "start", "position": 2},
    "early_end": {"event": "end"},
}


def _reading(criterion, fails, random):
    if criterion.measured:
        near = [criterion.low - 0.01, criterion.high + 0.01, criterion.max]
        return random.choice(near if fails else [criterion.low, criterion.high, 2.5])
    word = random.choice([word for word, judged in criterion.outcomes.items() if judged == Judged(fails)])
    return random.choice([word, word.upper(), f" {word} "])


def _met(conditions, random):
    return {each.column: random.choice(each.one_of or (each.min, each.max)) for each in conditions}


def trial_rows(design, blank, random, quality):
    """The blank log's rows, filled in. A no-test is run again in a row of its own."""
    test, rows, places = design.spec, [], {}
    lots = [{"lot": name} for name in ("L1", "L2")] if test.by_lot and not test.lots else [{}]
    for prefilled in ({**row, **lot} for lot in lots for row in blank.rows):
        group = [each for each in test.groups if each.name == prefilled[test.group_column]]
        series = (test.by_lot and prefilled["lot"], *(each.name for each in group))
        places[series] = places.get(series, 0) + 1
        head = {**prefilled, "trial": int(prefilled["trial"])}
        if quality == UNFINISHED and places[series] > 2:
            rows += [head] if test.lots or not test.by_lot else []
            continue
        criteria = [each for part in (test, *group) for each in part.criteria]
        for aside in [True] * (random.random() < 0.15) + [False]:
            chance = 0.5 if aside else (0.01, 0.45, 0.03)[quality]
            row = {each.column: _reading(each, random.random() < chance, random) for each in criteria}
            row |= _met([each for part in (test, *group) for each in part.conditions], random)
            row |= {"serial": f"S{len(rows)}", "date": datetime(2026, 3, 2) + timedelta(len(rows) // 4)}
            row |= {"life": 150} if test.life else {}
            if aside:
                outcome = any(each.void for each in criteria) and random.random() < 0.5
                row |= {"result": "rig fault"} if outcome else {"void": "Rig fault", "note": "lead came off"}
            rows.append(head | row)
    if test.life:
        next(row for row in rows if "void" not in row).update(life=149.9, result="pass")
        rows.append({**rows[-1], "trial": len(blank.rows) + 1, "serial": "S999"} if quality != UNFINISHED else {})
    return rows


def timed_rows(design, _, random, quality):
    test = design.spec
    names = test.position_names or range(1, test.positions + 1)
    length = design.boundary.max_time / (test.positions if test.SUMMED else 1) * (1.6, 1.0, 0.05)[quality]
    failures = random.choice([(0, 1, 2), (16, 20), (0, 1)][quality])
    events = [(random.uniform(0.02, 0.9) * length, "failure") for _ in range(failures)]
    events += [(random.uniform(0.02, 0.9) * length, event) for event in ("check", "pause", "no-test", "note")]
    rows, running = [{"time": 0, "event": "start", "position": "all"}], list(names)
    for (time, event), (following, _) in zip(sorted(events), [*sorted(events)[1:], (length, "")], strict=True):
        position = random.choice(running)
        if event == "pause":
            position = position if test.SUMMED else "all"
            if test.replaces:
                rows.append({"time": time, "event": "stop", "position": position, "note": "power cut"})
                rows.append({"time": min(following, time + 0.05 * length), "event": "Start", "position": position})
        elif event in ("failure", "no-test"):
            void = "rig fault" if event == "no-test" else None
            rows.append({"time": time, "event": "failure", "position": position, "void": void})
            running = running if test.replaces else [each for each in running if each != position]
        else:
            rows.append({"time": time, "event": event})
    rows.append({"time": length, "event": "check" if quality == UNFINISHED else "end"})
    began = datetime(2026, 1, 12, 8, 0, 7) if random.random() < 0.5 else None
    for row in rows:
        row["time"] = began + timedelta(minutes=round(60 * row["time"]), seconds=53) if began else round(row["time"], 2)
        row |= _met(test.conditions, random)
    return rows
