"""XML as a stream of events with line numbers, in bounded memory."""

from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from reportgen.logs import limits
from reportgen.problems import InputError, Place, Problem

_BLOCK = 2**16


class Handler:
    """Receives elements by their names without any prefix. Subclasses gather what they need."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.parser = expat.ParserCreate()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """An element opens."""

    def end(self, tag: str) -> None:
        """An element closes."""

    def text(self, data: str) -> None:
        """Some of an element's text."""

    def read(self, file: IO[bytes] | IO[str]) -> None:
        for _ in self.feed(file):
            pass

    def feed(self, file: IO[bytes] | IO[str]) -> Iterator[None]:
        """Pauses after each block, so that the caller can take what has been gathered. Raises ExpatError."""
        depth = 0
        start, end = self.start, self.end

        def opened(name: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            depth += 1
            if depth > limits.MAX_NESTING:
                raise limits.too_deep(self.place)
            start(name.rpartition(":")[2] if ":" in name else name, attributes)

        def closed(name: str) -> None:
            nonlocal depth
            depth -= 1
            end(name.rpartition(":")[2] if ":" in name else name)

        parser = self.parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = opened, closed, self.text
        parser.StartDoctypeDeclHandler = self._doctype
        fed = 0
        while block := file.read(_BLOCK):
            parser.Parse(block, False)
            fed += len(block.encode() if isinstance(block, str) else block)
            # The parser goes over an unfinished tag again with every block.
            if fed - parser.CurrentByteIndex > 8 * limits.MAX_LINE_CHARACTERS:
                raise limits.too_large("the XML has a tag of many megabytes", self.place)
            yield
        parser.Parse(b"", True)
        yield

    def _doctype(self, name: str, system: str | None, public: str | None, has_declarations: int) -> None:
        # Entities can expand without bound, or name other files.
        if has_declarations:
            message = "the XML declares entities of its own, which reportgen does not expand."
            raise InputError(Problem("xml_entities", message, self.place, "Remove the <!DOCTYPE ...> declaration."))
