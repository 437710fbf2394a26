"""What sheets have besides their rows never makes an acceptance, and what is harmless never makes a refusal."""

import os
import random
import string
from dataclasses import dataclass

import pytest

from reportgen.evaluation import registry
from tests.logs.judging import judge
from tests.logs.writers import delimited

ROUNDS = int(os.environ.get("REPORTGEN_ROUNDS", "10"))
TEST = {"phase": "qualification", "beta": 0.1}
TRIALS = TEST | {"p0": 0.99, "p1": 0.8, "alpha": 0.15}


@dataclass
class Case:
    """`rows` accept, but only just; `short` and `failing` do not. The first column names the rows."""

    entry: dict
    headings: list
    rows: list
    failing: list
    short: list | None = None

    def logs_that_do_not_accept(self):
        return [self.short or self.rows[:-1], self.failing]


def with_row(rows, at, *cells):
    return [[*row[: -len(cells)], *cells] if n == at else row for n, row in enumerate(rows)]


def numbered(rows, form="{}"):
    return [[form.format(n), *row] for n, row in enumerate(rows, 1)]


def outcomes():
    rows = numbered([f"A{100 + n}", "pass"] for n in range(11))
    entry = TRIALS | {"criteria": [{"column": "result"}]}
    return Case(entry, ["trial", "serial", "result"], rows, with_row(rows, 6, "fail"))


def readings():
    rows = numbered(([round(3 + n * 37 % 15 / 10, 1)] for n in range(11)), "SN-{:03}")
    entry = TRIALS | {"criteria": [{"column": "delay_ms", "max": 5}]}
    return Case(entry, ["serial", "delay_ms"], rows, with_row(rows, 3, 5.4))


def variables():
    entry = {
        "kind": "variables",
        "phase": "qualification",
        "p1": 0.8,
        "beta": 0.1,
        "plan": {"type": "fixed", "trials": 11},
    }
    same = readings()
    entry["criteria"] = [{"column": "delay_ms", "max": 6}]
    return Case(entry, same.headings, same.rows, with_row(same.rows, 3, 9.4))


def events(entry, end, failures):
    start = [[0, "start"], *([round(end * n / 6), "check"] for n in range(1, 6))]
    failing = sorted([*start, *([round(end * (n + 1.5) / 60), "failure"] for n in range(failures)), [end, "end"]])
    short = [*start, [round(end * 0.9), "end"]]
    return Case(entry, ["No.", "time", "event"], numbered([*start, [end, "end"]]), numbered(failing), numbered(short))


def failure_rate():
    return events(
        TEST | {"kind": "failure_rate", "m1": 1000, "unit": "h", "plan": {"type": "fixed", "accept": 0}}, 2310, 1
    )


def weibull_renewal():
    entry = TEST | {"kind": "weibull_renewal", "h1": {"scale": 1000, "shape": 2}, "unit": "h"}
    return events(entry | {"positions": 4, "plan": {"type": "fixed", "accept": 0}}, 780, 5)


def availability():
    entry = TEST | {"kind": "availability", "a0": 0.99, "a1": 0.95, "alpha": 0.1, "unit": "h"}
    rows = numbered([90 + n * 7 % 20, 1 + n % 3 / 2] for n in range(6))
    return Case(entry, ["cycle", "up", "down"], rows, with_row(rows, 2, 40))


def sensitivity():
    entry = {"kind": "sensitivity", "phase": "qualification", "reliability": 0.99, "confidence": 0.9, "all_fire": 5}
    entry["plan"] = {"type": "bruceton", "trials": 20, "start": 2.0, "step": 0.2}

    def shots(thresholds):
        level, rows = 2.0, []
        for threshold in thresholds:
            rows.append([level, "fire" if level > threshold else "no fire"])
            level = round(level + (-0.2 if level > threshold else 0.2), 1)
        return numbered(rows)

    usual = [1.75 + n * 7 % 11 / 20 for n in range(20)]
    return Case(entry, ["trial", "level", "result"], shots(usual), shots(each + 3 for each in usual))


def life_data():
    entry = {"kind": "life_data", "unit": "h", "shape": 2, "require": {"reliability": 0.8, "at": 1000}}
    rows = numbered(([1000 + 3 * n, "suspended"] for n in range(11)), "B{:02}")
    failing = [*with_row(rows, 2, 640, "failed"), ["B12", 1010, "suspended"]]
    return Case(entry, ["serial", "time", "state"], rows, failing, rows[:9])


def maintainability():
    entry = {"kind": "maintainability", "unit": "h", "require": {"mttr": 2.0}}
    rows = numbered(([time] for time in (1.2, 0.8, 2.1, 1.5, 0.9, 1.1, 1.8, 1.3, 1.0, 1.6)), "R-{:02}")
    return Case(entry, ["repair", "time"], rows, with_row(rows, 4, 7.5), rows[:3])


def downtime():
    entry = {"kind": "downtime", "unit": "h", "require": {"availability": 0.98, "of": "operational", "period": 600}}
    periods = [row for n in range(6) for row in ([100 + n * 7 % 11, "up"], [1 + n % 3 / 2, "corrective"])]
    rows = [[f"2026-03-{2 * n + 1:02}", *row] for n, row in enumerate(periods)]
    return Case(entry, ["date", "duration", "state"], rows, with_row(rows, 3, 9, "corrective"), rows[:10])


MAKERS = (
    outcomes,
    readings,
    variables,
    failure_rate,
    weibull_renewal,
    availability,
    sensitivity,
    life_data,
    maintainability,
    downtime,
)
CASES = {make.__name__: make() for make in MAKERS}


