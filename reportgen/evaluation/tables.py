"""The tables that every kind shows alike: the log, single rows of it, the conditions and the risks."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from reportgen.evaluation.conditions import condition_text
from reportgen.evaluation.rows import line_of
from reportgen.exhibits import Mark, Table
from reportgen.formats import count, risk, stated
from reportgen.logs import Log
from reportgen.spec.entries import TestSpec

MAX_LOG_ROWS = 5000
"""A longer log is summarised in the pages, and attached whole."""
MAX_LOG_CHARACTERS = 600_000
"""So is a log with more text than this."""
MAX_UNUSED_COLUMNS = 30
"""Of the columns that nothing reads, the pages show this many."""
MAX_LISTED = 500
"""The most failures, and the most no-tests, that a report lists one by one."""
_PAGE_CHARACTERS = 100
_WRAP_AT = 30


def conditions_table(test: TestSpec) -> Table | None:
    rows = [
        (each.text or each.column or "", each.column or "not logged", condition_text(each) or "as stated")
        for each in test.conditions
    ]
    return Table("Test conditions", ("Condition", "Log column", "Limits, inclusive"), rows) if rows else None


def log_tables(
    log: Log, status: Callable[[int], tuple[str, Mark | None]] | None = None, rows: Iterable[int] | None = None
) -> list[Table]:
    """The log as typed, with what became of each row. Empty columns are left out, and a wide log is split."""
    shown = list(range(len(log)) if rows is None else rows)
    left_out = set(log.unasked[MAX_UNUSED_COLUMNS:])
    columns = {name: cells for name, cells in log.text.items() if name not in left_out}
    notes = [f"{count(len(left_out), 'unused column is', 'unused columns are')} left out."] if left_out else []
    if len(shown) > MAX_LOG_ROWS or (len(shown) > 100 and _characters(columns.values(), shown) > MAX_LOG_CHARACTERS):
        notes.append(f"The first and last 50 of {len(shown):,} rows.")
        shown = shown[:50] + shown[-50:]
    note = " ".join([*notes, "The PDF carries the whole log as an attachment."]) if notes else ""
    names = [name for name, cells in columns.items() if any(cells[row] for row in shown)]
    groups = _side_by_side(log, names, shown)
    tables = []
    for number, group in enumerate(groups, 1):
        kept = [row for row in shown if number == 1 or any(log.text[name][row] for name in group)]
        statuses = [status(row) for row in kept] if status and number == 1 else []
        statuses = statuses if any(words for words, _ in statuses) else []
        marks = {index: mark for index, (_, mark) in enumerate(statuses) if mark}
        cells = [[line_of(log, row), *(log.text[name][row] for name in group)] for row in kept]
        for line, (words, _) in zip(cells, statuses, strict=False):
            line.append(words)
        headings = ["Line", *group, *(["Counted as"] if statuses else [])]
        align = "r" + "".join("r" if name in log.numbers else "l" for name in group)
        caption = "The log as recorded" + (f", part {number} of {len(groups)}" if len(groups) > 1 else "")
        tables.append(Table(caption, headings, cells, align, marks, note, "log"))
    return tables


def _characters(columns: Iterable[Sequence[str]], rows: Sequence[int]) -> int:
    return sum(len(cells[row]) for cells in columns for row in rows)


def _side_by_side(log: Log, names: Sequence[str], rows: Sequence[int]) -> list[list[str]]:
    """The columns in groups that fit across a page."""
    groups: list[list[str]] = []
    used = _PAGE_CHARACTERS
    for name in names:
        width = 2 + min(_WRAP_AT, max(len(name), *(len(log.text[name][row]) for row in rows)))
        if used + width > _PAGE_CHARACTERS:
            groups.append([])
            used = 0
        groups[-1].append(name)
        used += width
    return groups


def risk_table(test: TestSpec, alpha: float | None, beta: float, good: str | None, bad: str) -> Table:
    """Both risks, stated and true. `good` and `bad` name the product at each point: "a success ratio of 99%"."""
    most = "not set" if test.stated_beta is None else stated(test.beta)
    rows = [("Consumer's risk, β", f"Accepting {bad}", most, risk(beta))]
    if alpha is not None:
        allowed = "not set" if test.alpha is None else stated(test.alpha)
        rows.insert(0, ("Producer's risk, α", f"Rejecting {good}", allowed, risk(alpha)))
    note = "True risks are computed from the decision rule, and rounded up."
    return Table("Stated and true risks", ("Risk", "The chance of", "Stated, at most", "True"), rows, "llrr", note=note)


def rows_table(
    caption: str, log: Log, rows: Sequence[int], typed: Sequence[str], computed: Mapping[str, Callable[[int], str]]
) -> Table:
    """Some rows with their `typed` columns, then the `computed` ones, then their notes. Empty columns are left out."""

    def as_typed(*names: str) -> dict[str, Callable[[int], str]]:
        return {name.capitalize(): log.text[name].__getitem__ for name in names if name in log.text}

    cells = {"Line": lambda row: line_of(log, row), **as_typed(*typed), **computed, **as_typed("note")}
    columns = {heading: [cell(row) for row in rows[:MAX_LISTED]] for heading, cell in cells.items()}
    columns = {heading: column for heading, column in columns.items() if any(column)}
    note = f"The first {MAX_LISTED} of {len(rows):,}; the attached log has them all." if rows[MAX_LISTED:] else ""
    return Table(caption, list(columns), list(zip(*columns.values(), strict=True)), note=note)
