"""One row, as it compares with the others of its table."""

from collections.abc import Mapping

from reportgen.logs.cells import MERGED
from reportgen.logs.marks import Mark
from reportgen.logs.shapes import Profile, is_blank


class RowInTable:
    def __init__(self, profile: Profile, index: int, marks: Mapping[int, Mark]) -> None:
        self._profile, self.index, self.marks = profile, index, marks
        self.cells = cells = profile.table.row(index)
        self.first = next(filter(None, cells), "")
        self.results = [at for at in profile.evidence if cells[at]]
        """The columns of the evidence that are filled."""
        self.readings = profile.readings(index)
        """Those of them that hold what the column is for."""
        own = [at for at in profile.usual if not is_blank(cells[at]) and cells[at] is not MERGED]
        fitting = [at for at in own if (at in profile.identity or at == 0) and profile.fits(at, cells[at])]
        self.names = [at for at in fitting if at in profile.identity]
        """The columns in which it has a number, a serial or a date like the other rows'."""
        self.label = next((cells[at] for at in own if (at in profile.identity or at == 0) and at not in fitting), "")
        """A word in such a column, or in a first column of figures."""

    def word(self, name: str) -> str:
        """Its cell in a column that was asked for."""
        return next((self.cells[at] for at, column in self._profile.asked.items() if column.name == name), "")

    def has(self, mark: Mark) -> bool:
        return any(self.marks.get(at) is mark for at in self.results)
