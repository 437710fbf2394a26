from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from reportgen.cli import options
from reportgen.cli.terminal import CHECK_FAILED, say, show_facts, show_json, show_warnings

if TYPE_CHECKING:
    from reportgen.verification import Verification

_FILES: dict[str, Any] = {"multiple": True, "type": options.FILE, "callback": options.several_files}


def _fingerprint(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    if text is not None and not (16 <= len(text) <= 64 and set(text.lower()) <= set("0123456789abcdef")):
        raise click.BadParameter("give the plan's fingerprint, or its first 16 characters or more.")
    return text and text.lower()


@click.command(short_help="Check a PDF's signatures, its result and its pages.")
@click.argument("pdf", type=options.FILE, callback=options.one_file)
@click.option("--trust", **_FILES, metavar="CERT.pem", help="A signer or authority to trust; also .cer or .p7b.")
@click.option("--crl", **_FILES, metavar="FILE", help="A revocation list to hold the signers against.")
@click.option("--require-signatures", is_flag=True, help="Fail unless every role has signed.")
@click.option("--strict", is_flag=True, help="Fail unless every page was checked in full and every role has signed.")
@click.option("--templates", type=options.FILE, metavar="DIR", help="House templates that you trust, for a full check.")
@click.option("--fingerprint", callback=_fingerprint, metavar="HEX", help="Fail unless the plan is this agreed one.")
@click.option("--extract", type=options.FILE, metavar="DIR", help="Also write the attachments to this folder.")
@click.option("--render", type=options.FILE, metavar="DIR", help="Write a clean copy, with the built-in templates.")
@options.as_json
def command(
    pdf: Path,
    trust: Sequence[Path],
    crl: Sequence[Path],
    require_signatures: bool,
    strict: bool,
    templates: Path | None,
    fingerprint: str | None,
    extract: Path | None,
    render: Path | None,
    as_json: bool,
) -> None:
    """Check the signatures of PDF, recompute it from its attachments, and compare that with its pages.

    Exits with 0 only if every signature is intact and trusted and the pages say what the data give, whatever the
    verdict. The last line says if the pages were checked only in part. Nothing from the PDF is run, and nothing is
    fetched.

    \b
    Example:
      reportgen verify igniter-report.pdf --trust laboratory.pem
    """
    from reportgen.verification import clean_copy, extract_files, verify

    found = verify(pdf, trust, require_signatures, fingerprint, strict=strict, templates=templates, crl=crl)
    copies, about_copies = clean_copy(found.content) if render else ({}, [])
    rendered = extract_files(copies, render) if render else []
    written = extract_files(found.files, extract) if extract else []
    show_warnings([*found.warnings, *about_copies])
    if as_json:
        show_json({**found.to_json(), "extracted": list(map(str, written)), "rendered": list(map(str, rendered))})
    else:
        for path in (*written, *rendered):
            say(f"Wrote {path}")
        _show(found)
    raise click.exceptions.Exit(0 if found.ok else CHECK_FAILED)


def _show(found: "Verification") -> None:
    from reportgen.verification import describe

    for heading, facts in describe(found):
        say(heading, bold=True)
        show_facts(facts)
    say(found.summary, "green" if found.ok else "red", bold=True)
    for failure in found.failures:
        say(f"  {failure.text}", "red")
