"""Where each row of a log stands."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import overload

from reportgen.problems import Place


class Places(Sequence[Place]):
    """A place for each row, made when it is asked for: a million of them would outweigh the readings."""

    def __init__(self, files: Sequence[tuple[Place, "array[int]"]]) -> None:
        self._files = files
        self._starts = [0, *accumulate(len(lines) for _, lines in files)]

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Place]:
        return (Place(place.file, line, place.sheet) for place, lines in self._files for line in lines)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    @overload
    def __getitem__(self, index: int) -> Place: ...
    @overload
    def __getitem__(self, index: slice) -> list[Place]: ...
    def __getitem__(self, index: int | slice) -> Place | list[Place]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        row = range(len(self))[index]
        file = bisect_right(self._starts, row) - 1
        place, lines = self._files[file]
        return Place(place.file, lines[row - self._starts[file]], place.sheet)
