"""Reading a PDF that somebody else sent: its attachments and signature fields, within limits."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from types import ModuleType
from typing import Any

from pyhanko.pdf_utils.decode_limits import DecodeLimits, DocumentDecodeBudget, StreamDecodeLimits
from pyhanko.pdf_utils.misc import PdfDecodeLimitError, PdfStrictReadError
from pyhanko.sign.fields import enumerate_sig_fields

from reportgen.problems import InputError, Place, Problem
from reportgen.signing.reader import MAX_REFERENCES, IndexedReader, TooTangled

MIB = 2**20
MAX_FILE_BYTES = 512 * MIB
MAX_ATTACHMENT_BYTES = 256 * MIB
MAX_UNPACKED_BYTES = 512 * MIB
MAX_ATTACHMENTS = 100_000
MAX_FIELDS = 100
MAX_REVISIONS = 300


class UnreadablePdf(InputError):
    """The file is no PDF, or a damaged one."""


@dataclass(frozen=True)
class Field:
    """A signature field. One that another program added has its own name for a role."""

    id: str
    role: str
    name: str | None
    meaning: str | None
    signed: bool
    size: tuple[float, float]
    """Width and height in points; zero for an invisible field."""
    approval: bool = True
    """False for a field that another program added."""


class Pdf:
    """A PDF in memory. Its newest revision is read, since that is the one that a viewer shows."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data
        if b"%PDF-" not in data[:1024]:
            raise UnreadablePdf(Problem("not_a_pdf", "This file is not a PDF.", Place(name)))
        limits = DecodeLimits(
            per_stream=StreamDecodeLimits(max_output_size=MAX_ATTACHMENT_BYTES),
            document_budget=DocumentDecodeBudget(base_allowance=MAX_UNPACKED_BYTES, max_ratio=0),
        )
        with self.reading():
            self.reader = IndexedReader(BytesIO(data), decode_limits=limits)
            if self.reader.encrypted:
                message = "This PDF is encrypted, which reportgen's never are."
                raise UnreadablePdf(Problem("encrypted_pdf", message, Place(name), "Use the file as it was issued."))
            self._at_most(self.reader.xrefs.total_revisions, MAX_REVISIONS, "revisions")

    @classmethod
    def read(cls, path: Path) -> "Pdf":
        return cls(str(path), read_file(path, MAX_FILE_BYTES))

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turn whatever a damaged file makes the PDF libraries raise into one message."""
        try:
            yield
        except InputError:
            raise
        except PdfDecodeLimitError as error:
            raise self.past_limit(
                f"unpacks to more than {MAX_ATTACHMENT_BYTES // MIB} MiB in one part or "
                f"{MAX_UNPACKED_BYTES // MIB} MiB in all"
            ) from error
        except TooTangled as error:
            raise self.past_limit(f"has more than {MAX_REFERENCES:,} paths to its objects") from error
        except PdfStrictReadError as error:
            message = (
                "This PDF breaks a rule of the format, so viewers may show it differently, and it cannot be judged."
            )
            hint = "Ask for the file as it was before another program saved it."
            raise UnreadablePdf(Problem("cannot_judge", message, Place(self.name), hint)) from error
        except Exception as error:
            if is_own_fault(error):
                raise
            message = "This PDF is damaged, and cannot be read."
            hint = "Get a new copy from whoever issued it."
            raise UnreadablePdf(Problem("damaged_pdf", message, Place(self.name), hint)) from error

    def past_limit(self, excess: str) -> InputError:
        message = f"This PDF {excess}, which is past reportgen's limit."
        return InputError(Problem("pdf_too_large", message, Place(self.name), "Ask whoever issued it why."))

    def attachments(self) -> dict[str, bytes]:
        """The attached files by name. A name is the sender's text: never use it as a path unchecked."""
        with self.reading():
            streams = self.attached_streams(self.reader.root)
            return {name: stream.data for name, stream in streams.items()}

    def attached_streams(self, root: Any) -> dict[str, Any]:
        """The attachments of one revision, still packed."""
        if "/Names" not in root or "/EmbeddedFiles" not in root["/Names"]:
            return {}
        streams: dict[str, Any] = {}
        nodes, visited = [root["/Names"]["/EmbeddedFiles"]], 0
        while nodes:
            node = nodes.pop().get_object()
            entries = list(lookup(node, "/Names", ()))[1::2]
            nodes.extend(lookup(node, "/Kids", ()))
            visited += max(len(entries), 1)
            self._at_most(max(visited, len(nodes)), MAX_ATTACHMENTS, "attachments")
            for entry in entries:
                file = entry.get_object()
                name = str(file["/UF"] if "/UF" in file else file["/F"])
                if name in streams:
                    message = f"This PDF has two attachments named '{name}'."
                    raise UnreadablePdf(Problem("attachment_doubled", message, Place(self.name)))
                streams[name] = file["/EF"]["/F"]
        return streams

    def fields(self) -> tuple[Field, ...]:
        """The signature fields, in the document's order."""
        return tuple(field for field, _ in self.field_objects(self.reader))

    def field_objects(self, revision: Any) -> list[tuple[Field, Any]]:
        found = []
        with self.reading():
            for name, value, reference in enumerate_sig_fields(revision):
                entry = reference.get_object()
                role, person, meaning = (
                    str(entry[key]) if key in entry else None
                    for key in ("/ReportgenRole", "/ReportgenName", "/ReportgenMeaning")
                )
                widget = entry["/Kids"][0].get_object() if "/Kids" in entry else entry
                left, bottom, right, top = map(float, lookup(widget, "/Rect", (0, 0, 0, 0)))
                size = (abs(right - left), abs(top - bottom))
                field = Field(str(name), role or str(name), person, meaning, value is not None, size, role is not None)
                found.append((field, entry))
                self._at_most(len(found), MAX_FIELDS, "signature fields")
        return found

    def _at_most(self, count: int, limit: int, things: str) -> None:
        if count > limit:
            raise self.past_limit(f"has more than {limit:,} {things}")


def is_own_fault(error: Exception) -> bool:
    """Whether the program or its installation is to blame. A bad file can make the libraries raise all else."""
    if isinstance(error, AttributeError):
        return isinstance(error.obj, ModuleType | type) or type(error.obj).__module__.startswith("reportgen")
    if isinstance(error, TypeError):
        return "keyword argument" in str(error) or "positional argument" in str(error)
    return isinstance(error, ImportError | NameError | MemoryError | SystemError) or type(error) is RuntimeError


def lookup(dictionary: Any, key: str, default: Any) -> Any:
    """Like `get`, which in pyHanko does not follow a reference."""
    try:
        return dictionary[key]
    except KeyError:
        return default


def read_file(path: Path, most_bytes: int) -> bytes:
    """A file's bytes, or a message that says why not."""
    try:
        if path.stat().st_size <= most_bytes:
            with path.open("rb") as file:
                # A pipe or a device has no size, so the read is bounded too.
                data = file.read(-1 if path.is_file() else most_bytes + 1)
            if len(data) <= most_bytes:
                return data
    except OSError as error:
        message = f"This file cannot be read: {error.strerror}."
        raise InputError(Problem("file_unreadable", message, Place(str(path)), "Check its name.")) from error
    message = f"This file is larger than the limit of {most_bytes // MIB} MiB."
    raise InputError(Problem("file_too_large", message, Place(str(path)), "Check that it is the file you meant."))
