"""The rules that kinds share, as formulas for the blank workbook's guide.

The guide follows a plain log. Wherever `status` might refuse a row or ask about it, the guide decides nothing.
"""

from collections.abc import Collection

from reportgen.evaluation.no_tests import NOT_REASONS
from reportgen.logs.formulas import Formulas, Worked, any_of
from reportgen.logs.headings import key
from reportgen.logs.log import BlankLog
from reportgen.logs.words import PERHAPS_VOID, SAYS_NOT_VOID
from reportgen.spec.entries import Condition, TestSpec

FAILURE_STEMS = (
    *("fail", "fault", "defe", "defa", "broke", "burn", "burst", "misfir", "hangfire", "dud ", "crack", "leak"),
    *("seized", "dead ", "nok ", "ng ", "versager", "blindg", "ausfall", "ausgefallen", "fehler", "gebrochen", "panne"),
    *("casse", "ruptur", "geplatzt", "gerissen", "undicht", "echec", "fuite", "fissur", "rate de", "long feu", "fall"),
    *("guast", "awari", "uszkodz", "averia", "avaria", "falh", "rotura", "kapot", "afgekeurd", "niewypa", "usterk"),
    *("marked in red", "did not", "didn t", "would not", "does not", "no ignit", "no func", "keine zund"),
    *("keine funk", "keine ausl", "nicht gez", "nicht ausg", "pas de mise", "pas fonct", "pas decl"),
)
NO_TRIAL_STEMS = (
    *("setup", "set up", "dummy", "calibration", "warmup", "warm up", "practice", "example", "dry run", "referen"),
    *("planned", "aborted", "cancel", "excluded", "void", "invalid", "notest", "no test", "not valid", "not count"),
    *("don t count", "overall", "kalibrierung", "probe", "einstellung", "attrappe", "beispiel", "geplant"),
    *("abgebrochen", "ungultig", "nicht wert", "nicht gewert", "zahlt nicht", "gesamt", "reglage", "etalonnage"),
    *("factice", "exemple", "temoin", "prevu", "annule", "interrompu", "non valide", "pas compter", "non compte"),
    "resultat global",
)
"""Formulas have no patterns, so these beginnings of words stand in for those of `remark_words`, and take in more."""

_OF_TEXT_FILES = {"encoding", "delimiter", "quoting", "short_rows", "decimal", "date_order"}


def formulas_for(test: TestSpec, blank: BlankLog, rows: int, followed: Collection[str]) -> Formulas:
    """`followed` are the kind's own keys that its formulas allow for. Any other that is set stops the guide."""
    formulas, fields = Formulas(blank, rows), type(test).model_fields
    own = [name for name in fields if name not in TestSpec.model_fields and name not in followed]
    unknown = [name for name in own if getattr(test, name) != fields[name].get_default(call_default_factory=True)]
    settings = set(test.log.model_dump(exclude_defaults=True)) - _OF_TEXT_FILES if test.log else ()
    # A heading that the spec names is looked for first, so it matters only if the blank log has it for another column.
    own_headings = {key(column.name): column.name for column in blank.columns}
    crossed = any(own_headings.get(key(heading), name) != name for name, heading in test.columns.items())
    for name in (*unknown, *["columns"] * crossed, *(f"log.{name}" for name in sorted(settings))):
        formulas.doubt("TRUE", f"The guide does not follow the spec's key {name}.")
    for column in blank.columns:
        cell = formulas.cell(column.name)
        if column.type in ("number", "integer", "moment"):
            # A spreadsheet that has no type for TRUE and FALSE takes them for numbers.
            odd = f"OR(ISLOGICAL({cell}),NOT(OR(ISNUMBER({cell}),ISBLANK({cell}))))"
            formulas.doubt_row(odd, f"has something other than a number in {column.name}.")
    read = [formulas.cell(column.name) for column in blank.columns if column.required]
    formulas.doubt_row(any_of(f"_xlfn.ISFORMULA({cell})" for cell in read), "has a formula in place of a reading.")
    return formulas


def voided(test: TestSpec, formulas: Formulas) -> Worked:
    """Whether the row gives a reason for a no-test."""
    reason = formulas.text("void")
    if test.void_reasons:
        is_reason = f"{formulas.place(reason, test.void_reasons)}>0"
    else:
        others = formulas.place(f"CLEAN({reason})", sorted(NOT_REASONS | SAYS_NOT_VOID | PERHAPS_VOID))
        is_word = f"ISTEXT({formulas.cell('void')}),NOT(EXACT(LOWER({reason}),UPPER({reason})))"
        is_reason = f"AND({is_word},{others}=0)"
    void = formulas.flag(f'IF({reason}="",FALSE,{is_reason})')
    formulas.doubt_row(f'AND({reason}<>"",{void}=0)', "has no agreed reason in void.")
    return void


def note_has(formulas: Formulas, stems: Collection[str]) -> str:
    """Whether a word of the row's note begins with one of these."""
    note = f'LOWER(SUBSTITUTE({formulas.text("note")},CHAR(10)," "))'
    for old, new in (*((mark, " ") for mark in "-–—/()[],.:;!?*'’"), *zip("éèäü", "eeau", strict=True)):
        note = f'SUBSTITUTE({note},"{old}","{new}")'
    plain = formulas.column(f'IF({formulas.text("note")}="",""," "&TRIM({note})&" ")')
    beginnings = formulas.constants(f" {stem}" for stem in stems)
    return f'IF({plain}="",FALSE,SUMPRODUCT(1*ISNUMBER(FIND({beginnings},{plain})))>0)'


def within(formulas: Formulas, cell: str, low: float | None, high: float | None) -> str:
    limits = [f"{cell}{side}{formulas.constant(at)}" for side, at in ((">=", low), ("<=", high)) if at is not None]
    return f"AND({','.join(limits) or 'TRUE'})"


def doubt_condition(formulas: Formulas, condition: Condition, applies: str, may_be_empty: str) -> None:
    if not condition.column:
        return
    text = formulas.text(condition.column)
    if condition.one_of:
        met = f"{formulas.place(text, condition.one_of)}>0"
    else:
        met = within(formulas, formulas.cell(condition.column), condition.min, condition.max)
    broken = f'IF({applies},IF({text}="",NOT({may_be_empty}),NOT({met})),FALSE)'
    formulas.doubt_row(broken, f"does not show that {condition.column} was within the conditions.")


def without_zeros(text: Worked) -> str:
    """Without those at its start, which a spreadsheet drops from a number."""
    return f'MID({text},FIND(LEFT(SUBSTITUTE({text},"0","")&"|",1),{text}&"|"),200)'


def doubt_repeats(formulas: Formulas, applies: str, part: object = '""') -> None:
    """A serial number may stand once among the rows to which this applies, in each part of the log."""
    serial = formulas.text("serial")
    named = formulas.key(f'{part}&"|"&{without_zeros(serial)}')
    keys = formulas.column(f'IF(AND({applies},{serial}<>""),{named},"")')
    formulas.doubt_row(f'IF({keys}="",FALSE,MATCH({keys},{keys.all},0)<ROW())', "repeats a serial number.")
