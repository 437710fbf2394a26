"""Wildcards in file names. On Windows no shell expands them, so the program does, as a shell would."""

import glob
import os


def expand(word: str) -> list[str]:
    """The files that `*` and `?` match, in order of name. A file's own name, or a word that matches none, is kept."""
    if not set(word) & set("*?") or os.path.lexists(word):
        return [word]
    # Brackets are common in the names of files and folders, and are no wildcard on Windows.
    return sorted(glob.glob(word.replace("[", "[[]"))) or [word]  # noqa: PTH207 - a pattern may be absolute


def expand_data(word: str) -> list[str]:
    """As `expand`, for `FILE`, `ID=FILE` and `FILE#SHEET`."""
    name, equals, rest = word.partition("=")
    for prefix, whole in (("", word), (name + equals, rest)):
        for file, mark, sheet in ((whole, "", ""), whole.partition("#")):
            if os.path.lexists(file):
                return [word]
            if (found := expand(file)) != [file]:
                return [prefix + each + mark + sheet for each in found]
    return [word]