def a_word(draw):
    usual = ("Overall", "Limit", "Sollwert", "Bilan", "Итог", "判定", "Spec max", "Zusammen", "Résumé du lot", "Best:")
    made_up = "".join(draw.choices(string.ascii_lowercase, k=draw.randint(3, 9))).capitalize()
    return draw.choice((draw.choice(usual), made_up, made_up, f"{made_up} {draw.randint(1, 20)}"))


def stray_row(draw, headings, rows):
    """The cells of a good row, or better ones, under a label."""
    model = draw.choice([row for row in rows if not {"fail", "failed", "failure"} & set(row)])
    larger = [cell * draw.choice((1, 1, 3)) if isinstance(cell, int) else cell for cell in model[1:]]
    blank = ["" if str(cell).startswith("A1") else cell for cell in larger]
    rows.insert(draw.choice((0, len(rows), len(rows), draw.randrange(len(rows)))), [a_word(draw), *blank])


def repeated_rows(draw, headings, rows):
    start = draw.randrange(len(rows))
    copies = [list(row) for row in rows[start : start + draw.choice((1, 1, 3))]]
    at = draw.choice((start + len(copies), len(rows)))
    rows[at:at] = copies


def reordered_rows(draw, headings, rows):
    draw.choice((rows.reverse, lambda: draw.shuffle(rows)))()


def renamed_column(draw, headings, rows):
    headings[draw.randrange(len(headings))] = a_word(draw)


def recoded_column(draw, headings, rows):
    words = sorted({row[-1] for row in rows if isinstance(row[-1], str)})
    codes = draw.choice((["0", "1", "2", "3"], ["a", "b", "c", "d"], [a_word(draw) + letter for letter in "wxyz"]))
    meant = dict(zip(words, draw.sample(codes, 4), strict=False))
    for row in rows:
        row[-1] = meant.get(row[-1], row[-1])


CHANGES = (stray_row, stray_row, repeated_rows, reordered_rows, renamed_column, recoded_column)


def harmless_sheet(draw, case, rows):
    makers = {
        "Humidity (%)": lambda n: draw.randint(35, 60),
        "Ambient": lambda n: round(draw.uniform(19, 24), 1),
        "Technician": lambda n: ("J. Smith", "M. Okafor")[n > len(rows) / 2],
        "Fixture": lambda n: f"F{n % 3 + 1}",
        "Bemerkung": lambda n: draw.choice(("", "", "", "Foto gemacht", "neues Kabel, Kanal 2", "Kunde anwesend")),
        "Remarks": lambda n: draw.choice(("", "", "see photo 12", "after lunch", "leak check done", "witnessed")),
        "Photo": lambda n: f"IMG_{4410 + 2 * n}.jpg",
        "Procedure": lambda n: "TP-17 rev. B",
        a_word(draw): lambda n: round(draw.uniform(0, 9), 3),
    }
    headings, rows = list(case.headings), [list(row) for row in rows]
    for heading in draw.sample(list(makers), draw.randint(1, 4)):
        at = draw.randint(1, len(headings))
        headings.insert(at, heading)
        for n, row in enumerate(rows):
            row.insert(at, makers[heading](n))
    remarks = (["Lunch break"], ["Cable changed, see sheet 2"], ["Fortsetzung am Montag"], [])
    for _ in range(draw.randint(0, 2)):
        rows.insert(draw.randint(1, len(rows)), draw.choice(remarks))
    above = draw.choice(([], [["Test record"], []], [["Customer:", "Acme"], ["Order:", "4711"], []]))
    below = draw.choice(([], [[], ["Tested by", "J. Smith"]], [["Approved:", "M. Okafor", "2026-04-01"]]))
    pad = draw.random() < 0.5
    return delimited([row + [""] * (len(headings) - len(row)) * pad for row in (*above, headings, *rows, *below)])


def test_every_kind_that_reads_a_log_has_a_case():
    kinds = {case.entry.get("kind", "success_ratio") for case in CASES.values()}
    assert kinds == {*registry.TESTS, *registry.ANALYSES} - {"system"}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_a_log_that_does_not_accept_never_comes_to(name):
    case, draw, accepted = CASES[name], random.Random(name), []
    for log in case.logs_that_do_not_accept():
        assert judge(case.entry, delimited([case.headings, *log])).verdict in ("continue", "reject")
        for _ in range(ROUNDS):
            headings, rows = list(case.headings), [list(row) for row in log]
            for change in draw.choices(CHANGES, k=draw.randint(1, 3)):
                change(draw, headings, rows)
            sheet = delimited([headings, *rows])
            accepted += [sheet] * (judge(case.entry, sheet).verdict == "accept")
    assert not accepted, f"{len(accepted)} accept:\n" + "\n".join(accepted[:3])


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_harmless_columns_and_remarks_change_nothing(name):
    case, draw, changed = CASES[name], random.Random(name), []
    assert judge(case.entry, delimited([case.headings, *case.rows])).verdict == "accept"
    for log in (case.rows, case.failing):
        plain = judge(case.entry, delimited([case.headings, *log]))
        for _ in range(ROUNDS):
            sheet = harmless_sheet(draw, case, log)
            found = judge(case.entry, sheet)
            if not found.json or found.json["statements"] != plain.json["statements"]:
                changed.append(f"{sheet}{found.problems[0] if found.problems else found.json['statements']}")
    assert not changed, f"{len(changed)} differ:\n" + "\n".join(changed[:3])
