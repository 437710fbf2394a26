"""The JSON that a document carries, against the JSON that its data give."""

from collections.abc import Iterator
from typing import Any

from reportgen.lock.differences import path_text, shown
from reportgen.verification.wording import Wording

RELATIVE_TOLERANCE = 1e-5
"""Far above what differs between machines and between releases of SciPy, and below what any document prints."""
_ABSOLUTE_TOLERANCE = 1e-12
# The keys that every release has at the top of the JSON. Below it, a release may add any.
_ALWAYS = frozenset({"verdict", "interim", "fingerprint", "locked", "tests", "results", "analyses", "passed", "checks"})
# No release writes these where it has not computed them.
_FINDINGS = _ALWAYS | {"alpha", "beta", "trials", "failures", "time", "estimate", "value", "lower", "upper"}
_NAMES = frozenset({"id", "lot", "verdict", "mode", "name"})

Path = tuple[str | int, ...]


class Figures:
    def __init__(self, same_release: bool, wording: Wording) -> None:
        self._same_release, self._wording = same_release, wording
        self.unchecked: dict[str, None] = {}
        """The keys of another release that this one does not compute."""

    def differences(self, found: Any, due: Any, path: Path = ()) -> Iterator[str]:
        """Each is the end of a sentence, such as "has results[0].failures 1, where the data give 2"."""
        if path == ("irregularities",) and isinstance(found, list):
            yield from self._words(list(map(str, found)), due, path)
        elif path == ("warnings",) and isinstance(found, list):
            # Which warnings there are is a release's own affair. Those that bear on the verdict are irregularities too.
            if self._same_release:
                yield from self.differences(_codes(found), _codes(due), ("warnings", "code"))
        elif isinstance(found, dict) and isinstance(due, dict):
            yield from self._entries(found, due, path)
        elif isinstance(found, list) and isinstance(due, list | tuple):
            if len(found) != len(due):
                yield f"has {len(found):,} entries in {path_text(path)}, where the data give {len(due):,}"
                return
            for index, pair in enumerate(zip(found, due, strict=True)):
                yield from self.differences(*pair, (*path, index))
        elif isinstance(found, str) and isinstance(due, str) and " " in found + due and path[-1] not in _NAMES:
            yield from self._words([found], [due], path)
        elif not equal(found, due):
            yield f"has {path_text(path)} {shown(found)}, where the data give {shown(due)}"

    def _entries(self, found: dict[str, Any], due: dict[str, Any], path: Path) -> Iterator[str]:
        for key in due | found:
            if key in found and key in due:
                yield from self.differences(found[key], due[key], (*path, key))
            elif self._same_release or (key in _FINDINGS if key in found else key in _ALWAYS and not path):
                name = path_text((*path, key))
                yield f"lacks {name}" if key in due else f"has {name}, which the data do not give"
            elif key in found:
                self.unchecked[key] = None

    def _words(self, found: list[str], due: list[str], path: Path) -> Iterator[str]:
        if found != due:
            yield from (f"{fault}, in {path_text(path)}" for fault in self._wording.differences(found, due))


def _codes(warnings: list[Any]) -> list[Any]:
    return [warning.get("code") if isinstance(warning, dict) else warning for warning in warnings]


def equal(found: Any, due: Any) -> bool:
    if isinstance(due, float) and type(found) in (int, float) and abs(found) < 1e308:
        # What matters in a reliability is its distance from 1.
        scale = min(due, 1 - due) if 0 < due < 1 else abs(due)
        return bool(abs(found - due) <= RELATIVE_TOLERANCE * scale + _ABSOLUTE_TOLERANCE)
    return bool(found == due) and isinstance(found, bool) == isinstance(due, bool)
