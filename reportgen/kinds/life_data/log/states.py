"""Which units failed: the words for it, the column that holds them, and the questions where that is open."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from reportgen.evaluation.rows import folded
from reportgen.formats import listing
from reportgen.logs import Log
from reportgen.logs.cell_notes import COLOUR
from reportgen.logs.doubts import SpareColumn
from reportgen.problems import Answer, Problems, suggest
from reportgen.stats.life.data import STATES

_FAILED = "failed, fail, failure, f, broken, fractured, fracture, ausgefallen, ausfall, défaillant, défaillance"
_SURVIVED = (
    "suspended, suspension, censored, survived, survivor, right censored, right-censored, run-out, runout, run out, "
    "no failure, not failed, still running, zensiert, durchläufer, censuré, suspendu"
)
SURVIVED = frozenset(_SURVIVED.split(", "))
"""These say under any heading that a unit did not fail."""
_SPELLINGS = {
    "failed": _FAILED.split(", "),
    "suspended": [*SURVIVED, "s", "right", "pass", "passed", "ok", "working", "running", "intact", "intakt"],
    "left": ["left", "left censored", "left-censored"],
    "interval": ["interval", "interval censored", "interval-censored"],
}
_HEADING = re.compile(r"(states?|status|results?|outcome|events?|(is |right )?cens\w*|failed|susp\w*|f s)( f( or)? s)?")
_CODES = {-1, 0, 1, 2}
_MOST_WORDS = 40
_MEANS = {
    "failed": "a failure",
    "suspended": "a survivor",
    "left": "a failure found at the first inspection",
    "interval": "a failure found since time_from",
}

Times = Sequence[float | None]


def _meanings(log: Log, words: set[str]) -> dict[str, str]:
    """Of those folded words that have one. Beside an F, a C is for censored and a P for passed."""
    known = {word: state for state, spellings in _SPELLINGS.items() for word in spellings}
    known |= dict.fromkeys("cp", "suspended") if "f" in words else {}
    agreed = {folded(word): state for word, state in log.states.items()}
    # Programs write the code 1 as 1.0.
    known |= {word: agreed[code] for word in words if (code := re.sub(r"(?<=\d)[.,]0+$", "", word)) in agreed}
    known |= agreed
    return {word: known[word] for word in words if word in known}


def _spellings(cells: Sequence[str]) -> dict[str, str]:
    """Each folded word, with the way that it is first typed."""
    return {folded(cell): cell for cell in reversed(dict.fromkeys(cells))}


def _named_like_a_state(column: SpareColumn) -> bool:
    return bool(_HEADING.fullmatch(" ".join(re.findall(r"[a-z]+", column.heading.casefold()))))


def _outlast(cells: Sequence[str], words: set[str], times: Times) -> bool:
    """Whether the rows with these words all have the longest time, as survivors have when a test is stopped."""
    typed, longest = {cell for cell in set(cells) if folded(cell) in words}, max(time or 0 for time in times)
    return bool(typed) and all(time == longest for cell, time in zip(cells, times, strict=True) if cell in typed)


def state_column(log: Log, times: Times) -> SpareColumn | None:
    """A column under another heading that can only be the states. A doubt is raised about any other that may be."""
    few = [each for each in log.spare if len(each.values) <= _MOST_WORDS]
    taken = next((each for each in few if _holds_states(log, each, times)), None)
    for column in few:
        if column is taken or (taken and not _holds_states(log, column, times)):
            continue
        answers = [
            column.read_as("state", f"in '{column.heading[:60]}', {_said(states)}", states=states)
            for states in _possible_states(log, column, times)
        ]
        message = f"does '{column.heading[:60]}' say which units failed?"
        if not taken:
            message += " The log has no column 'state', and without one every row is a failure."
        log.doubt("column_not_read", message, column.place, column.ignored(), answers)
    if taken:
        log.explain("Column state", f"'{taken.heading[:60]}' says which units failed")
    return taken


def _holds_states(log: Log, column: SpareColumn, times: Times) -> bool:
    words = set(_spellings(column.cells))
    known = _meanings(log, words)
    if len(known) < len(words):
        return False
    survivors = {word for word in words if known[word] == "suspended"}
    stopped = survivors != words and _outlast(column.cells, survivors, times)
    return _named_like_a_state(column) or bool(words & SURVIVED) or stopped


def _possible_states(log: Log, column: SpareColumn, times: Times) -> Iterator[dict[str, str]]:
    """Each way in which an unread column could divide the units into failures and survivors."""
    spellings, named = _spellings(column.cells), _named_like_a_state(column)
    words = set(spellings)
    if column.numbers is not None and not set(column.numbers) <= {*_CODES, None}:
        return
    known = {word for word, state in _meanings(log, words).items() if state == "suspended"}
    remarks = column.heading != COLOUR and "" in words and any(" " in word or len(word) > 12 for word in words)
    if len(words) <= 3 and not remarks and folded(column.heading) not in ("lot", "batch"):
        choices = _divisions(words) if len(words) > 1 else [words] * (named or bool(known))
    else:
        # Among many words, a survivor's is known by its meaning or by going with the longest time.
        last = [each for each in ({""}, words - {""}) if "" in words] + [{word} for word in sorted(words - {""})]
        choices = [each for each in last if _outlast(column.cells, each, times)]
        choices = [each for each in choices if remarks or named or sum(folded(x) in each for x in column.cells) > 1]
        choices += [known] if known & SURVIVED or (named and known) else []
        choices += [{word} for word in sorted(words)] if named else []
    for survivors in dict.fromkeys(map(frozenset, choices)):
        yield {spellings[word]: "suspended" if word in survivors else "failed" for word in sorted(words)}


def _divisions(words: set[str]) -> list[set[str]]:
    return [set(some) for size in range(1, len(words)) for some in combinations(sorted(words), size)]


def _said(states: Mapping[str, str]) -> str:
    phrases = []
    for state, means in _MEANS.items():
        if words := [f"'{word[:30]}'" if word else "an empty cell" for word in states if states[word] == state]:
            phrases.append(f"{listing(words, 'or', most=4)} is {means}")
    return " and ".join(phrases)


def read_states(log: Log, cells: Sequence[str], problems: Problems) -> list[str]:
    """Each row's state, and empty for one that is refused or asked about."""
    spellings = _spellings(cells)
    known = _meanings(log, set(spellings))
    unknown = sorted(spellings.keys() - known.keys() - {""}, key=lambda word: cells.index(spellings[word]))
    heading = log.heading_of("state")[:60]
    advice = ""
    if "position" in map(folded, log.text) and not {"stop", "end"}.isdisjoint(spellings):
        advice = "Repeated failures at one position are not lives: a test of the kind failure_rate reads such a log."
    if unknown and len(spellings) == 2 and all(len(word) == 1 for word in known):
        # Beside an unknown letter a known one is in doubt too: F may be for false.
        order = sorted(spellings)
        both = [{spellings[word]: "suspended" if word == one else "failed" for word in order} for one in order]
        if {word[0] for word in order} != {"0", "1"}:
            both += [dict.fromkeys(both[0], state) for state in ("failed", "suspended")]
        message = f"what does '{spellings[unknown[0]][:60]}' mean in '{heading}'?"
        answers = [Answer({"states": states}, _said(states)) for states in both]
        problems.add("unknown_state", message, log.places[cells.index(spellings[unknown[0]])], advice, answers=answers)
        return [""] * len(cells)
    for word in (spellings[word] for word in unknown[: problems.MAX_OF_A_KIND + 1]):
        possible = STATES if "time_from" in log.text else STATES[:3]
        answers = [Answer({"states": {word: state}}, _said({word: state})) for state in possible]
        hint = f"{suggest(word, STATES) if len(word) > 4 else ''} {advice}".strip()
        message = f"what does '{word[:60]}' mean in '{heading}'?"
        problems.add("unknown_state", message, log.places[cells.index(word)], hint, answers=answers)
    if "" in spellings and "" not in known:
        answers = [Answer({"states": {"": state}}, _said({"": state})) for state in STATES[:2]]
        problems.add(
            "empty_state", "the state is empty.", log.places[cells.index("")], "Or fill it in.", answers=answers
        )
    typed = {cell: known.get(folded(cell), "") for cell in set(cells)}
    return [typed[cell] for cell in cells]
