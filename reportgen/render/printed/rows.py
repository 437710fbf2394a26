"""Rows that the pages do not show as ours: printed with fewer columns, laid out otherwise, altered or dropped."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from reportgen.render.printed.reference import Block
from reportgen.render.printed.search import Search
from reportgen.render.printed.text import LINE, RUN, WORD, Span

_MOST_NAMES = 50


class Rows:
    def __init__(self, search: Search, blocks: Sequence[Block], missing: Sequence[Block]) -> None:
        self._search = search
        rows = [block for block in missing if block.role == "row"]
        self.rearranged = {id(row) for row in rows if self._take_rearranged(row)}
        """The rows that stand with their cells in another order, or without some of them."""
        lacking = set(map(id, missing)) - self.rearranged
        found = [block for block in blocks if id(block) not in lacking]
        tables = Counter(text for text, _ in {(block.text, block.table) for block in blocks})
        self.captioned = {block.table for block in found if block.role == "caption"}
        self.headed = {block.table for block in found if block.role == "headings"}
        self.begun = {block.table for block in found if block.role == "row" and tables[block.text] == 1}
        """The tables of which a row stands on the pages."""
        self._names: dict[int, dict[str, None]] = {}
        for row in (each for each in rows if id(each) in lacking and each.cells):
            self._names.setdefault(row.table, {})[row.cells[0]] = None

    def renamed(self, row: Block) -> Span | None:
        """The row under the name of another that is missing, as when two lots have changed places."""
        names, search = self._names.get(row.table, {}), self._search
        if len(names) > _MOST_NAMES or row.of_log or not re.search(r"\d", " ".join(row.cells[1:])):
            return None
        others = (search.symbols.of(" ".join((name, *row.cells[1:]))) for name in names if name != row.cells[0])
        return next((span for other in others for span in search.text.find(other, LINE)), None)

    @cached_property
    def _starts(self) -> dict[str, list[int]]:
        """Where each cell of the untaken text may begin, by its first symbol."""
        text, starts = self._search.text, dict[str, list[int]]()
        for index, token in enumerate(text.tokens):
            if token.before == LINE or (token.before == RUN and not text.is_taken(index)):
                starts.setdefault(text.symbols[index], []).append(index)
        return starts

    def _take_rearranged(self, row: Block) -> bool:
        """All its cells side by side, or whole lines that hold most of them and nothing else."""
        text = self._search.text
        cells = sorted(filter(None, map(self._search.symbols.of, row.cells)), key=len, reverse=True)
        best, fewest = None, (len(cells) + 1) // 2
        for start in (each for first in {cell[0] for cell in cells} for each in self._starts.get(first, ())):
            span, left = self._side_by_side(start, cells)
            # From the middle of a line it may not run on, or it would take the next row's name for its own.
            begins, ends = text.parts(span.start, LINE), text.parts(span.stop, LINE)
            whole = (begins and ends) if left else (begins or not text.split(span, LINE)[1:])
            if left < min(fewest, len(cells) - 1) and whole and text.is_free(span):
                best, fewest = span, left
        text.take([best] if best else [])
        return best is not None

    def _side_by_side(self, start: int, cells: Sequence[str]) -> tuple[Span, int]:
        """The cells that follow each other from here, and how many do not."""
        text, stop, left = self._search.text, start, list(cells)
        while cell := next(
            (c for c in left if text.symbols.startswith(c, stop) and text.parts(stop + len(c), WORD)), ""
        ):
            left.remove(cell)
            stop += len(cell)
            if text.parts(stop, LINE) and not any(len(each) > 1 for each in left):
                # A lone figure on the next line belongs to the next row.
                break
        return range(start, stop), len(left)
