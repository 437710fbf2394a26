"""The partial check: whatever the templates, the pages show what the document must say, and nothing against it."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from reportgen.evaluation.contract import Json, Verdict
from reportgen.render.bundle import Bundle
from reportgen.render.printed.identity import identity_faults
from reportgen.render.printed.letters import read_letters
from reportgen.render.printed.places import place_faults
from reportgen.render.printed.reference import Block, Reference, sentences
from reportgen.render.printed.rows import Rows
from reportgen.render.printed.search import FOREIGN, Search
from reportgen.render.printed.sentence import Sentence
from reportgen.render.printed.text import RUN, figures_in
from reportgen.render.printed.verdicts import contradictions
from reportgen.render.printed.viewer import Viewer, annotations

Fault = tuple[int, str]
"""A page, and the end of a sentence that begins "Page N"; or 0, and the end of one that begins "The pages"."""

# A narrow table may wrap the rest.
_CHECKSUM_DIGITS = 32
_CRITERION_REACH = 80
"""How many symbols after a criterion's name its limits may stand."""


@dataclass(frozen=True, kw_only=True)
class Standard:
    """What the pages are held to."""

    values: Mapping[str, Any]
    """Those of the templates."""
    reference: Reference
    statements: Sequence[str]
    """The sentences on the rule and the verdict, as the document's JSON records them."""
    findings: Json
    built_in: bool = False
    """The templates were this release's own, so nothing may be left out."""
    same_release: bool = True
    exact: bool = True
    """False where the figures may have been computed elsewhere, so that a last decimal may differ."""
    stated: Collection[float] = ()
    """The spec's own figures, which never may."""


@dataclass
class Seen:
    faults: list[Fault] = field(default_factory=list)
    house_text: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)
    """The captions of tables that were not found whole, where that is no fault."""
    text: str = ""
    """All that is visible, without spaces."""


def check_visible(viewer: Viewer, standard: Standard) -> Seen:
    pages = []
    for index in range(viewer.count):
        with viewer.page(index) as page:
            pages.append(read_letters(page, [box for box, _ in annotations(page)]))
    search, seen, doc = Search(pages), Seen(), standard.values["doc"]
    blocks = standard.reference.blocks
    missing = search.take_all(blocks, [*_running_heads(doc), *standard.reference.labels])
    seen.faults += identity_faults(search, standard.values, standard.same_release, blocks)
    house = search.house_spans()
    seen.faults += place_faults(search, standard.values, blocks, house)
    seen.faults += _statement_faults(search, standard, missing)
    seen.faults += _criterion_faults(search, standard)
    _check_missing(search, standard, missing, seen)
    seen.faults += _rival_statements(search, standard)
    seen.faults = [*_verdict_faults(search, standard, house), *seen.faults]
    known = {each for block in blocks for each in FOREIGN.findall(block.text)}
    hidden = [f"(hidden) {search.layer.printed(span)}" for span in search.hidden_spans()]
    seen.house_text = list(dict.fromkeys([*search.house_text(house, known), *hidden]))
    seen.faults, seen.text = list(dict.fromkeys(seen.faults)), search.squeezed
    return seen


def unprinted_checksums(text: str, attached: Bundle) -> tuple[list[str], bool]:
    """The files whose SHA-256 the pages' text lacks, and whether it gives checksums at all."""
    squeezed = re.sub(r"[\s-]", "", text.casefold())
    lacking = [file.name for file in attached.files if file.sha256[:_CHECKSUM_DIGITS] not in squeezed]
    return lacking, "sha256" in squeezed or len(lacking) < len(attached.files)


def fault_text(fault: Fault) -> str:
    page, words = fault
    return (f"Page {page} {words}" if page else f"The pages {words}") + ("" if words.endswith(".”") else ".")


def _running_heads(doc: Any) -> Iterator[str]:
    for text in (doc.title, doc.reference):
        yield from (text, f"{text[:57].rsplit(' ', 1)[0]}...")
    yield doc.marking or ""
    yield f"Plan fingerprint {doc.fingerprint[:16]}, {'locked' if doc.locked else 'not locked'}"


