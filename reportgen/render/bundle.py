"""What a document carries: its inputs, and the JSON that names them and states its findings."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import PurePosixPath

from reportgen.evaluation.contract import Json
from reportgen.exhibits import Table
from reportgen.logs import Source
from reportgen.version import __version__

FORMAT = 1
_ROLES = {
    "spec": "Spec",
    "lock": "Lock",
    "table": "Table of plans",
    "record": "Record",
    "log": "Log",
    "picture": "Picture",
    "result": "Figures, as JSON",
}


@dataclass(frozen=True)
class Attached:
    name: str
    role: str
    data: bytes

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def description(self) -> str:
        return _ROLES[self.role]


@dataclass(frozen=True)
class Bundle:
    files: tuple[Attached, ...]
    """The JSON is the last."""
    first_page: tuple[str, ...] = ()

    @property
    def json(self) -> bytes:
        return self.files[-1].data

    def table(self) -> Table:
        rows = [(file.name, file.description, file.sha256) for file in self.files]
        return Table("Files and their checksums", ("File", "Holds", "SHA-256"), rows)


def bundle(
    name: str,
    document: str,
    issued: date | None,
    inputs: Iterable[tuple[str, str | None, Source | None]],
    findings: Json,
    first_page: Sequence[str],
    pictures: Iterable[Source] = (),
) -> Bundle:
    """`inputs` are (role, id, source). A file that serves twice, such as a workbook, is attached once."""
    files: dict[tuple[str, bytes], Attached] = {}
    taken = {name.casefold()}

    def attach(role: str, source: Source) -> tuple[Attached, str]:
        base = PurePosixPath(source.name.replace("\\", "/")).name
        if (base, source.data) not in files:
            files[base, source.data] = Attached(_unused(base, taken), role, source.data)
        return files[base, source.data], base

    manifest: list[Json] = []
    for role, entry, source in inputs:
        if source is None:
            continue
        file, base = attach(role, source)
        where = {"id": entry, "sheet": source.sheet} if entry else {}
        renamed = {} if file.name == base else {"given_as": base}
        manifest.append({"role": role, "name": file.name, "sha256": file.sha256, **where, **renamed})
    head = {"format": FORMAT, "reportgen": __version__, "document": document, "date": issued and issued.isoformat()}
    whole = {**head, **findings, "first_page": list(first_page), "inputs": manifest}
    # Not among the inputs, whose roles are all that release 0.1.0 can read.
    if shown := [(attach("picture", source)[0], source.name) for source in pictures]:
        whole["pictures"] = [{"name": file.name, "sha256": file.sha256, "given_as": given} for file, given in shown]
    text = json.dumps(whole, indent=1, ensure_ascii=False, allow_nan=False) + "\n"
    return Bundle(
        (*files.values(), Attached(name, "result", text.encode(errors="backslashreplace"))), tuple(first_page)
    )


def _unused(name: str, taken: set[str]) -> str:
    path, number = PurePosixPath(name), 1
    while name.casefold() in taken:
        number += 1
        name = f"{path.stem}-{number}{path.suffix}"
    taken.add(name.casefold())
    return name
