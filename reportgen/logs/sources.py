"""From a name on the command line to bytes. Nothing else in this package touches the disk."""

import os
import re
from pathlib import Path

from reportgen.logs import limits
from reportgen.logs.log import Source
from reportgen.problems import InputError, Place, Problem, Problems, closest

# Only what is certainly no log is passed over: a log with an odd name must not go missing unnoticed.
_NOT_LOGS = re.compile(
    r"^\.|^~\$|^(thumbs\.db|desktop\.ini)$|\.(pdf|html?|md|docx?|ya?ml|lock|png|jpe?g|gif|svg|tiff?|bmp|mp4)$", re.I
)


def open_sources(argument: str | Path) -> list[Source]:
    """Read FILE, FILE#Sheet, or every log in a folder in natural name order (run-2 before run-10)."""
    name, sheet = _split_sheet(str(argument))
    if not name:
        raise InputError(Problem("log_unreadable", "the name of a log is empty.", None, "Name a file or a folder."))
    try:
        if Path(name).is_dir():
            return _read_folder(Path(name), sheet)
        return [Source(name, _read(Path(name), limits.MAX_BYTES), sheet)]
    except FileNotFoundError as error:
        raise _not_found(Path(error.filename or name)) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        place = Place(str(getattr(error, "filename", None) or name))
        hint = "Check its name and permissions, and close it in any program that holds it."
        raise InputError(Problem("log_unreadable", f"the log cannot be read: {reason}.", place, hint)) from None


def _split_sheet(argument: str) -> tuple[str, str | None]:
    """Both a file's name and a sheet's may hold a '#', so the longest name that exists is the file's."""
    if os.path.lexists(argument):
        return argument, None
    for mark in reversed([match.start() for match in re.finditer("#", argument)]):
        if os.path.lexists(argument[:mark]):
            return argument[:mark], argument[mark + 1 :] or None
    return argument, None


def _read(path: Path, allowance: int) -> bytes:
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        data = b"" if size > allowance else file.read(size + 1)
        if len(data) > size:  # A pipe, or a file that is still growing.
            data += file.read(allowance + 1 - len(data))
    if max(size, len(data)) > allowance:
        raise limits.too_large(f"the log is over {limits.MAX_BYTES // limits.MEGABYTE} MB", Place(str(path)))
    return data


def _read_folder(folder: Path, sheet: str | None) -> list[Source]:
    paths = sorted((path for path in folder.iterdir() if not _NOT_LOGS.search(path.name)), key=_natural_order)
    if not paths:
        hint = "Name the folder that holds the logs, or the files themselves."
        raise InputError(Problem("log_not_found", "the folder holds no log.", Place(str(folder)), hint))
    if len(paths) > limits.MAX_FILES:
        hint = "Join them into one file: CSV, or JSON Lines with a record on each line."
        raise limits.too_large(f"the folder has over {limits.MAX_FILES:,} files", Place(str(folder)), hint)
    problems = Problems()
    for path in paths:
        if not path.is_file():
            message = "this is not a file, so it is unclear whether it belongs to the log."
            problems.add("log_subfolder", message, Place(str(path)), "Move it out, or name each file of the log.")
    problems.raise_if_any()
    sources, allowance = [], limits.MAX_BYTES
    for path in paths:
        sources.append(Source(str(path), _read(path, allowance), sheet))
        allowance -= len(sources[-1].data)
    return sources


def _natural_order(path: Path) -> tuple[list[str | int], str]:
    parts = re.split(r"([0-9]+)", path.stem.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], path.name


def _not_found(path: Path) -> InputError:
    try:
        near = closest(path.name, (other.name for other in path.parent.iterdir() if not _NOT_LOGS.search(other.name)))
    except OSError:
        near = None
    hint = f"Did you mean '{path.with_name(near)}'?" if near else "Check its name and folder."
    return InputError(Problem("log_not_found", "there is no such file or folder.", Place(str(path)), hint))
