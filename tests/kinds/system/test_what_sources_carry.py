import pytest

HEAD = "reportgen: 1\nitem: {name: Pump}\n"
SYSTEM = "  - {id: sys, kind: system, require: {reliability: 0.9, at: 10000}, parts: {p: {from: pump}}, blocks: p}\n"
TEST = "tests:\n  - {id: pump, phase: qualification, beta: 0.1, %s}\nanalyses:\n"
RATE = TEST % "kind: failure_rate, m1: 100000, positions: 500, plan: zero_failure"
LIFE = "life: {required: 100, tested: 100, shape: 1, unit: h}"
TRIALS = TEST % f"p1: 0.99, plan: zero_failure, {LIFE}, criteria: [{{column: result}}]"


@pytest.mark.parametrize(
    ("source", "log", "assumed"),
    [
        (RATE, "time,event\n461,end\n", "constant failure rate"),
        (RATE.replace("zero_failure", "{type: fixed, accept: 1}"), "time,event\n9,failure\n800,end\n", "replaced"),
        (TRIALS, "result,count\npass,230\n", "shape of 1"),
        (
            "analyses:\n  - {id: pump, kind: life_data, unit: h, model: exponential}\n",
            "time,state,count\n461,suspended,500\n",
            "constant failure rate",
        ),
    ],
    ids=["failure rate", "replacement", "trials with a life", "life data"],
)
def test_a_sources_assumption_and_extrapolation_reach_page_one(run, write, source, log, assumed):
    found = run("status", write("s.yaml", HEAD + source + SYSTEM), write("log.csv", log), "--json").json
    claim = found["statements"][-1]["demonstrated"].replace("\u00a0", " ")
    assert claim.startswith("With 90% confidence, assuming") and assumed in claim
    assert any(line.startswith("sys:") and "extrapolates" in line for line in found["irregularities"])


@pytest.mark.parametrize(("required", "decides"), [(0.98, True), (0.95, False)])
def test_no_tests_that_decide_the_system_alone_are_on_page_one(run, write, required, decides):
    spec = HEAD + TEST % "p0: 0.99, p1: 0.95, alpha: 0.05, criteria: [{column: result}]"
    spec += SYSTEM.replace("0.9, at: 10000", str(required))
    log = "result,void\n" + "fail,rig fault\n" * 2 + "pass,\n" * 132
    found = run("status", write("s.yaml", spec), write("log.csv", log), "--json").json
    own = [line for line in found["irregularities"] if line.startswith("sys:")]
    assert found["verdict"] == "accept" and "less 2 no-tests" in own[0].replace("\u00a0", " ")
    assert any("would change the verdict to reject" in line for line in own) == decides
