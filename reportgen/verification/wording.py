"""Whether sentences that a document recorded say what this release would say, in these words or in others."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from reportgen.render.printed.sentence import Sentence


class Wording:
    """The same release must use the same words. Another may use others, so only their figures can be compared."""

    def __init__(self, same_release: bool, stated: Any, computed: Any) -> None:
        self._same_release, self._stated_tree, self._computed_tree = same_release, stated, computed
        self.reworded = False

    def differences(self, recorded: Sequence[str], recomputed: Sequence[str]) -> Iterator[str]:
        """Each is the end of a sentence, such as "says “…”, where the data give “…”"."""
        written, due = _sentences(recorded), _sentences(recomputed)
        waiting: dict[str, list[Sentence]] = {}
        for sentence in (each for each in due if each not in written):
            waiting.setdefault(sentence.frame, []).append(sentence)
        others = []
        for sentence in (each for each in written if each not in due):
            if not (alike := waiting.get(sentence.frame)):
                others.append(sentence)
            elif match := next((each for each in alike if self._same_values(sentence, each)), None):
                alike.remove(match)
            else:
                yield f"says “{sentence.text}”, where the data give “{alike.pop(0).text}”"
        lacking = [sentence for alike in waiting.values() for sentence in alike]
        if self._same_release:
            yield from (f"says “{sentence.text}”, which does not follow from the data" for sentence in others)
            yield from (f"leaves out “{sentence.text}”" for sentence in lacking)
        elif others or lacking:
            self.reworded = True
            yield from self._substitutions(others, lacking, written, due)

    def _substitutions(
        self, others: list[Sentence], lacking: list[Sentence], written: Iterable[Sentence], due: Iterable[Sentence]
    ) -> Iterator[str]:
        """A release may add a figure or drop one. A figure from nowhere in the place of a true one is neither."""
        printed, true = ({figure for each in side for figure in each.figures} for side in (written, due))
        if all(any(self._close(each, figure) for each in printed) for one in lacking for figure in one.figures):
            return
        for sentence in others:
            for figure in sentence.figures:
                if not any(self._close(figure, each) for each in true) and not self._is_known(figure):
                    yield f"says “{sentence.text}”, but the data give no such figure as {figure}"
                    break

    def _same_values(self, written: Sentence, due: Sentence) -> bool:
        return len(written.values) == len(due.values) and all(map(self._close, written.values, due.values))

    def _close(self, written: str, due: str) -> bool:
        """A computed figure may round the other way in its last decimal. A count, or a figure of the spec, may not."""
        if not (written[0].isdigit() and due[0].isdigit()):
            return written == due
        if float(written) == float(due):
            return True
        if "." not in written + due or any(abs(float(due) - each) <= 1e-12 * each for each in self._stated):
            return False
        return abs(float(written) - float(due)) <= 1.001 * max(_last_place(written), _last_place(due))

    def _is_known(self, figure: str) -> bool:
        return any(abs(float(figure) - each) < 0.999 * _last_place(figure) for each in self._known)

    @cached_property
    def _stated(self) -> set[float]:
        return set(numbers_in(self._stated_tree))

    @cached_property
    def _known(self) -> set[float]:
        return self._stated | set(numbers_in(self._computed_tree))


def _sentences(texts: Sequence[str]) -> dict[Sentence, None]:
    parts = (part for text in texts for part in re.split(r"(?<=\.) ", " ".join(text.split())))
    return dict.fromkeys(Sentence(part) for part in parts if part)


def _last_place(figure: str) -> float:
    digits, _, exponent = figure.partition("e")
    return 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))


def numbers_in(tree: Any) -> Iterator[float]:
    """Each number in a tree of JSON values, as it might be printed. A decision table holds nearly every count."""
    if isinstance(tree, dict):
        tree = [value for key, value in tree.items() if key != "boundary"]
    if isinstance(tree, list | tuple):
        for entry in tree:
            yield from numbers_in(entry)
    elif isinstance(tree, int | float) and not isinstance(tree, bool):
        yield from (abs(tree), *((100 * tree, 100 - 100 * tree) if 0 < tree < 1 else ()))
