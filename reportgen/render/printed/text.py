"""The text of all pages, in a form that can be searched whatever the layout.

Spaces, case and hyphens are left out, and each figure becomes one symbol, so that 5 is never found in 15 or in 5.5.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from reportgen.formats import printable
from reportgen.render.printed.letters import Letters

JOINED, WORD, RUN, LINE = range(4)
"""What stands before a symbol: nothing, a space, a gap as between cells, or the end of a line."""
_FIRST_FIGURE = 0x40000
_FIGURES = re.compile(f"[{chr(_FIRST_FIGURE)}-\U0010ffff]")
_TOKEN = re.compile(r"[0-9]+(?:[.,][0-9]+)*|(?<![^ (])-(?=[0-9])|[^\s\-]")
_ANY_FIGURE = "\0"
_SHORTEST_START = 12

Span = range
"""Of symbols."""


@cache
def _folded(character: str) -> str:
    if unicodedata.category(character) in ("Cf", "Mn") or ord(character) >= _FIRST_FIGURE:
        return ""
    folded = unicodedata.normalize("NFKD", character).casefold().replace("\u2010", "-")
    return " " if character.isspace() else "".join(each for each in folded if not unicodedata.combining(each))


class Symbols:
    """Gives each distinct figure a character that no script uses."""

    def __init__(self) -> None:
        self._symbols: dict[str, str] = {}
        self._figures: dict[str, str] = {}

    def of_token(self, token: str) -> str:
        if not "0" <= token[0] <= "9":
            return token
        if token not in self._symbols:
            symbol = chr(min(_FIRST_FIGURE + len(self._symbols), 0x10FFFF))
            self._symbols[token], self._figures[symbol] = symbol, token
        return self._symbols[token]

    def of(self, text: str) -> str:
        return "".join(map(self.of_token, _TOKEN.findall("".join(map(_folded, printable(text))))))

    def figure(self, symbol: str) -> str:
        return self._figures[symbol]

    def spelled(self, symbols: str) -> str:
        return _FIGURES.sub(lambda match: self._figures[match[0]], symbols)


def figures_in(symbols: str) -> list[str]:
    return _FIGURES.findall(symbols)


@dataclass(frozen=True, slots=True)
class Token:
    """Where a symbol is, and how it is printed."""

    printed: str
    before: int
    page: int
    points: float
    left: float
    middle: float
    """Its height on the page."""
    visible: bool
    past_edge: bool


class Text:
    def __init__(self, symbols: Symbols, pages: Sequence[Letters], hidden_too: bool = False) -> None:
        found = [pair for number, page in enumerate(pages, 1) for pair in _tokens(page, number, hidden_too)]
        self.symbols = "".join(symbols.of_token(text) for text, _ in found)
        self.tokens = [token for _, token in found]
        self._frame = _FIGURES.sub(_ANY_FIGURE, self.symbols)
        self._taken = bytearray(len(found))
        self._page_starts = {token.page: index for index, token in reversed(list(enumerate(self.tokens)))}

    def take(self, spans: Sequence[Span]) -> None:
        for span in spans:
            self._taken[span.start : span.stop] = b"\1" * len(span)

    def is_free(self, span: Span) -> bool:
        return self._taken.find(1, span.start, span.stop) < 0

    def is_taken(self, index: int) -> bool:
        return bool(self._taken[index])

    def free_spans(self) -> list[Span]:
        return [range(*match.span()) for match in re.finditer(b"\0+", self._taken)]

    def find(self, wanted: str, apart: int = WORD, any_figures: bool = False, free: bool = True) -> Iterator[Span]:
        """Where these symbols stand, at least so far `apart` from their neighbours. Punctuation may always touch."""
        whole, wanted = (self._frame, _FIGURES.sub(_ANY_FIGURE, wanted)) if any_figures else (self.symbols, wanted)
        start = whole.find(wanted) if wanted else -1
        while start >= 0:
            span = range(start, start + len(wanted))
            if self.parts(start, apart) and self.parts(span.stop, apart) and (not free or self.is_free(span)):
                yield span
            start = whole.find(wanted, start + 1)

    def find_over_pages(self, wanted: str) -> list[Span]:
        """It may begin on one page and go on in the next, with the running heads in between."""
        # A short beginning is found almost anywhere, so it is tried only where what follows it is there too.
        short = len(wanted) > _SHORTEST_START and wanted[_SHORTEST_START : 2 * _SHORTEST_START] in self.symbols
        for least, page in product((_SHORTEST_START, 1) if short else (_SHORTEST_START,), self._page_starts):
            spans: list[Span] = []
            rest = wanted
            while rest and (span := self._beginning(rest, page + len(spans), 1 if spans else least, bool(spans))):
                spans.append(span)
                rest = rest[len(span) :]
            if not rest and spans[1:]:
                return spans
        return []

    def _beginning(self, wanted: str, page: int, least: int, goes_on: bool) -> Span | None:
        """The longest beginning that is on this page, and is either all of it or ends with a line."""
        if page not in self._page_starts:
            return None
        end, best = self._page_starts.get(page + 1, len(self.symbols)), None
        start = self.symbols.find(wanted[:least], self._page_starts[page], end)
        while start >= 0:
            stop = start + min(least, len(wanted))
            while stop < end and stop - start < len(wanted) and self.symbols[stop] == wanted[stop - start]:
                stop += 1
            while stop - start < len(wanted) and stop > start and not self.parts(stop, LINE):
                stop -= 1
            span = range(start, stop)
            if len(span) > len(best or ()) and self.parts(start, RUN if goes_on else WORD) and self.is_free(span):
                best = span
            start = self.symbols.find(wanted[:least], start + 1, end)
        return best

    def parts(self, index: int, apart: int) -> bool:
        """Whether the text has such a gap before this symbol."""
        if not 0 < index < len(self.tokens) or self.tokens[index].before >= apart:
            return True
        return apart == WORD and not all(each.printed[:1].isalnum() for each in self.tokens[index - 1 : index + 1])

    def split(self, span: Span, apart: int) -> list[Span]:
        starts = [index for index in span if index == span.start or self.tokens[index].before >= apart]
        return [range(start, stop) for start, stop in zip(starts, [*starts[1:], span.stop], strict=False)]

    def printed(self, span: Span) -> str:
        tokens = self.tokens[span.start : span.stop]
        return "".join(" " * (token.before > JOINED) + token.printed for token in tokens).strip()


def _tokens(page: Letters, number: int, hidden_too: bool) -> Iterator[tuple[str, Token]]:
    """Each figure and each other character, folded, with its place."""
    boxes, points, objects = page.boxes.tolist(), page.points.tolist(), page.objects.tolist()
    visible, past_edge = page.visible.tolist(), page.past_edge.tolist()
    kept = [index for index, each in enumerate(page.text) if (hidden_too or visible[index]) and not each.isspace()]
    folded, origins, gaps, previous = [], [], {}, None
    for index in kept:
        gaps[index] = LINE if previous is None else _gap(page.text, boxes, points, objects, previous, index)
        text = " " * (gaps[index] > JOINED) + _folded(page.text[index])
        folded.append(text)
        origins += [index] * len(text)
        previous = index
    done = -1
    for match in _TOKEN.finditer("".join(folded)):
        first, last = origins[match.start()], origins[match.end() - 1]
        own = [index for index in range(done + 1, last + 1) if index in gaps]
        before = max((gaps[index] for index in own if index <= first), default=JOINED)
        printed, middle = "".join(page.text[index] for index in own), (boxes[first][1] + boxes[first][3]) / 2
        shown = all(visible[first : last + 1])
        yield match[0], Token(printed, before, number, points[first], boxes[first][0], middle, shown, past_edge[last])
        done = last


def _gap(text: str, boxes: list[list[float]], points: list[float], objects: list[int], one: int, other: int) -> int:
    spaces = sum(map(str.isspace, text[one + 1 : other]))
    if objects[one] == objects[other]:
        return min(spaces, RUN)
    size = min(points[one], points[other])
    (left, bottom, right, top), (next_left, next_bottom, _, next_top) = boxes[one], boxes[other]
    if next_left < left - size / 2 or min(top, next_top) - max(bottom, next_bottom) < size / 2:
        return LINE
    return RUN if next_left - right > 0.7 * size else WORD if spaces or next_left - right > 0.3 * size else JOINED
