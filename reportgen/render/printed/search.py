"""Finding a document's sentences and rows among the visible text. What is left over is house text."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

from reportgen.render.printed.letters import Letters
from reportgen.render.printed.reference import Block
from reportgen.render.printed.text import JOINED, LINE, RUN, WORD, Span, Symbols, Text, figures_in

# A PDF holds right-to-left text, with the digits and signs among it, in another order; and where a script is shaped or
# has no font, it holds other characters than were typed.
FOREIGN = re.compile("[^\t-\u02ff\u0370-\u052f\u1e00-\u2027\u2030-\u205e\u2070-\u22ff\u2502]")
_FOREIGN_STRETCH = re.compile(f"([^A-Za-z]*?{FOREIGN.pattern}[^A-Za-z]*)")
_LONG_WORD = re.compile(r"\S*\d\S{11,}|\S{11,}\d")
_NUMBERING = re.compile(
    r"(?:Table|Figure) \d+\.|\.{4,} ?\d*|(?<!\S)[•◦▪│](?!\S)|^(?:\d{1,3}\. ?)+$",
    re.IGNORECASE,
)
_COUNTERS = ("Interim report · Page 1 of 1", "Page 1 of 1")
_SECTION_NUMBER = re.compile(r"(?:^| )(?:\d{1,3}|[A-Z])(?:\.\d{1,3})?$")
_CAPTION_NUMBER = re.compile(r"(?:Table|Figure) ?[A-Z]?[\d.-]*\d ?[.:–—]?$", re.IGNORECASE)
_LONGEST_NUMBERING = 12
_LONGEST_LABEL = 30
_LEAST_LETTERS = 8
"""With fewer, a sentence or a row is too easily taken for another."""


class Search:
    def __init__(self, pages: Sequence[Letters]) -> None:
        self.symbols = Symbols()
        self.text = Text(self.symbols, pages)
        hides = not all(page.visible.all() for page in pages)
        self.layer = Text(self.symbols, pages, hidden_too=True) if hides else self.text
        """With what is hidden, too."""
        self.squeezed = self.symbols.spelled(self.text.symbols)
        self._heading_starts: set[int] = set()
        self._pieces: list[Span] = []
        for counter in _COUNTERS:
            self.text.take(list(self.text.find(self.symbols.of(counter), any_figures=True)))

    def take_all(self, blocks: Iterable[Block], repeated: Iterable[str]) -> list[Block]:
        """Take each block's text, and give back those not found. What is `repeated` may stand any number of times."""
        groups: dict[tuple[str, bool], list[Block]] = {}
        for block in blocks:
            groups.setdefault((self.symbols.of(block.text), block.role in ("row", "headings")), []).append(block)
        anywhere = set(map(self.symbols.of, repeated))
        groups |= {(wanted, False): [] for wanted in anywhere if (wanted, False) not in groups}
        missing = []
        # The longest first, since a short text may be part of a long one.
        for (wanted, in_cells), alike in sorted(groups.items(), key=lambda pair: (-len(pair[0][0]), not pair[0][1])):
            roles = {block.role for block in alike}
            most = None if "headings" in roles or (wanted in anywhere and not in_cells) else len(alike)
            found = self._take(wanted, in_cells, most, "heading" in roles) if wanted else len(alike)
            missing += [block for block in alike[found:] if not self._take_in_pieces(block, wanted)]
        return missing

    def _take(self, wanted: str, in_cells: bool, most: int | None, heading: bool) -> int:
        """What stands by itself is taken before the same words within a line."""
        if in_cells:
            spans = chain(self.text.find(wanted, LINE), self.text.find(wanted, RUN))
        else:
            spans = chain(self.text.find(wanted, RUN), filter(self._is_whole, self.text.find(wanted)))
        found = 0
        for span in islice(spans, most):
            self.text.take([span])
            self._heading_starts |= {span.start} if heading else set()
            found += 1
        return found

    def _is_whole(self, span: Span) -> bool:
        """A label or a heading is not taken out of a house sentence. A number may lead it, and dots follow it."""
        text = self.text
        if len(span) > _LONGEST_LABEL or text.symbols[span[-1]] == ".":
            return True
        before = text.printed(range(max(span.start - _LONGEST_NUMBERING, 0), span.start))
        starts = any(text.parts(span.start - back, RUN) for back in range(4)) or text.is_taken(span.start - 1)
        starts = starts or bool(_CAPTION_NUMBER.search(before))
        return starts and (text.parts(span.stop, RUN) or text.symbols[span.stop] == "." or text.is_taken(span.stop))

    def _take_in_pieces(self, block: Block, wanted: str) -> bool:
        if spans := self.text.find_over_pages(wanted):
            self.text.take(spans)
            return True
        if FOREIGN.search(block.text):
            parts = _FOREIGN_STRETCH.split(block.text)
            pieces = [*parts[::2], *(digits for stretch in parts[1::2] for digits in re.findall("[0-9]+", stretch))]
            if all(self._has(piece) for piece in pieces):
                self._pieces += [span for piece in parts[::2] for span in self._first(piece)]
                return True
        # A long word is broken anywhere, even within a figure.
        return bool(_LONG_WORD.search(block.text)) and self._is_broken(wanted)

    def _first(self, text: str) -> Iterator[Span]:
        return islice(self.text.find(self.symbols.of(text)), 1)

    def _has(self, text: str) -> bool:
        wanted = self.symbols.of(text)
        return self.symbols.spelled(wanted) in self.squeezed or bool(self.text.find_over_pages(wanted))

    def _is_broken(self, wanted: str) -> bool:
        spelled = self.symbols.spelled(wanted)
        for span in self.text.free_spans() if spelled in self.squeezed else ():
            lines = self.text.split(span, RUN)
            texts = [self.symbols.spelled(self.text.symbols[line.start : line.stop]) for line in lines]
            for first in (index for index, text in enumerate(texts) if spelled.startswith(text)):
                last, joined = first, texts[first]
                while len(joined) < len(spelled) and last + 1 < len(texts):
                    last += 1
                    joined += texts[last]
                if joined == spelled:
                    self.text.take(lines[first : last + 1])
                    return True
        return False

    def shows(self, text: str) -> bool:
        """Whether it is visible anywhere, even as part of something else."""
        return any(self.text.find(self.symbols.of(text), free=False)) or bool(
            _LONG_WORD.search(text) and self.symbols.spelled(self.symbols.of(text)) in self.squeezed
        )

    def shows_foreign(self, text: str) -> bool:
        return bool(FOREIGN.search(text)) and self._take_in_pieces(Block(text), self.symbols.of(text))

    def hidden(self, text: str) -> Span | None:
        """Where in the text layer it stands, wholly or partly unseen."""
        if self.layer is self.text:
            return None
        spans = self.layer.find(self.symbols.of(text), free=False)
        return next((span for span in spans if not all(self.layer.tokens[index].visible for index in span)), None)

    def altered(self, block: Block) -> tuple[Span, list[tuple[str, str]]] | None:
        """Untaken text with the block's words and other figures; and each such figure, with the true one."""
        wanted = self.symbols.of(block.text)
        figures = len(figures_in(wanted))
        worded = sum(map(str.isalpha, wanted)) >= _LEAST_LETTERS
        if not figures or not (worded or (block.role == "row" and figures > 1)):
            return None
        best = None
        for span in self.text.find(wanted, RUN if block.role == "row" else WORD, any_figures=True):
            pairs = zip(self.text.symbols[span.start : span.stop], wanted, strict=True)
            others = [(self.symbols.figure(one), self.symbols.figure(true)) for one, true in pairs if one != true]
            if others and (worded or len(others) == 1) and (best is None or len(others) < len(best[1])):
                best = span, others
        return best

    def has_figures(self, block: Block, near: bool) -> bool:
        """Whether the untaken text has the row's figures: `near` each other, or anywhere, as in a table on its side."""
        if near:
            wanted = self.symbols.of(block.text)
            figures, symbols = Counter(figures_in(wanted)), self.text.symbols
            starts = (span.start for first in list(figures)[:1] for span in self.text.find(first, RUN))
            return not figures or any(figures <= Counter(symbols[at : at + 2 * len(wanted)]) for at in starts)
        cells = Counter(self.symbols.of(cell) for cell in block.cells if re.search(r"\d", cell))
        return all(len(list(islice(self._unsigned(cell), times))) == times for cell, times in cells.items())

    def _unsigned(self, wanted: str) -> Iterator[Span]:
        """4 is not found in −4."""
        text = self.text
        for span in text.find(wanted):
            if text.tokens[span.start].before > JOINED or text.symbols[span.start - 1] not in "-−":
                yield span

    def reworded(self, row: Block, columns: Sequence[Collection[str]]) -> Span | None:
        """The row with another word of a column in one cell, such as a pass for a failure."""
        if not re.search(r"\d", row.text):
            return None
        for index, (cell, words) in enumerate(zip(row.cells, columns, strict=False)):
            for word in (each for each in words if each != cell and cell):
                other = " ".join((*row.cells[:index], word, *row.cells[index + 1 :]))
                if span := next(self.text.find(self.symbols.of(other), LINE), None):
                    return span
        return None

    def house_spans(self) -> list[Span]:
        self.text.take(self._pieces)
        return [part for span in self.text.free_spans() for part in self._paragraphs(self.text, span)]

    def hidden_spans(self) -> list[Span]:
        flags = bytes(not token.visible and not token.past_edge for token in self.layer.tokens)
        spans = [range(*match.span()) for match in re.finditer(b"\1{2,}", flags)]
        return [part for span in spans for part in self._paragraphs(self.layer, span)]

    def house_text(self, spans: Iterable[Span], known: Collection[str]) -> Iterator[str]:
        """Without the numbers of pages, sections and tables, or characters of other scripts that are `known`."""
        for span in spans:
            words = self.text.printed(span)
            if self._is_column_of_pages(span):
                continue
            if span.stop in self._heading_starts:
                words = _SECTION_NUMBER.sub("", words)
            words = " ".join(_NUMBERING.sub("", words).split())
            if any(each.isalnum() and each not in known for each in words):
                yield words

    def _is_column_of_pages(self, span: Span) -> bool:
        """As a table of contents has, drawn apart from its titles."""
        tokens = self.text.tokens[span.start : span.stop]
        if len(tokens) < 2 or not all(each.printed.isdecimal() and len(each.printed) < 5 for each in tokens):
            return False
        pages = [int(each.printed) for each in tokens]
        in_order = pages == sorted(pages) and pages[-1] <= self.text.tokens[-1].page
        return in_order and all(one.middle > other.middle for one, other in pairwise(tokens))

    @staticmethod
    def _paragraphs(text: Text, span: Span) -> Iterator[Span]:
        """Lines belong together while they keep their size and follow closely."""
        start = span.start
        for line in text.split(span, LINE)[1:]:
            last, first = text.tokens[line.start - 1], text.tokens[line.start]
            close = 0 < last.middle - first.middle < 1.7 * first.points
            if last.page != first.page or abs(last.points - first.points) > 0.1 or not close:
                yield range(start, line.start)
                start = line.start
        yield range(start, span.stop)