def _verdict_faults(search: Search, standard: Standard, house: Sequence[range]) -> Iterator[Fault]:
    values = standard.values
    verdict: Verdict | None
    if "passed" in values:
        verdict, word = ("accept", "Pass") if values["passed"] else ("reject", "Fail")
    elif "verdict" in values:
        verdict, word = values["verdict"], values["verdict_word"]
    else:
        return
    of_parts = {row.get("verdict") for key in ("results", "analyses") for row in standard.findings.get(key, ())}
    of_parts |= {entry.statement.verdict for entry in values.get("entries", ())}
    found = [*contradictions(search.text, house, verdict, of_parts)]
    if hidden := search.hidden_spans():
        found += contradictions(search.layer, hidden, verdict, of_parts)
    yield from ((page, f"shows “{words}”, where the data give {word.upper()}") for page, words in found)
    if verdict and not _shows_verdict(search, standard, word):
        yield 1, f"does not show the verdict, {word.upper()}, nor does any other"
    elif verdict and (span := search.hidden(word)) and search.layer.tokens[span.start].page == 1:
        yield 1, f"hides the verdict, {word.upper()}"


def _shows_verdict(search: Search, standard: Standard, word: str) -> bool:
    """The word counts unless it is part of a sentence on something else, such as on the reject number."""
    text, times = search.text, 0
    for block in standard.reference.blocks:
        if block.role == "sentence" and not block.text.rstrip(".").casefold().endswith(word.casefold()):
            shown = search.shows(block.text)
            times += shown * len(re.findall(rf"\b{word}(?:ed)?\b", block.text, re.IGNORECASE))
    spans = [span for ending in ("", "ed") for span in text.find(search.symbols.of(word + ending), free=False)]
    alone = ((text.parts(span.stop, RUN) and text.parts(span.start, RUN)) or text.is_free(span) for span in spans)
    return len(spans) > times or any(alone)


def _rival_statements(search: Search, standard: Standard) -> Iterator[Fault]:
    """House text in the words of a statement, with other findings: the true one may stand where nobody looks."""
    stated = [Sentence(each) for text in standard.statements for each in sentences(text)]
    frames = {each.frame: each for each in stated if each.values}
    true = {(each.frame, *each.values) for each in stated}
    others = [Sentence(block.text) for block in standard.reference.blocks if block.role == "sentence"]
    true |= {(each.frame, *each.values) for each in others}
    for span in search.house_spans():
        for each in map(Sentence, sentences(search.text.printed(span))):
            if each.frame in frames and (each.frame, *each.values) not in true:
                words = f"says “{each.text}”, where the attachments give “{frames[each.frame].text}”"
                yield search.text.tokens[span.start].page, words


def _statement_faults(search: Search, standard: Standard, missing: Sequence[Block]) -> Iterator[Fault]:
    """Also takes another release's own sentences, so that they are not mistaken for altered ones."""
    blocks = [block.text for block in standard.reference.blocks]
    lacking = [block.text for block in missing]
    for sentence in dict.fromkeys(each for text in standard.statements for each in sentences(text)):
        if blocks.count(sentence) > lacking.count(sentence):
            continue
        if not search.take_all([Block(sentence)], [sentence]) or search.shows(sentence):
            continue
        if span := search.hidden(sentence):
            yield search.layer.tokens[span.start].page, f"hides “{sentence}”"
        else:
            yield 1, f"does not say “{sentence}”, nor does any other"


