"""What an auditor asks of the documents."""

import pytest

import reportgen
from reportgen.diff.compare import _around, _entries
from reportgen.problems import InputError
from tests.support import html_text, squeezed

SPEC = """\
reportgen: 1
item: {name: Cutter}
parties: {laboratory: Test House}
tests:
  - id: cut
    phase: acceptance
    p1: 0.5
    beta: 0.3
    plan: zero_failure
    criteria: [{column: delay_ms, text: Time to cut, max: 5, guard_band: 0.2, unit: ms}]
    conditions: [{column: temp_c, text: Chamber, min: -42, max: -38, unit: °C}, {text: Soaked for 4 h}]
"""
LOG = "delay_ms,temp_c,void\n3,-41.5,\n9,-30,rig fault\n6.5,-39,\n"
DEVIATION = "    deviations: [The soak is 4 h and not 6 h]\n"
DUTIES = "responsibilities: [{party: laboratory, tasks: Draws the sample}]\n"


@pytest.fixture
def report(write, tmp_path):
    def written(record, spec=SPEC):
        program = reportgen.load(write("s.yaml", spec))
        done = program.write_report([write("log.csv", LOG)], tmp_path, write("r.yaml", record), ["html"])
        return done.result, squeezed(html_text(tmp_path / "s-report.html"))

    return written


@pytest.mark.slow
def test_the_report_prints_what_the_record_gives_and_the_conditions_as_measured(report):
    result, page = report(
        "line_item: CLIN 7\nsampling: By random numbers\nreceived: {date: 2026-01-05, units: 3 units, state: Dry}\n"
        "supplied: {data: The delays, by: Other Lab}\nconditions: {condition: soaked for 4 h, measured: 5 h}\n"
        "uncertainty: [{quantity: Time to cut, value: 0.3, k: 2}, {quantity: Load, value: 1, unit: N}]\n",
        SPEC + DEVIATION,
    )
    expected = [
        "Line item CLIN 7",
        "Sampling By random numbers",
        "2026-01-05: 3 units. State: Dry.",
        "By Other Lab: The delays.",
        "Chamber temp_c −42 to −38 °C −41.5 to −39 °C in 2 rows; outside the limits: −30 on line 3",
        "Soaked for 4 h not logged as stated 5 h",
        "Time to cut ±0.3 ms 2 0.2 ms Load ±1 N none",
        "Chamber: −30 °C; Time to cut: 9 ms",
    ]
    assert [text for text in expected if squeezed(text) not in page] == []
    assert "Agreed deviation: The soak is 4 h and not 6 h." in result.first_page()
    assert any("is narrower than the measurement uncertainty" in line for line in result.first_page())


@pytest.mark.parametrize(
    ("record", "code"),
    [
        ("conditions: {condition: Soaked for 5 h, measured: 5 h}", "unknown_condition"),
        ("conditions: {condition: Chamber, measured: cold}", "unknown_condition"),
        ("uncertainty: {quantity: delay, value: 0.1}", "unknown_quantity"),
        ("uncertainty: {quantity: delay_ms, value: 0.1, unit: s}", "uncertainty_unit"),
    ],
)
def test_a_record_that_names_what_the_spec_lacks_is_refused(report, record, code):
    with pytest.raises(InputError) as refusal:
        report(f"id: R1\n{record}\n")
    assert [(each.code, each.place.line) for each in refusal.value.problems] == [(code, 2)]


@pytest.mark.slow
def test_the_plan_says_who_is_responsible_and_what_deviations_are_agreed(write, tmp_path):
    program = reportgen.load(write("s.yaml", SPEC + DEVIATION + DUTIES))
    program.write_plan(tmp_path, ["html"])
    assert squeezed("Test House (laboratory) Draws the sample.") in squeezed(html_text(tmp_path / "s-plan.html"))
    assert "Agreed deviation: The soak is 4 h and not 6 h." in program.design().first_page()


@pytest.mark.parametrize(
    ("more", "same_fingerprint", "added", "removed"),
    [
        ("    deviations: []\nresponsibilities: []\n", True, [], []),
        (DEVIATION, False, ["weakens"], ["changes"]),
        (DUTIES, True, ["changes"], ["changes"]),
        ("document: {line_item: CLIN 7}\n", True, ["editorial"], ["editorial"]),
    ],
)
def test_the_fingerprint_and_diff(write, more, same_fingerprint, added, removed):
    def effects(old, new):
        return [each.effect for each in (*_entries(old, new), *_around(old.spec, new.spec))]

    plain, other = (reportgen.load(write("s.yaml", text)).design() for text in (SPEC, SPEC + more))
    assert (plain.fingerprint == other.fingerprint) == same_fingerprint
    assert (effects(plain, other), effects(other, plain)) == (added, removed)
