"""A sentence, taken apart into its wording and its findings."""

import re
from dataclasses import dataclass
from functools import cached_property

_FIGURE = r"\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d{1,2})?"
# Words that carry a finding as a figure does.
_VALUE = re.compile(rf"{_FIGURE}|\b(?:none|no)\b|\b(?:accept|reject|above|below)")
_FILLER = re.compile(r"\b(?:not|do|does|is|are)\b|s\b|\W")


@dataclass(frozen=True)
class Sentence:
    text: str

    @cached_property
    def frame(self) -> str:
        """What is left without the findings, and without the grammar that follows from them."""
        return _FILLER.sub("", _VALUE.sub("_", self.text.casefold()))

    @cached_property
    def values(self) -> list[str]:
        text = self.text.casefold()
        found = ["0" if value in ("no", "none") else value.replace(",", "") for value in _VALUE.findall(text)]
        return found + re.findall(r"\bnot\b", text)

    @property
    def figures(self) -> list[str]:
        return [figure.replace(",", "") for figure in re.findall(_FIGURE, self.text)]
