"""What programs and house templates can rely on, read off the package as plain lists."""

import ast
import dataclasses
import inspect
import re
from pathlib import Path

import click

import reportgen
from reportgen import cli


def signatures(module, names):
    """The parameters of each function, class and public method; and each class's other public attributes, as None."""
    found = {}
    for name in names:
        value = getattr(module, name, None)
        if value is not None:
            found[name] = parameters(value)
        if inspect.isclass(value):
            fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
            own = [member for base in value.__mro__ if base.__module__.startswith("reportgen") for member in vars(base)]
            for member in sorted(member for member in {*fields, *own} if not member.startswith("_")):
                found[f"{name}.{member}"] = parameters(getattr(value, member, None))
    return found


def parameters(value):
    try:
        listed = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        [
            each.name,
            each.kind.name,
            None if each.default is each.empty else re.sub(r" at 0x\w+", "", repr(each.default)),
        ]
        for each in listed
        if not each.name.startswith("_")
    ]


def flags():
    """Each command's options, with the choices of those that have any."""
    found = {}
    for name in cli.COMMANDS:
        command = cli.reportgen.get_command(click.Context(cli.reportgen), name)
        options = [each for each in command.get_params(click.Context(command)) if isinstance(each, click.Option)]
        found[name] = sorted(
            flag + (f"={choice}" if choice else "" if each.is_flag else "=VALUE")
            for each in options
            for flag in each.opts
            for choice in getattr(each.type, "choices", [None])
        )
    return found


def key_paths(value, path=""):
    """Every key of a JSON document, as in results[].estimate.lower."""
    if isinstance(value, dict):
        return {each for key, inner in value.items() for each in (f"{path}.{key}", *key_paths(inner, f"{path}.{key}"))}
    return {each for inner in value for each in key_paths(inner, f"{path}[]")} if isinstance(value, list) else set()


def blocks(folder):
    return {
        path.relative_to(folder).as_posix(): set(re.findall(r"{%-? block (\w+)", path.read_text(encoding="utf-8")))
        for path in folder.rglob("*.*")
    }


def template_values(values):
    """The names at the top, in `doc` and in each entry, and those of each entry's `plan` and `result`."""
    found = {*values, *(f"doc.{field.name}" for field in dataclasses.fields(values["doc"]))}
    for entry in (entry for part in ("tests", "analyses", "entries") for entry in values.get(part, ())):
        for field in dataclasses.fields(entry):
            value = getattr(entry, field.name)
            inner = value or () if field.name in ("plan", "result") else ()
            if field.name in ("terms", "statement") and value:
                inner = [each.name for each in dataclasses.fields(value)]
            found |= {f"entry.{field.name}", *(f"entry.{field.name}.{name}" for name in inner)}
    return found


def source_nodes(path):
    """The syntax of a file, without the strings that only document it."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    documenting = {
        id(node.value) for node in nodes if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    }
    return [node for node in nodes if id(node) not in documenting]


def source_files():
    return sorted(Path(reportgen.__file__).parent.rglob("*.py"))
