"""Text that gives another verdict than the data do."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from reportgen.evaluation.contract import Verdict, overall
from reportgen.render.printed.reference import sentences
from reportgen.render.printed.text import LINE, RUN, Span, Text

_WORDS: Mapping[Verdict, str] = {
    "accept": r"accept(?:ed|able)?|pass(?:ed)?|(?<!non-)(?:compliant|conforming|conforms)|successful"
    r"|(?<!nicht )bestanden|angenommen|(?<!non )(?<!non-)conforme|acceptée?",
    "reject": r"reject(?:ed)?|fail(?:ed)?|non-?(?:compliant|conforming)|unacceptable|unsuccessful"
    r"|nicht bestanden|abgelehnt|non[ -]conforme|(?:refusé|rejeté)e?",
    "continue": r"no decision yet",
}
_ALSO: Mapping[Verdict, str] = {
    "accept": r"(?<!not )(?:approved|qualified|released)",
    "reject": r"not (?:accepted|passed|approved|qualified|released)",
    "continue": r"undecided|pending|open|incomplete|in progress|continue|offen|en cours",
}
"""These may stand for the verdict, but have too many other uses to contradict one."""
_ANY = "|".join(_WORDS.values())
_SUBJECT = r"(?:lot|item|product|batch|test|design|units|parts)s?(?: [\w-]*\d[\w-]*)?"
_ALONE = re.compile(rf"(?:.*:\s*)?\W*(?:{_SUBJECT} )?({_ANY})\s*(?:[(:–—,-].*|\W*)")
_NEGATED = re.compile(rf"(?:.*:\s*)?\W*(?:{_SUBJECT} )?(?:(?:do|does|did|is) )?(?:not|no) ({_ANY})\W*")
# A stamp on the document says these too, so they mislead only in the place of the verdict.
_APPROVING = re.compile(
    r"\W*(?:approved|qualified|released|cleared|certified|success|ok|go|freigegeben|approuvée?)\b.*|[✓✔☑✅]"
)
_RESULT = re.compile(r"(?:(?:test|lot|final|overall) )?(?:result|status|outcome|ergebnis|résultat)\W*")
_COUNT = re.compile(r"\W*\w+ed\W+[\d,.]+ ?%?(?: of [\d,]+)?(?: units?| trials?)?\W*")
_OF_PAPERWORK = re.compile(r"\W*(?:\w+ ){0,2}(?:laboratory|report|document|equipment|calibration|instrument)s?\b")
_LOOKALIKES = str.maketrans("АСЕЈОРЅТІасеорѕΑΕΙΟΡΤ", "ACEJOPSTIaceopsAEIOPT")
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
    r"|\bpassed (?:all|every|the|its) (?:\w+ ){0,2}(?:tests?|qualification)\b"
)
_DEMONSTRATED = re.compile(r"the test (?:demonstrates|has demonstrated) an? ")
_CONDITION = re.compile(
    r"\b(?:if|when|once|unless|until|only|whether|not|no|never|would|may|can|shall|must|where|which|after|before|"
    r"by:|any|an?|to)(?!\w)|\?|_{3}"
)
PROMINENT = 1.25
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
    prominent = PROMINENT * median(token.points for token in text.tokens)
    displayed = [*_displayed(text, house, prominent, verdict)]
    if not any(each.verdict == verdict and each.points >= prominent for each in displayed):
        displayed += _approving(text, house, prominent) if verdict else ()
    claims = [*displayed, *(claim for span in house for claim in _worded(text, span))]
    for claim in claims:
        rivals = [each.verdict for each in claims if each.page == claim.page and each.points >= claim.points - 0.1]
        of_the_whole = re.search(r"\b(?:overall|all|every)\b", claim.text, re.IGNORECASE)
        outweighed = claim.points < prominent or overall(rivals) == verdict
        if claim.verdict != verdict and (claim.verdict not in of_parts or of_the_whole or not outweighed):
            yield claim.page, claim.text


def verdict_named(printed: str, verdict: Verdict, alone: bool) -> bool:
    """Whether the text has a known word for this verdict; or, with `alone`, is one."""
    words = _as_read(printed).casefold().strip()
    if alone:
        return bool(re.fullmatch(_WORDS[verdict], words))
    known = re.search(rf"\b(?:{_WORDS[verdict]}|{_ALSO[verdict]})\b(?! (?:number|criteri|by))", words)
    return bool(known) and not _CHOICE.search(words)


def _as_read(printed: str) -> str:
    """Without the spaces of A C C E P T, or letters of other alphabets that look like ours."""
    words = unicodedata.normalize("NFKC", printed).translate(_LOOKALIKES)
    return re.sub(r"(?<!\S)(?:\w ){3,}\w(?!\S)", lambda match: match[0].replace(" ", ""), words)


def _displayed(text: Text, house: Sequence[Span], prominent: float, true: Verdict | None) -> Iterator[_Claim]:
    """A verdict by itself: in large type anywhere, or in house text on the first page or beside its label."""
    own = {index for span in house for index in span}
    for line in text.split(range(len(text.tokens)), LINE):
        whole = text.printed(line).casefold()
        if _CHOICE.search(whole) or _COUNT.fullmatch(whole):
            continue
        runs = text.split(line, RUN)
        for run in runs:
            last, printed = text.tokens[run[-1]], text.printed(run)[:300]
            large, words = last.points >= prominent, _as_read(printed)
            if not (large or run[-1] in own):
                continue
            if run.start in own and (denied := _NEGATED.fullmatch(words.casefold())):
                if _verdict(denied[1]) == true and (large or last.page == 1):
                    yield _Claim("reject" if true == "accept" else "accept", printed, last.page, last.points)
                continue
            match = _ALONE.fullmatch(words.casefold())
            labelled = _RESULT.fullmatch(whole.removesuffix(printed.casefold()))
            if run[-1] not in own:
                # A title may begin with such a word.
                match = match if re.fullmatch(_ANY, words.casefold()) else None
            elif runs[1:] and not (large or labelled) and words.casefold() in ("passed", "failed"):
                # The heading of a column of counts.
                match = None
            elif (leading := _LEADING.match(words.casefold())) and words[: leading.end()].isupper():
                capitals = match or (None if re.search(r"\b(?:by|criteri\w+)\b", words.casefold()) else leading)
                match = capitals if large or labelled or last.page == 1 or leading[1].startswith("accept") else None
            elif not (large or labelled) and (last.page > 1 or not re.search(r":|ed\W*$", words)):
                match = None
            if match:
                yield _Claim(_verdict(match[1]), printed, last.page, last.points)


def _approving(text: Text, house: Sequence[Span], prominent: float) -> Iterator[_Claim]:
    """One such word by itself may have been taken for the meaning of a signature, so it need not be house text."""
    for run in text.split(range(len(text.tokens)), RUN):
        if (first := text.tokens[run.start]).points >= prominent:
            printed = text.printed(run)[:300]
            words = _as_read(printed).casefold()
            suspect = words.isalpha() or any(run.start in span for span in house)
            if suspect and _APPROVING.fullmatch(words) and not re.search(r"\bby\b", words):
                yield _Claim("accept", printed, first.page, first.points)


def _worded(text: Text, span: Span) -> Iterator[_Claim]:
    first = text.tokens[span.start]
    for sentence in sentences(text.printed(span)):
        words = _as_read(sentence).casefold()
        if _CHOICE.search(words):
            continue
        if match := _LABELLED.search(words):
            yield _Claim(_verdict(match[1]), sentence[:300], first.page, first.points)
        elif _DEMONSTRATED.match(words):
            yield _Claim("accept", sentence[:300], first.page, first.points)
        elif _CONDITION.search(words) or _OF_PAPERWORK.match(words):
            continue
        elif match := _STATED.search(words):
            yield _Claim(_verdict(match[1]), sentence[:300], first.page, first.points)
        elif _MET.search(words):
            yield _Claim("accept", sentence[:300], first.page, first.points)


def _verdict(word: str) -> Verdict:
    return next(verdict for verdict, words in _WORDS.items() if re.fullmatch(words, word))
