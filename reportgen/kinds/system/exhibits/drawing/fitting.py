"""Keeping a drawing on the page at full size, by moving some of it into details that are drawn apart."""

from bisect import bisect_left
from collections.abc import Callable, Sequence

from reportgen.kinds.system.exhibits.drawing.shapes import HEIGHT, TINT, Shape, box

Compose = Callable[[Sequence[Shape]], Shape]
Refer = Callable[[Shape, str], Shape]
"""Gives a small shape that stands for the first, under these words."""

_FEW, _MAX_IN_A_RUN = 8, 200


def reference(detail: Shape, name: str) -> Shape:
    """Its last line is left free for the detail's number, which is known once all is laid out."""
    shape = box(76, name, fill=TINT, spare_lines=1)
    shape.detail = detail
    return shape


def fitted(members: Sequence[Shape], names: Sequence[str], whole: Compose, run: Compose, refer: Refer) -> Shape:
    """`whole` joins the members; `run` draws some neighbours among them, where all cannot be on one page.

    A member that is too wide, or takes much of a page that is too full, moves first. A reference has the `name` of
    what it stands for.
    """
    members = list(members)
    for index, member in enumerate(members):
        if not (run([member]).fits and whole([member]).fits):
            members[index] = refer(member, names[index])
    largest = sorted(range(len(members)), key=lambda index: -members[index].height)
    # A few members are best moved one by one, and many in runs.
    least = HEIGHT * (0.3 if len(members) > _FEW else 0.1)
    for index in largest:
        if members[index].height < least or whole(members).fits:
            break
        members[index] = refer(members[index], names[index])
    spans = [(number, number) for number in range(1, len(members) + 1)]
    while not (shape := whole(members)).fits:
        members, spans = _in_runs(members, spans, run, refer)
    return shape


def _in_runs(
    members: list[Shape], spans: list[tuple[int, int]], run: Compose, refer: Refer
) -> tuple[list[Shape], list[tuple[int, int]]]:
    references, joined, start = [], [], 0
    while start < len(members):
        rest = members[start : start + _MAX_IN_A_RUN]
        taken = bisect_left(range(len(rest)), True, lo=1, key=lambda last, rest=rest: not run(rest[: last + 1]).fits)  # type: ignore[misc]
        first, last = spans[start][0], spans[start + taken - 1][1]
        references.append(refer(run(rest[:taken]), f"Members {first} to {last}" if last > first else f"Member {last}"))
        joined.append((first, last))
        start += taken
    return references, joined
