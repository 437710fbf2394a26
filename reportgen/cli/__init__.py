"""The `reportgen` command: argument parsing and terminal output, and nothing else."""

import gc
import os
import sys
from importlib import import_module

import click

from reportgen.cli.startup import defer_unused_numpy, with_room_for_frames
from reportgen.cli.terminal import BAD_INPUT, INTERRUPTED, show_failure
from reportgen.outputs import needing_room
from reportgen.version import __version__

COMMANDS = (
    "init",
    "check",
    "design",
    "plan",
    "inspect",
    "status",
    "report",
    "lock",
    "diff",
    "sign",
    "verify",
    "trial-key",
    "schema",
    "selftest",
)


class _Commands(click.Group):
    """Each command is the `command` of the module of its name, imported only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"reportgen.cli.{cmd_name.replace('-', '_')}").command
        command.name = cmd_name
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="reportgen", message="%(prog)s %(version)s")
def reportgen() -> None:
    """Contractual plans and accept/reject reports for reliability compliance tests, from a YAML spec.

    \b
    Example:
      reportgen init igniter
      reportgen plan igniter.yaml
      reportgen report igniter.yaml igniter-firing.csv

    \b
    Exit codes: 0 done or accept; 1 reject, or a check did not hold; 2 bad input;
    3 no decision yet; 70 a fault in reportgen.

    \b
    Shell completion (for zsh or fish, change the name):
      eval "$(_REPORTGEN_COMPLETE=bash_source reportgen)"
    """


def run(arguments: list[str] | None = None) -> int:
    """Run one command, and give its exit code. Click's own handling would exit with 1, which here means a reject."""
    words = sys.argv[1:] if arguments is None else arguments
    try:
        with needing_room(), reportgen.make_context("reportgen", list(words)) as context:
            reportgen.invoke(context)
    except click.exceptions.Exit as done:
        return done.exit_code
    except SystemExit as done:
        return int(done.code or 0)
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except (KeyboardInterrupt, click.Abort):
        click.echo("Interrupted. Files that were there before are unchanged.", err=True)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        return show_failure(error)
    return 0


def main() -> None:
    if "_REPORTGEN_COMPLETE" in os.environ:
        reportgen.main(prog_name="reportgen")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Windows would write to a file or a pipe in its code page, which lacks the minus sign and most Greek.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    # The matrices here are small, so starting a thread for each core costs more than it gains.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and page layout make many objects and little garbage, so collecting at the usual rate is time lost.
    gc.set_threshold(1_000_000, 20, 20)
    if sys.argv[1:2] in (["check"], ["status"], ["plan"], ["report"]):
        defer_unused_numpy()
    code = with_room_for_frames(run)
    gc.freeze()
    sys.exit(code)
