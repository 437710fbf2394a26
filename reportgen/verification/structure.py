"""What bears on a reader's view of a PDF besides its drawn pages; and whether drawing those is within limits."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.render import installation
from reportgen.render.printed.viewer import Box
from reportgen.render.printed.visible import Fault
from reportgen.signing.pdf import MIB, Pdf, lookup

MAX_PAGES = 5000
MAX_PAGE_BYTES = 16 * MIB
MAX_DRAWING_BYTES = 256 * MIB
_MAX_DEPTH = 30
_NAME = re.compile(rb"/([^\s/\[\]()<>{}%]+)")
_NO_ZOOM_OR_ROTATION = 8 | 16
_POINTS_APART = 1
# With these, one program shows another page than the next does, or the printer another than the screen.
_CHANGEABLE = {
    "/OCProperties": "layers that can be shown or hidden",
    "/JavaScript": "a script",
    "/JS": "a script",
    "/AA": "actions that run by themselves",
    "/XFA": "a form that replaces its pages",
    "/Collection": "a portfolio that replaces its pages",
}


@dataclass(frozen=True)
class VisibleField:
    page: int
    box: Box
    role: str | None

    def is_at(self, other: "VisibleField") -> bool:
        near = all(abs(one - two) <= _POINTS_APART for one, two in zip(self.box, other.box, strict=True))
        return near and (self.page, self.role) == (other.page, other.role)


class Structure:
    def __init__(self, pdf: Pdf) -> None:
        self._pdf = pdf
        self._sizes: dict[int, int] = {}
        self.fields: list[VisibleField] = []
        self.faults: list[Fault] = []
        """What no document of ours has, at any level of checking."""
        with pdf.reading():
            root = pdf.reader.root
            self._pages = list(self._leaves(root["/Pages"], {}, 0, [0]))
            self.count = len(self._pages)
            self.made_with = str(lookup(root, f"/{installation.KEY}", ""))
            holders = [root, *(lookup(root, key, {}) for key in ("/Names", "/AcroForm", "/OpenAction"))]
            for number, (page, _) in enumerate(self._pages, 1):
                annotations = [each.get_object() for each in lookup(page, "/Annots", ())]
                holders += [page, *annotations, *(lookup(each, "/A", {}) for each in annotations)]
                for annotation in annotations:
                    self._read_annotation(number, annotation)
            keys = {key for holder in holders if isinstance(holder, dict) for key in holder}
        changeable = dict.fromkeys(what for key, what in _CHANGEABLE.items() if key in keys)
        self.faults += [(0, f"can change as they are read, since the PDF has {what}") for what in changeable]

    def misplaced_fields(self, due: "Structure") -> Iterator[Fault]:
        """A signature's appearance is not compared, so it must stay in the place that the document gives it."""
        for field in self.fields:
            if not any(map(field.is_at, due.fields)):
                yield field.page, "has a signature field outside the block for its role"

    def require_drawable(self) -> None:
        """A small file can unpack to a drawing that never ends, and PDFium cannot be stopped."""
        total = 0
        with self._pdf.reading():
            for page, resources in self._pages:
                contents = lookup(page, "/Contents", [])
                streams, size = contents if isinstance(contents, list) else [contents], 0
                for stream in streams:
                    size = self._within_a_page(size + self._drawing_size(stream.get_object(), resources, 0))
                total += size
                if total > MAX_DRAWING_BYTES:
                    raise self._pdf.past_limit(f"has pages that unpack to more than {MAX_DRAWING_BYTES // MIB} MiB")

    def _within_a_page(self, size: int) -> int:
        if size > MAX_PAGE_BYTES:
            raise self._pdf.past_limit(f"has a page that unpacks to more than {MAX_PAGE_BYTES // MIB} MiB")
        return size

    def _drawing_size(self, stream: Any, inherited: Any, depth: int) -> int:
        """In bytes, with each part counted as often as it is drawn."""
        if depth > _MAX_DEPTH:
            raise self._pdf.past_limit(f"has drawings nested more than {_MAX_DEPTH} deep")
        if id(stream) not in self._sizes:
            resources, size = lookup(stream, "/Resources", inherited), self._within_a_page(len(stream.data))
            parts = lookup(resources, "/XObject", {})
            for name, times in Counter(_NAME.findall(stream.data)).items() if parts else ():
                plain = re.sub(rb"#([0-9a-fA-F]{2})", lambda match: bytes.fromhex(match[1].decode()), name)
                part = lookup(parts, f"/{plain.decode(errors='replace')}", {})
                if lookup(part, "/Subtype", None) == "/Form":
                    size += times * self._drawing_size(part, resources, depth + 1)
            self._sizes[id(stream)] = size
        return self._sizes[id(stream)]

    def _leaves(self, node: Any, resources: Any, depth: int, visited: list[int]) -> Iterator[tuple[Any, Any]]:
        """Each page with its resources, which it may inherit."""
        visited[0] += 1
        if visited[0] > MAX_PAGES or depth > _MAX_DEPTH:
            raise self._pdf.past_limit(f"has more than {MAX_PAGES:,} pages")
        resources = lookup(node, "/Resources", resources)
        if "/Kids" not in node:
            yield node, resources
        for kid in lookup(node, "/Kids", ()):
            yield from self._leaves(kid.get_object(), resources, depth + 1, visited)

    def _read_annotation(self, page: int, entry: Any) -> None:
        def of_field(key: str) -> Any:
            return lookup(entry, key, lookup(lookup(entry, "/Parent", {}), key, None))

        kind = lookup(entry, "/Subtype", None)
        if kind == "/Link" and "/AP" not in entry and lookup(lookup(entry, "/BS", {}), "/W", 1) == 0:
            return
        x0, y0, x1, y1 = (float(each.get_object()) for each in lookup(entry, "/Rect", ()))
        is_signature, role = kind == "/Widget" and of_field("/FT") == "/Sig", of_field("/ReportgenRole")
        if is_signature and (x0 == x1 or y0 == y1):
            return
        if is_signature and not int(lookup(entry, "/F", 0)) & _NO_ZOOM_OR_ROTATION:
            box = (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
            self.fields.append(VisibleField(page, box, role and str(role)))
        elif (fault := (page, "has an annotation drawn over it")) not in self.faults:
            self.faults.append(fault)
