"""A change to a spec, explained by its consequences."""

from reportgen.diff.compare import compare
from reportgen.diff.folder import review_folder
from reportgen.diff.review import Change, Review, as_markdown
from reportgen.diff.sides import Side, read_side

__all__ = ["Change", "Review", "Side", "as_markdown", "compare", "read_side", "review_folder"]
