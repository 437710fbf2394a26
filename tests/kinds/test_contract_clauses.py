"""Public clauses, each as a short spec, with a log that must pass and those that must not. The logs are synthetic."""

import pytest

QUOTAS = {"drop": 6, "shock": 12, "humidity": 18, "vibration": 12, "cold": 12, "hot": 12, "ambient": 12}
ACCEPT, REJECT, UNDECIDED = 0, 1, 3


def log(headings, *runs):
    return f"{headings}\n" + "".join(f"{row}\n" * times for times, row in runs)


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


@pytest.mark.parametrize("clause", CLAUSES)
def test_a_clause_keeps_its_rule_under_a_lock_and_draws_no_warning(run, write, clause):
    keys, logs = CLAUSES[clause]
    spec = write("spec.yaml", f"reportgen: 1\nitem: {{name: Item}}\ntests:\n      - id: t{keys}")
    assert run("check", spec, "--json").json["warnings"] == []
    assert run("lock", spec).code == 0
    assert {code: run("status", spec, write("log.csv", text)).code for code, text in logs.items()} == {
        code: code for code in logs
    }
