"""What the pages show, against what they should."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice

from reportgen.evaluation.contract import Json, Verdict, overall
from reportgen.formats import printable
from reportgen.signing.pages import Page, Pages

SMALLEST_POINTS = 4
"""Smaller text cannot be read, so it does not count as shown."""
_LEAST_CHARACTERS_A_PAGE = 1500
_LONGEST_LINE = 300
# A long table of files may wrap the rest.
_CHECKSUM_DIGITS = 32
_VERDICTS: Mapping[str, Verdict] = {
    "accept": "accept",
    "pass": "accept",
    "reject": "reject",
    "fail": "reject",
    "no decision yet": "continue",
}
_VERDICT = re.compile(rf"(?:.*:\s*)?({'|'.join(_VERDICTS)})(?:ed)?\W*")
# A PDF holds right-to-left text, with the digits and signs among it, in another order; and where a script is shaped or
# has no font, it holds other characters than were typed.
_FOREIGN = "[^\u0020-\u02ff\u0370-\u052f\u1e00-\u2027\u2030-\u205e\u2070-\u22ff]"
_FOREIGN_STRETCH = re.compile(f"([^a-z]*?{_FOREIGN}[^a-z]*)")


class _Text:
    """A page's text, and where its lines end."""

    def __init__(self, runs: Sequence[str]) -> None:
        lines = list(map(_squeezed, runs))
        self.whole, self._ends = "".join(lines), list(accumulate(map(len, lines)))

    def left_over(self, text: str) -> str:
        """What follows the longest beginning of the text with which one of these lines ends."""
        longest = bisect_left(range(1, len(text) + 1), True, key=lambda length: text[:length] not in self.whole)
        for length in range(longest, max(0, longest - _LONGEST_LINE), -1):
            start = text[:length]
            if any(self.whole.endswith(start, 0, end) for end in self._ends):
                return text[length:]
        return text


def first_page_faults(pages: Pages, findings: Json, texts: Sequence[str]) -> Iterator[str]:
    """Each is the end of a sentence that begins "The first page"."""
    first = pages.first
    if first.marked:
        yield "has an annotation drawn over it"
    yield from _verdict_faults(first, findings)
    if findings.get("interim") and any(run.text.casefold() == "final report" for run in first.runs):
        yield "says “Final report”, where the data give an interim one"
    if footer := re.search(r"Plan fingerprint (\w{16}), (not )?locked", first.text):
        if footer[1] != findings.get("fingerprint", "")[:16]:
            yield f"has the fingerprint {footer[1]}, which is not that of the attached plan"
        if bool(footer[2]) == findings.get("locked"):
            yield f"says wrongly that the plan was {footer[2] or ''}locked"
    summary = _summary(pages, 2 + sum(map(len, texts)) // _LEAST_CHARACTERS_A_PAGE)
    for text in dict.fromkeys(texts):
        if not all(_is_shown(piece, summary) for piece in _pieces(text)):
            yield f"does not say “{text}”"


def unprinted_checksums(pages: Pages, checksums: Mapping[str, str]) -> tuple[list[str], bool]:
    """The files whose SHA-256 no page has, and whether the pages have a table of checksums at all."""
    waiting, listed = {checksum[:_CHECKSUM_DIGITS] for checksum in checksums.values()}, False
    for page in pages:
        text = "".join(page.text.split())
        listed = listed or "SHA-256" in text
        for digits in re.findall("[0-9a-f]{16,}", text):
            waiting -= {digits[start : start + _CHECKSUM_DIGITS] for start in range(len(digits))}
        if not waiting:
            break
    return [name for name, checksum in checksums.items() if checksum[:_CHECKSUM_DIGITS] in waiting], listed


def _verdict_faults(page: Page, findings: Json) -> Iterator[str]:
    """The verdict is the one in the largest type; each test's own may stand under it."""
    if "passed" in findings:
        word = "pass" if findings["passed"] else "fail"
    elif "verdict" in findings:
        word = (findings["verdict"] or "no verdict").replace("continue", "no decision yet")
    else:
        return
    found = [
        (round(run.points, 1), match[1])
        for run in page.runs
        if run.points >= SMALLEST_POINTS and (match := _VERDICT.fullmatch(run.text[-200:].casefold()))
    ]
    largest = dict.fromkeys(each for points, each in found if points == max(found)[0])
    if overall(_VERDICTS[each] for each in largest) != _VERDICTS.get(word):
        yield f"shows {' and '.join(largest).upper() or 'no verdict'}, where the data give {word.upper()}"


def _summary(pages: Pages, most: int) -> list[_Text]:
    """The first page, and what has run over from it as far as the contents."""
    texts = []
    for page in islice(pages, most):
        runs = [run.text for run in page.runs if run.points >= SMALLEST_POINTS]
        ends = "Contents" in runs and page is not pages.first
        texts.append(_Text(runs[: runs.index("Contents")] if ends else runs))
        if ends:
            break
    return texts


def _squeezed(text: str) -> str:
    """Line breaks, ligatures and a house style's capitals make no difference."""
    return re.sub(r"[\s\u00ad\u200b]+", "", unicodedata.normalize("NFKC", text).casefold())


def _pieces(text: str) -> list[str]:
    """The parts of a text that can be looked for in a page."""
    squeezed = _squeezed(printable(text))
    if not re.search(_FOREIGN, squeezed):
        return [squeezed]
    parts = _FOREIGN_STRETCH.split(squeezed)
    return [*parts[::2], *(digits for stretch in parts[1::2] for digits in re.findall("[0-9]+", stretch))]


def _is_shown(text: str, pages: Sequence[_Text]) -> bool:
    """It may begin on one page and go on in the next, with the running heads in between."""
    rest = text
    for page in pages:
        if rest in page.whole:
            return True
        rest = min(page.left_over(rest), page.left_over(text), key=len)
    return not rest
