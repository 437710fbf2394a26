"""Every spec in a folder that has changed since a revision, wherever it has moved and whatever it is called."""

import os
import posixpath
from collections.abc import Iterator, Mapping
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from reportgen.diff import git
from reportgen.diff.compare import compare
from reportgen.diff.review import Change, Review
from reportgen.diff.sides import from_disk, from_git
from reportgen.evaluation.plan import Watcher
from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem, Problems
from reportgen.spec.folder import read_file
from reportgen.spec.reading import claims_to_be_a_spec

_LEAST_LIKENESS = 0.5
"""Of the lines of a spec that is gone and one that is new, for the second to be taken as the first renamed."""


def review_folder(revision: str, folder: str, problems: Problems, watcher: Watcher | None = None) -> list[Review]:
    """A spec that cannot be read goes to `problems`, and does not stop the review of the others."""
    if not git.in_repository():
        hint = "Run it in one, or compare two specs: reportgen diff OLD NEW."
        raise InputError(Problem("no_git", "a revision can be read only inside a git repository.", hint=hint))
    git.require_revision(revision or "-", None)
    folder = Path(os.path.relpath(folder)).as_posix()
    stored = [posixpath.normpath(f"{folder}/{name}") for name in git.files_below(revision, f"./{folder}")]
    working = [name for name in git.working_files(folder) if Path(name).is_file()]
    if not stored and not working:
        message = f"git has no file in this folder, now or in '{revision}'."
        raise InputError(Problem("cannot_read", message, Place(folder), "Check its name."))
    before = {name: source for name in stored if _is_yaml(name) and (source := git.blob(revision, f"./{name}"))}
    before = {name: source for name, source in before.items() if claims_to_be_a_spec(source)}
    after = {name: read_file(Path(name)) for name in working if _is_yaml(name)}
    after = {name: source for name, source in after.items() if name in before or claims_to_be_a_spec(source)}
    reviews: list[Review] = []
    for old, new in _pairs(before, after):
        with problems.gathering():
            reviews += _review(revision, old, new, watcher)
    return reviews


def _is_yaml(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))


def _pairs(before: Mapping[str, Source], after: Mapping[str, Source]) -> list[tuple[str | None, str | None]]:
    """Git's own search for renames would miss a file that has not been added yet."""
    gone, new = sorted(before.keys() - after.keys()), sorted(after.keys() - before.keys())
    pairs: list[tuple[str | None, str | None]] = [(name, name) for name in before if name in after]
    likeness = {
        (one, other): SequenceMatcher(None, before[one].data.splitlines(), after[other].data.splitlines()).ratio()
        for one in gone
        for other in new
    }
    for one, other in sorted(likeness, key=lambda pair: -likeness[pair]):
        if likeness[one, other] >= _LEAST_LIKENESS and one in gone and other in new:
            pairs.append((one, other))
            gone.remove(one)
            new.remove(other)
    pairs += [*((name, None) for name in gone), *((None, name) for name in new)]
    return sorted(pairs, key=lambda pair: pair[1] or pair[0] or "")


def _review(revision: str, old: str | None, new: str | None, watcher: Watcher | None) -> Iterator[Review]:
    was, now = from_git(revision, f"./{old}") if old else None, from_disk(new) if new else None
    if was and now:
        if old != new or not was.same_as(now):
            review = compare(was.designed(watcher), now.designed(watcher))
            renamed = [Change("editorial", None, f"the spec is renamed from {old}")] if old != new else []
            if renamed or review.changes or review.notes:
                yield replace(review, changes=(*review.changes, *renamed))
    elif was:
        yield Review(replace(was, name=old or "").designed(watcher), None, (Change("weakens", None, "it is removed"),))
    elif now:
        side = now.designed(watcher)
        rules = (Change("changes", test.spec.id, f"the rule is “{test.terms.rule}”") for test in side.plan.tests)
        yield Review(None, side, (Change("changes", None, "it is new"), *rules))
