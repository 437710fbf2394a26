"""A block diagram or a fault tree as the spec gives it. Both become the blocks of `reportgen.stats`."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, TypeAlias

from pydantic import AfterValidator, Discriminator, Tag, ValidatorFunctionWrapHandler, WrapValidator

from reportgen.formats import count, listing
from reportgen.problems import Place, Problem
from reportgen.spec.model import Model, key
from reportgen.spec.values import Flag, Invalid, PositiveCount, Proportion, Text
from reportgen.spec.yaml import YamlList
from reportgen.stats.systems.blocks import INPUT, OUTPUT, Block, KOutOfN, Link, Network, Standby, distances

MAX_MEMBERS_IN_STANDBY = 20


class _Placed(str):
    """A part's name that knows its line."""

    place: Place


def _with_places(listed: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    members = list(handler(listed))
    if not members:
        raise Invalid("{key} is empty.", "List what it holds, or remove it.")
    for index, place in enumerate(listed.places if isinstance(listed, YamlList) else ()):
        if isinstance(members[index], str):
            members[index] = _Placed(members[index])
            members[index].place = place
    return tuple(members)


def _short(name: str) -> str:
    if len(name) > 60:
        raise Invalid(f"the name '{name[:60]}…' is too long.", "Use up to 60 characters; a part may have a 'title'.")
    return name


Name = Annotated[Text, AfterValidator(_short)]
_BY_FORM = Discriminator(lambda value: "a group" if isinstance(value, dict | Model) else "a name")


def _not_a_list(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    if isinstance(value, list):
        hint = "Say how they are joined: {series: [...]} or {parallel: [...]}; in a fault tree, {or: [...]}."
        raise Invalid("{key} is a bare list.", hint)
    return handler(value)


class Group(Model):
    EDITORIAL = frozenset({"title"})
    FORMS: ClassVar[str]

    title: Text | None = key("Its name in the drawing.", None)

    @property
    def lists(self) -> dict[str, tuple["Member", ...]]:
        """The members under each key that can hold them."""
        raise NotImplementedError

    @property
    def form(self) -> str:
        """The key that holds its members."""
        return next((name for name, members in self.lists.items() if members), "")

    @property
    def members(self) -> tuple["Member", ...]:
        return self.lists.get(self.form, ())

    def block(self) -> Block:
        raise NotImplementedError

    def _validate_form(self, number_key: str, number: int | None) -> Iterator[Problem]:
        given = [name for name, members in self.lists.items() if members]
        if len(given) != 1 or (number is None) == (given == ["of"]):
            message = f"this group has {listing([number_key] * (number is not None) + given) or 'no members'}."
            yield Problem("group_form", message, self.at(), f"Write one of {self.FORMS}.")
        elif number is not None and number > len(self.members):
            message = f"{number_key} is {number:,}, but 'of' lists {count(len(self.members), 'member')}."
            yield Problem("group_form", message, self.at(number_key), "Lower it, or list the rest.")


Member: TypeAlias = str | Group


class NetworkLink(Model):
    """Joins two junctions while its block works."""

    start: Name = key(f"A junction: '{INPUT}', or any name of your own.", alias="from")
    end: Name = key(f"Another junction: '{OUTPUT}', or any name of your own.", alias="to")
    via: "AnyBlock" = key("The part, or the group, that joins them.")
    one_way: Flag = key("Whether it leads only from 'from' to 'to'.", False)

    @property
    def link(self) -> Link:
        return Link(self.start, self.end, block_of(self.via), self.one_way)


class BlockGroup(Group):
    """Parts, or groups of them, and how many must work."""

    FORMS = "{series: [...]}, {parallel: [...]}, {k: 2, of: [...]}, {standby: [...]} or {network: [...]}"

    series: "Blocks" = key("Works while all of these do.", ())
    parallel: "Blocks" = key("Works while any of these does.", ())
    k: PositiveCount | None = key("Works while at least so many of 'of' do.", None)
    of: "Blocks" = key("The blocks of which k must work.", ())
    standby: "Blocks" = key("Cold standby: each of these starts as new when the one before it fails.", ())
    switch: Proportion = key("With standby: the chance that each switching succeeds.", 1.0)
    network: tuple[NetworkLink, ...] = key("Links {from, to, via}. Works while they lead from 'in' to 'out'.", ())

    @property
    def lists(self) -> dict[str, tuple[Member, ...]]:
        plain = {"series": self.series, "parallel": self.parallel, "of": self.of, "standby": self.standby}
        return {**plain, "network": tuple(link.via for link in self.network)}

    def block(self) -> Block:
        if self.network:
            return Network(tuple(each.link for each in self.network))
        inner = tuple(map(block_of, self.members))
        if self.standby:
            return Standby(inner, self.switch)
        return KOutOfN(self.k or (len(inner) if self.series else 1), inner)

    def validate_keys(self) -> Iterator[Problem]:
        yield from self._validate_form("k", self.k)
        if "switch" in self.model_fields_set and not self.standby:
            yield Problem("group_form", "switch is given without standby.", self.at("switch"), "Remove it.")
        if len(self.standby) > MAX_MEMBERS_IN_STANDBY:
            message = f"a standby group may have {MAX_MEMBERS_IN_STANDBY} members at most."
            yield Problem("too_complex", message, self.at("standby"), "Leave out the last spares, which is cautious.")
        steps = [step for each in self.network for step in Link(each.start, each.end, "", each.one_way).steps]
        if steps and OUTPUT not in distances(steps, INPUT):
            hint = f"Name the two ends '{INPUT}' and '{OUTPUT}', and check the spelling of the junctions between."
            yield Problem("network", f"no path leads from '{INPUT}' to '{OUTPUT}'.", self.at("network"), hint)
        for each in (each for each in self.network if each.start == each.end):
            yield Problem("network", f"this link joins '{each.end}' to itself.", each.at(), "Correct one end.")


class Gate(Group):
    """An event of a fault tree, and the events that bring it about. A part's name stands for its failure."""

    FORMS = "{and: [...]}, {or: [...]} or {at_least: 2, of: [...]}"

    every: "Events" = key("Happens if all of these do.", (), "and")
    either: "Events" = key("Happens if any of these does.", (), "or")
    at_least: PositiveCount | None = key("Happens if at least so many of 'of' do.", None)
    of: "Events" = key("The events that at_least counts.", ())

    @property
    def lists(self) -> dict[str, tuple[Member, ...]]:
        return {"and": self.every, "or": self.either, "of": self.of}

    def block(self) -> Block:
        inner = tuple(map(block_of, self.members))
        failures = self.at_least or (len(inner) if self.every else 1)
        return KOutOfN(len(inner) - failures + 1, inner)

    def validate_keys(self) -> Iterator[Problem]:
        yield from self._validate_form("at_least", self.at_least)


AnyBlock: TypeAlias = Annotated[
    Annotated[Name, Tag("a name")] | Annotated[BlockGroup, Tag("a group")], _BY_FORM, WrapValidator(_not_a_list)
]
AnyEvent: TypeAlias = Annotated[
    Annotated[Name, Tag("a name")] | Annotated[Gate, Tag("a group")], _BY_FORM, WrapValidator(_not_a_list)
]
Blocks: TypeAlias = Annotated[tuple[AnyBlock, ...], WrapValidator(_with_places)]
Events: TypeAlias = Annotated[tuple[AnyEvent, ...], WrapValidator(_with_places)]


def block_of(member: Member) -> Block:
    return str(member) if isinstance(member, str) else member.block()


def walk(member: Member, place: Place | None) -> Iterator[tuple[Member, Place | None]]:
    """The member and all within it, in the order written, each with its line."""
    if isinstance(member, str):
        yield member, getattr(member, "place", place)
        return
    yield member, member.at() or place
    links = member.network if isinstance(member, BlockGroup) and member.form == "network" else ()
    for index, inner in enumerate(member.members):
        yield from walk(inner, links[index].at("via") if links else member.at())
