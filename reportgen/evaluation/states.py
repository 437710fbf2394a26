"""A column of states in the log's own words."""

from collections.abc import Mapping, Sequence

from reportgen.evaluation.rows import folded
from reportgen.logs import Log
from reportgen.problems import Answer, Problems, closest

_MOST_ASKED = 12


def read_states(log: Log, usual: Mapping[str, Sequence[str]], problems: Problems) -> list[str]:
    """Each row's state, or "" where it is not known. `usual` has each state with the other words that can only mean it.

    The settings' `states` come first, and any other word is a question.
    """
    meanings = {word: state for state, words in usual.items() for word in (state, *words)}
    meanings |= {folded(word): state for word, state in log.states.items()}
    cells = log.words("state")
    known = {cell: meanings.get(folded(cell), "") for cell in dict.fromkeys(cells)}
    for cell, state in known.items():
        if state and folded(cell) != state:
            log.explain(f"State “{cell[:60]}”" if cell else "An empty state", f"read as {state}")
    unknown = {folded(cell): cell for cell, state in reversed(known.items()) if not state}
    for cell in list(reversed(unknown.values()))[:_MOST_ASKED]:
        name = f"'{cell[:60]}'" if cell else "an empty state"
        answers = [Answer({"states": {cell: state}}, f"{name} is {state}") for state in usual]
        place, match = log.places[cells.index(cell)], closest(folded(cell), usual)
        if cell:
            hint = f"Did you mean '{match}'?" if match else ""
            problems.add("unknown_state", f"{name} is not a state. What does it mean?", place, hint, answers=answers)
        else:
            problems.add("empty_state", "the state is empty. What does that mean?", place, answers=answers)
    return [known[cell] for cell in cells]
