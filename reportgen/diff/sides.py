"""One side of a comparison: a spec with its lock and the files of its pages, from the disk or from git."""

import os
import posixpath
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from reportgen.diff import git
from reportgen.evaluation.plan import Plan, Watcher
from reportgen.lock import relock
from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem
from reportgen.program import Program, load, load_source
from reportgen.spec.entries import Spec
from reportgen.spec.pictures import named_pictures
from reportgen.spec.reading import FileReader


@dataclass(frozen=True)
class Side:
    name: str
    plan: Plan
    files: Mapping[str, bytes]
    warnings: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class Stored:
    """A side before it is designed."""

    name: str
    program: Program
    files: Mapping[str, bytes]
    """Its pictures and house templates, as far as they are there, by the names that the spec gives them."""

    def same_as(self, other: "Stored") -> bool:
        def content(each: Stored) -> object:
            lock = each.program.lock
            return each.program.meaning(), _lines(each.program.source.data), lock and _lines(lock.data), each.files

        return content(self) == content(other)

    def designed(self, watcher: Watcher | None = None) -> Side:
        """A spec under review has usually left its lock, so it gets the plan that `lock` would write."""
        program = self.program
        if program.lock is None:
            return Side(self.name, program.design(watcher), self.files)
        outcome = relock(program.spec, program.lock, watcher)
        if not outcome.objections:
            return Side(self.name, outcome.plan, self.files)
        code = outcome.objections[0].code
        fault = "the spec differs from its lock" if code == "lock_drift" else "its lock is damaged or edited by hand"
        message = f"{fault}, so the plan compared is the one that 'reportgen lock' would write."
        warning = Problem(code, message, Place(self.name))
        return Side(self.name, replace(outcome.plan, locked=False), self.files, (warning,))


def read_side(name: str, watcher: Watcher | None = None) -> Side:
    revision, colon, path = name.partition(":")
    on_disk = os.path.lexists(name) or not colon or os.path.splitdrive(name)[0]
    return (from_disk(name) if on_disk else from_git(revision, path)).designed(watcher)


def from_disk(name: str) -> Stored:
    program = load(name)
    assert program.folder is not None

    def below(folder: str) -> list[str]:
        top = Path(name).parent / folder
        return [path.relative_to(top).as_posix() for path in top.rglob("*") if path.is_file()]

    return Stored(name, program, _files(program.spec, program.folder.read, below))


def from_git(revision: str, path: str) -> Stored:
    """As in git, the path is from the top of the repository; failing that, from the current folder."""
    name, path = f"{revision}:{path}", path.replace("\\", "/")
    if not git.in_repository():
        hint = "Check its name; REV:path is read only inside a git repository."
        raise InputError(Problem("cannot_read", "there is no such file.", Place(name), hint))
    git.require_revision(revision, Place(name))
    for candidate in (path, f"./{path}"):
        if source := git.blob(revision, candidate):
            break
    else:
        hint = "Check the path. A spec that is new has nothing to be compared with: use 'reportgen check'."
        raise InputError(Problem("cannot_read", "git has no such file in that revision.", Place(name), hint))

    def beside(named: str) -> str:
        return posixpath.join(posixpath.dirname(candidate), posixpath.normpath(named.replace("\\", "/")))

    def read_named(named: str, named_at: Place | None) -> Source:
        inner = posixpath.normpath(named.replace("\\", "/"))
        inside = not posixpath.isabs(inner) and inner.partition("/")[0] != ".."
        if inside and (found := git.blob(revision, beside(named))):
            return found
        message = f"'{named}' is not in the spec's folder in that revision."
        raise InputError(Problem("missing_file", message, named_at, "Commit it with the spec."))

    lock = candidate.removesuffix(PurePosixPath(candidate).suffix) + ".lock"
    program = load_source(source, git.blob(revision, lock), read_named)
    return Stored(name, program, _files(program.spec, read_named, lambda top: git.files_below(revision, beside(top))))


def _files(spec: Spec, read: FileReader, below: Callable[[str], Iterable[str]]) -> dict[str, bytes]:
    house, files = spec.style.templates, {}
    templates = [f"{house}/{name}" for name in below(house) if name.endswith((".html", ".css"))] if house else []
    for name in sorted({*templates, *(name for name, _ in named_pictures(spec, ()))}):
        with suppress(InputError):
            files[name] = _lines(read(name, None).data)
    return files


def _lines(data: bytes) -> bytes:
    """A checkout on Windows may have other line ends than the repository."""
    return data.replace(b"\r\n", b"\n")
