import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from reportgen.cli import options
from reportgen.cli.terminal import say, show_warnings
from reportgen.outputs import write_all
from reportgen.problems import InputError, Place, Problem

if TYPE_CHECKING:
    from pyhanko.sign.signers import Signer

passphrase_env = click.option(
    "--passphrase-env", "variable", metavar="VAR", help="The environment variable that holds the passphrase or PIN."
)


def secret(variable: str | None, prompt: str, new: bool = False) -> str:
    """From the environment or a prompt; an argument would show in the process list and the shell's history."""
    if variable is not None:
        if variable not in os.environ:
            # The name is not repeated, since it may be the passphrase itself.
            message = "the variable that --passphrase-env names is not set."
            raise InputError(Problem("usage", message, hint="Export it, and give its name, not its value."))
        return os.environ[variable]
    if not sys.stdin.isatty():
        hint = "Put it in an environment variable, and name that with --passphrase-env."
        raise InputError(
            Problem("no_passphrase", "there is no terminal on which to ask for the passphrase.", hint=hint)
        )
    default = "" if new else None
    return str(click.prompt(prompt, default, hide_input=True, confirmation_prompt=new, show_default=False, err=True))


@click.command(short_help="Sign a plan or a report.")
@click.argument("pdf", type=options.FILE, callback=options.one_file)
@click.option("--role", required=True, help="The approval to sign, such as Customer.")
@click.option("--key", type=options.FILE, metavar="FILE.p12", help="A PKCS#12 file with your key and certificate.")
@click.option("--pkcs11", "module", metavar="LIBRARY", help="A smart card's PKCS#11 library, in place of --key.")
@click.option("--token", metavar="LABEL", help="Which card, if there are several.")
@click.option("--key-label", metavar="LABEL", help="Which key on the card, if there are several.")
@passphrase_env
@click.option("--timestamp", metavar="URL", help="Add a time stamp from this RFC 3161 server.")
@click.option("-o", "--output", type=options.FILE, metavar="OUT", help="The signed PDF; by default PDF itself.")
def command(
    pdf: Path,
    role: str,
    key: Path | None,
    module: str | None,
    token: str | None,
    key_label: str | None,
    variable: str | None,
    timestamp: str | None,
    output: Path | None,
) -> None:
    """Sign one role's field of PDF, as PAdES. Earlier signatures stay valid.

    \b
    Example:
      reportgen sign igniter-report.pdf --role "Test engineer" --key engineer.p12
    """
    if (key is None) == (module is None):
        raise click.UsageError("Give either --key or --pkcs11. 'reportgen trial-key' makes a key to try.")
    if module is None and (token or key_label):
        raise click.UsageError("--token and --key-label go with --pkcs11.")
    from reportgen.signing.pdf import Pdf
    from reportgen.signing.sign import open_fields, sign_pdf
    from reportgen.verification import reasons_not_to_sign

    document = Pdf.read(pdf)
    open_fields(document, role)
    target = _target(pdf, output, document.data)
    # Before the passphrase is asked for, so that the signer can still stop.
    show_warnings(reasons_not_to_sign(document))
    with _signer(key, module, token, key_label, variable) as signer:
        signed = sign_pdf(document, role, signer, timestamp)
    write_all({target: signed.data})
    show_warnings(signed.warnings)
    waiting = [field.role for field in document.fields() if not field.signed and field != signed.field]
    say(f"{signed.signer} signed as {signed.field.role} at {signed.time:%Y-%m-%d %H:%M:%S} UTC.")
    say(f"Still to sign: {', '.join(waiting)}." if waiting else "Every role has signed.")
    say(f"Wrote {target}")


def _target(pdf: Path, output: Path | None, data: bytes) -> Path:
    """Signing only adds to a file's end, so nothing is lost by replacing an earlier state of the same document."""
    target = pdf.resolve() if output is None and pdf.is_symlink() else output or pdf
    if target.is_dir():
        target /= pdf.name
    try:
        other = target.exists() and not data.startswith(target.read_bytes())
    except OSError:
        other = True
    if other:
        message, hint = "is another file, and would be overwritten.", "Move it away, or give another name with -o."
        raise InputError(Problem("overwrites_file", message, Place(str(target)), hint))
    return target


@contextmanager
def _signer(
    key: Path | None, module: str | None, token: str | None, key_label: str | None, variable: str | None
) -> Iterator["Signer"]:
    if key is None:
        from reportgen.signing.card import Card, open_card

        with open_card(Card(str(module), token, key_label), lambda: secret(variable, "PIN")) as signer:
            yield signer
        return
    from reportgen.signing.keys import WrongPassphrase, open_key_file

    try:
        opened = open_key_file(key, None if variable is None else secret(variable, ""))
    except WrongPassphrase:
        if variable is not None:
            raise
        opened = open_key_file(key, secret(None, f"Passphrase of {key.name}"))
    yield opened
