"""What a PDF of ours carries: the JSON that states its findings, and the inputs that the JSON lists."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Literal, NoReturn

from pydantic import BaseModel, ConfigDict, ValidationError

from reportgen.evaluation.contract import Json
from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem
from reportgen.render.bundle import FORMAT, Attached, Bundle
from reportgen.signing.pdf import MAX_UNPACKED_BYTES, MIB, Pdf
from reportgen.version import __version__

FIRST_RELEASE = "0.1.0"
MAX_JSON_BYTES = 128 * MIB
_ENDINGS = ("-plan.json", "-report.json", "-selftest.json")


class Unverifiable(Exception):
    """There is nothing to recompute the document from."""

    def __init__(self, code: str, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.problem = Problem(code, message, hint=hint)


class Listed(BaseModel):
    model_config = ConfigDict(strict=True)

    role: Literal["spec", "table", "lock", "record", "log"]
    name: str
    sha256: str
    id: str = ""
    sheet: str | None = None
    given_as: str | None = None
    """The file's own name, where another attachment already had it."""


class ListedPicture(BaseModel):
    model_config = ConfigDict(strict=True)

    name: str
    sha256: str
    given_as: str
    """As the spec or the record names it."""


class Head(BaseModel):
    """The keys of the JSON that describe the document, and are not findings."""

    model_config = ConfigDict(strict=True)

    format: int
    reportgen: str
    document: Literal["plan", "report", "selftest"]
    date: str | None
    first_page: list[str]
    inputs: list[Listed]
    pictures: list[ListedPicture] = []

    @property
    def listed(self) -> list[Listed | ListedPicture]:
        return [*self.inputs, *self.pictures]


@dataclass(frozen=True)
class Attachments:
    name: str
    """Of the JSON."""
    head: Head
    findings: Json
    files: Mapping[str, bytes]

    @property
    def same_release(self) -> bool:
        return self.head.reportgen == __version__

    @property
    def first_release(self) -> bool:
        return self.head.reportgen.partition("+")[0] == FIRST_RELEASE

    @property
    def issued(self) -> date | None:
        try:
            return date.fromisoformat(self.head.date) if self.head.date else None
        except ValueError as error:
            raise Unverifiable("json_malformed", f"The attachment {self.name} has a date that is none.") from error

    def as_bundle(self) -> Bundle:
        """As when the document was written."""
        roles: dict[str, str] = {}
        for each in self.head.listed:
            roles.setdefault(each.name, each.role if isinstance(each, Listed) else "picture")
        files = (Attached(name, role, self.files[name]) for name, role in (*roles.items(), (self.name, "result")))
        return Bundle(tuple(files), tuple(self.head.first_page))

    def inputs(self) -> list[tuple[str, str | None, Source | None]]:
        return [(each.role, each.id or None, self._source(each)) for each in self.head.inputs]

    @cached_property
    def checksums(self) -> dict[str, str]:
        names = {self.name, *(each.name for each in self.head.listed)}
        return {name: hashlib.sha256(data).hexdigest() for name, data in self.files.items() if name in names}

    def differences(self) -> Iterator[Problem]:
        """Inputs that are missing, or are not the files from which the document was written."""
        for name, listed in dict.fromkeys((each.name, each.sha256) for each in self.head.listed):
            if name not in self.files:
                yield Problem("attachment_missing", f"The attachment {name} is missing.")
            elif self.checksums[name] != listed:
                message = f"The attachment {name} is not the file that the document was written from: "
                yield Problem("attachment_replaced", message + "its SHA-256 differs.")

    def source(self, role: str) -> Source | None:
        found = [self._source(each) for each in self.head.inputs if each.role == role]
        if found[1:]:
            raise Unverifiable("json_malformed", f"The attachment {self.name} lists more than one {role}.")
        return found[0] if found else None

    def table(self, name: str, named_at: Place | None) -> Source:
        """The table of plans that the spec names so."""
        found = [each for each in self.head.inputs if each.role == "table" and each.id == name]
        if len(found) != 1:
            raise InputError(Problem("missing_file", f"'{name}' is not at hand.", named_at))
        return self._source(found[0])

    def logs(self) -> dict[str, list[Source]]:
        logs: dict[str, list[Source]] = {}
        for each in self.head.inputs:
            if each.role == "log":
                logs.setdefault(each.id, []).append(self._source(each))
        return logs

    def _source(self, listed: Listed) -> Source:
        # The folder keeps two files of one name apart, as their own folders did.
        name = f"{listed.name}/{listed.given_as}" if listed.given_as else listed.name
        return Source(name, self.files[listed.name], listed.sheet)


def read_attachments(pdf: Pdf, files: Mapping[str, bytes]) -> Attachments:
    name, whole = _our_json(pdf, files)
    if type(whole["format"]) is int and whole["format"] > FORMAT:
        message = f"this document has format {whole['format']}, and this release reads format {FORMAT}."
        raise InputError(Problem("format_version", message, Place(pdf.name), "Upgrade reportgen."))
    try:
        head = Head.model_validate(whole)
    except ValidationError as error:
        message = f"The attachment {name} is not as reportgen writes it, at '{error.errors()[0]['loc'][0]}'."
        raise Unverifiable("json_malformed", message) from error
    # One attachment may be listed any number of times, and is read each time.
    if sum(len(files.get(each.name, b"")) for each in head.listed) > MAX_UNPACKED_BYTES:
        raise pdf.past_limit(f"lists more than {MAX_UNPACKED_BYTES // MIB} MiB of inputs")
    return Attachments(name, head, {key: value for key, value in whole.items() if key not in Head.model_fields}, files)


def _our_json(pdf: Pdf, files: Mapping[str, bytes]) -> tuple[str, Json]:
    """A test stand's log may have such a name too, so the content decides."""
    found, named = [], [name for name in files if name.endswith(_ENDINGS)]
    for name in named:
        if len(files[name]) > MAX_JSON_BYTES:
            raise pdf.past_limit(f"has a result of more than {MAX_JSON_BYTES // MIB} MiB")
        try:
            whole = json.loads(files[name], object_pairs_hook=_without_doubles, parse_constant=_refuse)
        except (ValueError, RecursionError):
            continue
        if isinstance(whole, dict) and {"format", "reportgen"} <= whole.keys():
            found.append((name, whole))
        if found[1:]:
            raise Unverifiable("json_malformed", f"This PDF carries two results: {found[0][0]} and {name}.")
    if named and not found:
        raise Unverifiable("json_malformed", f"The attachment {named[-1]} is not a result as reportgen writes it.")
    if not found:
        message = "This PDF was not written by reportgen, or has lost its attachments."
        raise Unverifiable("not_ours", message, "Printing or scanning removes them: ask for the original file.")
    return found[0]


def _without_doubles(pairs: list[tuple[str, Any]]) -> Json:
    """Of a key given twice, one program would read the first and another the last."""
    entries = dict(pairs)
    return entries if len(entries) == len(pairs) else _refuse("a key given twice")


def _refuse(what: str) -> NoReturn:
    raise ValueError(what)
