"""Everything that says how to read a log, from the spec, the record and an answer, as plain values."""

import json
import re
from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from reportgen.logs import LogSettings
from reportgen.problems import InputError, Problem
from reportgen.spec.entries import EntrySpec
from reportgen.spec.parts import Record, RecordedReading

Settings = Mapping[str, Any]
"""Its keys are log, columns, states and events."""

_BARE = re.compile(r"[^\W\d]\w*( \w+)*")
_NOT_TEXT_IN_YAML = frozenset({"y", "n", "yes", "no", "on", "off", "true", "false", "null"})


def settings_of(entry: EntrySpec, record: Record) -> Settings:
    """The spec's settings, with the record's in their place key by key."""
    recorded = record.logs.get(entry.id) or RecordedReading.model_construct()
    log = {
        name: getattr(options, name)
        for options in (entry.log, recorded, recorded.log)
        for name in LogSettings.model_fields
        if options and name in options.model_fields_set
    }
    settings = {"log": log, "columns": {**entry.columns, **recorded.columns}}
    for name in ("states", "events"):
        settings[name] = {**getattr(entry, name, {}), **_recorded_words(entry, recorded, name)}
    return settings


def _recorded_words(entry: EntrySpec, recorded: RecordedReading, name: str) -> Mapping[str, str]:
    words: Mapping[str, str] = getattr(recorded, name)
    if not words:
        return {}
    field = type(entry).model_fields.get(name)
    if field is None:
        message = f"the log of '{entry.id}' has no {name}."
        raise InputError(Problem("unknown_key", message, recorded.at(name), f"Remove '{name}'."))
    try:
        return dict(TypeAdapter(field.rebuild_annotation()).validate_python(words))
    except ValidationError as error:
        fault = error.errors()[0]
        message = f"{name} cannot hold '{str(fault['input'])[:60]}'."
        hint = f"Use one of: {fault.get('ctx', {}).get('expected', 'the words that the manual lists')}."
        raise InputError(Problem("invalid_value", message, recorded.at(name), hint)) from None


def merged(settings: Settings, more: Settings) -> dict[str, Any]:
    """Maps are merged and lists joined, so that no answer undoes an earlier one."""
    both = dict(settings)
    for name, value in more.items():
        old = both.get(name)
        if isinstance(value, Mapping):
            both[name] = merged(old or {}, value)
        elif isinstance(value, list | tuple):
            both[name] = list({str(each): each for each in (*(old or ()), *value)}.values())
        else:
            both[name] = value
    return both


def to_paste(settings: Settings, answer: Settings) -> dict[str, Any]:
    """The keys that an answer touches, whole, so that they can be merged or replace what is there."""
    whole = merged(settings, answer)
    return dict(json.loads(json.dumps({name: whole[name] for name in answer})))


def as_yaml(value: Any) -> str:
    """On one line, and meaning the same to any reader of YAML."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{as_yaml(name)}: {as_yaml(entry)}" for name, entry in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_yaml, value)) + "]"
    if isinstance(value, str) and _BARE.fullmatch(value) and value.casefold() not in _NOT_TEXT_IN_YAML:
        return value
    if isinstance(value, float):
        return f"{value:.15g}"
    text = json.dumps(value, ensure_ascii=False)
    return "".join(letter if letter.isprintable() else _escaped(letter) for letter in text)


def _escaped(letter: str) -> str:
    return f"\\u{ord(letter):04x}" if ord(letter) <= 0xFFFF else f"\\U{ord(letter):08x}"
