"""The manual's reference of `reportgen.stats`, from its signatures, docstrings and `stats_examples.txt`."""

import inspect
import re
from pathlib import Path

from reportgen import stats
from reportgen.stats.checks import rules_of
from reportgen.stats.parameters import PARAMETERS

OPENING = """\
# The numerics

<!-- Written by `make docs`. Change the docstrings, reportgen/stats/parameters.py or scripts/stats_examples.txt. -->

Every public name of `reportgen.stats`. The [glossary](glossary.md) explains the terms, and the [methods](methods.md)
the assumptions. A value outside its range raises `ValueError`. The examples under a heading go on from its first one.

```python
from reportgen import stats
```
"""
NOT_CALLED = {
    "Block": "A part's name, or a `KOutOfN`, `Standby` or `Network` of further blocks.",
    "SHAPES": "By name, the distributions other than the normal that `acceptance_by_shape` knows.",
}
"""The public names that can have no docstring."""


def examples():
    """By the name of a topic, or of a function."""
    _, *parts = re.split(r"^## (\w+)\n", Path(__file__).with_name("stats_examples.txt").read_text("utf-8"), flags=re.M)
    return {name: code.strip() for name, code in zip(parts[::2], parts[1::2], strict=True)}


def topics():
    return {name: getattr(stats, name) for name in dir(stats) if name not in stats.__all__}


def docstring(public):
    """Its own: not one that is inherited, or that a dataclass makes of its signature."""
    text = vars(public).get("__doc__") if inspect.isclass(public) else public.__doc__
    return "" if not text or text.startswith(f"{public.__name__}(") else inspect.cleandoc(text)


def stats_page():
    parts, shown = [OPENING], examples()
    for topic, module in sorted(topics().items(), key=lambda both: [*shown, both[0]].index(both[0])):
        parts += [f"## {topic.capitalize()}", _prose(docstring(module)), _example(shown.get(topic))]
        for name in sorted(module.__all__, key=lambda name: (not name.islower(), name)):
            parts += [f"### `{name}`", *_entry(name, getattr(module, name)), _example(shown.get(name))]
    return "\n\n".join(part.strip() for part in parts if part) + "\n"


def _entry(name, public):
    if name in NOT_CALLED or not callable(public):
        return [NOT_CALLED.get(name, "A constant.")]
    if not inspect.isclass(public):
        return [f"`{_call(name, public)}`", _prose(docstring(public)), _parameters(name, public)]
    if issubclass(public, Exception):
        return [f"A `{public.__base__.__name__}`. {_prose(docstring(public))}"]
    members = [_member(public, key) for key in vars(public) if not key.startswith("_")]
    return [f"`{_call(name, public)}`", _prose(docstring(public)), "\n".join(filter(None, members))]


def _member(owner, key):
    member = getattr(owner, key)
    if inspect.isroutine(member) and callable(member):
        head = _call(key, member)
    elif isinstance(member, property) or type(member).__name__ == "cached_property":
        head = key
    else:
        return ""
    summary = _prose(inspect.cleandoc(member.__doc__ or "").partition("\n\n")[0])
    return f"- `{head}`{': ' * bool(summary)}{summary}"


def _call(name, public):
    listed = [each for each in inspect.signature(public).parameters.values() if not re.match("self$|_", each.name)]
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in listed])
    return name + re.sub(r"=([A-Z]\w+)\(.*?\)", r"=\1(…)", str(bare))


def _parameters(name, function):
    rows = []
    for key, rule in rules_of(name, function).items():
        annotation = inspect.signature(function).parameters[key].annotation
        is_public = getattr(annotation, "__name__", "") in stats.__all__
        kind = f"[`{annotation.__name__}`](#{annotation.__name__.lower()})" if is_public else ""
        value = rule.range.words if rule.range else ", ".join(f"`{word!r}`" for word in rule.words) or kind
        rows.append(f"| `{key}` | {value} | {PARAMETERS.get(key, (None, ''))[1]} |")
    return "\n".join(["| Parameter | Value | Meaning |", "| --- | --- | --- |", *rows]) if rows else ""


def _prose(text):
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in text.split("\n\n"))


def _example(code):
    return f"```python\n{code}\n```" if code else ""
