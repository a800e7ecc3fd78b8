"""The outputs by name, and which of them are written on other cores."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module
from itertools import count
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from bimfooting.model.errors import InputError
from bimfooting.model.progress import Progress
from bimfooting.model.result import DesignResult
from bimfooting.model.revision import SheetRecord
from bimfooting.workers import is_worth_a_worker, start_method
from bimfooting.write.replacing import Written, replace_files

_ESTIMATED_LOADS = "estimated-loads.csv"
_DXF = "drawings.dxf"
# Rough times to write, measured on the real office. They decide only where a file is written.
_LEAST_SECONDS = 0.1
_DXF_SECONDS = 0.045  # for each type of member
_IFC_SECONDS = 0.003  # for each member


class _File(NamedTuple):
    output: str  # its name in --only
    module: str  # imported only when it is asked for: the libraries behind these are slow to load
    writer: str
    may_be_apart: bool = False  # on another core. A PDF may not: typst's threads do not survive a fork

    def loaded(self) -> ModuleType:
        return import_module(f"bimfooting.write.{self.module}")


_FILES = {
    "design.json": _File("json", "design_json", "write_json"),
    "footings.ifc": _File("ifc", "ifc.standalone", "write_ifc", may_be_apart=True),
    "merged.ifc": _File("merged", "ifc.merged", "write_merged", may_be_apart=True),
    _DXF: _File("dxf", "drawing.dxf", "write_dxf", may_be_apart=True),
    "drawings.pdf": _File("pdf", "drawing.pdf", "write_pdf"),
    "schedule.csv": _File("schedule", "schedule.plain", "write_csv"),
    "schedule.xlsx": _File("schedule", "schedule.workbook", "write_workbook"),
    "schedule.abs": _File("schedule", "schedule.bvbs", "write_bvbs"),
    "report.pdf": _File("report", "report.document", "write_report"),
    _ESTIMATED_LOADS: _File("loads", "load_sheet", "write_estimated_loads"),
}
_OUTPUTS = tuple(dict.fromkeys(file.output for file in _FILES.values()))


def chosen_outputs(only: Iterable[str] | None) -> list[str]:
    """The outputs that are named, in a list or parted by commas, in their usual order; for None, all of them."""
    if only is None:
        return list(_OUTPUTS)
    names = only.split(",") if isinstance(only, str) else only
    asked = [name.strip().lower() for name in names]
    for name in asked or [""]:
        if name not in _OUTPUTS:
            raise InputError(f"--only: this version has no output {name!r}. Choose from {', '.join(_OUTPUTS)}.")
    return [name for name in _OUTPUTS if name in asked]


def stale_files(folder: Path, written: Iterable[Path], inputs: Iterable[Path]) -> list[Path]:
    """Outputs of an earlier run that this one did not replace."""
    fresh = {path.resolve() for path in (*written, *inputs)}
    paths = (folder / name for name in _FILES)
    return [path for path in paths if path.exists() and path.resolve() not in fresh]


def write_outputs(
    foundation: DesignResult,
    folder: Path,
    only: Iterable[str] | None,
    progress: Progress,
    before_replacing: Callable[[], None] = lambda: None,
) -> Written:
    """Writes every output, or `only` those named, in place of the earlier ones."""
    names = _file_names(foundation, folder, only)
    apart = _written_apart(foundation, names)
    started = count()

    def announce(name: str) -> None:
        progress(f"Writing {name}", next(started), len(names))

    def write_here(name: str, path: Path) -> None:
        announce(name)
        _write(foundation, name, path)

    def each_when_ready() -> Iterator[str]:
        for name in apart:
            announce(name)
            if start_method() == "fork":
                _prepare(foundation, name)
            yield name

    writers = {name: partial(write_here, name) for name in names}
    writers |= {name: partial(_write, foundation, name) for name in apart}
    return replace_files(
        folder,
        writers,
        each_when_ready(),
        project=foundation.site.name,
        revision=foundation.revision.letter,
        before_replacing=before_replacing,
        sheets=partial(_sheet_records, foundation, names),
    )


def _sheet_records(foundation: DesignResult, names: list[str]) -> list[SheetRecord]:
    """The records of the sheets, if drawings are among the files."""
    if not any(_FILES[name].output in ("dxf", "pdf") for name in names):
        return []
    from bimfooting.write.drawing.sheets import sheets_of

    return [sheet.record for sheet in sheets_of(foundation) if sheet.record]


def _file_names(foundation: DesignResult, folder: Path, only: Iterable[str] | None) -> list[str]:
    """The files to write. Raises InputError if there are none, or if one would overwrite an input."""
    site = foundation.site
    outputs = set(chosen_outputs(only))
    inputs = [source.resolve() for source in site.inputs]
    if site.earlier:
        outputs.add("json")  # without it, the next revision would use this one's letter and marks again
    if site.model.text is None:
        outputs.discard("merged")
    # An estimate that the engineer has edited and given back is theirs.
    if not any(column.estimate for column in site.columns) or (folder / _ESTIMATED_LOADS).resolve() in inputs:
        outputs.discard("loads")
    names = [name for name, file in _FILES.items() if file.output in outputs]
    if not names:
        raise InputError("--only: `merged` needs an IFC model, and `loads` needs --estimate-loads. Choose another.")
    for path in (folder / name for name in names):
        if path.resolve() in inputs:
            raise InputError(f"{path}: this input would be overwritten by a result. Give another folder with -o.")
    return names


def _written_apart(foundation: DesignResult, names: list[str]) -> list[str]:
    """Those of the files that are worth writing on other cores."""
    if len(names) == 1:
        return []
    possible = [name for name in names if _FILES[name].may_be_apart]
    return [name for name in possible if is_worth_a_worker(_likely_seconds(foundation, name))]


def _likely_seconds(foundation: DesignResult, name: str) -> float:
    if name == _DXF:
        return _LEAST_SECONDS + _DXF_SECONDS * len(foundation.types)
    return _LEAST_SECONDS + _IFC_SECONDS * len(list(foundation.members))


def _prepare(foundation: DesignResult, name: str) -> None:
    """Does what a file shares with others before its worker is forked, so that it is done once."""
    _FILES[name].loaded()
    if name == _DXF:
        import_module("bimfooting.write.drawing.sheets").sheets_of(foundation)


def _write(foundation: DesignResult, name: str, path: Path) -> None:
    file = _FILES[name]
    getattr(file.loaded(), file.writer)(foundation, path)
