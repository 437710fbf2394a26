"""Files as git has them in a revision."""

import posixpath
import subprocess
from collections.abc import Sequence

from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem
from reportgen.spec.folder import MAX_FILE_BYTES


def in_repository() -> bool:
    return _git("rev-parse", "--git-dir") is not None


def require_revision(revision: str, place: Place | None) -> None:
    """An empty one is the index."""
    if revision.startswith("-") or (revision and _git("rev-parse", "--verify", f"{revision}^{{tree}}") is None):
        hint = "Check its name. A shallow clone may have to fetch it first."
        raise InputError(Problem("unknown_revision", f"git has no revision '{revision}'.", place, hint))


def blob(revision: str, path: str) -> Source | None:
    name = f"{revision}:{path}"
    size = _git("cat-file", "-s", name)
    if size is not None and int(size) > MAX_FILE_BYTES:
        message = f"the file has more than {MAX_FILE_BYTES:,} bytes."
        raise InputError(Problem("too_large", message, Place(name), "Check that it is the file you meant."))
    data = None if size is None else _git("cat-file", "blob", name)
    return None if data is None else Source(name, data)


def files_below(revision: str, folder: str) -> list[str]:
    """Each path from that folder on. As in REV:path, the folder is from the top unless it begins with a dot."""
    folder = folder if folder.startswith(("./", "../")) else posixpath.normpath(folder).removeprefix(".")
    return _names("ls-tree", "-r", "-z", "--name-only", "--full-tree", f"{revision}:{folder}")


def working_files(folder: str) -> list[str]:
    """Those in a folder that git tracks or would add, each from the current folder."""
    return _names("--literal-pathspecs", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", folder)


def _names(*arguments: str) -> list[str]:
    listed: Sequence[bytes] = (_git(*arguments) or b"").split(b"\0")
    return [name.decode(errors="surrogateescape") for name in listed if name]


def _git(*arguments: str) -> bytes | None:
    try:
        done = subprocess.run(["git", *arguments], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except (OSError, ValueError) as error:
        hint = "Install git, or compare two files."
        raise InputError(Problem("no_git", "a revision needs git, which could not be run.", hint=hint)) from error
    if b"dubious ownership" in done.stderr:
        message = "git refuses this repository, because another user owns it."
        raise InputError(Problem("no_git", message, hint="'git status' says what to do."))
    return done.stdout if done.returncode == 0 else None
