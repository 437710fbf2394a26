"""The files that a spec may name. A spec can come from anyone, so they must lie in its own folder."""

import os
from dataclasses import dataclass
from pathlib import Path

from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem

MAX_FILE_BYTES = 20_000_000


def read_file(path: Path, named_at: Place | None = None) -> Source:
    """A spec, record, lock or picture, whole."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a file name"
        message = f"{f'{str(path)!r} ' if named_at else ''}cannot be read ({reason})."
        meant = f"{path}.yaml"
        hint = f"Did you mean '{meant}'?" if os.path.isfile(meant) else "Check the name."  # noqa: PTH113 - never raises
        raise InputError(Problem("cannot_read", message, named_at or Place(str(path)), hint)) from error
    if len(data) > MAX_FILE_BYTES:
        message = f"'{path.name}' has more than {MAX_FILE_BYTES:,} bytes."
        raise InputError(Problem("too_large", message, named_at or Place(str(path)), "Use a smaller file."))
    return Source(str(path), data)


@dataclass(frozen=True)
class Folder:
    path: Path

    def find(self, name: str, named_at: Place | None) -> Path:
        """The path of a file or folder inside this one, with links followed."""
        path = self.path / name.replace("\\", "/")
        try:
            inside = "://" not in name and path.resolve().is_relative_to(self.path.resolve())
            there = inside and (path.is_file() or path.is_dir())
        except (OSError, ValueError, RuntimeError):
            inside, there = True, False
        if not inside:
            hint = "Copy it into that folder, or one below it."
            raise InputError(Problem("outside_folder", f"'{name}' is outside the spec's folder.", named_at, hint))
        # A checkout keeps its access token in .git, and a template can include any text.
        if there and any(part.startswith(".") for part in path.resolve().relative_to(self.path.resolve()).parts):
            hint = "Rename it without the leading dot."
            raise InputError(Problem("hidden_file", f"'{name}' is hidden, or in a hidden folder.", named_at, hint))
        if not there:
            hint = "Check the name; it is looked for from the spec's folder."
            raise InputError(Problem("missing_file", f"'{name}' is not there.", named_at, hint))
        return path

    def read(self, name: str, named_at: Place | None) -> Source:
        return read_file(self.find(name, named_at), named_at)
