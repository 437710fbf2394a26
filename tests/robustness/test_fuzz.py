"""Whatever is done to a file, the outcome is a result or a message that says where. REPORTGEN_FUZZ sets the rounds."""

import json
import os
import random
import re
from datetime import date

import pytest

from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from reportgen.problems import InputError
from reportgen.program import load_source
from reportgen.spec.reading import read_record
from tests.logs.writers import case, delimited, junit, ods, openhtf, phase, unzipped, xls, xlsx, zipped
from tests.support import ROOT, a_spec, a_test

ROUNDS = int(os.environ.get("REPORTGEN_FUZZ", "150"))
PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"'#&*,-.:;<=>[]{}|!%\\\x1b\x80\xff"),
    *b"0 -1 1e999 1e-999 nan 99999999999999999999 0,5 1.000 null true ~ [] {} *a &a <<: !!set --- Total n/a".split(),
    *b"2026-13-45 0001-01-01T00:00+23:59 9999-12-31".split(),
    *b"\\ud800 &#0; <a> </testcase> sep=; =A1 \xef\xbb\xbf \xff\xfe".split(),
    *(text.encode() for text in ("²", "٣", "\u2028", "\u202e", "ß", "\xa0", "𝟘")),
]
ROWS = [
    ["Firing log"],
    ["trial", "serial", "lot", "date", "outcome", "Delay (ms)", "count", "void"],
    [1, "A1", "007", date(2026, 3, 2), "pass", 3.25, 1, ""],
    [2, "A2", "007", date(2026, 3, 13), "fail", "", 1, ""],
    [3, "A3", "007", date(2026, 3, 14), "", 9.5, 1, "rig fault"],
]
LOGS = {
    "csv": delimited(ROWS).encode(),
    "utf-16": delimited(ROWS, "\t", "\r\n").replace(".", ",").encode("utf-16"),
    "jsonl": b'{"outcome": "pass", "delay_ms": 3.5, "rig": {"id": 1}}\n{"outcome": "fail", "delay_ms": null}\n',
    "openhtf": (openhtf("A", phase(6, "FAIL", "FAIL"), phase(3)) + openhtf("B", phase(3), minute=1)).encode(),
    "junit": junit(case("a", delay_ms=3), case("b", "<failure/>", delay_ms=7), case("c", "<skipped/>")).encode(),
    "xlsx": xlsx({"Log": ROWS}),
    "xls": xls({"Log": ROWS}),
    "ods": ods({"Log": ROWS}),
}
SETTINGS = {
    "encoding": "cp1250",
    "delimiter": "tab",
    "quoting": "none",
    "decimal": "comma",
    "date_order": "dmy",
    "date_format": "excel",
    "no_reading": ["n/a", "0"],
    "read_as": {"nan": 1},
    "units": {"delay_ms": "ms"},
    "header_row": 2,
    "units_row": True,
    "short_rows": "pad",
    "skip_rows": ["Total"],
    "totals": "none",
    "stand_errors": "failure",
    "stand_failures": "criteria",
    "repeats": "retries",
}


def damaged(data, draw):
    if data.startswith(b"PK") and draw.random() < 0.9:
        parts = unzipped(data)
        name = draw.choice([name for name in parts if not re.search("theme|docProps|Content_Types", name)])
        return zipped(parts | {name: damaged(parts[name], draw)})
    for _ in range(draw.choice([1, 1, 2, 4])):
        words = list(re.finditer(rb"[\w.-]+", data))
        start = draw.randrange(len(data) + 1)
        start, end = draw.choice(words).span() if words and draw.random() < 0.6 else (start, start + draw.randrange(9))
        other = draw.choice(words)[0] if words else b""
        new = draw.choice([draw.choice(PIECES), draw.choice(PIECES), other, b"", data[start:end] * 2])
        # The binary format is all offsets, so only damage that moves nothing gets far into it.
        new = new.ljust(end - start)[: end - start] if data.startswith(b"\xd0\xcf") else new
        data = data[:start] + new + data[end:] * (draw.random() > 0.03)
    return data


def outcomes(name, original, use, rounds=ROUNDS):
    """How many of the damaged files gave a result, and how many a message."""
    refused = 0
    for number in range(rounds):
        draw = random.Random(f"{name} {number}")
        data = damaged(original, draw)
        try:
            use(Source("input", data), draw)
        except InputError as error:
            refused += 1
            assert error.problems, data
            assert all(each.message and each.place and each.place.file for each in error.problems), (data, str(error))
        except Exception as error:
            error.add_note(f"Round {number} of {name}: {data[:3000]!r}")
            raise
    return rounds - refused, refused


@pytest.mark.slow
@pytest.mark.parametrize("name", LOGS)
def test_logs(name):
    criteria = [{"column": "outcome"}, {"column": "delay_ms", "max": 5, "unit": "ms"}]
    plan = load_source(Source("spec.yaml", a_spec(a_test(criteria=criteria)).encode())).design()

    def evaluate(source, draw):
        chosen = dict(draw.sample(sorted(SETTINGS.items()), draw.choice([0, 0, 1, 3])))
        record = read_record(Source("record.yaml", json.dumps({"logs": {"t": chosen}}).encode()))
        result = evaluate_plan(plan, {"t": [source]}, record)
        json.dumps(result.to_json(), allow_nan=False)

    assert all(outcomes(name, LOGS[name], evaluate))


@pytest.mark.slow
def test_specs_and_records():
    def use(source, _):
        return read_record(source) if path.stem.endswith(".record") else load_source(source).meaning()

    counts = []
    for path in sorted((ROOT / "specs").glob("*.yaml")):
        bare = re.sub(rb"(^| +)# .*", b"", path.read_bytes(), flags=re.M)
        counts.append(outcomes(path.stem, bare, use, ROUNDS // 5))
    assert all(map(sum, zip(*counts, strict=True)))
