"""One side of a comparison: a spec with its lock, from the disk or from git."""

import os
import posixpath
import subprocess
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from reportgen.evaluation.plan import Plan, Watcher
from reportgen.lock import relock
from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem
from reportgen.program import Program, load, load_source
from reportgen.spec.folder import MAX_FILE_BYTES


@dataclass(frozen=True)
class Side:
    name: str
    plan: Plan
    warnings: tuple[Problem, ...] = ()


def read_side(name: str, watcher: Watcher | None = None) -> Side:
    """A spec that has left its lock is the usual subject of a review, so it gets the plan that `lock` would write."""
    revision, colon, path = name.partition(":")
    on_disk = os.path.lexists(name) or not colon or os.path.splitdrive(name)[0]
    program = load(name) if on_disk else _from_git(revision, path)
    if program.lock is None:
        return Side(name, program.design(watcher))
    outcome = relock(program.spec, program.lock, watcher)
    if not outcome.objections:
        return Side(name, outcome.plan)
    first = outcome.objections[0]
    fault = "the spec differs from its lock" if first.code == "lock_drift" else "its lock is damaged or edited by hand"
    message = f"{fault}, so the plan compared is the one that 'reportgen lock' would write."
    return Side(name, replace(outcome.plan, locked=False), (Problem(first.code, message, Place(name)),))


def _from_git(revision: str, path: str) -> Program:
    """As in git, the path is from the top of the repository; failing that, from the current folder."""
    place, path = Place(f"{revision}:{path}"), path.replace("\\", "/")
    if _git("rev-parse", "--git-dir") is None:
        hint = "Check its name; REV:path is read only inside a git repository."
        raise InputError(Problem("cannot_read", "there is no such file.", place, hint))
    if revision.startswith("-") or (revision and _git("rev-parse", "--verify", f"{revision}^{{tree}}") is None):
        hint = "Check its name. A shallow clone may have to fetch it first."
        raise InputError(Problem("unknown_revision", f"git has no revision '{revision}'.", place, hint))
    for candidate in (path, f"./{path}"):
        if source := _blob(revision, candidate):
            break
    else:
        hint = "Check the path. A spec that is new has nothing to be compared with: use 'reportgen check'."
        raise InputError(Problem("cannot_read", "git has no such file in that revision.", place, hint))

    def read_named(name: str, named_at: Place | None) -> Source:
        inner = posixpath.normpath(name.replace("\\", "/"))
        inside = not posixpath.isabs(inner) and inner.partition("/")[0] != ".."
        if inside and (found := _blob(revision, posixpath.join(posixpath.dirname(candidate), inner))):
            return found
        message = f"'{name}' is not in the spec's folder in that revision."
        raise InputError(Problem("missing_file", message, named_at, "Commit it with the spec."))

    lock = candidate.removesuffix(PurePosixPath(candidate).suffix) + ".lock"
    return load_source(source, _blob(revision, lock), read_named)


def _blob(revision: str, path: str) -> Source | None:
    name = f"{revision}:{path}"
    size = _git("cat-file", "-s", name)
    if size is not None and int(size) > MAX_FILE_BYTES:
        message = f"the file has more than {MAX_FILE_BYTES:,} bytes."
        raise InputError(Problem("too_large", message, Place(name), "Check that it is the file you meant."))
    data = None if size is None else _git("cat-file", "blob", name)
    return None if data is None else Source(name, data)


def _git(*arguments: str) -> bytes | None:
    try:
        done = subprocess.run(["git", *arguments], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except (OSError, ValueError) as error:
        hint = "Install git, or compare two files."
        raise InputError(Problem("no_git", "REV:path needs git, which could not be run.", hint=hint)) from error
    if b"dubious ownership" in done.stderr:
        message = "git refuses this repository, because another user owns it."
        raise InputError(Problem("no_git", message, hint="'git status' says what to do."))
    return done.stdout if done.returncode == 0 else None
