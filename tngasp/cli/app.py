"""The application: its commands, and the status that each kind of failure gives."""

import sys
from importlib import import_module

import typer

from tngasp.cli import streams
from tngasp.cli.common import BAD_INPUT, CLOSED_PIPE, FAULT, example, say
from tngasp.errors import TngaspError

# Each module has `register(app)`. Only the module of the command that was asked for is loaded.
COMMANDS = {
    "queries": ("solve", "compare", "optimum", "nash", "price", "lowval", "facts"),
    "plays": ("check", "verify"),
    "report": ("report",),
    "export": ("export",),
    "rules": ("rules", "models", "design"),
    "generate": ("generate", "hunt"),
    "importers": ("import",),
    "sweep": ("sweep",),
    "validate": ("validate",),
}


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        from tngasp.kernel import compiled

        print(f"tngasp {version('tngasp')} (hot loops {'compiled' if compiled() else 'interpreted'})")
        raise typer.Exit


def build(command: str | None = None) -> typer.Typer:
    """The application, with every command, or with only the module that has `command`."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    @app.callback(epilog=example("tngasp generate figure-1 | tngasp solve -"))
    def tngasp(
        version: bool = typer.Option(False, "--version", callback=_version, is_eager=True, help="Print the version."),
    ) -> None:
        """Solve timed network congestion games exactly."""

    for module in [module for module, names in COMMANDS.items() if command in names] or COMMANDS:
        import_module(f"tngasp.cli.{module}").register(app)
    return app


def run() -> None:
    """Run the command line, and turn every failure into a message and a status."""
    try:
        _dispatch()
    except TngaspError as error:
        say(str(error))
        sys.exit(BAD_INPUT)
    except MemoryError as error:
        error.__traceback__ = error.__context__ = None  # the frames hold the memory that the message needs
        say("tngasp ran out of memory: this input is past the memory limit of the process")
        sys.exit(BAD_INPUT)
    except OSError as error:
        streams.abandon_output()
        if streams.is_closed_pipe(error):
            sys.exit(CLOSED_PIPE)
        say(f"{error.filename or 'standard output'}: {error.strerror or error}")
        sys.exit(BAD_INPUT)
    except Exception:
        import traceback

        # Python's own status for this is 1, which a script would take for the answer "no".
        say(f"{traceback.format_exc()}This is a fault in tngasp, and not an answer. Please report it.")
        sys.exit(FAULT)


def _dispatch() -> None:
    try:
        build(sys.argv[1] if len(sys.argv) > 1 else None)(prog_name="tngasp")
    except SystemExit as ending:
        if isinstance(ending.__context__, BrokenPipeError):  # typer turns it into status 1
            raise ending.__context__ from None
        sys.stdout.flush()
        raise
