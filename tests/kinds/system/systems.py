"""Specs with a system, and large diagrams for them."""

import yaml


def a_system(*others, tests=(), **keys):
    analysis = {"id": "s", "kind": "system", **keys}
    whole = {"reportgen": 1, "item": {"name": "Widget"}, "tests": list(tests), "analyses": [analysis, *others]}
    return yaml.safe_dump(whole, sort_keys=False, allow_unicode=True)


def nested(rng, names, tree=False, depth=0):
    """A hierarchy in which each name appears once."""
    if len(names) == 1:
        return names[0]
    cuts = sorted(rng.sample(range(1, len(names)), min(len(names) - 1, rng.choice([1, 2, 3, 5, 12]))))
    inner = [nested(rng, names[a:b], tree, depth + 1) for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    every, one, some = ("or", "and", "at_least") if tree else ("series", "parallel", "k")
    group = {every: inner} if depth % 2 == 0 else rng.choice([{one: inner}, {some: 2, "of": inner}])
    return {**group, "title": "A subsystem"} if rng.random() < 0.3 else group


def grid(columns, rows):
    """A network of that many junctions, from corner to corner. Its parts are p0, p1 and so on."""

    def junction(x, y):
        return {(0, 0): "in", (columns - 1, rows - 1): "out"}.get((x, y), f"j{x}.{y}")

    steps = ((x, y, x + dx, y + 1 - dx) for x in range(columns) for y in range(rows) for dx in (0, 1))
    ends = [(junction(x, y), junction(u, v)) for x, y, u, v in steps if u < columns and v < rows]
    return {"network": [{"from": a, "to": b, "via": f"p{n}"} for n, (a, b) in enumerate(ends)]}
