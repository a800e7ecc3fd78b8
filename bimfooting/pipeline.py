"""The three steps in order. Each imports what it needs, so that the command starts quickly."""

import gc
import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ContextDecorator, contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from bimfooting.model.errors import InputError
from bimfooting.model.progress import Progress, silent
from bimfooting.model.result import DesignResult
from bimfooting.model.site import Site
from bimfooting.run import new_run

if TYPE_CHECKING:
    from bimfooting.write.replacing import Written

StrPath = str | PathLike[str]

_SELDOM = 1_000_000, 100, 100


class _SeldomCollecting(ContextDecorator):
    """Makes the garbage collector run seldom, while any thread is in one of the steps.

    A large job makes millions of small objects and next to no cycles: looking for those would take a fifth of it.
    """

    def __init__(self) -> None:
        self._lock, self._count, self._before = threading.Lock(), 0, gc.get_threshold()

    def __enter__(self) -> None:
        with self._lock:
            self._before = self._before if self._count else gc.get_threshold()
            self._count += 1
            gc.set_threshold(*_SELDOM)

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._count -= 1
            if not self._count:
                gc.set_threshold(*self._before)


_seldom_collecting = _SeldomCollecting()


@contextmanager
def job() -> Iterator[None]:
    """One step, or several: it has caches of its own, and keeps nothing afterwards."""
    with _seldom_collecting, new_run():
        yield


@job()
def load_project(
    path: StrPath,
    *,
    project: StrPath | None = None,
    code: str | None = None,
    bearing: float | None = None,
    loads: StrPath | None = None,
    estimate_loads: bool = False,
    boundary: StrPath | None = None,
    boundary_layer: str | None = None,
    setback: float | None = None,
    previous: StrPath | None = None,
    progress: Progress = silent,
) -> Site:
    """Reads an IFC model or a project file. The keywords override the file; `bearing` is in kPa, `setback` in m.

    Raises InputError for a file that cannot be read. What is merely missing is listed in the site's `problems`.
    """
    from bimfooting.read.site import Overrides, read_site

    own, table, survey, earlier = (Path(given) if given else None for given in (project, loads, boundary, previous))
    overrides = Overrides(own, code, bearing, table, estimate_loads, survey, boundary_layer, setback, earlier)
    return read_site(Path(path), overrides, progress)


@job()
def make_site(*, previous: StrPath | None = None, **keys: object) -> Site:
    """A site from the keys of a project file, given as Python values: tables as dicts, and in the same units.

    Raises InputError for a value that cannot be read. What is merely missing is listed in the site's `problems`.
    """
    from bimfooting.read.site import Overrides, site_from_keys

    return site_from_keys(keys, Overrides(previous=Path(previous) if previous else None))


@job()
def design_site(site: Site, *, progress: Progress = silent) -> DesignResult:
    """Lays out and designs every footing. Raises InputError if the site has problems."""
    from bimfooting.analysis.design_basis import basis_for
    from bimfooting.layout.arrange import arrange
    from bimfooting.layout.fresh_design import fresh_saving
    from bimfooting.layout.groups import groups_of
    from bimfooting.layout.holding_down import advice_on_stability
    from bimfooting.results.calculations.members import with_calculations
    from bimfooting.results.conditions import design_conditions
    from bimfooting.results.ground import ground_conditions, restraint_forces, zone_warnings
    from bimfooting.results.marks import mark_groups
    from bimfooting.results.plates import plate_conditions, plate_results
    from bimfooting.results.revisions import revision_conditions, revision_of, revision_warnings
    from bimfooting.results.warnings import design_warnings, not_checked

    if not isinstance(site, Site):
        raise TypeError(
            f"design_site takes a Site, not a {type(site).__name__}. Get one from load_project or make_site."
        )
    basis = basis_for(site)
    layout = arrange(site, basis, progress)
    groups = mark_groups(groups_of(layout, site), site.earlier, site.office_marks)
    designs = list(layout.designs.values())
    saving = fresh_saving(site, basis, layout, progress)
    cost = sum(site.rates.cost(member.quantities) for group in groups for member in group.members)
    forces = tuple(restraint_forces(basis, site.columns))
    plates = tuple(plate_results(designs))
    return DesignResult(
        site=site,
        code_title=basis.code.title,
        materials=basis.materials,
        grades=basis.code.grades,
        soil=basis.soil,
        combinations=basis.combinations,
        groups=with_calculations(groups, designs),
        warnings=(
            *site.warnings,
            *design_warnings(basis, groups, designs),
            *zone_warnings(designs),
            *advice_on_stability(site, basis, layout.designs),
            *revision_warnings(site, saving, cost),
        ),
        conditions=(
            *design_conditions(basis, designs),
            *plate_conditions(plates),
            *ground_conditions(basis, designs, forces),
            *revision_conditions(site),
            *site.conditions,
        ),
        not_checked=tuple(not_checked(basis, groups, designs)),
        rationalising=layout.rationalising,
        practice=basis.code.practice,
        bend_radius=basis.code.bend_radius,
        splice_lap=basis.code.splice_lap,
        revision=revision_of(site, groups, saving),
        restraint_forces=forces,
        plates=plates,
    )


@job()
def write_results(
    foundation: DesignResult,
    folder: StrPath = "out",
    *,
    only: Iterable[str] | None = None,
    progress: Progress = silent,
) -> list[Path]:
    """Writes every output, or only those named as in --only, and returns their paths.

    Either all of them replace the earlier files or, with an OutputError, none does. Files that had been edited, and
    earlier revisions, are kept; the `bimfooting` logger warns of where.
    """
    from bimfooting.write.outputs import write_outputs

    if not isinstance(foundation, DesignResult):
        raise TypeError(
            f"write_results takes a DesignResult, not a {type(foundation).__name__}. Get one from design_site."
        )
    written = write_outputs(foundation, Path(folder), only, progress)
    for notice in written.notices:
        logging.getLogger("bimfooting").warning(notice)
    return written.paths


def start_project(
    model: Path, folder: Path, progress: Progress, before_replacing: Callable[[], None]
) -> tuple[Site, "Written"]:
    """Writes a project file and a load sheet for a model. Returns what was read, and their paths."""
    from bimfooting.read.ifc.model import OpenModel
    from bimfooting.read.project_file import project_schema
    from bimfooting.read.project_keys import ProjectFile
    from bimfooting.read.style import read_style
    from bimfooting.read.title_keys import TitlesTable
    from bimfooting.write.starter_project import write_starter_project

    site = OpenModel(model, ProjectFile(), progress).site(
        read_style(None, TitlesTable()), wants_outline=False, issued={}
    )
    if not site.columns:
        raise InputError(f"{model}: no columns need a footing. Export the model with its IfcColumns.")
    return site, write_starter_project(site, model, folder, project_schema(), before_replacing)


def start_sample(folder: Path, before_replacing: Callable[[], None]) -> "Written":
    """Writes the sample building and its project file."""
    from bimfooting.read.project_file import project_schema
    from bimfooting.write.starter_project import write_sample

    return write_sample(folder, project_schema(), before_replacing)
