"""Public clauses, each as a short spec, with a log that must pass and those that must not. The logs are synthetic."""

import numpy as np
import pytest

from reportgen.stats import Bruceton
from tests.kinds.variables.readings import readings

QUOTAS = {"drop": 6, "shock": 12, "humidity": 18, "vibration": 12, "cold": 12, "hot": 12, "ambient": 12}
ACCEPT, REJECT, UNDECIDED = 0, 1, 3


def log(headings, *runs):
    return f"{headings}\n" + "".join(f"{row}\n" * times for times, row in runs)


def measured(heading, *shape):
    return "\n".join([heading, *readings(*shape)]) + "\n"


def shots(mean, sigma, fired=50):
    rule = Bruceton(2, 0.1, min_level=0)
    levels, went = rule.run(np.random.default_rng(417).normal(mean, sigma, (fired, 1)))
    return log(
        "level,result",
        *((1, f"{x:.1f},{'fire' if y else 'no fire'}") for x, y in zip(levels.flat, went.flat, strict=True)),
    )


FULL_QUOTAS = [(trials, f"{name},pass") for name, trials in QUOTAS.items()]
CLAUSES = {
    "MIL-DTL-22653D, cartridges": (
        """
        phase: qualification
        groups:
          - {name: drop, trials: 6}
          - {name: shock, trials: 12}
          - {name: humidity, trials: 18}
          - {name: vibration, trials: 12}
          - {name: cold, trials: 12}
          - {name: hot, trials: 12}
          - {name: ambient, trials: 12}
        """,
        {
            ACCEPT: log("group,result", *FULL_QUOTAS),
            REJECT: log("group,result", *FULL_QUOTAS, (1, "cold,fail")),
            UNDECIDED: log("group,result", (84, "ambient,pass")),
        },
    ),
    "AEC-Q100, three lots": (
        """
        phase: qualification
        group_column: lot
        groups: [{name: A, trials: 77}, {name: B, trials: 77}, {name: C, trials: 77}]
        """,
        {
            ACCEPT: log("lot,result", (77, "A,pass"), (77, "B,pass"), (77, "C,pass")),
            REJECT: log("lot,result", (77, "A,pass"), (77, "B,pass"), (76, "C,pass"), (1, "C,fail")),
            UNDECIDED: log("lot,result", (229, "A,pass"), (1, "B,pass"), (1, "C,pass")),
        },
    ),
    "AEC-Q100, Cpk of 30 bonds": (
        """
        kind: variables
        phase: qualification
        criteria: [{column: pull_gf, min: 3}]
        plan: {type: fixed, trials: 30, cpk: 1.67}
        """,
        {
            ACCEPT: measured("pull_gf", 30, 8.02),
            REJECT: measured("pull_gf", 30, 8),
            UNDECIDED: measured("pull_gf", 29, 12),
        },
    ),
    "14 CFR 417, initiators": (
        """
        kind: sensitivity
        phase: qualification
        reliability: 99.9%
        confidence: 95%
        all_fire: 3.5
        no_fire: 1
        plan: {type: bruceton, trials: 50, start: 2, step: 0.1}
        """,
        {ACCEPT: shots(2.1, 0.1), REJECT: shots(2.1, 0.5), UNDECIDED: shots(2.1, 0.1, 49)},
    ),
    "FDA draft on emergency injectors, the dose": (
        """
        kind: variables
        phase: qualification
        reliability: 99.999%
        confidence: 95%
        criteria: [{column: dose_ml, min: 0.27, max: 0.33}]
        plan: {type: fixed, trials: 30}
        """,
        {ACCEPT: measured("dose_ml", 30, 0.3, 0.0012), REJECT: measured("dose_ml", 30, 0.3, 0.006)},
    ),
    "46 CFR 160.024-4, flares": (
        """
        phase: acceptance
        plan:
          type: staged
          stages:
            - {trials: 8, reject: 4}
            - {trials: 16, accept: 1, reject: 5}
            - {trials: 24, accept: 2, reject: 6}
            - {trials: 32, accept: 3, reject: 7}
            - {trials: 40, accept: 5, reject: 8}
            - {trials: 48, accept: 7, reject: 9}
            - {trials: 56, accept: 9, reject: 10}
        criteria:
          - {column: case, pass: [intact], fail: [exploded], class: critical}
          - {column: burn_s, min: 30}
        classes: {critical: {accept: 0}}
        """,
        {
            ACCEPT: log("case,burn_s", (15, "intact,35"), (1, "intact,28")),
            REJECT: log("case,burn_s", (15, "intact,35"), (1, "exploded,")),
            UNDECIDED: log("case,burn_s", (8, "intact,35")),
        },
    ),
    "Army SB 742-1, three classes": (
        """
        phase: acceptance
        plan: {type: fixed, trials: 20}
        criteria:
          - {column: safety, class: critical}
          - {column: function, class: major}
          - {column: finish, class: minor}
        classes: {critical: {accept: 0}, major: {accept: 1}, minor: {accept: 2}}
        """,
        {
            ACCEPT: log("safety,function,finish", (17, "pass,pass,pass"), (1, "pass,fail,pass"), (2, "pass,pass,fail")),
            REJECT: log("safety,function,finish", (18, "pass,pass,pass"), (2, "pass,fail,pass")),
            UNDECIDED: log("safety,function,finish", (19, "pass,pass,pass")),
        },
    ),
    "MIL-T-85395, an MTBF plan by name": (
        """
        kind: failure_rate
        phase: qualification
        m1: 500
        plan: {type: standard, name: MIL-HDBK-781A, number: IV-D}
        """,
        {
            ACCEPT: log("time,event", (1, "300,failure"), (1, "2090,end")),
            REJECT: log("time,event", (1, "100,failure"), (1, "350,failure"), (1, "2790,end")),
            UNDECIDED: log("time,event", (1, "300,failure"), (1, "2089,end")),
        },
    ),
    "Starts of one diesel generator": (
        """
        phase: qualification
        demands: true
        plan: {type: fixed, trials: 14, accept: 0}
        """,
        {
            ACCEPT: log("serial,result", (14, "DG-1,pass")),
            REJECT: log("serial,result", (3, "DG-1,pass"), (1, "DG-1,fail"), (14, "DG-1,pass")),
            UNDECIDED: log("serial,result", (13, "DG-1,pass")),
        },
    ),
}


