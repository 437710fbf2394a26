"""True words in a false place, and other words in the place of true ones."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import Any

from reportgen.render.printed.reference import Block, sentences
from reportgen.render.printed.search import Search
from reportgen.render.printed.text import LINE, RUN, WORD, Span, figures_in
from reportgen.render.printed.verdicts import PROMINENT, verdict_named

_AS_LARGE_AS_A_VERDICT = 1.6
"""Times the size of the ordinary text. A heading is smaller."""
_SMALL_PRINT = 0.8
_LINES_ABOVE = 4
_ROWS_OF_A_TABLE = 3
_LEAST_SYMBOLS = 8
_TALLY = re.compile(r"\d[\d,]* lots: \d[\d,]* (?:accepted|rejected|undecided)(?:, \d[\d,]* \w+)*", re.IGNORECASE)


def place_faults(
    search: Search, values: Mapping[str, Any], blocks: Sequence[Block], house: Sequence[Span]
) -> Iterator[tuple[int, str]]:
    """Each with its page."""
    entries = values.get("entries") or values.get("tests") or ()
    if values.get("verdict") and entries:
        yield from _in_place_of_the_verdict(search, values, house)
        yield from _other_verdicts(search, values, house)
    if entries[1:]:
        yield from _exchanged(search, [entry.name for entry in entries], blocks)


def _in_place_of_the_verdict(
    search: Search, values: Mapping[str, Any], house: Sequence[Span]
) -> Iterator[tuple[int, str]]:
    """Large house text over the first statement is read as the verdict, unless the verdict has been shown by then."""
    text, own = search.text, {index for span in house for index in span}
    reasons = [each for entry in values["entries"] for each in sentences(entry.statement.reason)[:1]]
    starts = [span.start for each in reasons for span in text.find(search.symbols.of(each), free=False)]
    if not starts:
        return
    page, ordinary = text.tokens[min(starts)].page, median(token.points for token in text.tokens)
    lines = text.split(range(min(starts)), LINE)[-_LINES_ABOVE:]
    above = [run for line in lines for run in text.split(line, RUN) if text.tokens[run.start].page == page]
    large = [run for run in above if text.tokens[run[-1]].points >= PROMINENT * ordinary][-1:]
    if (
        not large
        or large[0][-1] not in own
        or search.symbols.of(values["doc"].title) in text.symbols[large[0].start : large[0].stop]
    ):
        return
    is_heading = text.tokens[large[0][-1]].points < _AS_LARGE_AS_A_VERDICT * ordinary
    for run in text.split(range(len(text.tokens)), RUN):
        last, printed = text.tokens[run[-1]], text.printed(run)
        if last.page <= page and last.points >= _SMALL_PRINT * ordinary:
            # Ours for a single test stands beside its name, and is no match for a word in large type.
            words = printed.rpartition(":")[2] if is_heading and run[-1] not in own else printed
            if verdict_named(words, values["verdict"], alone=run[-1] not in own) or printed == values.get("tally"):
                return
    true = values["verdict_word"].upper()
    yield page, f"shows “{text.printed(large[0])[:200]}” in the place of the verdict, where the data give {true}"


def _other_verdicts(search: Search, values: Mapping[str, Any], house: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Another count of the lots, or another verdict beside a test's name."""
    text = search.text
    tallies = [each for each in (values["tally"], *(entry.tally for entry in values["entries"])) if each]
    for span in house if tallies else ():
        for match in _TALLY.finditer(text.printed(span)):
            if search.symbols.of(match[0]) not in map(search.symbols.of, tallies):
                yield text.tokens[span.start].page, f"says “{match[0]}”, where the data give “{tallies[0]}”"
    given = [entry for entry in values["entries"] if entry.verdict]
    true = {search.symbols.of(f"{entry.name}: {entry.verdict}") for entry in given}
    for entry in given:
        for word in dict.fromkeys(each.verdict for each in given):
            if (wanted := search.symbols.of(f"{entry.name}: {word}")) not in true:
                for span in text.find(wanted):
                    if text.parts(span.start, RUN):
                        words = f"says “{text.printed(span)}”, where the data give {entry.verdict.upper()}"
                        yield text.tokens[span.start].page, words


def _exchanged(search: Search, names: Sequence[str], blocks: Sequence[Block]) -> Iterator[tuple[int, str]]:
    """Two tests, each with figures of the other under its name. A list of names alone misleads in one direction."""
    text, named = search.text, {search.symbols.of(name): name for name in names}
    heads = [
        (line.start, name)
        for line in text.split(range(len(text.tokens)), LINE)
        if (name := _heads(text.symbols[line.start : line.stop], named))
    ]
    strays: dict[tuple[str, str], Span] = {}
    for wanted, (owner, apart) in _owned(search, named, blocks).items():
        for span in text.find(wanted, apart, free=False):
            at = bisect_right(heads, span.start, key=lambda head: head[0])
            if at and heads[at - 1][1] != owner:
                strays.setdefault((owner, heads[at - 1][1]), span)
    for (owner, under), span in strays.items():
        if (under, owner) in strays:
            yield (
                text.tokens[span.start].page,
                f"gives under {under} what belongs to {owner}: “{text.printed(span)[:200]}”",
            )


def _heads(line: str, named: Mapping[str, str]) -> str | None:
    """The test that a line introduces, as in "Results: firing", "2 firing" or "firing: accept"."""
    line = line if line in named else line.lstrip("".join(figures_in(line)) + ".")
    for wanted, name in sorted(named.items(), key=lambda pair: -len(pair[0])):
        if line == wanted or line.endswith(f":{wanted}") or line.startswith(f"{wanted}:"):
            return name
    return None


def _owned(search: Search, named: Mapping[str, str], blocks: Sequence[Block]) -> dict[str, tuple[str, int]]:
    """The sentences and first rows with figures that we print under one test only, with its name and their gap."""
    owners: dict[str, set[str | None]] = {}
    apart, rows, owner = {}, dict[int, int](), None
    for block in blocks:
        wanted = search.symbols.of(block.text)
        if name := _heads(wanted, named):
            owner = name
        elif block.role == "heading" and block.text == block.section:
            owner = None
        owners.setdefault(wanted, set()).add(owner)
        rows[block.table] = rows.get(block.table, 0) + (block.role == "row")
        if figures_in(wanted) and len(wanted) >= _LEAST_SYMBOLS and rows[block.table] <= _ROWS_OF_A_TABLE:
            apart[wanted] = LINE if block.role == "row" else WORD
    only = {wanted: owners[wanted].pop() for wanted in apart if len(owners[wanted]) == 1}
    return {wanted: (name, apart[wanted]) for wanted, name in only.items() if name}
