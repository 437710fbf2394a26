"""The changes between two specs, sorted by what they do to the test."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Literal

from reportgen.diff.sides import Side
from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import warnings_json
from reportgen.formats import printable
from reportgen.problems import Problem

Effect = Literal["weakens", "changes", "strengthens", "editorial"]
HEADINGS: Mapping[Effect, str] = {
    "weakens": "Weakens the test",
    "changes": "Changes what was agreed",
    "strengthens": "Strengthens the test",
    "editorial": "Editorial",
}


@dataclass(frozen=True)
class Change:
    effect: Effect
    id: str | None
    """Of the test or analysis, if it is in one."""
    text: str

    def __str__(self) -> str:
        return f"{self.id}: {self.text}" if self.id else self.text


@dataclass(frozen=True)
class Review:
    """A spec that is new has no old side, and one that is removed has no new one."""

    old: Side | None
    new: Side | None
    changes: tuple[Change, ...]

    @property
    def name(self) -> str:
        return next(side.name for side in (self.new, self.old) if side)

    @property
    def warnings(self) -> list[Problem]:
        return [warning for side in (self.old, self.new) if side for warning in side.warnings]

    @property
    def weakens(self) -> bool:
        return any(change.effect == "weakens" for change in self.changes)

    @property
    def summary(self) -> str:
        if not (self.old and self.new):
            return "This adds a spec." if self.new else "This removes a spec, and all that it required."
        old, new = self.old.plan.fingerprint, self.new.plan.fingerprint
        if old == new and any(change.effect != "editorial" for change in self.changes):
            return f"This can change a verdict or what the documents say, though the fingerprint stays {old[:16]}."
        if old == new:
            lead = "Only editorial changes" if self.changes else "No change in meaning"
            return f"{lead}: the fingerprint stays {old[:16]}."
        lead = "This change weakens the test" if self.weakens else "This changes what was agreed"
        return f"{lead}: the fingerprint {old[:16]} becomes {new[:16]}."

    @property
    def notes(self) -> list[str]:
        """What is no change to the spec, but what a reviewer should know."""
        if not self.new:
            return []
        before = {(each.code, each.message) for each in self.old.plan.warnings} if self.old else set()
        notes = [f"New warning: {w.message}" for w in self.new.plan.warnings if (w.code, w.message) not in before]
        if self.new.warnings:
            notes.append("The new spec and its lock do not agree. If the change is agreed, run 'reportgen lock'.")
        elif self.old and self.old.plan.locked and not self.new.plan.locked:
            notes.append("The old plan is locked, and the new one is not.")
        return notes

    def groups(self) -> Iterator[tuple[Effect, str, list[Change]]]:
        for effect, heading in HEADINGS.items():
            if changes := [change for change in self.changes if change.effect == effect]:
                yield effect, heading, changes

    def to_json(self) -> Json:
        return {
            "changed": bool(self.changes),
            "weakens": self.weakens,
            "summary": self.summary,
            "changes": [asdict(change) for _, _, changes in self.groups() for change in changes],
            "notes": self.notes,
            "warnings": warnings_json(self.warnings),
            "old": self.old and self.old.plan.to_json(),
            "new": self.new and self.new.plan.to_json(),
        }


def as_markdown(review: Review) -> str:
    lines = [f"### {_escaped(review.name)}", "", f"**{_escaped(review.summary)}**"]
    lists = [(heading, list(map(str, changes))) for _, heading, changes in review.groups()]
    for heading, entries in (*lists, ("To be noted", review.notes)):
        if entries:
            lines += ["", f"#### {heading}", "", *(f"- {_escaped(entry)}" for entry in entries)]
    return "\n".join(lines)


def _escaped(text: str) -> str:
    """A spec's text must not be able to hide a line of its own review, as an HTML comment could."""
    return re.sub(r"[\\`*\[\]<>&|~$#@]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(printable(text).split()))
