"""The `fem-bridge` command. Exit status: 0 all pass, 1 a failure or a review, 2 bad input."""

import io
import pkgutil
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from fem_bridge import commands
from fem_bridge.faults import ProjectError, printable, suggestion
from fem_bridge.version import VERSION

BAD_INPUT = 2
_FIRST = ("check", "init", "laminate", "panels", "view")
_FAULTS_SHOWN = 100


class _Commands(TyperGroup):
    """Imports only the command that is run, and turns bad input into a plain message."""

    def list_commands(self, ctx: Any) -> list[str]:
        names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
        return sorted(names, key=lambda name: ((*_FIRST, name).index(name), name))

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        names = self.list_commands(ctx)
        if cmd_name not in names:
            ctx.fail(f'No such command "{printable(cmd_name)}". {suggestion(cmd_name, names)}')
        single = typer.Typer(add_completion=False, rich_markup_mode=None)
        command = import_module(f"{commands.__name__}.{cmd_name}").command
        # Left to itself, the list of commands cuts each summary short.
        single.command(cmd_name, short_help=(command.__doc__ or "").split("\n")[0])(command)
        return typer.main.get_command(single)

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except ProjectError as error:
            lines = [str(fault) for fault in error.faults[:_FAULTS_SHOWN]]
            if len(error.faults) > _FAULTS_SHOWN:
                lines.append(f"... and {len(error.faults) - _FAULTS_SHOWN} more faults.")
        except BrokenPipeError:
            raise
        except OSError as error:
            lines = [printable(_file_trouble(error))]
        for line in lines:
            typer.echo(f"error: {line}", err=True)
        raise typer.Exit(BAD_INPUT)


def _file_trouble(error: OSError) -> str:
    if not error.filename:
        return str(error)
    # Windows refuses in this way a file that Excel or a PDF reader has open.
    is_held = isinstance(error, PermissionError)
    cure = "Close any program that holds it, or name" if is_held else "Name"
    return f"{error.filename2 or error.filename}: {error.strerror}. {cure} another place."


app = typer.Typer(
    cls=_Commands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"fem-bridge {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Check small-craft hull structure to ISO 12215-5, by closed form and by finite elements.

    Start with "fem-bridge init boat.toml", then "fem-bridge check boat.toml --out results".
    """


def main() -> None:
    # On Windows a redirected stream has a code page, which lacks the Greek letters.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    app(prog_name="fem-bridge")
