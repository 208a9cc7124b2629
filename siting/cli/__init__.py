"""The `siting` command: argument parsing only. Each command imports what it needs, so that help is quick."""

import gc
import io
import os
import sys

import typer

from siting.cli import examples, maps, rank, records, whatif

app = typer.Typer(
    help="Where to build a wind farm, with which turbines, and whether it pays.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMANDS = (
    rank.rank,
    whatif.whatif,
    records.fit,
    records.compare,
    maps.map_,
    examples.init,
    examples.turbines,
)
for command in _COMMANDS:
    app.command(command.__name__.rstrip("_"))(command)


def _show_version(asked: bool) -> None:
    if asked:
        from siting.bundled import VERSION

        typer.echo(f"siting {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_show_version, help="Show the version."),
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page may lack Persian letters
    # The arrays are too small to gain from threads, and one thread gives the same sums in every process.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # importing and tabulating make many objects, and hardly any cycles
    try:
        app()
    finally:
        gc.freeze()  # spares a last sweep of all of them at exit
