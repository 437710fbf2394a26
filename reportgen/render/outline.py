"""Numbering the headings of finished HTML, and listing them as its contents.

Users' text is escaped by then, so every heading found is a template's.
"""

import re
from itertools import count

MARKER = "<!--contents-->"
_HEADING = re.compile(r"<h([23])((?: [^>]*)?)>(.*?)</h\1>", re.DOTALL)
_MAX_SUBHEADINGS = 24


def with_outline(html: str) -> str:
    """Headings after the marker are numbered, unless their class is `unnumbered`; those of class `annex` by letter."""
    before, marker, after = html.partition(MARKER)
    if not marker:
        return html
    entries: list[tuple[str, str, str]] = []
    sections, annexes = count(1), count(0)
    section, subsections = "", count(1)

    def numbered(match: re.Match[str]) -> str:
        nonlocal section, subsections
        level, attributes, text = match.groups()
        if "unnumbered" in attributes:
            return match[0]
        if level == "2":
            section = chr(ord("A") + next(annexes) % 26) if "annex" in attributes else str(next(sections))
            subsections = count(1)
        number = section if level == "2" else f"{section}.{next(subsections)}"
        anchor, label = f"section-{len(entries) + 1}", f'<span class="number">{number}</span> {text}'
        entries.append((level, anchor, label))
        return f'<h{level} id="{anchor}"{attributes}>{label}</h{level}>'

    after = _HEADING.sub(numbered, after)
    if sum(level == "3" for level, _, _ in entries) > _MAX_SUBHEADINGS:
        entries = [entry for entry in entries if entry[0] == "2"]
    items = "".join(
        f'<li class="level-{level}"><a href="#{anchor}"><span class="entry">{label}</span></a></li>'
        for level, anchor, label in entries
    )
    return f"{before}<ol>{items}</ol>{after}"
