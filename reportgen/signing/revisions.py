"""Comparing the revision of a PDF that was signed with the one that a viewer shows, object by object.

Signing programs differ in how they write a revision: they renumber objects, free them, and write them out again.
So what is compared is what the objects say. Whatever is not named here as a part of signing is a change.
"""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from pyhanko.pdf_utils.generic import IndirectObject, Reference, StreamObject

from reportgen.signing.boxes import leaves_its_box
from reportgen.signing.pdf import Field, Pdf, lookup

# The keys that signing may change. None of them draws outside the signature's own box.
_OF_CATALOG = {"/DSS", "/Extensions", "/Metadata", "/MarkInfo", "/Version"}
_OF_FORM = {"/SigFlags", "/DR", "/DA", "/Q", "/NeedAppearances"}
_OF_FIELD = {"/V", "/AP", "/AS", "/F", "/Ff", "/M", "/MK", "/DA", "/Q", "/Lock"}
_DRAWN = {"/Contents", "/Resources", "/Group", "/AP", "/OCProperties"}
_BOXES = {"/Rect", "/MediaBox", "/CropBox", "/BleedBox", "/TrimBox"}
_ROUNDING_POINTS = 0.01
_ALTERED = "the document was altered"


class Comparison:
    def __init__(self, pdf: Pdf, signed_revision: int) -> None:
        self._pdf, self._revision = pdf, signed_revision
        self._old = pdf.reader.get_historical_resolver(signed_revision)
        self._new = pdf.reader.get_historical_resolver(pdf.reader.xrefs.total_revisions - 1)
        self._equal: set[tuple[int, int, int, bool]] = set()
        self._old_nodes, self._new_nodes = _page_tree(self._old.root), _page_tree(self._new.root)
        self._old_fields = {field.id: (field, entry) for field, entry in pdf.field_objects(self._old)}
        self._new_fields = {field.id: (field, entry) for field, entry in pdf.field_objects(self._new)}
        # These have rules of their own, so a link or a tag that points to one need only point to the same one.
        own_rules: list[Any] = [self._old.root, *self._old_nodes, *(entry for _, entry in self._old_fields.values())]
        self._own_rules = {entry.container_ref.idnum for entry in own_rules}

    def newly_signed(self) -> list[tuple[Field, Any]]:
        """The fields that have been filled since, each with its signature's dictionary."""
        return [
            (field, entry["/V"])
            for name, (field, entry) in self._new_fields.items()
            if field.signed and not (name in self._old_fields and self._old_fields[name][0].signed)
        ]

    def changes(self) -> list[str]:
        """Each as a clause."""
        fields = list(self._changed_fields())
        named = [*fields, *self._changed_pages(name_annotations=not fields), *self._changed_attachments()]
        return named or ([] if self._rest_is_same() else [_ALTERED])

    def _changed_fields(self) -> Iterator[str]:
        for name, (field, entry) in self._new_fields.items():
            if name not in self._old_fields and not _is_invisible_signature(entry):
                yield f"the {'visible ' if all(field.size) else ''}field '{name}' was added"
        for name, (field, old) in self._old_fields.items():
            if name not in self._new_fields:
                yield f"the field for {field.role} was removed"
            elif not self._field_holds(field, old, *self._new_fields[name]):
                yield f"the field for {field.role} was changed"
        for field, signature in self.newly_signed():
            if self._pdf.reader.xrefs.get_last_change(signature.container_ref) <= self._revision:
                yield f"an earlier signature was copied to the field for {field.role}"

    def _field_holds(self, before: Field, old: Any, after: Field, new: Any) -> bool:
        if old.container_ref.idnum != new.container_ref.idnum:
            return False
        if before.signed or not after.signed:
            return self._same_but(old, new, {"/Ff"})
        return self._same_but(old, new, _OF_FIELD) and not leaves_its_box(new)

    def _changed_pages(self, name_annotations: bool) -> Iterator[str]:
        old_pages, new_pages = (
            [node for node in nodes if "/Kids" not in node] for nodes in (self._old_nodes, self._new_nodes)
        )
        for number, (old, new) in enumerate(zip_longest(old_pages, new_pages), start=1):
            if old is None or new is None:
                yield f"page {number} was {'added' if old is None else 'removed'}"
            elif not self._same_but(old, new, {"/Annots"}):
                yield f"page {number} was changed"
            elif name_annotations and not self._only_signatures_added(old, new, "/Annots"):
                yield f"the annotations on page {number} were changed"

    def _changed_attachments(self) -> Iterator[str]:
        old, new = self._pdf.attached_streams(self._old.root), self._pdf.attached_streams(self._new.root)
        for name in old | new:
            if name not in old or name not in new:
                yield f"the attachment {name} was {'added' if name in new else 'removed'}"
            elif old[name].encoded_data != new[name].encoded_data:
                yield f"the attachment {name} was replaced"

    def _rest_is_same(self) -> bool:
        old, new = self._old.root, self._new.root
        tables: Any = self._pdf.reader.xrefs
        old_form, new_form = old["/AcroForm"], lookup(new, "/AcroForm", {})
        # To replace an object stream is to replace every object in it, in the signed revision too.
        holders = {ref.idnum for number in range(self._revision + 1) for ref in tables.object_streams_used_in(number)}
        return (
            all(self._same(Reference(n, 0, self._old), Reference(n, 0, self._new)) for n in holders)
            and len(self._old_nodes) == len(self._new_nodes)
            and all(self._same_but(*pair, {"/Annots"}) for pair in zip(self._old_nodes, self._new_nodes, strict=True))
            and self._same_but(old, new, {*_OF_CATALOG, "/AcroForm"})
            and self._same_but(old_form, new_form, {*_OF_FORM, "/Fields"})
            and self._only_signatures_added(old_form, new_form, "/Fields")
        )

    def _only_signatures_added(self, old: Any, new: Any, key: str) -> bool:
        """Whether the list under that key has gained nothing but invisible signature fields, and lost nothing."""
        before, after = (list(list.__iter__(lookup(each, key, []))) for each in (old, new))
        known = {each.idnum for each in before if isinstance(each, IndirectObject)}
        kept = [
            each
            for each in after
            if not isinstance(each, IndirectObject)
            or each.idnum in known
            or not _is_invisible_signature(each.reference.get_object())
        ]
        return len(kept) == len(before) and all(map(self._same, before, kept))

    def _same_but(self, old: Any, new: Any, free: set[str]) -> bool:
        keys = old.keys() - free
        return keys == new.keys() - free and all(
            _same_box(old[key], new[key])
            if key in _BOXES
            else self._same(old.raw_get(key), new.raw_get(key), drawn=key in _DRAWN)
            for key in keys
        )

    def _same(self, old: Any, new: Any, drawn: bool = False) -> bool:
        """Whether two objects and all that they refer to are equal. In what is drawn, nothing has rules of its own."""
        waiting, seen = [(old, new, drawn)], set()
        while waiting:
            old, new, drawn = waiting.pop()
            if isinstance(old, IndirectObject) and isinstance(new, IndirectObject):
                pair = (old.idnum, new.idnum, new.generation, drawn)
                same = (old.idnum, old.generation) == (new.idnum, new.generation)
                ruled = not drawn and same and old.idnum in self._own_rules
                if ruled or pair in seen or pair in self._equal:
                    continue
                seen.add(pair)
            old, new = old.get_object(), new.get_object()
            if isinstance(old, dict) and isinstance(new, dict):
                if old.keys() != new.keys() or _stream_bytes(old) != _stream_bytes(new):
                    return False
                waiting += [
                    (value, dict.__getitem__(new, key), drawn or key in _DRAWN) for key, value in dict.items(old)
                ]
            elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
                waiting += [(*each, drawn) for each in zip(list.__iter__(old), list.__iter__(new), strict=True)]
            elif isinstance(old, dict | list) or _value(old) != _value(new):
                return False
        self._equal |= seen
        return True


