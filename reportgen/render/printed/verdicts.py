"""Text that gives another verdict than the data do."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from reportgen.evaluation.contract import Verdict, overall
from reportgen.render.printed.reference import sentences
from reportgen.render.printed.text import LINE, RUN, Span, Text

_WORDS: Mapping[Verdict, str] = {
    "accept": r"accept(?:ed)?|pass(?:ed)?|(?<!non-)(?:compliant|conforming|conforms)",
    "reject": r"reject(?:ed)?|fail(?:ed)?|non-?(?:compliant|conforming)",
    "continue": r"no decision yet",
}
_ANY = "|".join(_WORDS.values())
_SUBJECT = r"(?:lot|item|product|batch|test|design|report|units|parts)s?(?: [\w-]*\d[\w-]*)?"
_ALONE = re.compile(rf"(?:.*:\s*)?\W*(?:{_SUBJECT} )?({_ANY})\s*(?:[(:–—,-].*|\W*)")
_LEADING = re.compile(rf"\W*({_ANY})\b")
_LABELLED = re.compile(rf"\b(?:verdict|decision|disposition|conclusion|overall(?: \w+)?)(?: is\b|\W)\W*({_ANY})\b")
_CHOICE = re.compile(rf"\b(?:{_ANY})(?:\W|\bor\b)+(?:{_ANY})\b")
_STATED = re.compile(
    rf"\b{_SUBJECT} (?:(?:is|are|was|were|has been|have been|has|have) )?(?:\w+ly |hereby |therefore )?"
    r"(accepted|passed|rejected|compliant)\b"
)
_MET = re.compile(
    r"\brequirements? (?:(?:is|are|was|were|has been|have been) )?(?:met|satisfied|fulfilled)\b"
    r"|\b(?:meets?|met|satisfie[sd]|fulfils|complie[sd] with) (?:all|every|each|the|its) (?:\w+ ){0,3}requirements?\b"
)
_CONDITION = re.compile(
    r"\b(?:if|when|once|unless|until|only|whether|not|no|never|would|may|can|shall|must|where|which|after|before|"
    r"by:|any|an?|to)(?!\w)|\?|_{3}"
)
_PROMINENT = 1.25
"""Times the size of the ordinary text."""


@dataclass(frozen=True)
class _Claim:
    verdict: Verdict
    text: str
    page: int
    points: float


def contradictions(
    text: Text, house: Sequence[Span], verdict: Verdict | None, of_parts: Collection[Verdict | None]
) -> Iterator[tuple[int, str]]:
    """The page and the words of each. `of_parts` are the verdicts of single tests and lots, which may be shown too."""
    if not text.tokens:
        return
    prominent = _PROMINENT * median(token.points for token in text.tokens)
    claims = [*_displayed(text, house, prominent), *(claim for span in house for claim in _worded(text, span))]
    for claim in claims:
        rivals = [each.verdict for each in claims if each.page == claim.page and each.points >= claim.points - 0.1]
        of_the_whole = re.search(r"\b(?:overall|all|every)\b", claim.text, re.IGNORECASE)
        outweighed = claim.points < prominent or overall(rivals) == verdict
        if claim.verdict != verdict and (claim.verdict not in of_parts or of_the_whole or not outweighed):
            yield claim.page, claim.text


def _displayed(text: Text, house: Sequence[Span], prominent: float) -> Iterator[_Claim]:
    """A verdict by itself: in large type anywhere, or in house text on the first page."""
    own = {index for span in house for index in span}
    for line in text.split(range(len(text.tokens)), LINE):
        if _CHOICE.search(text.printed(line).casefold()):
            continue
        for run in text.split(line, RUN):
            first, words = text.tokens[run.start], text.printed(run)[:300]
            large, is_house = text.tokens[run[-1]].points >= prominent, run[-1] in own
            if not (large or is_house):
                continue
            match = _ALONE.fullmatch(words.casefold())
            if not is_house:
                # A title may begin with such a word.
                match = match if re.fullmatch(_ANY, words.casefold()) else None
            elif (leading := _LEADING.match(words.casefold())) and words[: leading.end()].isupper():
                capitals = match or (None if re.search(r"\b(?:by|criteri\w+)\b", words.casefold()) else leading)
                match = capitals if large or first.page == 1 or leading[1].startswith("accept") else None
            elif not large and (first.page > 1 or not re.search(r":|ed\W*$", words)):
                match = None
            if match:
                yield _Claim(_verdict(match[1]), words, first.page, text.tokens[run[-1]].points)


def _worded(text: Text, span: Span) -> Iterator[_Claim]:
    first = text.tokens[span.start]
    for sentence in sentences(text.printed(span)):
        words = sentence.casefold()
        if _CHOICE.search(words):
            continue
        if match := _LABELLED.search(words):
            yield _Claim(_verdict(match[1]), sentence[:300], first.page, first.points)
        elif _CONDITION.search(words):
            continue
        elif match := _STATED.search(words):
            yield _Claim(_verdict(match[1]), sentence[:300], first.page, first.points)
        elif _MET.search(words):
            yield _Claim("accept", sentence[:300], first.page, first.points)


def _verdict(word: str) -> Verdict:
    return next(verdict for verdict, words in _WORDS.items() if re.fullmatch(words, word))
