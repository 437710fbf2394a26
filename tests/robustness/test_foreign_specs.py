"""A spec from anyone runs no code, opens no connection, and takes no file from outside its folder."""

import socket
from pathlib import Path

import pytest

from tests.support import SMALLEST, a_spec, a_test

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10">{}</svg>'
PLAN = ("plan", "project/spec.yaml", "-o", "out")


def naming(name):
    return [
        a_spec(style={"logo": name}),
        a_spec(include=name),
        a_spec(style={"templates": name}),
        a_spec(sections=[{"title": "Figure", "text": f"![figure]({name})"}]),
    ]


@pytest.fixture
def outside(write):
    return write("private/logo.svg", SVG.format(""))


@pytest.fixture
def address():
    """A server of the test's own, to which nothing may connect."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield f"http://127.0.0.1:{server.getsockname()[1]}/picture.svg"
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("name", ["../up", "a/b", "a\\b", "C:x", "..", ".hidden", "a\nb", "x" * 300])
def test_an_id_cannot_name_a_path(run, write, name):
    write("project/spec.yaml", a_spec(a_test(id=name)))
    ran = run(*PLAN)
    assert ran.code == 2 and "part of file names" in ran.err
    assert not Path("out").exists()


def test_files_outside_the_folder(run, write, outside, address):
    write("project/spec.yaml", "")
    Path("project/link.svg").symlink_to(outside)
    Path("project/linked").symlink_to(outside.parent)
    for name in ("../private/logo.svg", outside, outside.as_uri(), "link.svg", "linked/logo.svg", address):
        for spec in naming(str(name)):
            write("project/spec.yaml", spec)
            ran = run("check", "project/spec.yaml")
            # Markdown does not take a file: address for a picture at all, and leaves it as typed.
            assert "outside the spec's folder" in ran.err or ("![figure](file:" in spec and ran.code == 0)


@pytest.mark.parametrize("name", ["../../private/logo.svg", "link.svg", ".git/config"])
def test_a_template_includes_nothing_from_outside_or_hidden(run, write, outside, name):
    write("project/spec.yaml", a_spec(style={"templates": "house"}))
    write("project/house/plan.html", f'{{% include "{name}" %}}')
    write("project/house/.git/config", "a token")
    Path("project/house/link.svg").symlink_to(outside)
    ran = run(*PLAN, "--format", "html")
    assert ran.code == 2 and ("outside" in ran.err or "hidden" in ran.err)


@pytest.mark.parametrize(
    "inside", ['<image href="{}" width="9" height="9"/>', '<use href="{}#a"/>', "<style>@import url({});</style>"]
)
def test_a_logo_fetches_nothing(run, write, address, inside):
    write("project/spec.yaml", a_spec(style={"logo": "logo.svg"}))
    write("project/logo.svg", SVG.format(inside.format(address)))
    ran = run(*PLAN)
    assert ran.code == 2 and "refers to" in ran.err


def test_a_logo_expands_no_entity(run, write, outside):
    write("project/spec.yaml", a_spec(style={"logo": "logo.svg"}))
    write("project/logo.svg", f'<!DOCTYPE svg [<!ENTITY a SYSTEM "{outside.as_uri()}">]>' + SVG.format("&a;"))
    assert "cannot be used as a picture" in run(*PLAN).err


@pytest.mark.slow
@pytest.mark.parametrize("markup", ['<img src="{}" alt="a">', '<link rel="attachment" href="{}">'])
def test_a_template_fetches_nothing(run, write, outside, address, markup):
    write("project/spec.yaml", a_spec(style={"templates": "house"}))
    added = markup.format(address) + markup.format(outside.as_uri())
    write("project/house/plan.html", f'{{% extends "reportgen/plan.html" %}}{{% block body %}}{added}{{% endblock %}}')
    ran = run(*PLAN)
    assert ran.code == 2 and "documents fetch nothing" in ran.err


@pytest.mark.parametrize("code", ["spec.__class__.__mro__", "cycler.__init__.__globals__", "spec.parse_file('x')"])
def test_a_template_runs_no_code(run, write, code):
    write("project/spec.yaml", a_spec(style={"templates": "house"}))
    write("project/house/plan.html", f"{{{{ {code} }}}}")
    ran = run(*PLAN, "--format", "html")
    assert ran.code == 2 and "safe" in ran.err


def test_a_yaml_tag_runs_no_code(run, write):
    write("project/spec.yaml", SMALLEST.replace("Igniter IG-7", "!!python/object/apply:os.mkdir [made]"))
    ran = run(*PLAN)
    assert ran.code == 2 and "spec.yaml:2: the YAML tag" in ran.err
    assert not Path("made").exists()
