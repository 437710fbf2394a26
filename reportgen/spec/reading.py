"""From the bytes of a spec or a record to its model, with every error in one run."""

import posixpath
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem, Problems, suggest
from reportgen.spec.entries import AnalysisSpec, EntrySpec, Spec, TestSpec
from reportgen.spec.model import validate
from reportgen.spec.parts import Record
from reportgen.spec.tables import read_tables
from reportgen.spec.yaml import YamlList, YamlMap, read_yaml, write_yaml

E = TypeVar("E", bound=EntrySpec)
FileReader = Callable[[str, Place | None], Source]
"""Gives a file that the spec names, given the name and the line that names it."""

DEFAULT_KIND = "success_ratio"
SHARED_KEYS = ("parties", "style", "approvals", "document", "responsibilities", "sections")


@dataclass(frozen=True)
class Reading:
    """As much of a spec as could be read."""

    spec: Spec | None
    tests: tuple[TestSpec, ...]
    whole: Source
    """The spec's text with any included file written into it."""
    tables: Mapping[str, Source]
    """The tables of plans, by the names that it gives them."""


def read_spec(
    source: Source,
    test_models: Mapping[str, Callable[[], type[TestSpec]]],
    analysis_models: Mapping[str, Callable[[], type[AnalysisSpec]]],
    read_named: FileReader | None,
    problems: Problems,
) -> Reading:
    tree = _spec_tree(source, problems)
    if isinstance(tree.get("include"), str):
        with problems.gathering():
            _include(tree, read_named, problems)
            source = Source(source.name, write_yaml(tree.only(set(tree) - {"include"})).encode())
    spec = validate(Spec, tree.only(set(tree) - {"tests", "analyses"}), problems)
    tables = read_tables(tree.get("tests"), read_named, problems)
    homes = dict.fromkeys(test_models, "tests") | dict.fromkeys(analysis_models, "analyses")
    tests = _entries(tree, "tests", test_models, DEFAULT_KIND, homes, problems)
    analyses = _entries(tree, "analyses", analysis_models, None, homes, problems)
    if not tree.get("tests") and not tree.get("analyses"):
        hint = "Add at least one under 'tests'; 'reportgen init' gives an example."
        problems.add("no_tests", "the spec has no tests and no analyses.", tree.places.get("tests", tree.place), hint)
    _check_ids(tree, problems)
    return Reading(spec and spec.model_copy(update={"tests": tests, "analyses": analyses}), tests, source, tables)


def read_record(source: Source, model: type[Record] = Record) -> Record:
    problems = Problems()
    record = None
    with problems.gathering():
        record = validate(model, _mapping(source, problems, "a record", "Begin with 'id: TR-001'."), problems)
    problems.raise_if_any()
    assert record is not None
    return record


def claims_to_be_a_spec(source: Source) -> bool:
    """Tells a spec, sound or not, from an included file, a record and the YAML of other programs."""
    try:
        tree = read_yaml(source, Problems())
    except InputError:
        return re.search(rb"(?m)^\W*reportgen\W*:", source.data.replace(b"\0", b"")) is not None
    own = {"item", "tests", "analyses"} & set(tree) if isinstance(tree, YamlMap) else set()
    return len(own) > 1 or (bool(own) and "reportgen" in (tree or ()))


def _spec_tree(source: Source, problems: Problems) -> YamlMap:
    """A log or a record in the spec's place is named for what it is, and not for each key that it lacks."""
    try:
        tree = _mapping(source, problems, "a spec", "Start from an example: reportgen init")
    except InputError as error:
        if not source.name.lower().endswith((".csv", ".tsv", ".xlsx", ".xls", ".ods")):
            raise
        hint = "The spec is the YAML file, and comes first: reportgen status SPEC LOG"
        raise InputError(Problem("not_a_spec", "this is a log, not a spec.", Place(source.name), hint)) from error
    of_a_record = set(tree) & set(Record.model_fields) - set(SHARED_KEYS)
    if 2 * len(of_a_record) > len(tree) and not set(tree) & {"reportgen", "item", "tests", "analyses"}:
        hint = "Give it to 'status' or 'report' with --record. 'check' and 'lock' pass over it with --only-specs."
        raise InputError(Problem("not_a_spec", "this is a record, not a spec.", Place(source.name), hint))
    return tree