@pytest.mark.parametrize(
    "clause", [pytest.param(name, marks=[pytest.mark.slow] * ("sensitivity" in CLAUSES[name][0])) for name in CLAUSES]
)
def test_a_clause_keeps_its_rule_under_a_lock_and_draws_no_warning(run, write, clause):
    keys, logs = CLAUSES[clause]
    spec = write("spec.yaml", f"reportgen: 1\nitem: {{name: Item}}\ntests:\n      - id: t{keys}")
    assert run("check", spec, "--json").json["warnings"] == []
    assert run("lock", spec).code == 0
    assert {code: run("status", spec, write("log.csv", text)).code for code, text in logs.items()} == {
        code: code for code in logs
    }


@pytest.mark.parametrize(("spread", "code"), [(0.0012, ACCEPT), (0.0056, REJECT)])
def test_the_injectors_fault_tree_takes_its_parts_from_readings(run, write, spread, code):
    """Each part's own test passes in both cases, so the tree decides."""
    part = (
        "kind: variables, phase: qualification, reliability: 99.99%, confidence: 95%, plan: {type: fixed, trials: 30}"
    )
    spec = f"""
        reportgen: 1
        item: {{name: Injector}}
        tests:
          - {{id: dose, {part}, criteria: [{{column: ml, min: 0.27, max: 0.33}}]}}
          - {{id: needle, {part}, criteria: [{{column: mm, min: 12}}]}}
        analyses:
          - id: injector
            kind: system
            parts: {{dose: {{from: dose}}, needle: {{from: needle}}}}
            fault_tree: {{or: [dose, needle]}}
            confidence: 95%
            require: {{reliability: 99.999%}}
        """
    logs = [
        f"dose={write('dose.csv', measured('ml', 30, 0.3, spread))}",
        f"needle={write('needle.csv', measured('mm', 30, 16, 0.2))}",
    ]
    ran = run("status", write("spec.yaml", spec), *logs, "--json")
    assert ([each["verdict"] for each in ran.json["results"][:2]], ran.code) == (["accept"] * 2, code)
