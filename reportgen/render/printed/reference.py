"""What the built-in templates print for a document, as sentences and rows. It needs neither Pango nor charts."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from html import unescape
from html.parser import HTMLParser
from itertools import zip_longest
from typing import Any, Literal

from reportgen.exhibits import Chart, Drawing
from reportgen.render.html import Image, Pages
from reportgen.spec.pictures import Pictures

_INLINE = frozenset({"a", "b", "i", "em", "strong", "code", "sub", "sup", "s", "span"})
_UNSEEN = frozenset({"style", "title", "script"})
_GUTTER = "│"
_MOST_CHOICES = 5
_FAILURES = "Failures"

Role = Literal["sentence", "heading", "caption", "headings", "row"]


@dataclass(frozen=True)
class Block:
    text: str
    role: Role = "sentence"
    section: str = ""
    """The heading under which it stands."""
    table: int = 0
    """The number of its table, or 0."""
    cells: tuple[str, ...] = ()
    of_log: bool = False
    of_failure: bool = False
    """A row that is marked as a failure, or stands in a list of failures."""


@dataclass
class Reference:
    blocks: list[Block] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    """The texts within drawings."""

    @cached_property
    def choices(self) -> dict[int, list[set[str]]]:
        """For each column of each table, its words, if it has only a few."""
        rows: dict[int, list[tuple[str, ...]]] = {}
        for block in self.blocks:
            if block.role == "row":
                rows.setdefault(block.table, []).append(block.cells)
        return {table: list(map(_few_words, zip_longest(*own, fillvalue=""))) for table, own in rows.items()}


def _few_words(cells: Iterable[str]) -> set[str]:
    words = {cell for cell in cells if cell and not re.search(r"\d", cell)}
    return words if len(words) <= _MOST_CHOICES else set()


def sentences(text: str) -> list[str]:
    return [part for part in re.split(r"(?<=\.) ", " ".join(text.split())) if part]


def reference(values: Mapping[str, Any], pictures: Pictures) -> Reference:
    found = Reference()

    class WithoutCharts(Pages):
        def _image(self, exhibit: Chart | Drawing) -> Image:
            if isinstance(exhibit, Drawing):
                found.labels += map(unescape, re.findall(r">([^<]+)</text>", exhibit.svg))
            return Image("")

    pages = WithoutCharts(f"{values['doc'].kind}.html", values, replace(pictures, templates=None), ())
    parser = _Blocks(found.blocks)
    parser.feed(pages.html(pdf=True))
    parser.close()
    return found


class _Blocks(HTMLParser):
    def __init__(self, blocks: list[Block]) -> None:
        super().__init__()
        self._blocks, self._section, self._tables = blocks, "", 0
        self._open: list[tuple[str, list[str]]] = []
        self._text: list[str] = []
        self._cells: list[str] = []
        self._failures: set[int] = set()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        classes = (dict(attrs).get("class") or "").split()
        if self._parts_text(tag):
            self._end_block()
        if tag not in ("img", "meta", "br", "hr"):
            self._open.append((tag, classes))
        self._tables += "exhibit" in classes

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._cells.append(" ".join(self._taken().split()))
        elif tag == "tr":
            self._add(" ".join(filter(None, self._cells)), "headings" if self._within("thead") else "row", self._cells)
            self._cells = []
        elif self._parts_text(tag):
            self._end_block()
        if self._open and self._open[-1][0] == tag:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        tag, classes = self._open[-1] if self._open else ("", [])
        if tag not in _UNSEEN and "number" not in classes:
            self._text.append(data)

    def _parts_text(self, tag: str) -> bool:
        """A span is set apart by its style, except in a heading."""
        apart = tag == "span" and not self._within("h2", "h3", "nav")
        return (tag not in _INLINE or apart) and not self._within("td", "th")

    def _within(self, *names: str) -> bool:
        return any(tag in names or not set(names).isdisjoint(classes) for tag, classes in self._open)

    def _taken(self) -> str:
        text, self._text = "".join(self._text), []
        return text

    def _end_block(self) -> None:
        text = self._taken()
        if not text.strip():
            return
        if self._within("pre") and self._within("exhibit"):
            for line in re.split(f"[\n{_GUTTER}]", text):
                cells = re.split(r"\s{2,}", line.strip())
                self._add(" ".join(cells), "headings" if self._within("head") else "row", cells)
        elif self._within("caption"):
            self._add(" ".join(text.split()), "caption")
        elif self._within("h1", "h2", "h3", "h4", "nav"):
            self._section = " ".join(text.split()) if self._within("h2") else self._section
            self._add(" ".join(text.split()), "heading")
        else:
            for sentence in sentences(text):
                self._add(sentence, "sentence")

    def _add(self, text: str, role: Role, cells: list[str] | None = None) -> None:
        table = self._tables if self._within("exhibit") and role != "sentence" else 0
        if role == "caption" and text == _FAILURES:
            self._failures.add(table)
        failed = role == "row" and (table in self._failures or self._within("failure"))
        if text:
            self._blocks.append(
                Block(text, role, self._section, table, tuple(cells or ()), self._within("log"), failed)
            )
