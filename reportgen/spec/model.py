"""The base of every part of a spec: a frozen model that knows its lines, its faults and its meaning."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Annotated, Any, ClassVar, Self, TypeVar, Union, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    Tag,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from reportgen.problems import InputError, Place, Problem, Problems, closest, suggest
from reportgen.spec.values import Invalid
from reportgen.spec.yaml import YamlList, YamlMap

M = TypeVar("M", bound="Model")


def key(description: str, default: Any = ..., alias: str | None = None) -> Any:
    """A field. Its description serves editors, the manual, and the message when it is missing."""
    return Field(default, description=description, alias=alias)


class Model(BaseModel):
    """Unions of models must be discriminated, since a model reports its faults as soon as it is tried."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    EDITORIAL: ClassVar[frozenset[str]] = frozenset()
    """The fields that do not bear on what was agreed, and so are not in the fingerprint."""

    _place: Place | None = PrivateAttr(None)
    _places: Mapping[str, Place] = PrivateAttr(default_factory=dict)

    def at(self, name: str | None = None) -> Place | None:
        """The line of a key, or else of this part as a whole."""
        return self._places.get(name or "", self._place)

    def validate_keys(self) -> Iterator[Problem]:
        """Errors that lie between keys, each of which is valid by itself."""
        yield from ()

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo) -> Self:
        problems = info.context if isinstance(info.context, Problems) else Problems()
        if isinstance(data, YamlMap):
            problems.extend(cls._key_problems(data))
            model = handler(data.only({field.alias or name for name, field in cls.model_fields.items()}))
            model._place, model._places = data.place, data.places
        else:
            model = handler(data)
        misspelt = {f"'{name}' is missing." for name in cls._meant(data)} if isinstance(data, YamlMap) else set()
        problems.extend(each for each in model.validate_keys() if each.message not in misspelt)
        if problems is not info.context:
            problems.raise_if_any()
        return model

    @classmethod
    def _meant(cls, data: YamlMap) -> set[str | None]:
        """The keys that the unknown ones are probably slips for."""
        names = [field.alias or name for name, field in cls.model_fields.items()]
        return {closest(name, names) for name in data if name not in names}

    @classmethod
    def _key_problems(cls, data: YamlMap) -> Iterator[Problem]:
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        meant = cls._meant(data)
        for name in data:
            if name not in fields:
                yield Problem("unknown_key", f"unknown key '{name}'.", data.places[name], suggest(name, fields))
        for name, field in fields.items():
            if field.is_required() and name not in data and name not in meant:
                yield Problem("missing_key", f"'{name}' is missing.", data.place, f"Add it. {field.description}")


def validate(model: type[M], tree: Any, problems: Problems, place: Place | None = None) -> M | None:
    """The model of a tree, or None where it cannot be built. Either way, every fault goes to `problems`."""
    try:
        return model.model_validate(tree, context=problems)
    except ValidationError as error:
        for detail in error.errors(include_url=False):
            parent, name, found = _locate(tree, detail["loc"], place)
            if detail["type"] != "missing" or not isinstance(parent, YamlMap):
                problems.extend([_explain(detail, name, found)])
        return None


def build(model: type[M], values: Mapping[str, Any]) -> M:
    """A model from plain values, such as a command's options; raises InputError."""
    problems = Problems()
    built = validate(model, dict(values), problems)
    problems.raise_if_any()
    if built is None:
        raise InputError(Problem("invalid_value", "these values cannot be read."))
    return built


def _locate(tree: Any, path: tuple[int | str, ...], place: Place | None) -> tuple[Any, str, Place | None]:
    """Follow an error's path as far as the tree has it. The tags of unions are in the path but not in the tree."""
    name, place = "this entry", getattr(tree, "place", place)
    for step in path:
        if isinstance(tree, dict) and step in tree:
            name, place = str(step), getattr(tree, "places", {}).get(step, place)
            tree = tree[step]
        elif isinstance(tree, YamlList) and isinstance(step, int) and step < len(tree):
            name, place, tree = f"an entry of {name}", tree.places[step], tree[step]
    return tree, name, place


