"""What the report says about the reading of a log.

The settings are outside the plan's fingerprint, so whatever one of them does that could change a verdict is a warning,
and so stands on the first page.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from reportgen.logs.doubts import line_names
from reportgen.logs.table import Table, some
from reportgen.problems import Place, Problem

_MAX_ALIKE = 5
_MAX_EFFECTS = 3
_MAX_LEFT_OUT = 30


def file_facts(table: Table) -> tuple[tuple[str, str], ...]:
    settled = [(f"Setting {name}", f"{effect} ({_rows(lines)})") for (name, effect), lines in table.settled.items()]
    reasons: dict[str, list[int]] = {}
    for line, reason in table.left_out.items():
        reasons.setdefault(reason, []).append(line)
    left_out = [
        (f"Left out, line {some(map(str, line_names('', lines)))}", reason) for reason, lines in reasons.items()
    ]
    if rest := [line for lines in list(reasons.values())[_MAX_LEFT_OUT:] for line in lines]:
        left_out[_MAX_LEFT_OUT:] = [(f"Left out, {_rows(rest)}", "rows that are unlike the others")]
    return (*table.facts, *left_out, *settled)


def warnings_of(tables: Sequence[Table]) -> tuple[Problem, ...]:
    """A few of each kind: a folder of like files would otherwise repeat one warning thousands of times."""
    kinds: dict[str, dict[str, Problem]] = {}
    for warning in chain.from_iterable(table.warnings for table in tables):
        kinds.setdefault(warning.code, {}).setdefault(warning.message, warning)
    kept = list(_of_settings(tables))
    for code, distinct in kinds.items():
        warnings = list(distinct.values())
        kept += warnings[:_MAX_ALIKE]
        if rest := warnings[_MAX_ALIKE:]:
            kept.append(Problem(code, f"the last warning holds for {len(rest):,} more.", rest[0].place))
    return tuple(kept)


def _of_settings(tables: Sequence[Table]) -> Iterator[Problem]:
    effects: dict[tuple[str, str], list[Table]] = {}
    for table in tables:
        for both in table.settled:
            effects.setdefault(both, []).append(table)
    totals, told = Counter(name for name, _ in effects), Counter[str]()
    for (name, effect), (first, *others) in effects.items():
        # A setting with many entries must not push another off the first page. The annex has them all.
        told[name] += 1
        if told[name] > _MAX_EFFECTS:
            continue
        lines = first.settled[name, effect]
        where = _rows(lines)
        if len(tables) > 1:
            file = first.place.file.replace("\\", "/").rpartition("/")[2]
            more = sum(len(table.settled[name, effect]) for table in others)
            where += f" of {Place(file, sheet=first.place.sheet)}" + f", and {more:,} more in other files" * bool(more)
        place = Place(first.place.file, lines[0], first.place.sheet)
        hint = "The plan's fingerprint does not cover this setting, so the report's first page says so."
        untold = totals[name] - _MAX_EFFECTS if told[name] == _MAX_EFFECTS else 0
        rest = f", and does the like in {untold:,} more case{'s' * (untold > 1)}" if untold else ""
        yield Problem("log_setting", f"the log setting {name} {effect} ({where}){rest}.", place, hint)


def _rows(lines: Sequence[int]) -> str:
    shown = ", ".join(map(str, lines[:_MAX_ALIKE]))
    more = f" and {len(lines) - _MAX_ALIKE:,} more" if lines[_MAX_ALIKE:] else ""
    return f"line{'s' * (len(lines) > 1)} {shown}{more}"
