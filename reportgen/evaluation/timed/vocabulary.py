"""What the words of a log's `event` column mean. A word that could mean several things is asked about."""

import re

from reportgen.evaluation.rows import folded
from reportgen.logs import Log
from reportgen.logs.remark_words import plain_words
from reportgen.problems import Answer, Problems, closest

EVENTS = ("failure", "stop", "start", "end", "check", "note")
_MEANINGS = {
    "failure": "a failure",
    "stop": "a stop, with no failure",
    "start": "a start",
    "end": "the end of the test, with no failure",
    "check": "a look that found no failure",
    "note": "a remark, which adds no time",
}
_SYNONYMS = {
    "failure": "fail, failed, fails, failures, fault, faulty, defect, defective, breakdown, broken, malfunction, nok, "
    "ng, ausfall, ausgefallen, fehler, defekt, storung, panne, defaillance, defaillant, defaut, echec, fallo, falla",
    "stop": "stopped, pause, paused, halt, halted, interrupted, interruption, suspended, suspension, censored, "
    "survived, stopp, gestoppt, unterbrechung, unterbrochen, arret, arrete, parada",
    "start": "started, restart, restarted, resume, resumed, begin, began, beginning, beginn, gestartet, neustart, "
    "anfang, fortsetzung, debut, demarrage, redemarrage, reprise, inicio",
    "end": "ended, complete, completed, completion, finish, finished, ende, beendet, abgeschlossen, fin, termine",
    "check": "checked, inspection, inspected, reading, running, ok, no failure, no failures, no fault, kontrolle, "
    "inspektion, sichtprufung, ablesung, lauft, controle, releve, ras",
    "note": "comment, remark, info, information, notiz, bemerkung, hinweis, kommentar, remarque, commentaire",
}
_KNOWN = {word: event for event, words in _SYNONYMS.items() for word in (event, *words.split(", "))}
# "Test complete", "End of test" and "Weekly check" mean what their one other word does.
_FILLERS = re.compile(
    r"\b(test|tests|the|of|unit|daily|weekly|monthly|routine|visual|des|der|de|du|l|d|essai|prufung|versuch)\b"
    r"|\b(test|pruf|versuchs)(?=ende|beginn|start)"
)
_REPAIR = re.compile(r"repair|replace|reparat|repare|austausch|getauscht|remplace")


def read_events(log: Log, problems: Problems) -> list[str]:
    """Each row's event; empty where it has been asked about."""
    cells = log.words("event")
    agreed = {folded(word): event for word, event in log.events.items()}
    meant = {cell: agreed.get(folded(cell)) or _usual(cell) for cell in dict.fromkeys(cells)}
    unknown = [cell for cell, event in meant.items() if not event]
    repairs = {folded(cell): cell for cell in unknown if _REPAIR.search(plain_words(cell))}
    # In a log that has no word for a failure, its one word for a repair marks them.
    repair = next(iter(repairs)) if len(repairs) == 1 and "failure" not in meant.values() else None
    asked = set()
    for cell in unknown[: Problems.MAX_OF_A_KIND + 1]:
        place, answers = log.places[cells.index(cell)], _answers(cell)
        message = f"what does the event '{cell[:60]}' mean?" if cell else "what does a row with an empty event mean?"
        if folded(cell) == repair:
            meant[cell] = "failure"
            log.doubt("unknown_event", message, place, answers[0], [answers[EVENTS.index("check")]])
        elif folded(cell) not in asked:
            slip = closest(cell, EVENTS) if len(cell) < 10 and cells.count(cell) == 1 else None
            hint = f"Or is it a slip in the log? Did you mean '{slip}'?" if slip else ""
            problems.add("unknown_event", message, place, hint, answers=answers)
            asked.add(folded(cell))
    own = [f"“{cell}” is {_MEANINGS[event]}" for cell, event in meant.items() if event and folded(cell) != event]
    if own:
        log.explain("Events", "; ".join(own[:20]))
    return [meant[cell] for cell in cells]


def _usual(cell: str) -> str:
    # A question mark, or a sign such as ✗ beside the word, may turn its meaning.
    if re.search(r"[^\w\s.,:!'’()-]", cell):
        return ""
    return _KNOWN.get(" ".join(_FILLERS.sub("", plain_words(cell)).split()), "")


def _answers(cell: str) -> list[Answer]:
    name = f"'{cell[:60]}'" if cell else "an empty event"
    return [Answer({"events": {cell: event}}, f"{name} is {_MEANINGS[event]}") for event in EVENTS]
