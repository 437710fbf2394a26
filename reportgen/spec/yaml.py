"""YAML as a tree in which every scalar keeps its source text and every entry its line.

Scalars are not typed here. The field that receives one converts it, so `1e-3` can be a number and `007` a part number.
"""

import re
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import yaml

from reportgen.logs import Source, decode
from reportgen.problems import InputError, Place, Problem, Problems

MAX_BYTES = 2_000_000
MAX_DEPTH = 60
MAX_VALUES = 500_000
MAX_CHARACTERS = 4_000_000

_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_SPACE = "The line has a no-break or wide space, as pasted text often does: type a plain one."
_LINE_END = re.compile("\r\n|[\r\n\x85\u2028\u2029]")


class YamlMap(dict[str, Any]):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self.places: dict[str, Place] = {}

    def put(self, key: str, value: Any, place: Place) -> None:
        self[key] = value
        self.places[key] = place

    def only(self, keys: Any) -> "YamlMap":
        """A copy with those of its keys that are in `keys`."""
        kept = YamlMap(self.place)
        for key, value in self.items():
            if key in keys:
                kept.put(key, value, self.places[key])
        return kept


class YamlList(list[Any]):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self.places: list[Place] = []


Tree: TypeAlias = YamlMap | YamlList | str | None


def read_yaml(source: Source, problems: Problems) -> Tree:
    """The one document in a file. Faults that leave the rest readable go to `problems`; others are raised."""
    if len(source.data) > MAX_BYTES:
        message = f"the file has {len(source.data):,} bytes; the limit is {MAX_BYTES:,}."
        raise InputError(Problem("too_large", message, Place(source.name), "Is it the right file?"))
    text = decode(source)
    reader = _Reader(source.name, _LINE_END.split(text), problems)
    try:
        return reader.document(yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    except yaml.MarkedYAMLError as error:
        raise InputError(reader.syntax_problem(error)) from error
    except yaml.YAMLError as error:
        found = re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        place = Place(source.name, len(_LINE_END.split(text[: found.start()])) if found else None)
        hint = "Remove it, or write it as an escape inside double quotes."
        raise InputError(Problem("yaml_syntax", "there is a control character in the text.", place, hint)) from error


def write_yaml(tree: Tree) -> str:
    """Text that reads back as the same tree."""
    return str(yaml.serialize(_node(tree), Dumper=yaml.SafeDumper, allow_unicode=True, width=120))


def _node(tree: Tree) -> yaml.Node:
    if isinstance(tree, dict):
        return yaml.MappingNode("tag:yaml.org,2002:map", [(_node(key), _node(value)) for key, value in tree.items()])
    if isinstance(tree, list):
        return yaml.SequenceNode("tag:yaml.org,2002:seq", [_node(item) for item in tree])
    if tree is None:
        return yaml.ScalarNode("tag:yaml.org,2002:null", "null")
    # Tagged as YAML itself would read it, a number needs no quotes.
    tag = yaml.resolver.Resolver().resolve(yaml.ScalarNode, tree, (tree not in _NULLS, False))  # type: ignore[no-untyped-call]
    return yaml.ScalarNode(tag, tree)


@dataclass
class _Reader:
    file: str
    lines: list[str]
    problems: Problems
    anchors: dict[str, tuple[Tree, int, int, int]] = field(default_factory=dict)
    """Each anchor's tree, with the values, the characters and the levels of nesting that it stands for."""
    values: int = 0
    characters: int = 0
    deepest: int = 0

    def place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1)

    def fail(self, code: str, message: str, event: Any, hint: str) -> InputError:
        return InputError(Problem(code, message, self.place(event), hint))

    def document(self, events: Any) -> Tree:
        trees: list[Tree] = []
        for event in events:
            if isinstance(event, yaml.DocumentStartEvent):
                tree = self.tree(next(events), events, 0)
                if trees and tree is not None:
                    raise self.fail("yaml_syntax", "a second document starts here.", event, "Remove the '---'.")
                trees.append(tree)
        return trees[0] if trees else None

    def tree(self, event: Any, events: Any, depth: int) -> Tree:
        values_before, deepest_before, self.deepest = self.values, self.deepest, depth
        characters_before = self.characters
        tree: Tree
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                hint = "Define the anchor above, or put the text in quotes."
                raise self.fail("yaml_syntax", f"'*{event.anchor}' names no finished anchor.", event, hint)
            tree, values, characters, levels = self.anchors[event.anchor]
            self.grow(event, values, characters, depth + levels)
        else:
            self.grow(event, 1, len(getattr(event, "value", "")), depth)
            if event.tag and event.tag != "tag:yaml.org,2002:str":
                hint = "Remove it, or put the text in quotes."
                self.problems.add("yaml_tag", f"the YAML tag '{event.tag}' is not read.", self.place(event), hint)
            if isinstance(event, yaml.ScalarEvent):
                tree = None if not event.style and event.value in _NULLS else event.value
            elif isinstance(event, yaml.SequenceStartEvent):
                tree = self.sequence(event, events, depth)
            else:
                tree = self.mapping(event, events, depth)
            if event.anchor:
                size = self.values - values_before, self.characters - characters_before
                self.anchors[event.anchor] = tree, *size, self.deepest - depth
        self.deepest = max(self.deepest, deepest_before)
        return tree

    def grow(self, event: Any, values: int, characters: int, depth: int) -> None:
        self.values += values
        self.characters += characters
        self.deepest = max(self.deepest, depth)
        if depth > MAX_DEPTH:
            raise self.fail("too_deep", f"this is nested more than {MAX_DEPTH} levels deep.", event, "Flatten it.")
        if self.values > MAX_VALUES or self.characters > MAX_CHARACTERS:
            limit = f"{MAX_VALUES:,} values" if self.values > MAX_VALUES else f"{MAX_CHARACTERS:,} characters"
            message = f"with its aliases expanded, the file has more than {limit}."
            raise self.fail("too_large", message, event, "Use fewer aliases.")

    def sequence(self, start: Any, events: Any, depth: int) -> YamlList:
        items = YamlList(self.place(start))
        previous = None
        while not isinstance(event := next(events), yaml.SequenceEndEvent):
            joined = _joined_by_comma(previous, event)
            if joined and re.fullmatch(r"[1-9]\d{0,2},\d{3}|0,\d+", joined):
                hint = "Write one number without the comma, or put a space after the comma between two."
                message = f"the comma makes '{joined}' two entries of the list."
                self.problems.add("comma", message, self.place(event), hint)
            items.append(self.tree(event, events, depth + 1))
            items.places.append(self.place(event))
            previous = event
        return items

    def mapping(self, start: Any, events: Any, depth: int) -> YamlMap:
        entries = YamlMap(self.place(start))
        merged: list[Tree] = []
        previous = None
        while not isinstance(key_event := next(events), yaml.MappingEndEvent):
            key, place = self.tree(key_event, events, depth + 1), self.place(key_event)
            if not isinstance(key, str):
                hint = "Text that starts with '{' or '[' must be in quotes."
                raise self.fail("yaml_syntax", "a key must be a word.", key_event, hint)
            if re.search("^[\xa0\u202f\u3000]|:[\xa0\u202f\u3000]", key):
                raise self.fail(
                    "yaml_syntax", "YAML does not take a no-break space for a space.", key_event, _PLAIN_SPACE
                )
            event = next(events)
            value = self.tree(event, events, depth + 1)
            if start.flow_style and previous and _is_empty(event) and not self.after(key_event).startswith(":"):
                self.stray_comma(previous, key_event)
            elif self.lost_to_comment(key, key_event, event):
                pass  # Reported; the key is left out, so that it does not also count as empty.
            elif key == "<<":
                merged += value if isinstance(value, YamlList) else [value]
            elif key in entries:
                message = f"'{key}' is given twice, on lines {entries.places[key].line} and {place.line}."
                self.problems.add("duplicate_key", message, place, "Keep one.")
            else:
                entries.put(key, value, place)
            previous = event
        for other in merged:
            if not isinstance(other, YamlMap):
                raise self.fail("yaml_syntax", "'<<' merges only keys with values.", start, "Name such an anchor.")
            for key in [key for key in other if key not in entries]:
                entries.put(key, other[key], other.places[key])
        return entries

    def after(self, event: Any) -> str:
        """The rest of the line, within reason: a whole file may be one line."""
        mark = event.end_mark
        line = self.lines[mark.line] if mark.line < len(self.lines) else ""
        return str(line[mark.column : mark.column + 200]).lstrip()

    def stray_comma(self, value: Any, key: Any) -> None:
        joined = _joined_by_comma(value, key)
        if joined and joined[0] in "+-0123456789" and key.value[0].isdigit():
            message = f"the comma in '{joined}' ends the value."
            hint = "Write numbers with a decimal point and without thousands separators."
        else:
            message = f"the comma before '{key.value}' ends the value, and leaves a key without one."
            hint = "Between braces, put text that has a comma in quotes."
        self.problems.add("comma", message, self.place(key), hint)

    def lost_to_comment(self, key: str, key_event: Any, event: Any) -> bool:
        """Report a value that YAML takes, wholly or in part, for a comment. True if nothing of it is left."""
        if _is_empty(event):
            comment = re.match(r":\s+(#\w.*)", self.after(key_event))
        elif isinstance(event, yaml.ScalarEvent) and not event.style and event.value[-1].isalpha():
            comment = re.match(r"(#\d.*)", self.after(event))
        else:
            return False
        if comment:
            whole = f"{event.value} {comment[1].split(' #')[0]}".strip()
            message = f"YAML reads '{comment[1]}' as a comment."
            self.problems.add("comment", message, self.place(key_event), f'Quote the value: {key}: "{whole}"')
        return bool(comment) and _is_empty(event)

    def syntax_problem(self, error: yaml.MarkedYAMLError) -> Problem:
        mark = error.problem_mark or error.context_mark
        opened = error.context_mark
        if opened and re.search("quoted|flow|simple key", error.context or ""):
            mark = opened
        number = min(mark.line if mark else 0, len(self.lines) - 1)
        line = self.lines[number]
        if "\t" in line:
            hint = "Indent with spaces, not tabs."
        elif re.search("[\xa0\u202f\u3000]", line):
            hint = _PLAIN_SPACE
        elif re.search(r"\s#\w", line):
            hint = "Quote a value that has a '#'; YAML reads it as the start of a comment."
        else:
            hint = "Check the indentation and the brackets. Put text in quotes if it has ': ' or starts with a symbol."
        return Problem("yaml_syntax", f"this is not valid YAML: {error.problem}.", Place(self.file, number + 1), hint)


def _is_empty(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.style and event.value == ""


def _joined_by_comma(first: Any, second: Any) -> str | None:
    """The text of two unquoted scalars that have a comma, and nothing else, between them."""
    if not all(isinstance(event, yaml.ScalarEvent) and not event.style for event in (first, second)):
        return None
    end, start = first.end_mark, second.start_mark
    return f"{first.value},{second.value}" if (end.line, end.column + 1) == (start.line, start.column) else None
