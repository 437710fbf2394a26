"""The examples and templates that `init` copies.

An example is NAME.yaml, whose second line describes it, with a log NAME-ID.csv for each test or analysis that reads
one, and any NAME.*.* files, such as its record.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from reportgen import resources
from reportgen.outputs import write_all
from reportgen.problems import InputError, Place, Problem, Problems, suggest

SCHEMA = "reportgen.schema.json"
QUESTIONS = {
    "Does a one-shot design work often enough?": ("igniter", "release", "groups", "demands", "given"),
    "Can it be shown with fewer units?": ("sequential", "variables", "wald", "bayesian", "extended-life"),
    "May this lot be accepted?": ("inflator", "finite-lot", "staged", "classes", "lot-size", "lot-series"),
    "At what stimulus does it always fire, or never?": ("all-fire",),
    "Does it run long enough between failures?": (
        *("mtbf", "standard-mtbf", "handbook", "accelerated", "early-failures", "published-renewal"),
    ),
    "How long does it last?": ("bearing-life", "known-shape", "weak-batch"),
    "Is it up when it is needed, and soon repaired?": ("availability", "downtime", "repair-times", "service-contract"),
    "How reliable is the whole, given its parts and tests?": ("system", "fault-tree", "mixed"),
}
"""What a user comes to ask, with the examples that answer it, the plainest first. Every example stands here once."""


@dataclass(frozen=True)
class Example:
    spec: Path

    @property
    def name(self) -> str:
        return self.spec.stem

    @property
    def description(self) -> str:
        return self.spec.read_text(encoding="utf-8").splitlines()[1].lstrip("# ")

    @property
    def logs(self) -> dict[str, Path]:
        ids = re.findall(r"^\s*- \{?id: ([\w.-]+)", self.spec.read_text(encoding="utf-8"), re.MULTILINE)
        paths = {name: self.spec.with_name(f"{self.name}-{name}.csv") for name in ids}
        return {name: path for name, path in paths.items() if path.exists()}

    @property
    def record(self) -> Path | None:
        path = self.spec.with_suffix(".record.yaml")
        return path if path.exists() else None

    def data_arguments(self, folder: Path) -> list[str]:
        """What follows the spec in a command, for a copy of this example in `folder`."""
        logs = [f"{name}={folder / path.name}" for name, path in self.logs.items()]
        return [*logs, *(["--record", str(folder / self.record.name)] if self.record else [])]

    def copy_to(self, folder: Path) -> list[Path]:
        own = [self.spec, *self.logs.values(), *sorted(self.spec.parent.glob(f"{self.name}.*.*"))]
        schema = [] if (folder / SCHEMA).exists() else [self.spec.with_name(SCHEMA)]
        return _copy({folder / path.name: path for path in (*own, *schema)})


def catalogue() -> dict[str, Example]:
    specs = sorted(resources.folder("specs").glob("*.yaml"), key=lambda path: path.stem)
    return {path.stem: Example(path) for path in specs if "." not in path.stem}


def by_question() -> dict[str, list[Example]]:
    known = catalogue()
    placed = {question: [known.pop(name) for name in names] for question, names in QUESTIONS.items()}
    return placed | ({"Other examples": list(known.values())} if known else {})


def starting_with(typed: str) -> list[str]:
    return [name for name in catalogue() if name.startswith(typed)]


def find(name: str) -> Example:
    known = catalogue()
    if name.removesuffix(".yaml") not in known:
        raise InputError(Problem("unknown_example", f"there is no example '{name}'.", hint=suggest(name, known)))
    return known[name.removesuffix(".yaml")]


def copy_templates(folder: Path) -> list[Path]:
    source = resources.folder("templates")
    paths = sorted(path for path in source.rglob("*") if path.suffix in (".html", ".css") and path.stem != "selftest")
    return _copy({folder / path.relative_to(source): path for path in paths})


def _copy(sources: Mapping[Path, Path]) -> list[Path]:
    files, problems = {target: source.read_bytes() for target, source in sources.items()}, Problems()
    for target in files:
        if target.exists():
            problems.add(
                "exists", "is there already, and is never overwritten.", Place(str(target)), "Choose another folder."
            )
    problems.raise_if_any()
    write_all(files)
    return list(files)
