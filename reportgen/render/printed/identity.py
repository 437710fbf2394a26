"""The facts that say which item, plan and stage a document is about."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Any

from reportgen.render.printed.reference import Block
from reportgen.render.printed.search import FOREIGN, Search
from reportgen.render.printed.text import LINE, RUN, Span, figures_in

_REQUIRED = ("Item", "Part number", "Configuration", "Lot")
"""A house style may leave out the other facts, but not give them wrongly."""
_COMPOSED = ("Document", "Date", "Test plan", "Plan", "Supersedes")
"""A house style may put these together in its own way, from their parts."""
_FOOTER = re.compile(r"Plan fingerprint:? ?([0-9a-f]{16})(?:, (not )?(locked))?", re.IGNORECASE)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_PART_NUMBER = re.compile(
    r"(?<![\w/])(?:P/N|PN|Part ?(?:no|nr|#)|Teilenummer|Sachnummer)(?![a-z])[.: ]*((?=[\w./-]*\d)[\w./-]*\w)",
    re.IGNORECASE,
)
_CODE = re.compile(r"\w[\w./-]{3,}\w")
_LEAST_LIKENESS = 0.75
_LEAST_NAME = 6


def identity_faults(
    search: Search, values: Mapping[str, Any], same_release: bool, blocks: Sequence[Block]
) -> Iterator[tuple[int, str]]:
    """Each with its page, or 0. Call it once the reference's text has been taken."""
    doc, text = values["doc"], search.text
    facts = {label: value for label, value in (*doc.facts, *doc.item) if value and label not in _COMPOSED}
    facts |= {"Document": doc.id} if doc.id else {}
    for label, value in facts.items():
        # Release 0.1.0 named no lot among them.
        required = label in _REQUIRED and (same_release or label != "Lot")
        if required and not search.shows(value) and not search.shows_foreign(value):
            yield 0, f"do not show “{label}: {value}”"
    if doc.fingerprint and doc.fingerprint[:16] not in search.squeezed:
        yield 0, f"do not show the plan's fingerprint, {doc.fingerprint[:16]}"
    runs = text.split(range(len(text.tokens)), RUN)
    for run in runs:
        words, page = text.printed(run), text.tokens[run.start].page
        if values.get("interim") and words.casefold() == "final report":
            yield page, "says “Final report”, where the data give an interim one"
        if footer := _FOOTER.match(words):
            if footer[1].lower() != doc.fingerprint[:16]:
                yield page, f"has the fingerprint {footer[1]}, which is not that of the attached plan"
            elif footer[3] and bool(footer[2]) == doc.locked:
                yield page, f"says wrongly that the plan was {footer[2] or ''}locked"
    for label, value in (facts | ({"Date": doc.date.isoformat()} if doc.date else {})).items():
        yield from _mislabelled(search, runs, label, value)
    if "Item" in facts:
        ours = " ".join(block.text for block in blocks).casefold()
        yield from _other_title(search, doc, facts["Item"])
        yield from _other_item(search, facts["Item"], facts.get("Part number", ""), ours)


def _other_title(search: Search, doc: Any, name: str) -> Iterator[tuple[int, str]]:
    """House text between the kind of document and its facts, on a page that names the item only in its running head."""
    text = search.text
    lines = [line for line in text.split(range(len(text.tokens)), LINE) if text.tokens[line.start].page == 1]
    label = next(text.find(search.symbols.of(doc.label), LINE, free=False), None)
    if not label or not (rest := [line for line in lines if line.start >= label.stop]):
        return
    title, points = rest[0], text.tokens[label.start].points
    if not text.is_free(title) or text.tokens[title.start].points <= points or FOREIGN.search(doc.title + name):
        return
    top = text.tokens[label.start].middle
    for true in (name, doc.title):
        for span in text.find(search.symbols.of(true), free=False):
            at = text.tokens[span.start]
            if at.page == 1 and (at.middle <= top or at.points >= points):
                return
    yield 1, f"has the title “{text.printed(title)[:200]}”, where the attachments give “{doc.title}”"


def _other_item(search: Search, name: str, number: str, ours: str) -> Iterator[tuple[int, str]]:
    """On page one: the item's name with other figures, or another part number by its label or its likeness."""
    text, wanted = search.text, search.symbols.of(name)
    if figures_in(wanted) and sum(map(str.isalpha, wanted)) >= _LEAST_NAME:
        for span in text.find(wanted, any_figures=True):
            words = text.printed(span)
            if (
                text.tokens[span.start].page == 1
                and search.symbols.of(words) != wanted
                and words.casefold() not in ours
            ):
                yield 1, f"says “{words}”, where the attachments give “{name}”"
    true = number.casefold()
    for span in (each for each in text.free_spans() if true and text.tokens[each.start].page == 1):
        for line in (each for each in text.split(span, LINE) if text.tokens[each.start].page == 1):
            words = text.printed(line)
            alike = (each for each in _CODE.findall(words) if re.search(r"\d", each) and not _ISO_DATE.fullmatch(each))
            codes = [each for each in alike if SequenceMatcher(None, each.casefold(), true).ratio() >= _LEAST_LIKENESS]
            for code in (*_PART_NUMBER.findall(words), *codes):
                if true not in words.casefold() and code.casefold() not in ours.split() and code.casefold() not in true:
                    yield 1, f"says “{words[:200]}”, where the attachments give the part number “{number}”"


def _mislabelled(search: Search, runs: list[Span], label: str, value: str) -> Iterator[tuple[int, str]]:
    """Where the label has house text beside it, and the true value neither there nor below."""
    text, name, true = search.text, search.symbols.of(label), search.symbols.of(value)
    for run in runs:
        at, own = text.tokens[run.start], text.symbols[run.start : run.stop]
        if not (own == name or own.startswith(f"{name}:")) or (at.page > 1 and label != "Part number"):
            continue
        near = [(each, text.tokens[each.start]) for each in runs if text.tokens[each.start].page == at.page]
        right = [each for each, to in near if abs(to.middle - at.middle) < at.points / 2 and to.left > at.left + 1]
        below = [each for each, to in near if 0 < at.middle - to.middle < 3 * at.points and abs(to.left - at.left) < 9]
        rest = range(run.start + len(name) + 1, run.stop)
        beside = rest or min(right, key=lambda each: text.tokens[each.start].left, default=None)
        if not beside or not (text.is_free(beside) or _is_extended(search, beside, true)):
            continue
        if label == "Item" and re.fullmatch(r"\d{1,2}", text.printed(beside)):
            # A line of the contents.
            continue
        if label == "Date" and not _ISO_DATE.fullmatch(text.printed(beside)):
            continue
        if not any(_holds(search, each, true) for each in (beside, *below)) and not search.shows_foreign(value):
            yield at.page, f"says “{label}: {text.printed(beside)[:200]}”, where the attachments give “{value}”"


def _is_extended(search: Search, run: Span, true: str) -> bool:
    """Such as 4471-B for 4471."""
    return search.text.symbols.startswith(true, run.start) and search.text.is_free(range(run.stop - 1, run.stop))


def _holds(search: Search, run: Span, true: str) -> bool:
    text = search.text
    start = text.symbols.find(true, run.start, run.stop + len(true))
    if start < 0 or start >= run.stop:
        return False
    after = text.tokens[start + len(true) : start + len(true) + 1]
    return not after or after[0].before > 0 or after[0].printed in ",;.)"