def _criterion_faults(search: Search, standard: Standard) -> Iterator[Fault]:
    """In any words or table, a criterion's limits follow its name; and no other limits do, in the usual words."""
    text, values = search.text, standard.values
    printed = " ".join(block.text for block in standard.reference.blocks)
    entries = [*values.get("tests", ()), *values.get("entries", ())]
    criteria = [each for entry in entries for each in getattr(entry.spec, "criteria", None) or ()]
    for criterion in (each for each in criteria if " ".join(each.passing.split()) in printed):
        names = [search.symbols.of(name) for name in (criterion.column, criterion.text) if name]
        ends = {span.stop for name in names for span in text.find(name, free=False)}
        passing = search.symbols.of(criterion.passing)
        limits = figures_in(passing) if criterion.measured else []
        beside = any(all(limit in text.symbols[end : end + _CRITERION_REACH] for limit in limits) for end in ends)
        if not (search.shows(criterion.passing) or beside or search.shows_foreign(criterion.passing)):
            yield 0, f"do not show the criterion “{criterion.column} {criterion.passing}”"
        for span in text.find(passing, any_figures=True) if limits else ():
            words = text.printed(span)
            if span.start in ends and search.symbols.of(words) != passing and words not in printed:
                message = f"says “{words}” of {criterion.column}, where the attachments give “{criterion.passing}”"
                yield text.tokens[span.start].page, message


def _check_missing(search: Search, standard: Standard, missing: Sequence[Block], seen: Seen) -> None:
    blocks = standard.reference.blocks
    captions = {block.table: block.text for block in blocks if block.role == "caption"}
    rows, unconfirmed = Rows(search, blocks, () if standard.built_in else missing), []
    for block in missing:
        fault, excused = (None, True) if id(block) in rows.rearranged else _fault(search, standard, block, rows)
        if fault:
            seen.faults.append(fault)
        elif block.role == "row" and block.table in captions and excused:
            unconfirmed.append(captions[block.table])
    seen.unconfirmed = list(dict.fromkeys(unconfirmed))


def _fault(search: Search, standard: Standard, block: Block, rows: Rows) -> tuple[Fault | None, bool]:
    """What is wrong about a block that was not found; or else, whether it is left unconfirmed."""
    if block.role == "heading" and not standard.built_in:
        return None, False
    if span := search.hidden(block.text):
        tokens = search.layer.tokens[span.start : span.stop]
        cut_off = tokens[0].visible and all(token.visible or token.past_edge for token in tokens)
        if not cut_off and (standard.built_in or block.role == "row" or re.search(r"\d", block.text)):
            return (tokens[0].page, f"hides “{block.text[:300]}”"), False
        return None, True
    span, others = search.altered(block) or (None, [])
    if not span and block.role == "row":
        span = search.reworded(block, standard.reference.choices[block.table]) or rows.renamed(block)
    if span:
        search.text.take([span])
        if others and all(_rounds_to(*pair, standard, block) for pair in others):
            return None, False
        words = f"says “{search.text.printed(span)[:300]}”, where the attachments give “{block.text[:300]}”"
        return (search.text.tokens[span.start].page, words), False
    if block.role == "row" and not standard.built_in and _is_dropped(search, standard, block, rows):
        return (0, f"do not show the row “{block.text[:300]}”"), False
    if standard.built_in and not search.shows(block.text):
        return (0, f"do not show “{block.text[:300]}”"), False
    return None, not standard.built_in


def _is_dropped(search: Search, standard: Standard, row: Block, rows: Rows) -> bool:
    """From a table that the pages seem to give whole. Another release may list other rows, but no fewer failures."""
    as_ours = row.table in rows.begun and row.table in rows.headed
    if row.of_failure and as_ours and (standard.same_release or not search.has_figures(row, near=True)):
        return True
    if not standard.same_release or row.table not in rows.captioned:
        return False
    return row.table in rows.begun or not search.has_figures(row, near=row.table in rows.headed)


def _rounds_to(printed: str, true: str, standard: Standard, block: Block) -> bool:
    """A computed figure may round the other way in its last decimal. A count, or a figure of the spec, may not."""
    try:
        one, other = (float(each.replace(",", "")) for each in (printed, true))
    except ValueError:
        return False
    if one == other:
        return True
    if standard.exact or block.of_log or "." not in printed + true:
        return False
    then, now = (len(each.partition(".")[2]) for each in (printed, true))
    # Where another release printed more decimals, today's rounding may meet a figure of the spec by chance.
    if not standard.same_release and block.role == "row" and then > now > 0 and round(one, now) == other:
        return True
    if any(abs(other - each) <= 1e-12 * each for each in standard.stated):
        return False
    return bool(abs(one - other) <= 1.001 * 10.0 ** -min(then, now))
