"""Puts a Site together from the model, the project file, the load table and the caller's overrides."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Frame
from bimfooting.model.loads import Load, case_of
from bimfooting.model.progress import Progress, silent
from bimfooting.model.site import Site
from bimfooting.model.support import Column, Skipped
from bimfooting.model.text import Text
from bimfooting.read.boundary import read_outlines
from bimfooting.read.cases import kind_of
from bimfooting.read.combinations import given_combinations, missing_combinations
from bimfooting.read.doubted_cases import doubted_cases
from bimfooting.read.fixed_footings import read_decisions
from bimfooting.read.ground import with_restraints
from bimfooting.read.limits import CASES, COLUMNS
from bimfooting.read.loads import gather_loads, with_cases_spelt_as
from bimfooting.read.locked_footings import with_locked_footings
from bimfooting.read.office_types import with_office_types
from bimfooting.read.pedestal_sizes import with_pedestal_sizes
from bimfooting.read.plates import with_plates
from bimfooting.read.plausibility import load_problems, load_warnings, position_problems
from bimfooting.read.previous_revision import read_previous_revision
from bimfooting.read.project_file import project_from_keys, read_project_file
from bimfooting.read.project_keys import ColumnTable, ProjectFile
from bimfooting.read.senses import one_way_cases
from bimfooting.read.settings import Overrides, with_settings
from bimfooting.read.style import on_us_paper, read_style
from bimfooting.read.text import encoding_warnings
from bimfooting.read.walls import typed_walls, wall_problems

if TYPE_CHECKING:
    from bimfooting.read.ifc.model import OpenModel

__all__ = ["Overrides", "read_site"]

_SAME_PLACE = 50.0
_LOAD_FILES = ".csv", ".xls", ".xlsx", ".anl", ".s2k", ".f2k"
_IN_MEMORY = "make_site"  # stands for the file in messages


@dataclass(frozen=True)
class _Files:
    project: Path | None
    model: Path | None
    loads: Path | None
    boundary: Path | None
    keep_out: Mapping[str, Path]  # by the name that the project file gives
    templates: Path | None
    logo: Path | None
    main: str  # that messages name

    @property
    def inputs(self) -> tuple[Path, ...]:
        paths = self.project, self.model, self.loads, self.boundary, *self.keep_out.values()
        return tuple(dict.fromkeys(path for path in paths if path))


def read_site(path: Path, overrides: Overrides, progress: Progress) -> Site:
    """The site that a model or a project file describes, with whatever stops its design among its problems."""
    with encoding_warnings() as guesses:
        site = _read_site(path.stem, *_open_project(path, overrides), overrides, progress)
    return replace(site, warnings=(*site.warnings, *guesses.values()))


def site_from_keys(keys: Mapping[str, object], overrides: Overrides) -> Site:
    """The site that the keys of a project file describe. Any file that they name is found from the working folder."""
    project = project_from_keys(keys, _IN_MEMORY)
    with encoding_warnings() as guesses:
        site = _read_site("site", project, _files_of(project, None, None, overrides), overrides, silent)
    return replace(site, warnings=(*site.warnings, *guesses.values()))


def _read_site(name: str, project: ProjectFile, files: _Files, overrides: Overrides, progress: Progress) -> Site:
    estimates = overrides.estimate_loads or project.estimate_loads
    site, model = Site(name, read_style(files.templates, project.titles, files.logo), (), {}), None
    earlier = read_previous_revision(overrides.previous) if overrides.previous else None
    site = replace(site, style=replace(site.style, details=project.drawings.details))
    if project.reactions.columns:
        _check_columns_at_supports(project, files)
    if files.model:
        from bimfooting.read.ifc.model import OpenModel

        model = OpenModel(files.model, project, progress)
        site = model.site(site.style, not (project.boundary or files.boundary), earlier.supports if earlier else {})
    else:
        for key, is_given in (
            ("include", project.include),
            ("exclude", project.exclude and not project.reactions.columns),
            ("estimate_loads", estimates),
        ):
            if is_given:
                raise InputError(f"{files.main}: {key}: this needs a model. Give `model`, or do without it.")
    site = _with_typed_columns(site, project, files)
    try:
        if site.columns or project.walls or project.reactions.columns:
            site = _with_loads(site, project, files, model, estimates, progress)
    except InputError as error:  # one message has everything that is missing
        settings = with_settings(replace(site, problems=()), project, overrides, files.main, bool(files.project))
        raise InputError(*error.problems, *settings.problems) from None

    site = with_plates(with_restraints(site, project, files.main), project, files.main)
    if files.boundary or files.keep_out:  # sizes are stated in the project's units
        site = replace(site, units=with_settings(site, project, overrides, files.main, bool(files.project)).units)
    outlines = read_outlines(project, overrides, files.boundary, files.keep_out, site, files.main)
    decisions = read_decisions(project, site.columns, site.walls, files.main)
    combinations, combination_problems = given_combinations(
        project.combinations, site.cases, site.one_way_cases, files.main
    )
    site = replace(
        site,
        name=project.name or site.name,
        has_appendix=project.report.appendix,
        boundary=outlines.boundary,
        keep_out=outlines.keep_out,
        fixed=tuple(decisions.footings),
        fixed_straps=tuple(decisions.straps),
        combinations=tuple(combinations),
        warnings=(*site.warnings, *outlines.remarks.warnings, *_skipped_warnings(site.skipped)),
        conditions=(*site.conditions, *outlines.remarks.conditions),
        problems=(
            *site.problems,
            *position_problems(project, site.supports, files.main),
            *wall_problems(site.walls, site.columns, site.cases, files.main),
            *outlines.remarks.problems,
            *decisions.problems,
            *combination_problems,
            *missing_combinations(site.supports, site.cases, combinations, files.main),
        ),
        earlier=earlier,
        inputs=files.inputs,
    )
    site = with_settings(site, project, overrides, files.main, bool(files.project))
    if site.units == "us":
        site = replace(site, style=on_us_paper(site.style, files.templates))
    site = with_locked_footings(with_office_types(site, project, files.main), project, files.main)
    return with_pedestal_sizes(site, project.pedestals, files.main)


def _check_columns_at_supports(project: ProjectFile, files: _Files) -> None:
    """Raises InputError unless an export is all that could give the columns, as reactions.columns needs."""
    place = f"{files.main}: reactions.columns"
    if files.model:
        raise InputError(f"{place}: this is for a project with no model. Remove it: the model gives the columns.")
    if project.columns:
        raise InputError(f"{place}: this takes the place of [[columns]]. Give one or the other.")
    if not files.loads:
        raise InputError(f"{place}: this needs an export of reactions. Give it with --loads FILE, or as `loads`.")


def _open_project(path: Path, overrides: Overrides) -> tuple[ProjectFile, _Files]:
    """For a model, a project file of the same name beside it is its own."""
    is_project = path.suffix.lower() == ".toml"
    if is_project and overrides.project:
        raise InputError(f"{path} and {overrides.project} are both project files. Give one.")
    if path.suffix.lower() in _LOAD_FILES:
        raise InputError(
            f"{path}: this is not an IFC file. Give it with --loads, after an .ifc model or a .toml project file. "
            "Reactions that have their joints' coordinates need no model: in the project file, give "
            "columns = { b = 450, h = 600 } under [reactions]."
        )
    beside = path.with_suffix(".toml") if path.name else path
    project_path = path if is_project else overrides.project or (beside if beside.is_file() else None)
    project = read_project_file(project_path) if project_path else ProjectFile()
    return project, _files_of(project, project_path, None if is_project else path, overrides)


def _files_of(project: ProjectFile, project_path: Path | None, model: Path | None, overrides: Overrides) -> _Files:
    """A `model` that is given, and the flags, take the place of the files that the project names."""
    folder = project_path.parent if project_path else Path()

    def named(entry: object) -> Path | None:
        return folder / entry.replace("\\", "/") if isinstance(entry, str) else None

    return _Files(
        project=project_path,
        model=model or named(project.model),
        loads=overrides.loads or named(project.loads),
        boundary=overrides.boundary or named(project.boundary),
        keep_out={str(entry): drawing for entry in project.keep_out if (drawing := named(entry))},
        templates=named(project.templates),
        logo=named(project.titles.logo or None),
        main=str(project_path or model or _IN_MEMORY),
    )


def _with_typed_columns(site: Site, project: ProjectFile, files: _Files) -> Site:
    if len(project.columns) > COLUMNS:
        raise InputError(f"{files.main}: it has over {COLUMNS:,} columns. Design one building at a time.")
    columns = (*site.columns, *map(_typed_column, project.columns))
    problems = [*site.problems, *_repeats(columns, len(site.columns), files.main)]
    if not (columns or project.walls or project.reactions.columns):
        remedy = "Export the model with its IfcColumns, or type them under [[columns]] in a project file."
        if site.skipped:
            remedy = "`bimfooting inspect` says why each is skipped; list any that needs a footing under `include`."
        elif files.loads and not files.model:
            remedy = (
                f"If {files.loads.name} has an analysis program's reactions and its joints' coordinates, give "
                "columns = { b = 450, h = 600 } under [reactions], for a column of that section at each support. "
                "Or give `model`, or type them under [[columns]]."
            )
        problems.append(f"{files.model or files.main}: no columns need a footing. {remedy}")
    return replace(site, columns=columns, problems=tuple(problems))


def _with_loads(
    site: Site, project: ProjectFile, files: _Files, model: "OpenModel | None", estimates: bool, progress: Progress
) -> Site:
    source, file = files.loads or (model.reactions() if model else None), str(files.loads or files.main)
    loaded = gather_loads(site.columns, source, project, site.skipped)
    columns, warnings = loaded.columns, list[str]()
    if estimates and model:
        from bimfooting.read.takedown.estimate import estimate_loads

        progress("Estimating the loads", 0, 0)
        estimate = estimate_loads(columns, model.takedown_input(), project.estimate, loaded.mapped, files.main)
        columns, warnings, site = estimate.columns, estimate.warnings, replace(site, weights=estimate.balance)
    walls = with_cases_spelt_as(typed_walls(project, columns, files.main), columns, project)
    supports = [*columns, *walls]
    names = dict.fromkeys(case for support in supports for case in support.loads)
    if len(set(map(case_of, names))) > CASES:
        raise InputError(f"{file}: there are over {CASES} load cases. Give only those that can govern.")
    kinds = {case: kind_of(case, loaded.mapped) for case in names}
    cases = {case_of(case): kind for case, kind in kinds.items() if kind}
    one_way, senses = one_way_cases(columns, cases, project.cases_marked("one-way wind"))
    doubts = list(dict.fromkeys(doubted_cases(supports, cases, {name.casefold() for name in project.cases})))
    return replace(
        site,
        columns=tuple(columns),
        walls=tuple(walls),
        cases=cases,
        one_way_cases=one_way,
        conditions=(*loaded.conditions, *(doubt.condition for doubt in doubts)),
        unmatched=tuple(loaded.unmatched),
        warnings=(
            *warnings,
            *site.warnings,
            *loaded.warnings,
            *senses,
            *(doubt.warning for doubt in doubts),
            *load_warnings(supports, cases),
        ),
        problems=(*site.problems, *loaded.problems, *load_problems(supports, kinds, file)),
    )


def _typed_column(table: ColumnTable) -> Column:
    loads = {case: Load(**load.model_dump()) for case, load in table.loads.items()}
    return Column(
        id=table.id,
        name=table.id,
        frame=Frame(table.x, table.y, table.angle),
        z=table.z,
        b=table.diameter or table.b or 0.0,
        h=table.diameter or table.h or 0.0,
        shape="round" if table.diameter else "rectangle",
        is_concrete=table.material == "concrete",
        loads=loads,
        load_source="project file" if loads else "none",
    )


def _repeats(columns: Sequence[Column], first_typed: int, file: str) -> Iterator[str]:
    names: set[str] = set()
    cells: dict[tuple[int, int], list[Column]] = {}
    for index, column in enumerate(columns):
        x, y = (int(value // _SAME_PLACE) for value in column.point)
        near = (other for i in (-1, 0, 1) for j in (-1, 0, 1) for other in cells.get((x + i, y + j), ()))
        twin = next((other for other in near if math.dist(other.point, column.point) < _SAME_PLACE), None)
        place = f"{file}: columns[{index - first_typed + 1}]"
        if index >= first_typed and column.id in names:
            yield f"{place}: there is already a column {column.id!r}. Give each its own id."
        elif index >= first_typed and twin:
            yield f"{place}: {column.name} stands in the same place as {twin.name}. Remove or move one."
        if index >= first_typed and len({case.casefold() for case in column.loads}) < len(column.loads):
            yield f"{place}: a case is given twice, in different letter cases. Keep one."
        names |= {column.id, column.name}
        cells.setdefault((x, y), []).append(column)


def _skipped_warnings(skipped: Sequence[Skipped]) -> Iterator[str]:
    for entry in skipped:
        if entry.in_doubt:
            yield Text(
                f"UNRESOLVED, no footing is designed for {entry.name} ({entry.id}): ",
                entry.reason,
                ". List it under `exclude`, and if it needs a footing type it under [[columns]].",
            )