def _mapping(source: Source, problems: Problems, what: str, hint: str) -> YamlMap:
    tree = read_yaml(source, problems)
    if not isinstance(tree, YamlMap):
        message = "the file is empty." if tree is None else f"this is not {what}, which is keys with values."
        raise InputError(Problem("not_a_spec", message, Place(source.name, 1), hint))
    return tree


def _include(tree: YamlMap, read_named: FileReader | None, problems: Problems) -> None:
    """Add the shared file's keys to the tree. The spec's own win, key by key within a mapping."""
    name, place = tree["include"], tree.places["include"]
    if read_named is None:
        raise InputError(Problem("missing_file", f"'{name}' is not at hand.", place, "Write its keys into the spec."))
    shared = _mapping(read_named(name, place), problems, "a shared file", f"Give it any of: {', '.join(SHARED_KEYS)}.")
    style = shared.get("style")
    for file in ("logo", "templates"):
        if isinstance(style, YamlMap) and isinstance(style.get(file), str):
            style[file] = posixpath.join(posixpath.dirname(name.replace("\\", "/")), style[file])
    for part, value in shared.items():
        if part not in (*SHARED_KEYS, "reportgen"):
            problems.add("unknown_key", f"'{part}' cannot be shared.", shared.places[part], suggest(part, SHARED_KEYS))
        elif part not in tree:
            tree.put(part, value, shared.places[part])
        elif isinstance(value, YamlMap) and isinstance(tree[part], YamlMap):
            for inner in [inner for inner in value if inner not in tree[part]]:
                tree[part].put(inner, value[inner], value.places[inner])


def _entries(
    tree: YamlMap,
    part: str,
    models: Mapping[str, Callable[[], type[E]]],
    default: str | None,
    homes: Mapping[str, str],
    problems: Problems,
) -> tuple[E, ...]:
    listed: Any = tree.get(part, YamlList(tree.place))
    if not isinstance(listed, YamlList):
        problems.add("invalid_value", f"{part} must be a list.", tree.places[part], "Start each entry with '- '.")
        return ()
    entries = []
    for entry, place in zip(listed, listed.places, strict=True):
        if not isinstance(entry, YamlMap):
            problems.add("invalid_value", f"an entry of {part} must be keys with values.", place, "Begin it '- id:'.")
            continue
        kind = entry.get("kind", default)
        if not isinstance(kind, str) or kind not in models:
            message = f"'{kind}' is not a kind of {part}." if isinstance(kind, str) else "this entry needs a kind."
            home = homes.get(str(kind))
            hint = f"Move this entry under '{home}'." if home else suggest(str(kind), models)
            problems.add("unknown_kind", message, entry.places.get("kind", place), hint)
            continue
        own = Problems()
        model = validate(models[kind](), entry, own)
        try:
            own.raise_if_any()
        except InputError as error:
            problems.extend(_with_the_kind_meant(error.problems, entry, models))
        else:
            assert model is not None
            entries.append(model)
    return tuple(entries)


def _with_the_kind_meant(
    found: Sequence[Problem], entry: YamlMap, models: Mapping[str, Callable[[], type[E]]]
) -> Sequence[Problem]:
    """An entry that names no kind, and has just the keys of another than the default, lacks only that line."""
    if "kind" in entry or not any(each.code == "unknown_key" for each in found):
        return found
    fitting = [
        kind
        for kind, model in models.items()
        if set(entry) <= {field.alias or name for name, field in model().model_fields.items()}
    ]
    if len(fitting) != 1 or fitting[0] == DEFAULT_KIND:
        return found
    hint = f"Add 'kind: {fitting[0]}', which has this key."
    return [replace(each, hint=hint) for each in found if each.code == "unknown_key"]


def _check_ids(tree: YamlMap, problems: Problems) -> None:
    """Ids name files, so two that differ only in case are one."""
    seen: dict[str, Place] = {}
    for part in ("tests", "analyses"):
        for entry in tree[part] if isinstance(tree.get(part), YamlList) else ():
            if isinstance(entry, YamlMap) and isinstance(name := entry.get("id"), str):
                if name.casefold() in seen:
                    message = f"the id '{name}' is already used on line {seen[name.casefold()].line}."
                    problems.add("duplicate_id", message, entry.places["id"], "Give each its own.")
                seen.setdefault(name.casefold(), entry.places["id"])
