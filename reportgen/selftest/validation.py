"""Running every check, and saying what it was run on."""

import math
import pkgutil
import platform
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module, metadata

from reportgen.evaluation.contract import Json
from reportgen.formats import count
from reportgen.selftest import checks
from reportgen.selftest.check import Check
from reportgen.version import __version__

_NO_LONGER_USED = ("pypdf",)
"""Libraries of earlier releases. The JSON keeps their keys, for the programs that read them."""


@dataclass(frozen=True)
class Outcome:
    check: Check
    found: float | None
    error: str = ""

    @property
    def passed(self) -> bool:
        return self.found is not None and self.check.holds(self.found)

    def to_json(self) -> Json:
        check = self.check
        return {
            "method": check.method,
            "case": check.case,
            "passed": self.passed,
            "found": self.found,
            "expected": check.expected if math.isfinite(check.expected) else None,
            "tolerance": check.tolerance,
            "relative": check.relative,
            "source": check.source,
            "error": self.error or None,
        }


@dataclass(frozen=True)
class Validation:
    outcomes: tuple[Outcome, ...]
    versions: Mapping[str, str]

    @property
    def failed(self) -> list[Outcome]:
        return [each for each in self.outcomes if not each.passed]

    @property
    def passed(self) -> bool:
        return bool(self.outcomes) and not self.failed

    @property
    def by_method(self) -> dict[str, list[Outcome]]:
        groups: dict[str, list[Outcome]] = {}
        for each in self.outcomes:
            groups.setdefault(each.check.method, []).append(each)
        return groups

    @property
    def summary(self) -> str:
        made = f"{count(len(self.outcomes), 'check')} of {count(len(self.by_method), 'method')}"
        if self.passed:
            return f"All {made} agree with their reference values, within the stated tolerances."
        return f"Of {made}, {len(self.failed):,} failed. Do not rely on this installation's results."

    def to_json(self) -> Json:
        outcomes = [each.to_json() for each in self.outcomes]
        versions = dict.fromkeys(_NO_LONGER_USED, "not used") | dict(self.versions)
        return {"passed": self.passed, "summary": self.summary, "versions": versions, "checks": outcomes}


def validate(watcher: Callable[[str, float], None] | None = None) -> Validation:
    listed = [check for module in pkgutil.iter_modules(checks.__path__) for check in _checks_of(module.name)]
    outcomes = []
    for done, check in enumerate(listed):
        if watcher:
            watcher(check.method, done / len(listed))
        outcomes.append(_run(check))
    return Validation(tuple(outcomes), _versions())


def _checks_of(name: str) -> Iterator[Check]:
    """A module that cannot even list its checks is itself a failed check."""
    try:
        yield from import_module(f"{checks.__name__}.{name}").checks()
    except Exception as error:

        def fail(error: Exception = error) -> float:
            raise error

        yield Check("Installation", f"the checks of '{name}' can be prepared", fail, 1, "By definition")


def _run(check: Check) -> Outcome:
    try:
        found = float(check.compute())
    except Exception as error:
        return Outcome(check, None, f"{type(error).__name__}: {error}"[:200])
    return Outcome(check, found) if math.isfinite(found) else Outcome(check, None, f"the result is {found}")


def _versions() -> dict[str, str]:
    found = {
        "reportgen": __version__,
        "Python": f"{platform.python_implementation()} {platform.python_version()}",
        "System": f"{platform.system()} {platform.release()}, {platform.machine()}",
    }
    needed = [line for line in metadata.requires("reportgen") or () if "extra ==" not in line]
    for name in (re.split(r"[^\w.-]", line)[0] for line in needed):
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            found[name] = "not installed"
    return found
