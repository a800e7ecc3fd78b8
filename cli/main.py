"""The commands. Exit status: 0 all passes; 1 something fails or is unresolved; 2 nothing was written."""

import atexit
import gc
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(
    help="Shallow foundations from an IFC model. A responsible engineer must review the results.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Input = Annotated[Path, typer.Argument(metavar="INPUT", help="An IFC model or a project file.", show_default=False)]
Folder = Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder to write to.")]
Project = Annotated[
    Path | None, typer.Option("-c", "--config", metavar="PROJECT.toml", help="The model's project file.")
]
Loads = Annotated[Path | None, typer.Option(metavar="FILE", help="A load table, or an analysis program's reactions.")]
Estimate = Annotated[
    bool, typer.Option("--estimate-loads", help="Estimate missing loads from the model, for a PRELIMINARY design.")
]
Boundary = Annotated[Path | None, typer.Option(metavar="FILE", help="The boundary, in a DXF or GeoJSON file.")]
Layer = Annotated[str | None, typer.Option(metavar="NAME", help="The boundary's layer in the DXF file.")]
Setback = Annotated[float | None, typer.Option(metavar="METRES", help="How far to keep inside the boundary.")]


Quiet = Annotated[bool, typer.Option("-q", "--quiet", help="Print only warnings, failures and errors.")]


def run() -> None:
    """The process ends with its command, and looking through a large design for cycles would take seconds."""
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    app()


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        typer.echo(f"bimfooting {version('bimfooting')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@contextmanager
def _refusals() -> Iterator[None]:
    from bimfooting import BimfootingError
    from bimfooting.pipeline import job

    from .terminal import show_refusal

    if threading.current_thread() is threading.main_thread():
        for stop in (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)):
            if signal.getsignal(stop) != signal.SIG_IGN:
                signal.signal(stop, signal.default_int_handler)  # so that a half-written output is cleared away
    try:
        with job:
            yield
    except BimfootingError as error:
        show_refusal(error)
        raise typer.Exit(2) from None
    except Exception as error:
        if os.environ.get("BIMFOOTING_DEBUG"):
            raise
        fault = f"bimfooting has a fault ({error!r:.200}). Please report it; BIMFOOTING_DEBUG=1 shows where it is."
        memory = "the memory ran out. Close other programs, or give a smaller part of the model."
        show_refusal(BimfootingError(f"nothing was written: {memory if isinstance(error, MemoryError) else fault}"))
        raise typer.Exit(2) from None


@app.command()
def design(
    source: Input,
    folder: Folder = Path("out"),
    project: Project = None,
    code: Annotated[str | None, typer.Option(metavar="is456|bs8110|ec2|aci318", help="The design code.")] = None,
    bearing: Annotated[float | None, typer.Option(metavar="KPA", help="The allowable bearing pressure.")] = None,
    loads: Loads = None,
    estimate_loads: Estimate = False,
    boundary: Boundary = None,
    boundary_layer: Layer = None,
    setback: Setback = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The earlier issue, whose marks are kept.")
    ] = None,
    only: Annotated[
        str | None, typer.Option(metavar="LIST", help="Of json,ifc,merged,dxf,pdf,schedule,report,loads.")
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Design the footings, and write the models, drawings, schedules and report."""
    from bimfooting import design_site, load_project, write_results
    from bimfooting.write.outputs import chosen_outputs, stale_files

    from .terminal import progress_bar, show_design, show_files

    with _refusals(), progress_bar(quiet) as progress:
        outputs = chosen_outputs(only)
        site = load_project(
            source,
            project=project,
            code=code,
            bearing=bearing,
            previous=previous,
            loads=loads,
            estimate_loads=estimate_loads,
            boundary=boundary,
            boundary_layer=boundary_layer,
            setback=setback,
            progress=progress,
        )
        foundation = design_site(site, progress=progress)
        written = write_results(foundation, folder, only=outputs, progress=progress)
    show_design(foundation, quiet)
    show_files([] if quiet else written, stale_files(folder, written, site.inputs))
    raise typer.Exit(0 if foundation.passes else 1)


@app.command()
def inspect(
    source: Input,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")] = False,
    project: Project = None,
    loads: Loads = None,
    estimate_loads: Estimate = False,
    boundary: Boundary = None,
    boundary_layer: Layer = None,
    setback: Setback = None,
) -> None:
    """Show what was read: columns, loads, the boundary, and what was skipped and why."""
    from bimfooting import load_project

    from .terminal import progress_bar, show_site

    with _refusals(), progress_bar() as progress:
        site = load_project(
            source,
            project=project,
            loads=loads,
            estimate_loads=estimate_loads,
            boundary=boundary,
            boundary_layer=boundary_layer,
            setback=setback,
            progress=progress,
        )
    if as_json:
        from bimfooting.write.design_json import site_data, to_text

        typer.echo(to_text(site_data(site)), nl=False)
    else:
        show_site(site)


@app.command()
def init(
    model: Annotated[Path | None, typer.Argument(metavar="[MODEL.ifc]", help="An IFC model.")] = None,
    folder: Folder = Path("out"),
    sample: Annotated[bool, typer.Option("--sample", help="Write a sample building to try instead.")] = False,
    quiet: Quiet = False,
) -> None:
    """Write a commented project file, and a load sheet with rows for each column."""
    from bimfooting import InputError
    from bimfooting.pipeline import start_project, start_sample

    from .terminal import progress_bar, show_start

    with _refusals(), progress_bar(quiet) as progress:
        if sample == bool(model):
            raise InputError("init: give either an IFC model, or --sample for one to try.")
        site, written = start_project(model, folder, progress) if model else (None, start_sample(folder))
    show_start(site, written, quiet)


@app.command()
def schema() -> None:
    """Print the JSON Schema of the project file, for editors."""
    from bimfooting.read.project_file import project_schema

    typer.echo(project_schema(), nl=False)
