"""Every code that a problem can have, with what it says, read off the source."""

import ast
import re
from collections import defaultdict
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import reportgen

SOURCE = Path(reportgen.__file__).parent
BLANK = "…"
CODE = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)*")
_MESSAGES = ("message", "reason", "fault")


class Use(NamedTuple):
    code: str
    """With a blank, where the source does not show it."""
    message: str
    hint: str
    file: str
    line: int


class Module:
    def __init__(self, path):
        self.name = path.relative_to(SOURCE).as_posix()
        self.tree = ast.parse(path.read_text(encoding="utf-8"))
        self.parents = {child: node for node in ast.walk(self.tree) for child in ast.iter_child_nodes(node)}
        self.calls = [node for node in self.parents if isinstance(node, ast.Call)]
        self.assignments = defaultdict(list)
        for node in (node for node in self.parents if isinstance(node, ast.Assign)):
            self.assignments[self.scope(node)].append(node)

    def scope(self, node):
        while not isinstance(node := self.parents[node], ast.FunctionDef | ast.Module):
            pass
        return node

    def texts(self, node):
        """What an expression can be, in the order of its branches, with a blank for whatever varies."""
        match node:
            case ast.Constant(str(text)):
                return [text]
            case ast.JoinedStr(parts):
                return ["".join(part.value if isinstance(part, ast.Constant) else self._inside(part) for part in parts)]
            case ast.IfExp(_, one, other):
                return [*self.texts(one), *self.texts(other)]
            case ast.BinOp(left, ast.Add(), right):
                return [self.texts(left)[0] + self.texts(right)[0]]
            case ast.BinOp(_, ast.Mult(), _):
                return [""]
            case ast.Call(ast.Attribute(ast.Name() as name, "get"), [_, default]):
                listed = [each for value in self.assigned(name) for each in getattr(value, "values", ())]
                return [text for each in (*listed, default) for text in self.texts(each)]
            case ast.Subscript(ast.Name() as name) if tables := self._tables(name):
                return [text for each in tables[0].values for text in self.texts(each)] or [BLANK]
            case ast.Call(ast.Name("count"), [_, ast.Constant(noun), *plural]):
                return [f"{BLANK} {self.texts(plural[0])[0] if plural else noun + 's'}"]
            case ast.Name():
                return [text for value in self.assigned(node) for text in self.texts(value)] or [BLANK]
        return [BLANK]

    def ever_given(self, name):
        """The codes that a name holds anywhere in its function."""
        values = (_given(each.targets[0], each.value, name.id) or () for each in self.assignments[self.scope(name)])
        return [text for some in values for value in some for text in self.texts(value) if CODE.fullmatch(text)]

    def _tables(self, name):
        return [each for each in self.assigned(name) if isinstance(each, ast.Dict)]

    def _inside(self, part):
        return self.texts(part.value)[0]

    def assigned(self, name):
        """The value that a name was last given above this line, or its branches."""
        for scope in (self.scope(name), self.tree):
            above = (each for each in self.assignments[scope] if each.end_lineno < name.lineno or scope is self.tree)
            for each in sorted(above, key=lambda each: -each.lineno):
                if name not in ast.walk(each) and (values := _given(each.targets[0], each.value, name.id)) is not None:
                    return values
        return []


def _given(target, value, name):
    if isinstance(target, ast.Name):
        return [value] if target.id == name else None
    names = [getattr(each, "id", None) for each in getattr(target, "elts", ())]
    if name not in names:
        return None
    branches = [value.body, value.orelse] if isinstance(value, ast.IfExp) else [value]
    return [each.elts[names.index(name)] for each in branches if len(getattr(each, "elts", ())) == len(names)]


