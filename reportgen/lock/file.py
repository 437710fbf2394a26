"""The text of a lock: YAML with one fact on each line, so that git shows what changed."""

import re
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

import yaml

from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import Plan, fingerprint, meaning
from reportgen.logs import Source, decode
from reportgen.problems import InputError, Place, Problem, Problems
from reportgen.spec.yaml import YamlMap, read_yaml

FORMAT = 1
RESTORE = "Restore it from version control, or write it anew with 'reportgen lock'."
_HEADING = "# The agreed plan. Written by `reportgen lock`: change the spec, never this file.\n"
_RISK_DIGITS = 4


class DamagedLock(InputError):
    """The file was a lock, but no longer reads as one."""


@dataclass(frozen=True)
class Lock:
    content: Json
    """All that the file says, but for its checksum."""
    edited: bool
    lines: YamlMap

    @property
    def meaning(self) -> Json:
        tests = {name: test["spec"] for name, test in self.content["tests"].items()}
        return {"item": self.content["item"], "tests": tests, "analyses": self.content["analyses"]}

    @property
    def plans(self) -> dict[str, Json]:
        return {name: test["plan"] for name, test in self.content["tests"].items()}


def content_of(plan: Plan) -> Json:
    agreed = meaning(plan.spec)
    tests = {
        test.spec.id: {
            "rule": test.terms.rule.replace("\u00a0", " "),
            "true_risks": {"alpha": _rounded_up(test.alpha), "beta": _rounded_up(test.beta)},
            "spec": agreed["tests"][test.spec.id],
            "plan": test.plan_json(),
        }
        for test in sorted(plan.tests, key=lambda test: test.spec.id)
    }
    head = {"reportgen_lock": FORMAT, "fingerprint": plan.fingerprint, "item": agreed["item"]}
    return {**head, "tests": tests, "analyses": dict(sorted(agreed["analyses"].items()))}


def write_lock(plan: Plan) -> bytes:
    content = content_of(plan)
    node = _node({**content, "checksum": _checksum(content)})
    return (_HEADING + yaml.serialize(node, Dumper=yaml.SafeDumper, allow_unicode=True, width=2**30)).encode()


def read_lock(source: Source) -> Lock:
    place, text = Place(source.name), decode(source)
    version = re.search(r"^reportgen_lock: *(\d{1,9})", text, re.MULTILINE)
    if text.strip() and not version and _HEADING.strip() not in text:
        hint = "The lock has the name of its spec: rename the spec, or move this file."
        raise InputError(Problem("not_a_lock", "this is not a lock of reportgen's.", place, hint))
    if version and int(version[1]) > FORMAT:
        message = f"this lock has format {version[1]}, and this release reads format {FORMAT}."
        raise InputError(Problem("format_version", message, place, "Upgrade reportgen."))
    problems = Problems()
    try:
        # The spec's reader goes first, since it bounds size, depth and aliases, and knows the lines.
        lines = read_yaml(source, problems)
        problems.raise_if_any()
        content = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        if not (isinstance(lines, YamlMap) and _is_whole(content)):
            raise ValueError
        checksum = content.pop("checksum", None)
        return Lock(content, checksum != _checksum(content), lines)
    except InputError as error:
        message = f"the lock cannot be read: {error.problems[0].message}"
        raise DamagedLock(Problem("lock_damaged", message, error.problems[0].place, RESTORE)) from error
    except (yaml.YAMLError, ValueError, TypeError) as error:
        message = "the lock cannot be read: a part of it is missing or malformed."
        raise DamagedLock(Problem("lock_damaged", message, place, RESTORE)) from error


def _is_whole(content: Any) -> bool:
    def has(part: Any, *names: str) -> bool:
        return isinstance(part, dict) and all(isinstance(part.get(name), dict) for name in names)

    return (
        has(content, "item", "tests", "analyses")
        and all(has(test, "spec", "plan", "true_risks") for test in content["tests"].values())
        and all(map(has, content["analyses"].values()))
    )


def _checksum(content: Json) -> str:
    """Of the values and not the bytes, since git may change the line ends. It finds edits; it is no signature."""
    return fingerprint(content, {})[:16]


def _rounded_up(risk: float | None) -> float | None:
    return None if risk is None else float(Context(_RISK_DIGITS, ROUND_CEILING).plus(Decimal(f"{risk:.12g}")))


def _node(value: Any, in_row: bool = False) -> yaml.Node:
    """Each entry of a list of mappings takes one line, and prose keeps its own lines."""
    if isinstance(value, dict):
        pairs = [(_node(name), _node(entry, in_row)) for name, entry in value.items()]
        return yaml.MappingNode("tag:yaml.org,2002:map", pairs, flow_style=in_row)
    if isinstance(value, list | tuple):
        flat = not any(isinstance(entry, dict) for entry in value)
        return yaml.SequenceNode("tag:yaml.org,2002:seq", [_node(entry, True) for entry in value], flow_style=flat)
    # A subclass, such as NumPy's float, has no YAML form.
    value = next((kind(value) for kind in (bool, int, float, str) if isinstance(value, kind)), value)
    node = yaml.representer.SafeRepresenter().represent_data(value)
    if isinstance(value, str) and isinstance(node, yaml.ScalarNode):
        odd_breaks, breaks = re.search("[\x85\u2028\u2029]", value), "\n" in value
        node.style = '"' if odd_breaks or (breaks and in_row) else "|" if breaks else None
    return node