def _page_tree(root: Any) -> list[Any]:
    """The pages, and the nodes above them, in order. The reader's limit on references ends a loop."""
    found, waiting = [], [root.raw_get("/Pages")]
    while waiting:
        found.append(node := waiting.pop().get_object())
        waiting += list(list.__iter__(lookup(node, "/Kids", [])))[::-1]
    return found


def _is_invisible_signature(entry: Any) -> bool:
    if not isinstance(entry, dict) or {"/A", "/AA"} & entry.keys():
        return False
    left, bottom, right, top = lookup(entry, "/Rect", (0, 0, 0, 0))
    kind = lookup(entry, "/FT", None) or lookup(lookup(entry, "/Parent", {}), "/FT", None)
    is_signature = kind == "/Sig" and lookup(entry, "/Subtype", "/Widget") == "/Widget"
    return bool(is_signature and (left == right or bottom == top))


def _same_box(old: Sequence[Any], new: Sequence[Any]) -> bool:
    """Some programs write a box again with fewer digits."""
    return len(old) == len(new) and all(
        abs(float(one) - float(other)) <= _ROUNDING_POINTS for one, other in zip(old, new, strict=True)
    )


def _stream_bytes(entry: Any) -> bytes | None:
    return entry.encoded_data if isinstance(entry, StreamObject) else None


def _value(entry: Any) -> Any:
    """A string by its bytes, however it was written, and so never equal to a name."""
    return getattr(entry, "original_bytes", entry)
