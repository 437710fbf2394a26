"""pyHanko's reader, made to take time in proportion to a file."""

from io import BytesIO
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.misc import PdfReadError, PdfStrictReadError
from pyhanko.pdf_utils.reader import HistoricalResolver, PdfFileReader

MAX_INDEX_BYTES = 2**24
MAX_REFERENCES = 1_000_000


class TooTangled(Exception):
    """A few objects can be joined by billions of paths, or by a loop."""


class MissingObject(PdfReadError):
    """The newest revision refers to an object that it has freed."""


class _Revision(HistoricalResolver):
    followed = 0

    def get_object(self, ref: generic.Reference, as_metadata_stream: bool = False) -> Any:
        self.followed += 1
        if self.followed > MAX_REFERENCES:
            raise TooTangled
        reader: Any = self.reader
        if self.revision == reader.xrefs.total_revisions - 1 and reader.is_replaced(ref):
            raise MissingObject("an object was freed")
        return super().get_object(ref, as_metadata_stream)


class IndexedReader(PdfFileReader):
    """pyHanko parses an object stream's index anew for each object, and WeasyPrint puts every object in one stream.

    Looking for changes since a signature reads them all, which would take minutes for a report of ten pages.
    """

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._indexed: dict[int, tuple[bytes, int, list[int]]] = {}
        self._revisions: dict[int, _Revision] = {}
        try:
            super().__init__(*arguments, **options)
        except PdfStrictReadError as error:
            # Poppler frees an object and uses its number again in one revision. pyHanko objects to that last of all,
            # when the tables have been read strictly; `is_replaced` allows for it.
            if "orphaned generation" not in str(error):
                raise
            options["strict"] = False
            super().__init__(*arguments, **options)
            self.strict = True
        self._generations: dict[int, int | None] = {}
        for revision in range(self.xrefs.total_revisions):
            table = self.xrefs.get_xref_data(revision)
            self._generations |= dict(table.explicit_refs_in_revision) | dict.fromkeys(table.freed)

    def is_replaced(self, reference: Any) -> bool:
        """Whether the object was freed, or its number given to another. Viewers, unlike pyHanko, go by the number."""
        return bool(self._generations.get(reference.idnum, reference.generation) != reference.generation)

    def get_historical_resolver(self, revision: int) -> HistoricalResolver:
        if revision not in self._revisions:
            self._revisions[revision] = _Revision(self, revision)
        return self._revisions[revision]

    def _get_object_from_stream(self, idnum: int, stmnum: int, idx: int) -> Any:
        if stmnum not in self._indexed:
            stream: Any = generic.Reference(stmnum, 0, self).get_object()
            data, first = stream.data, stream["/First"]
            if stream["/Type"] != "/ObjStm" or not 0 <= first <= MAX_INDEX_BYTES:
                raise PdfReadError("not an object stream")
            self._indexed[stmnum] = data, first, list(map(int, data[:first].split()[: 2 * stream["/N"]]))
        data, first, index = self._indexed[stmnum]
        if idx < 0 or index[2 * idx] != idnum:
            raise PdfReadError("an object is not where the index says")
        source = BytesIO(data)
        source.seek(first + index[2 * idx + 1])
        found = generic.read_object(source, generic.Reference(idnum, 0, self))
        if isinstance(found, generic.StreamObject | generic.IndirectObject):
            raise PdfReadError("an object stream may hold no stream and no bare reference")
        return found
