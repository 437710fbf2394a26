"""From bytes to text: byte-order marks, UTF-16 without one, and the code pages of Windows."""

import codecs
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice, pairwise

from reportgen.logs.log import Source
from reportgen.logs.settings import codec_name
from reportgen.problems import InputError, Place, Problem

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950")
_SIGNS_BESIDE_LETTERS = "°µ²³±×·‘’“”„«»–—…€®™\xa0"
_SAMPLE_LINES = 200
_SAVE_AS_UTF8 = "Save the file as UTF-8."


@dataclass(frozen=True)
class Decoded:
    text: str
    """Without any byte-order mark, and with every line ended by a line feed alone."""
    encoding: str
    doubt: tuple[int, str] | None = None
    """A line, and a word on it, that another code page would spell differently."""


def decode(source: Source, encoding: str | None = None) -> str:
    """A file's text, with line feeds for line ends. A code page that cannot be told from another is refused."""
    decoded = detect(source, encoding)
    if decoded.doubt:
        line, word = decoded.doubt
        message = f"the file is not UTF-8, and its code page is uncertain: {decoded.encoding} would give '{word}'."
        raise InputError(Problem("encoding", message, Place(source.name, line), _SAVE_AS_UTF8))
    return decoded.text


def detect(source: Source, encoding: str | None = None, expected: Collection[str] = ()) -> Decoded:
    """Decode a file. `expected` are words that it may hold, which help to tell one code page from another."""
    marked = next((codec for mark, codec in _MARKS if source.data.startswith(mark)), None)
    try:
        codec = marked or (codec_name(encoding) if encoding else _unmarked_utf16(source.data))
    except ValueError as error:
        raise InputError(Problem("encoding", str(error), Place(source.name))) from None
    rival = None
    if codec is None:
        codec, rival = ("utf-8", None) if _is_meant_as_utf8(source.data) else _code_page(source, expected)
    text = _text(source, codec)
    label = codec.upper().replace("CP", "Windows-") if re.match("utf|cp12|cp874|cp9", codec) else codec.upper()
    doubt = _first_difference(text, _text(source, rival, errors="replace")) if rival else None
    return Decoded(text, f"{label} with a byte-order mark" if marked else label, doubt)


def _text(source: Source, codec: str, errors: str = "strict") -> str:
    try:
        text = source.data.decode(codec, errors)
    except UnicodeError as error:
        line = source.data[: getattr(error, "start", 0)].decode(codec, "replace").count("\n") + 1
        message = f"this line is not valid {codec.upper()}: the file is damaged, or mixes two encodings."
        raise InputError(Problem("encoding", message, Place(source.name, line), _SAVE_AS_UTF8)) from None
    # Files that were joined keep their marks in the middle, and DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise _not_text(Place(source.name, text.count("\n", 0, text.index("\0")) + 1))
    return text


def _not_text(place: Place) -> InputError:
    hint = "If it is the right file, it is damaged or in a program's own format: save it again as UTF-8 text."
    return InputError(Problem("not_text", "the file holds bytes that are not text.", place, hint))


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(min(len(data), 4000) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_meant_as_utf8(data: bytes) -> bool:
    """True too of UTF-8 with a few bad bytes, which a code page would garble throughout."""
    if data.isascii():
        return True
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd") - data.count("\ufffd".encode())
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * bad


def _code_page(source: Source, expected: Collection[str]) -> tuple[str, str | None]:
    """The likeliest code page, and one that reads differently and is about as likely."""
    if b"\0" in source.data:
        raise _not_text(Place(source.name))
    runs = islice(re.finditer(rb"[A-Za-z]{0,3}[\x80-\xff][\x40-\xff]{0,200}", source.data), 50 * _SAMPLE_LINES)
    words = islice(dict.fromkeys(run[0] for run in runs if len(run[0]) <= 200), _SAMPLE_LINES)
    sample = b" ".join(words)
    readings = {}
    for page in _LATIN_PAGES + _OTHER_PAGES:
        try:
            readings[page] = sample.decode(page)
        except UnicodeError:
            continue
    if not readings:
        raise _not_text(Place(source.name))
    telling = [word.casefold() for word in expected if not word.isascii()]
    start = source.data[:100_000]

    def rank(page: str) -> tuple[int, int]:
        text = start.decode(page, "replace").casefold() if telling else ""
        return -sum(word in text for word in telling), _oddities(readings[page], latin=page in _LATIN_PAGES)

    ranks = {page: rank(page) for page in readings}
    best = [page for page in readings if ranks[page] == min(ranks.values())]
    if best[0] in _LATIN_PAGES:
        rivals = [page for page in best if page in _LATIN_PAGES and readings[page] != readings[best[0]]]
        return best[0], rivals[0] if rivals else "ascii" if ranks[best[0]][1] else None
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=best).best()
    return (codec_name(match.encoding) if match else best[0]), None if ranks[best[0]][0] < 0 else "ascii"


def _oddities(text: str, latin: bool) -> int:
    """How much of a text no language would write: signs inside words, mixed scripts, long runs of accents."""
    count = len(re.findall(r"[À-ÖØ-öø-ž]{4}", text)) if latin else 0
    for left, right in pairwise(f" {text} "):
        if left.isascii() and right.isascii():
            continue
        if unicodedata.category(right) in ("Cc", "Co", "Cn") or "\uff61" <= right <= "\uff9f":
            count += 1
        elif left in _SIGNS_BESIDE_LETTERS or right in _SIGNS_BESIDE_LETTERS or " " in (left, right):
            continue
        elif left.isalpha() and right.isalpha():
            count += (left.islower() and right.isupper()) or (not latin and left.isascii() != right.isascii())
        else:
            count += any(not sign.isascii() and unicodedata.category(sign)[0] in "SNP" for sign in (left, right)) and (
                latin or max(left, right) < "\u3000"
            )
    return count


def _first_difference(text: str, other: str) -> tuple[int, str] | None:
    for match in re.finditer(r"[^\x00-\x7f]", text):
        at = match.start()
        if other[at : at + 1] != match[0]:
            before = re.split(r"[\s,;\"]", text[max(at - 20, 0) : at])[-1]
            return text.count("\n", 0, at) + 1, before + re.split(r"[\t\n,;\"]", text[at : at + 20])[0]
    return None
