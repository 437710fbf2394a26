"""Which files are the data of which test or analysis."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from reportgen.formats import listing
from reportgen.logs import Source, open_sources
from reportgen.problems import InputError, Place, Problem, Problems, suggest
from reportgen.spec.entries import Spec

_File = str | os.PathLike[str]
Data = _File | Iterable[_File] | Mapping[str, _File | Iterable[_File]] | None


def name_files(spec: Spec, data: Data) -> list[tuple[str, str]]:
    """Each file with the id that it is for."""
    ids = [entry.id for entry in spec.entries if entry.needs_log]
    if isinstance(data, Mapping):
        pairs = [(name, file) for name, files in data.items() for file in _several(files)]
    else:
        pairs = [_split(argument, ids) for argument in _several(data or ())]
    problems = Problems()
    for name, file in pairs:
        if name not in ids:
            hint = suggest(name, ids) if ids else "Give no data: nothing in this spec reads a log."
            problems.add("unknown_id", f"no test or analysis '{name}' reads a log.", Place(file), hint)
    if ids and not pairs:
        problems.add("usage", "no data was given.", hint=f"Name the log after the spec, as {ids[0]}=FILE.")
    problems.raise_if_any()
    return pairs


def gather_sources(spec: Spec, data: Data) -> dict[str, list[Source]]:
    sources: dict[str, list[Source]] = {}
    seen = set()
    problems = Problems()
    for name, file in name_files(spec, data):
        with problems.gathering():
            for source in open_sources(file):
                identity = (name, Path(source.name).resolve(), source.sheet)
                if identity in seen:
                    message = f"is given twice for '{name}', so its rows would count twice."
                    problems.add("duplicate_file", message, Place(source.name), "Name it once.")
                seen.add(identity)
                sources.setdefault(name, []).append(source)
    problems.raise_if_any()
    return sources


def _several(files: _File | Iterable[_File]) -> list[str]:
    return [os.fspath(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]


def _split(argument: str, ids: list[str]) -> tuple[str, str]:
    name, equals, file = argument.partition("=")
    if not equals and argument.lower().endswith((".yaml", ".yml")):
        hint = "Name one spec, and then its logs. A record goes after --record."
        raise InputError(Problem("usage", "this is YAML, not a log.", Place(argument), hint))
    if equals and (name in ids or not os.path.exists(argument.partition("#")[0])):  # noqa: PTH110 - never raises
        return name, file
    if len(ids) != 1:
        hint = f"Write it as ID=FILE, with one of {listing(ids, 'or')}." if ids else "Nothing in it reads a log."
        raise InputError(Problem("usage", "it is not clear what in the spec this file is for.", Place(argument), hint))
    return ids[0], argument
