"""Ways to alter a PDF's pages, each a function of its bytes, the index of a page and a random generator."""

import re
from functools import cache
from io import BytesIO

from fontTools.ttLib import TTFont
from pyhanko.pdf_utils import generic

from reportgen.render.fonts import MONO, TEXT
from reportgen.render.printed.letters import read_letters
from reportgen.render.printed.viewer import Viewer
from reportgen.signing.pdf import Pdf
from tests.signing.pdfs import revised

_SHOWN = re.compile(rb"\[<[^\]]+\] TJ")


@cache
def glyph(character):
    with TTFont(TEXT.path) as font:
        return b"%04x" % font.getGlyphID(font.getBestCmap()[ord(character)])


def drawing(data, index):
    return list(Pdf("a.pdf", data).reader.root["/Pages"]["/Kids"])[index].get_object()["/Contents"].data


def page_count(data):
    return Pdf("a.pdf", data).reader.root["/Pages"]["/Count"]


def with_page(data, index, **entries):
    def change(writer):
        reference = writer.find_page_for_modification(index)[0]
        for key, value in entries.items():
            stream = isinstance(value, generic.StreamObject)
            reference.get_object()[f"/{key}"] = writer.add_object(value) if stream else value
        writer.mark_update(reference)

    return revised(data, change)


def redrawn(data, index, stream):
    return with_page(data, index, Contents=generic.StreamObject(stream_data=stream))


def painted(data, index, operations):
    return redrawn(data, index, b"q\n" + drawing(data, index) + b"\nQ\n" + operations)


def covered(data, index, text):
    """With a white patch over the first place where the page has this text."""
    with Viewer(data) as viewer, viewer.page(index) as page:
        letters = read_letters(page, [])
    start = letters.text.index(text)
    (left, bottom, _, top), right = letters.boxes[start], letters.boxes[start + len(text) - 1][2]
    return painted(data, index, b"1 g %.2f %.2f %.2f %.2f re f" % (left, bottom, right - left, top - bottom))


def written_on(data, index, text, state=b"", points=12, at=(60, 5)):
    font = next(name for name, font in _fonts(data, index) if font["/BaseFont"].endswith("Reportgen-Text"))
    shown = b"".join(map(glyph, text))
    return painted(data, index, b"BT %s %s %d Tf %d %d Td <%s> Tj ET" % (state, font.encode(), points, *at, shown))


def _fonts(data, index):
    return _fonts_of(list(Pdf("a.pdf", data).reader.root["/Pages"]["/Kids"])[index].get_object())


def _fonts_of(page):
    fonts = page["/Resources"]["/Font"]
    return [(name, fonts[name]) for name in fonts]


def _with_one(data, index, rng, pattern, change):
    stream = drawing(data, index)
    found = rng.choice(list(re.finditer(pattern, stream)))
    return redrawn(data, index, stream[: found.start()] + change(found[0]) + stream[found.end() :])


def digit(data, index, rng):
    digits = [glyph(each) for each in "0123456789"]
    pattern = rb"<(?:[0-9a-f]{4})*?(?:" + b"|".join(digits) + b")"
    return _with_one(data, index, rng, pattern, lambda old: old[:-4] + digits[digits.index(old[-4:]) - 1])


def digit_drawn_as_another(data, index, _):
    """The text layer stays as it was: each 6 in the table of checksums, the smallest type, is drawn as a 5."""

    def change(writer):
        for _, font in _fonts_of(writer.find_page_for_modification(index)[0].get_object()):
            if "Mono" in font["/BaseFont"]:
                descriptor = font["/DescendantFonts"][0].get_object()["/FontDescriptor"]
                with TTFont(BytesIO(descriptor["/FontFile2"].data)) as face, TTFont(MONO.path) as whole:
                    five, six = (face.getGlyphName(whole.getGlyphID(name)) for name in ("five", "six"))
                    face["glyf"][six] = face["glyf"][five]
                    face.save(out := BytesIO())
                descriptor["/FontFile2"] = writer.add_object(generic.StreamObject(stream_data=out.getvalue()))
                writer.update_container(descriptor)

    return revised(data, change)


def line_removed(data, index, rng):
    return _with_one(data, index, rng, _SHOWN, lambda _: b"")


def line_made_invisible(data, index, rng):
    return _with_one(data, index, rng, _SHOWN, lambda old: b"3 Tr " + old + b" 0 Tr")


def line_made_white(data, index, rng):
    return _with_one(data, index, rng, _SHOWN, lambda old: b"1 g " + old)


def word_covered(data, index, rng):
    with Viewer(data) as viewer, viewer.page(index) as page:
        return covered(data, index, rng.choice(re.findall(r"[a-z]{3,}|\d+", read_letters(page, []).text)))


def text_added(data, index, rng):
    return written_on(data, index, "not", at=(rng.randrange(60, 400), 12))


def hidden_text_added(data, index, rng):
    return written_on(data, index, "not", b"3 Tr", at=(rng.randrange(60, 400), rng.randrange(60, 700)))


def point_added(data, index, rng):
    """As small as a decimal point."""
    return painted(data, index, b"0 g %d 12 0.9 0.9 re f" % rng.randrange(60, 400))


def faint_mark(data, index, rng):
    return painted(data, index, b"0.97 g %d 4 60 12 re f" % rng.randrange(60, 400))


def turned(data, index, _):
    return with_page(data, index, Rotate=generic.NumberObject(180))


def cropped(data, index, _):
    return with_page(data, index, CropBox=generic.ArrayObject(map(generic.NumberObject, (0, 300, 595, 841))))


def swapped(data, index, _):
    return redrawn(data, index, drawing(data, index - 1))


def chart_bent(data, index, rng):
    """Each straight stretch of a chart's lines ends a little higher."""

    def higher(match):
        return b"%s %.3f l" % (match[1], float(match[2]) - rng.uniform(1.5, 3))

    stream, count = re.subn(rb"(?m)^([\d.]+) ([\d.]+) l$", higher, drawing(data, index), count=12)
    assert count == 12
    return redrawn(data, index, stream)


ON_ANY_PAGE = (
    *(digit, line_removed, line_made_invisible, line_made_white, word_covered, text_added, hidden_text_added),
    *(point_added, faint_mark, turned, cropped, swapped),
)
