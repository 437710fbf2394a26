"""The Jinja environment. House templates can come with anyone's spec, so they can read values and do nothing else."""

import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from jinja2 import BaseLoader, Environment, StrictUndefined, TemplateNotFound, TemplateSyntaxError
from jinja2.runtime import BlockReference, LoopContext, Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from reportgen import resources
from reportgen.formats import printable
from reportgen.logs import decode
from reportgen.problems import InputError, Place, Problem
from reportgen.spec.folder import Folder

BUILT_IN = "reportgen/"
"""The prefix by which a house template extends the built-in one of its own name."""


class _Loader(BaseLoader):
    def __init__(self, house: Path | None) -> None:
        self.house = house

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, None]:
        own = Folder(resources.folder("templates"))
        folders = [Folder(self.house), own] if self.house and not template.startswith(BUILT_IN) else [own]
        name = template.removeprefix(BUILT_IN)
        for folder in folders:
            if (folder.path / name).is_file():
                source = folder.read(name, Place(str(folder.path)))
                return decode(source), source.name, None
        raise TemplateNotFound(template, f"there is no template '{template}'")


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_callable(self, obj: Any) -> bool:
        """Models and arrays have public methods that read and write files, so calls are allowed by list."""
        return (
            isinstance(obj, Macro | BlockReference | LoopContext | StrictUndefined)
            or isinstance(getattr(obj, "__self__", None), str | dict | LoopContext)
            or any(obj is known for known in self.globals.values())
        )


def _finalize(value: Any) -> Any:
    if value is None:
        return ""
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _css_string(text: str) -> Markup:
    escaped = "".join(c if c.isalnum() or c == " " else f"\\{ord(c):06x} " for c in " ".join(printable(text).split()))
    return Markup(f'"{escaped}"')


def environment(house: Path | None, filters: Mapping[str, Callable[..., Any]]) -> Environment:
    env = _Sandbox(
        loader=_Loader(house),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_finalize,
        lstrip_blocks=True,
    )
    del env.globals["lipsum"], env.filters["random"]
    env.filters.update(filters, css_string=_css_string)
    return env


def macros(env: Environment, house: Path | None, pdf: bool) -> SimpleNamespace:
    """A house's macros.html may be older than the templates that use it, so what it lacks is the built-in one's."""
    names = [f"{BUILT_IN}macros.html"] * bool(house) + ["macros.html"]
    modules = [env.get_template(name).make_module({"pdf": pdf}) for name in names]
    return SimpleNamespace(**{name: value for each in modules for name, value in vars(each).items() if name[0] != "_"})


def require_sentences(html: str, sentences: Sequence[str], house: Path) -> None:
    """A house style may lay out the rule and the verdict as it likes, but may not leave them out."""
    shown = "".join(Markup(html).striptags().split())
    for sentence in sentences:
        if "".join(printable(sentence).split()) not in shown:
            message = f"the templates leave out a sentence that the first page must hold: '{sentence}'"
            hint = "Print it, or call super() in the block that you override."
            raise InputError(Problem("template", message, Place(str(house)), hint))


@contextmanager
def house_errors(house: Path | None) -> Iterator[None]:
    """Turn whatever goes wrong in a house template into an error with its file and line."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        frames = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, TemplateSyntaxError):
            frames.append((error.filename or "", error.lineno))
        places = [Place(file, line) for file, line in frames if house and Path(file).is_relative_to(house)]
        places = [place for place in places if Path(place.file).suffix != ".py"]
        if not places:
            raise
        reason, hint = (
            getattr(error, "message", None) or str(error),
            "The manual's page on templates lists their values.",
        )
        if isinstance(error, RecursionError):
            reason, hint = "it extends or includes itself", f"Name the built-in one as '{BUILT_IN}NAME'."
        raise InputError(Problem("template", f"the template fails: {reason.rstrip('.')}.", places[-1], hint)) from error
