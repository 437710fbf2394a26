import random
import re
from collections import Counter
from itertools import combinations
from xml.etree import ElementTree

import pytest

from reportgen.kinds.system.exhibits.drawing import drawings
from reportgen.logs import Source
from reportgen.program import load_source
from tests.kinds.system.systems import a_system, grid, nested

NAMES = [f"p{n}" for n in range(200)]
LARGE = {
    "series": {"blocks": {"series": NAMES}},
    "k of n": {"blocks": {"k": 198, "of": NAMES}},
    "standby": {"blocks": {"series": [{"standby": NAMES[n : n + 10]} for n in range(0, 200, 10)]}},
    "bridge": {"blocks": grid(2, 2)},
    "network": {"blocks": grid(3, 40)},
    "or": {"fault_tree": {"or": NAMES}},
    **{f"diagram {seed}": {"blocks": nested(random.Random(seed), NAMES)} for seed in range(4)},
    **{f"tree {seed}": {"fault_tree": nested(random.Random(seed), NAMES, tree=True)} for seed in range(4)},
}


def drawn(parts, **keys):
    spec = load_source(Source("s.yaml", a_system(parts=parts, **keys).encode())).spec.analyses[0]
    return spec, [ElementTree.fromstring(each.svg) for each in drawings(spec)]


def texts(element, x=0.0, y=0.0):
    if element.tag.endswith("text"):
        yield x + float(element.get("x")), y + float(element.get("y")), element.text
    dx, dy = map(float, re.findall(r"-?[\d.]+", element.get("transform", "0 0")))
    for child in element:
        yield from texts(child, x + dx, y + dy)


@pytest.mark.parametrize("title", [None, "A rather long title of a part, " * 4])
@pytest.mark.parametrize("name", LARGE)
def test_200_parts_are_all_drawn_at_full_size_on_the_page(name, title):
    part = {"reliability": 0.9, **({"title": title} if title else {})}
    spec, sheets = drawn(dict.fromkeys(NAMES, part), **LARGE[name])
    seen = Counter()
    for sheet in sheets:
        width, height = (float(sheet.get(side).removesuffix("pt")) for side in ("width", "height"))
        assert width <= 170 / 25.4 * 72 + 0.2 and height <= 200 / 25.4 * 72
        found = list(texts(sheet))
        assert all(0 <= x <= width and 0 <= y <= height for x, y, _ in found)
        assert not any(abs(a[0] - b[0]) < 7 and abs(a[1] - b[1]) < 8 for a, b in combinations(found, 2))
        seen.update(text for _, _, text in found)
    assert {name: seen[name] for name in spec.appearances} == spec.appearances
    details = Counter({f"see {text.lower()}": times for text, times in seen.items() if text.startswith("Detail")})
    assert details == Counter({text: times for text, times in seen.items() if text.startswith("see detail")})


@pytest.mark.parametrize("key", ["blocks", "fault_tree"])
def test_the_deepest_nesting_is_drawn(key):
    forms, top = ("series", "parallel") if key == "blocks" else ("or", "and"), "p0"
    for level in range(1, 28):
        top = {forms[level % 2]: [top, f"p{level}"], "title": "W" * 300}
    _, sheets = drawn({name: {"reliability": 0.9} for name in NAMES[:28]}, **{key: top})
    assert {text for sheet in sheets for _, _, text in texts(sheet)} >= set(NAMES[:28])


def test_names_stay_text():
    names = ["<a>&", "泵", "x\x07"]
    _, (sheet,) = drawn({name: {"reliability": 0.9} for name in names}, blocks={"series": names})
    assert [text for _, _, text in texts(sheet)] == ["<a>&", "泵", "x\\x07"]
