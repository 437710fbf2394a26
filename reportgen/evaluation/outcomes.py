"""The words and marks that laboratories write for a pass and a failure, folded. Any other has to be asked about."""

import re
from collections.abc import Collection

from reportgen.evaluation.rows import folded

USUAL_PASSES = ("pass", "passed", "success", "ok")
USUAL_FAILURES = ("fail", "failed", "failure", "nok")
"""These are the ones that a plan prints."""

PASSES = frozenset(USUAL_PASSES) | {
    *("p", "go", "good", "o.k.", "okay", "successful", "accept", "accepted", "conforming", "sat", "satisfactory"),
    *("bestanden", "gut", "io", "i.o.", "i.o", "i. o.", "in ordnung"),
    *("conforme", "bon", "bonne", "réussi", "réussie", "succès", "accepté", "acceptée"),
}
FAILURES = frozenset(USUAL_FAILURES) | {
    *("f", "ng", "no go", "no-go", "nogo", "not ok", "no good", "bad", "reject", "rejected", "nonconforming", "unsat"),
    *("unsatisfactory", "non-conforming", "defective", "n.ok", "n-ok", "nicht ok", "nicht bestanden", "durchgefallen"),
    *("nio", "n.i.o.", "n.i.o", "n. i. o.", "nicht i.o.", "nicht in ordnung", "schlecht", "fehlerhaft", "defekt"),
    *("non conforme", "non-conforme", "nc", "ko", "mauvais", "mauvaise", "échec", "échoué", "refusé", "refusée"),
}
# In a workbook, the Wingdings font shows ü and þ as ticks, and û and ý as crosses.
_TICKS = frozenset({"✓", "✔", "✔\ufe0f", "☑", "✅", "√", "ü", "þ"})
_CROSSES = frozenset({"✗", "✘", "✕", "✖", "❌", "☒", "û", "ý"})
MARKS = _TICKS | _CROSSES | {"x", "×", "•", "●"}
"""Any of these marks the column that it stands in."""
_TRUE, _FALSE = frozenset({"true", "wahr", "vrai"}), frozenset({"false", "falsch", "faux"})
YES = _TRUE | {"y", "yes", "j", "ja", "oui", "1"}
NO = _FALSE | {"n", "no", "nein", "non", "0", "☐"}
YES_OR_NO = (YES | NO | {"o", "x", "si", "sí", "sì", "sim", "não", "nee", "nej", "nei", "tak", "nie", "ano", "ne"}) | {
    *(
        "kyllä",
        "ei",
        "igen",
        "nem",
        "evet",
        "hayır",
        "da",
        "nu",
        "да",
        "нет",
        "是",
        "否",
        "はい",
        "いいえ",
        "예",
        "아니오",
    ),
}
"""These only ever raise a doubt."""
_OF_RESULTS = frozenset({"result", "outcome", "verdict", "pass/fail", "p/f", "ergebnis", "résultat", "resultat"})
_OF_RESULTS |= {f"test {word}" for word in _OF_RESULTS} | {"prüfergebnis", "bewertung", "ok/nok", "go/no-go"}


def plain_meanings(cells: Collection[str], heading: str) -> dict[str, bool]:
    """Whether each is a pass, for those cells that can mean only one thing under this heading.

    A tick or TRUE under "Leak" may be a leak, and 1 under "Result" may be a fault code.
    """
    title = re.sub(r"\s*(\(.*\)|\?)", "", folded(heading))
    passes, failures = set(PASSES), set(FAILURES)
    if title in PASSES:
        passes, failures = passes | _TICKS | YES, failures | _CROSSES | NO
    elif title in FAILURES:
        passes, failures = passes | NO, failures | YES | MARKS
    elif title in _OF_RESULTS:
        passes, failures = passes | _TICKS | _TRUE, failures | _CROSSES | _FALSE
    # A cell may say the same in two languages.
    words = {cell: set(folded(cell).split(" / ")) for cell in cells}
    return {cell: own <= passes for cell, own in words.items() if own <= passes or own <= failures}
