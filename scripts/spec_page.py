"""The manual's page on the spec, from its JSON Schema."""

import json
import re

from reportgen.evaluation.registry import ANALYSES, TESTS, kind
from reportgen.spec.entries import EntrySpec, TestSpec

OPENING = """\
# The spec

<!-- Written by `make docs`. Change scripts/spec_page.py, or a key's description in the code. -->

A spec is one YAML file that holds what is agreed before testing. What is learned in testing goes in the
[record](#record), so a spec never has to change for a report. `reportgen schema` prints these keys as JSON Schema, and
the first line of every example points an editor to it.

- Each value is read by what its key expects: `1e-3` is a number, while a revision `1.10`, a part number `007` and an
  outcome `no` stay as typed. A proportion is written `0.99` or `99%`, and a date `2026-03-02`.
- A list of one may be written without its brackets. A key that is unknown, or given twice, is an error.
- A file that a spec names (`include`, the logo, templates, a figure) must lie in the spec's folder or below it.
- A plan whose true risks exceed `alpha` or `beta` is refused unless `waiver` gives the agreed reason. The first page of
  each document then shows the true risks and that reason.
"""


def spec_page(schema):
    definitions = schema["$defs"]
    names = {kind(name).model.__name__: name for name in (*TESTS, *ANALYSES)}
    titles = {model: names.get(model) or _in_words(model) for model in definitions}
    entry_keys = set(EntrySpec.model_fields) - {"kind"}
    test_keys = set(TestSpec.model_fields) - {"kind"} - entry_keys
    any_test = definitions[kind(TESTS[0]).model.__name__]

    def shared(key, definition):
        return key in entry_keys | test_keys and _row(key, definition, titles) == _row(key, any_test, titles)

    parts = [OPENING, "## The top level", _table(schema, schema["properties"], titles)]
    for heading, keys in (("Every test and analysis", entry_keys), ("Every test", test_keys)):
        parts += [f"## {heading}", _table(any_test, [key for key in any_test["properties"] if key in keys], titles)]
    rest = [model for model in definitions if model not in names and model != "Record"]
    for heading, models in (("Kinds of test and analysis", names), ("Parts", sorted(rest, key=titles.get))):
        parts.append(f"## {heading}")
        for model in models:
            definition = definitions[model]
            keys = [key for key in definition.get("properties", ()) if not (model in names and shared(key, definition))]
            body = _table(definition, keys, titles) if keys else f"Value: {_value(definition, titles)}."
            parts += [f"### {titles[model]}", " ".join(definition.get("description", "").split()), body]
    record = definitions["Record"]
    parts += ["## Record", f"{record['description']} It is given with `--record`."]
    parts.append(_table(record, record["properties"], titles))
    return "\n\n".join(part.strip() for part in parts if part) + "\n"


def _in_words(model):
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", model.removesuffix("Spec")).capitalize()


def _table(definition, keys, titles):
    rows = [("Key", "Value", "Default", "Meaning"), ("---",) * 4, *(_row(key, definition, titles) for key in keys)]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _row(key, definition, titles):
    field = definition["properties"][key]
    default = field.get("default")
    if key in definition.get("required", ()):
        shown = "required"
    elif default is None:
        shown = ""
    else:
        shown = "`" + json.dumps(default, ensure_ascii=False).replace('"', "") + "`"
    meaning = re.sub(r"`[^`]*`|\[.*?\]+|\{(?:[^{}]|\{[^{}]*\})*\}", _as_code, field.get("description", ""))
    meaning = meaning or (f"See {_value(field, titles)}." if "$ref" in field else "")
    return f"`{key}`", _value(field, titles), shown, meaning.replace("|", "\\|")


def _as_code(match):
    return f"`{match[0].strip('`')}`"


def _value(field, titles):
    if "$ref" in field:
        title = titles[field["$ref"].rpartition("/")[2]]
        return f"[{title.lower()}](#{title.lower().replace(' ', '-')})"
    if choices := field.get("anyOf") or field.get("oneOf"):
        words = list(dict.fromkeys(_value(each, titles) for each in choices if each.get("type") != "null"))
        return ", ".join(word for word in words if f"list of {word}" not in words)
    if "enum" in field or "const" in field:
        return ", ".join(dict.fromkeys(f"`{each}`" for each in field.get("enum", [field.get("const")])))
    types = field.get("type", "value")
    match types[0] if isinstance(types, list) else types:
        case "array":
            return f"list of {_value(field.get('items') or {}, titles)}"
        case "object" if isinstance(field.get("additionalProperties"), dict):
            return f"names, each with {_value(field['additionalProperties'], titles)}"
        case "object":
            return "keys"
        case "string":
            return "date" if field.get("format") == "date" else "text"
        case "number":
            return "proportion" if "%" in field.get("pattern", "") else "number"
        case "integer":
            return "whole number"
        case "boolean":
            return "`true`, `false`"
        case other:
            return other