def _explain(detail: Any, name: str, place: Place | None) -> Problem:
    kind, given, context = detail["type"], detail["input"], detail.get("ctx", {})
    if isinstance(invalid := context.get("error"), Invalid):
        return Problem(invalid.code, invalid.message.replace("{key}", name, 1), place, invalid.hint)
    if kind == "missing":
        return Problem("missing_key", f"'{detail['loc'][-1]}' is missing.", place, "Add it.")
    if given is None:
        message, hint = f"{name} has no value.", "Give it one, or remove it."
    elif kind == "literal_error":
        choices = [word.strip("'") for word in context["expected"].replace(" or ", ", ").split(", ")]
        message, hint = f"{name} cannot be '{str(given)[:60]}'.", suggest(str(given), choices)
    elif kind in ("model_type", "dict_type", "model_attributes_type"):
        message, hint = f"{name} must be keys with values.", "Write it as {key: value, ...}, or indent its keys."
    elif kind in ("tuple_type", "list_type"):
        message, hint = f"{name} must be a list.", "Write it as [a, b], or start each entry with '- '."
    elif kind == "too_short":
        message, hint = f"{name} has too few entries.", f"Give at least {context['min_length']}."
    else:
        message, hint = f"{name} cannot be read.", f"{context.get('error', detail['msg'])}".rstrip(".") + "."
    return Problem("invalid_value", message, place, hint)


def by_type(*models: type[Model]) -> Any:
    """The union of models that differ by their `type`, where the bare word stands for {type: word}.

    A model with a `VARIANT` shares its type with another, and is taken where its `is_meant` says so of the keys.
    """
    typed: list[tuple[str, Any]] = [(get_args(model.model_fields["type"].annotation)[0], model) for model in models]
    types = {word: model for word, model in typed if not hasattr(model, "VARIANT")}
    variants = [(word, model) for word, model in typed if hasattr(model, "VARIANT")]

    def tag_of(value: Any) -> str:
        if not isinstance(value, dict):
            return str(getattr(value, "VARIANT", value.type))
        meant = (model.VARIANT for word, model in variants if word == value["type"] and model.is_meant(value))
        return str(next(meant, value["type"]))

    def spelled_out(value: Any) -> Any:
        value = {"type": value} if isinstance(value, str) else value
        word = value.get("type") if isinstance(value, dict) else getattr(value, "type", None)
        if not isinstance(word, str):
            raise Invalid("{key} needs a type.", f"Use one of: {', '.join(types)}; alone, or as {{type: ...}}.")
        if word not in types:
            raise Invalid(f"{{key}} cannot be '{word[:60]}'.", suggest(word, types))
        return value

    class WithBareWords:
        def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
            union = handler(core)
            bare = [word for word, model in types.items() if _required(model) <= {"type"}]
            return {"anyOf": [{"enum": bare}, *union.get("oneOf", [union])]}

    tagged = tuple(Annotated[model, Tag(getattr(model, "VARIANT", word))] for word, model in typed)
    union = Union[tagged]  # type: ignore[valid-type]  # noqa: UP007
    return Annotated[union, Discriminator(tag_of), BeforeValidator(spelled_out), WithBareWords()]


def _required(model: type[Model]) -> set[str]:
    return {name for name, field in model.model_fields.items() if field.is_required()}


def plain(value: Any, editorial: bool = True) -> Any:
    """A part of a spec as JSON values, without what is left at its default; without `editorial`, its meaning.

    Leaving defaults out keeps fingerprints the same when a later release adds a key.
    """
    if isinstance(value, Model):
        entries = {}
        for name, field in type(value).model_fields.items():
            if editorial or name not in value.EDITORIAL:
                entry = plain(getattr(value, name), editorial)
                if field.is_required() or entry != plain(field.get_default(call_default_factory=True), editorial):
                    entries[field.alias or name] = entry
        return entries
    if isinstance(value, Mapping):
        return {name: plain(entry, editorial) for name, entry in value.items()}
    if isinstance(value, tuple | list):
        return [plain(entry, editorial) for entry in value]
    return str(value) if isinstance(value, date | str) else value


def walk(value: Any, place: Place | None = None) -> Iterator[tuple[Any, Place | None]]:
    """Every scalar in a part of a spec, with its line."""
    if isinstance(value, Model):
        for name, field in type(value).model_fields.items():
            yield from walk(getattr(value, name), value.at(field.alias or name))
    elif isinstance(value, Mapping | tuple | list):
        for entry in value.values() if isinstance(value, Mapping) else value:
            yield from walk(entry, place)
    else:
        yield value, place
