"""What release 0.1.0 offered is still there. The lists were read off that release, and are never made again."""

import ast
import json
import re
import shutil

import pytest

import reportgen
import reportgen.stats
from reportgen.examples import catalogue
from reportgen.exhibits import Drawn
from reportgen.render import html, publish
from tests.promises import surface
from tests.support import ROOT, a_spec, a_test, html_text, squeezed

RELEASE = ROOT / "tests" / "fixtures" / "release-0.1.0"
TIMED = dict.fromkeys(["p0", "p1", "criteria"])
# Codes that stand nowhere whole in the source, each with a test and a log that raise it.
PUT_TOGETHER = [
    ("duplicate_trial", {}, "trial,result\n1,pass\n1,pass\n"),
    ("duplicate_serial", {}, "serial,result\nA,pass\nA,pass\n"),
    ("m1_not_below_m0", {**TIMED, "kind": "failure_rate", "m0": 1, "m1": 2}, ""),
    ("a1_not_below_a0", {**TIMED, "kind": "availability", "a0": 0.8, "a1": 0.9}, ""),
    (
        "duplicate_cycle",
        {**TIMED, "kind": "availability", "a0": 0.99, "a1": 0.9},
        "cycle,up,down\n1,90,1\n1,80,2\n",
    ),
]


def frozen(name):
    return json.loads((RELEASE / f"{name}.json").read_text(encoding="utf-8"))


def accepts_the_same_calls(old, new):
    """Parameters keep their name, place and default. New ones come last or by keyword, and have a default."""
    by_name = {name: (kind, default) for name, kind, default in new}
    by_position = [[name for name, kind, _ in each if kind.startswith("POSITIONAL")] for each in (old, new)]
    added = [each for each in new if each[0] not in {name for name, _, _ in old}]
    return (
        all(name in by_name and default in (None, by_name[name][1]) for name, _, default in old)
        and by_position[1][: len(by_position[0])] == by_position[0]
        and all(default is not None or kind.startswith("VAR") for _, kind, default in added)
    )


def test_a_changed_signature_is_noticed():
    old = surface.parameters(lambda a, b=1: None)
    assert accepts_the_same_calls(old, surface.parameters(lambda a=0, b=1, c=2, *, d=3: None))
    for new in (lambda a: 0, lambda a, b=2: 0, lambda a, c=0, b=1: 0, lambda a, b=1, *, c: 0, lambda x, b=1: 0):
        assert not accepts_the_same_calls(old, surface.parameters(new))


@pytest.mark.parametrize("module", [reportgen, reportgen.stats], ids=lambda module: module.__name__)
def test_public_names_and_signatures(module):
    own = re.compile(rf"{module.__name__}\.(?!stats\.)(.*)")
    old = {found[1]: parameters for name, parameters in frozen("names").items() if (found := own.match(name))}
    new = surface.signatures(module, {name.partition(".")[0] for name in old})
    assert len(old) > 30
    assert sorted(old.keys() - new.keys()) == []
    assert [name for name, was in old.items() if was and not accepts_the_same_calls(was, new[name] or [])] == []


def test_commands_and_flags():
    now = surface.flags()
    assert [(name, flag) for name, old in frozen("flags").items() for flag in old if flag not in now[name]] == []


@pytest.mark.slow
def test_problem_codes_that_stand_in_the_source():
    nodes = [node for path in surface.source_files() for node in surface.source_nodes(path)]
    written = {node.value for node in nodes if isinstance(node, ast.Constant)}
    written.update(code for code, _, _ in PUT_TOGETHER)
    assert [code for code in frozen("codes") if code not in written] == []


@pytest.mark.parametrize(("code", "keys", "log"), PUT_TOGETHER)
def test_problem_codes_that_are_put_together(code, keys, log, write):
    with pytest.raises(reportgen.InputError) as raised:
        reportgen.load(write("s.yaml", a_spec(a_test(**keys)))).evaluate(write("log.csv", log))
    assert [problem.code for problem in raised.value.problems] == [code]


@pytest.mark.slow
@pytest.mark.parametrize(("command", "keys"), frozen("command-keys").items(), ids=frozen("command-keys"))
def test_the_json_of_commands(command, keys, run, tmp_path):
    shutil.copytree(RELEASE.with_name("format-1"), tmp_path, dirs_exist_ok=True)
    ran = run(*command.split(), "--json")
    assert ran.code == 0
    assert sorted(set(keys) - surface.key_paths(ran.json)) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", frozen("report-keys"))
def test_the_json_and_the_fingerprint_of_each_example(name, rendered):
    report = rendered(name).json()
    assert sorted(set(frozen("report-keys")[name]) - surface.key_paths(report)) == []
    assert report["fingerprint"] == frozen("fingerprints")[name]


def test_templates_and_their_blocks():
    now = surface.blocks(ROOT / "templates")
    old = surface.blocks(RELEASE / "templates")
    assert [(name, block) for name, blocks in old.items() for block in blocks - now[name]] == []


def with_its_templates(example, folder):
    example.copy_to(folder)
    shutil.copytree(RELEASE / "templates", folder / "house")
    spec = folder / example.spec.name
    text = spec.read_text(encoding="utf-8").replace("\nstyle: {", "\nstyle: {templates: house, ")
    text = text.replace("\nstyle:\n", "\nstyle:\n  templates: house\n")
    spec.write_text(text if "\nstyle:" in text else f"{text}\nstyle: {{templates: house}}\n", encoding="utf-8")
    return reportgen.load(spec)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["igniter", "groups", "variables"])
def test_a_whole_copy_of_its_templates_gives_a_report_that_verifies(name, run, tmp_path):
    example = catalogue()[name]
    with_its_templates(example, tmp_path).write_report(example.logs, tmp_path, example.record, ["pdf"])
    assert run("verify", f"{name}-report.pdf").code == 0


@pytest.mark.slow
@pytest.mark.parametrize("name", catalogue())
def test_a_whole_copy_of_its_templates_renders_with_the_values_that_it_had(name, tmp_path, monkeypatch):
    example, offered = catalogue()[name], set()

    def noting_values(pages, pdf, fill=html.Pages.html):
        offered.update(surface.template_values(pages.values))
        return fill(pages, pdf)

    monkeypatch.setattr(html.Pages, "html", noting_values)
    monkeypatch.setattr(html, "drawn", lambda *_: Drawn('<svg xmlns="http://www.w3.org/2000/svg"/>', ()))
    monkeypatch.setattr(publish, "_require_true_pages", lambda *_: None)
    program = with_its_templates(example, tmp_path)
    program.write_plan(tmp_path, ["html"])
    result = program.write_report(example.logs, tmp_path, example.record, ["html"]).result
    for document, sentences in (("plan", program.design().first_page()), ("report", result.first_page())):
        page = squeezed(html_text(tmp_path / f"{name}-{document}.html"))
        assert [sentence for sentence in sentences if squeezed(sentence) not in page] == []
    assert sorted(set(frozen("template-values").get(name, ())) - offered) == []
