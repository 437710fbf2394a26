"""What a file says beside its rows: remarks under the table or on other sheets."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from reportgen.logs.doubts import Aside
from reportgen.logs.heading_row import is_figure
from reportgen.logs.remark_words import is_housekeeping, plain_words, speaks_of_failure
from reportgen.logs.shapes import skeleton
from reportgen.logs.table import Row, Sheet, Table

_ROWS_SEARCHED = 500
_CODE = re.compile(r"[^\W\d].*0")
_A_UNIT = re.compile(
    r"(\b(unit|shot|trial|serial|s/?n|no|nr|n°|position|prüfling|schuss|versuch|platz|tir|essai|pièce)|#)\W{0,2}\d",
    re.I,
)
_LABELLED_COUNT = re.compile(r"(?<!\S)([^\W\d][^\d]{0,40}[ :：=])(\d{1,6})(?![^\s,;])")
_TALLY = re.compile(
    r"(?:(?:total|number|no|of|units|qty|anzahl|davon|nombre|nb|de|d) )*"
    r"(?:fail(?:ed|s|ures?)?|defective?s|rejects|misfires|nok|ng|n i o|ausfalle|ausgefallen|versager|fehlerhaft"
    r"|defaillances|echecs|pannes|non conformes?)(?: units)? (\d{1,6})"
)


def words_of(text: str) -> set[str]:
    return {word.strip(".") for word in re.split(r"[\s,;:()'\"]+", text[:1000])}


def note_remarks(table: Table, remarks: Sequence[Row], foot: Sequence[Row]) -> None:
    """Among the rows any word of a failure matters. Elsewhere it is mostly a legend, unless it names a unit."""
    if not table.lines:
        return
    codes, forms = _codes(table), _serial_forms(table)
    remarked = {line for line, _ in (*table.above, *remarks)}
    summaries = [row for row in foot if row[0] in table.left_out and row[0] not in remarked]
    for line, cells in (*table.above, *remarks, *summaries):
        text = " ".join(filter(None, cells))
        among = table.lines[0] < line < table.lines[-1] or (line == table.lines[-1] + 1 and len(text.split()) > 2)
        said = "=" not in text and speaks_of_failure(text) and (among or _names_a_unit(text, codes))
        if tally := _TALLY.fullmatch(plain_words(text[:100])):
            table.asides.append(Aside(replace(table.place, line=line), table.prefix, text, int(tally[1])))
        elif line in remarked and (said or (line > table.lines[0] and _singles_out_a_unit(text, forms))):
            table.asides.append(Aside(replace(table.place, line=line), table.prefix, text))
    table.asides += _tallies_that_add_up(table, table.above) + _tallies_that_add_up(table, [*remarks, *summaries])


def _singles_out_a_unit(text: str, forms: set[tuple[str, int, str]]) -> bool:
    """A footnote, in whatever language, on one serial of the form that the log's have."""
    named = [word for word in re.findall(r"[A-Za-z0-9][A-Za-z0-9/_-]*", text[:1000]) if _form(word) in forms]
    return len(set(named)) == 1 and text != named[0] and not is_housekeeping(text.replace(named[0], ""))


def _tallies_that_add_up(table: Table, rows: Sequence[Row]) -> list[Aside]:
    """Three labelled counts in a row, such as 12, 11 and 1 beside 11 or 12 rows: units tested, passed and failed."""
    counts = [
        (int(match[2]), Aside(replace(table.place, line=line), table.prefix, match[0].strip(), int(match[2])))
        for line, cells in sorted(rows)[:_ROWS_SEARCHED]
        for match in _LABELLED_COUNT.finditer(" ".join(filter(None, cells))[:300])
    ]
    found = []
    for at in range(len(counts) - 2):
        (failed, aside), (passed, _), (tested, _) = sorted(counts[at : at + 3], key=lambda each: each[0])
        known = any(each.place == aside.place for each in table.asides)
        if 0 < failed < passed and failed + passed == tested and len(table.lines) in (passed, tested) and not known:
            found.append(aside)
    return found


def note_other_sheets(table: Table, sheets: Iterable[Sheet]) -> None:
    """A laboratory may keep the units that failed on a sheet of their own."""
    codes = _codes(table)
    forms = _serial_forms(table)
    for sheet in sheets:
        name = sheet.place.sheet or ""
        rows = list(islice(sheet.rows(), _ROWS_SEARCHED))
        listed = {line for line, cells in rows if sum(map(bool, cells)) > 1 and not forms.isdisjoint(map(_form, cells))}
        # A sheet that lists a few of the units singles them out, whatever its language. One of many is an inventory.
        singled_out = listed if len(listed) <= max(2, len(table.lines) / 4) and not sheet.hidden else set()
        for line, cells in rows:
            text = " ".join(filter(None, cells))
            entry = sum(map(bool, cells)) > 2 and any(map(is_figure, cells))
            named = _names_a_unit(text, codes)
            said = (named and speaks_of_failure(text)) or ((named or entry) and speaks_of_failure(name))
            if said or line in singled_out:
                table.asides.append(Aside(replace(sheet.place, line=line), name, text))


def _form(cell: str) -> tuple[str, int, str]:
    return cell[:2], len(cell), skeleton(cell[:60])


def _serial_forms(table: Table) -> set[tuple[str, int, str]]:
    firsts = (cells[:50] for cells in table.cells if len(set(cells[:50])) == len(cells[:50]) > 3)
    return {_form(cell) for first in firsts for cell in first if len(cell) > 3 and _CODE.match(skeleton(cell))}


def _codes(table: Table) -> set[str]:
    """The forms of the columns that tell one row from another, as serial numbers do."""
    firsts = ([cell for cell in cells[:50] if cell] for cells in table.cells)
    shapes = {skeleton(cell) for first in firsts if len(set(first)) > len(first) / 2 for cell in first}
    return set(filter(_CODE.match, shapes))


def _names_a_unit(text: str, codes: set[str]) -> bool:
    return bool(_A_UNIT.search(text[:1000])) or not codes.isdisjoint(map(skeleton, words_of(text)))