def _called(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", None)


def _signatures(modules):
    """By name, the parameters of each function and class."""
    found = defaultdict(list)
    for module in modules:
        for node, parent in module.parents.items():
            if isinstance(node, ast.FunctionDef):
                names = [each.arg for each in node.args.args if each.arg not in ("self", "cls")]
                found[parent.name if node.name == "__init__" else node.name].append(names)
            elif isinstance(node, ast.ClassDef):
                found[node.name].append([each.target.id for each in node.body if isinstance(each, ast.AnnAssign)])
    return found


def _arguments(call, names):
    return dict(zip(names, call.args, strict=False)) | {each.arg: each.value for each in call.keywords}


def _hands_on(module, code):
    """Whether the code is another problem's, or one that the caller gave."""
    scope = module.scope(code)
    parameters = [each.arg for each in scope.args.args] if isinstance(scope, ast.FunctionDef) else []
    if not isinstance(code, ast.Name):
        return getattr(code, "attr", None) == "code"
    looped = re.search(rf"for {code.id}, \w+ in \w+\.items\(\):", ast.unparse(scope))
    return (
        code.id in parameters or looped or any(getattr(each, "attr", None) == "code" for each in module.assigned(code))
    )


def _spelled_out(module, code, modules, signatures):
    """A code such as f"duplicate_{column}", for each of the words that its function is called with."""
    scope = module.scope(code)
    for call, names in product((call for each in modules for call in each.calls), signatures[scope.name]):
        if _called(call) == scope.name:
            given = {name: getattr(value, "value", BLANK) for name, value in _arguments(call, names).items()}
            yield "".join(
                part.value if isinstance(part, ast.Constant) else str(given.get(ast.unparse(part.value), BLANK))
                for part in code.values
            )


def _kept_apart(module):
    """For a module that holds its problems as (code, message, hint), or in an exception of its own, until later."""
    for node in module.parents:
        is_error = isinstance(node, ast.Call) and (_called(node) or "").endswith("Error")
        parts = node.elts if isinstance(node, ast.Tuple) else node.args if is_error else ()
        message, hint = (module.texts(each)[0] for each in (*parts, None, None, None)[1:3])
        if parts and (is_error or message.endswith((".", "?"))):
            codes = filter(CODE.fullmatch, module.texts(parts[0]))
            yield from (Use(code, message, hint, module.name, node.lineno) for code in codes)


def _uses_at(module, call, modules, signatures):
    takers = [names for names in signatures[_called(call)] if "code" in names and "value" not in names]
    given = _arguments(call, takers[0]) if takers else {}
    if "code" not in given or len(given) < 2 or _hands_on(module, given["code"]):
        return []
    said = next((given[name] for name in _MESSAGES if name in given), None)
    codes, messages, hints = (module.texts(each) for each in (given["code"], said, given.get("hint")))
    if isinstance(given["code"], ast.JoinedStr):
        codes = list(_spelled_out(module, given["code"], modules, signatures))
    # Sets, arrays and other classes have methods of these names too.
    if _called(call) in ("add", "of") and "problems" not in ast.unparse(call.func) and messages == [BLANK]:
        return []
    is_namesake = any("code" not in names and len(names) == len(given) for names in signatures[_called(call)])
    if is_namesake and "problems" not in ast.unparse(call.func) and not CODE.fullmatch(codes[0]):
        return []
    if codes == [BLANK] and (kept := list(_kept_apart(module))):
        return kept
    found = [
        Use(code, *(each[n if len(each) == len(codes) else 0] for each in (messages, hints)), module.name, call.lineno)
        for n, code in enumerate(codes)
    ]
    others = module.ever_given(given["code"]) if isinstance(given["code"], ast.Name) else ()
    return found + [Use(code, BLANK, BLANK, module.name, call.lineno) for code in others if code not in codes]


@cache
def uses():
    """Each call of anything that takes a `code` and something to say."""
    modules = [Module(path) for path in sorted(SOURCE.rglob("*.py"))]
    signatures = _signatures(modules)
    found = (use for each in modules for call in each.calls for use in _uses_at(each, call, modules, signatures))
    return list(dict.fromkeys(found))
