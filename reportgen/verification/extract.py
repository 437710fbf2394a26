"""Writing a PDF's attachments to a folder. Their names are the sender's, and so are never taken as paths."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from reportgen.outputs import write_all
from reportgen.problems import Place, Problems

_NOT_IN_A_NAME = re.compile(
    r'[\x00-\x1f\x7f/\\:*?"<>|\ud800-\udfff]|^\.|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.I
)


def extract_files(files: Mapping[str, bytes], folder: Path) -> list[Path]:
    """Write them all, or none if a different file would be overwritten."""
    problems, wanted = Problems(), {}
    taken: set[str] = set()
    for name, data in files.items():
        safe = _NOT_IN_A_NAME.sub("_", name) or "_"
        while safe.casefold() in taken:
            safe = f"{len(taken)}-{safe}"
        taken.add(safe.casefold())
        path = folder / safe
        wanted[path] = data
        if os.path.lexists(path) and not _holds(path, data):
            message, hint = "is another file, and would be overwritten.", "Name an empty folder."
            problems.add("overwrites_file", message, Place(str(path)), hint)
    problems.raise_if_any()
    write_all({path: data for path, data in wanted.items() if not os.path.lexists(path)})
    return list(wanted)


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False
