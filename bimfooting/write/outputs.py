"""The outputs by name."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from bimfooting.model.errors import InputError
from bimfooting.model.foundation import Foundation
from bimfooting.model.progress import Progress
from bimfooting.write.replacing import replace_files

FILES = {
    "json": "design.json",
    "ifc": "footings.ifc",
    "dxf": "drawings.dxf",
    "schedule": "schedule.csv",
    "loads": "estimated-loads.csv",
}


def chosen_outputs(only: Iterable[str] | None) -> list[str]:
    asked = list(FILES) if only is None else [name.strip().lower() for name in only]
    if unknown := [name for name in asked if name not in FILES] or ([] if asked else [""]):
        raise InputError(f"--only: this version has no output {unknown[0]!r}. Choose from {', '.join(FILES)}.")
    return [name for name in FILES if name in asked]


def stale_files(folder: Path, written: Iterable[Path]) -> list[Path]:
    """Outputs of an earlier run that this one did not replace."""
    return sorted({path for name in FILES.values() if (path := folder / name).exists()} - set(written))


def write_outputs(foundation: Foundation, folder: Path, only: Iterable[str] | None, progress: Progress) -> list[Path]:
    names, inputs = chosen_outputs(only), [source.resolve() for source in foundation.site.inputs]
    # An estimate that the engineer has edited and given back is theirs.
    if not any(column.estimate for column in foundation.site.columns) or (folder / FILES["loads"]).resolve() in inputs:
        names = [name for name in names if name != "loads"]
    for path in (folder / FILES[name] for name in names):
        if path.resolve() in inputs:
            raise InputError(f"{path}: this input would be overwritten by a result. Give another folder with -o.")

    def write(name: str, path: Path) -> None:
        progress(f"Writing {path.name}", names.index(name), len(names))
        _writer(name)(foundation, path)

    return replace_files(folder, {FILES[name]: partial(write, name) for name in names})


def _writer(name: str) -> Callable[[Foundation, Path], None]:
    """Imported only when asked for: the libraries behind them are slow to load."""
    if name == "ifc":
        from bimfooting.write.ifc.footings import write_ifc

        return write_ifc
    if name == "dxf":
        from bimfooting.write.drawing.sheet import write_dxf

        return write_dxf
    from bimfooting.write.design_json import write_json
    from bimfooting.write.load_sheet import write_estimated_loads
    from bimfooting.write.schedule import write_schedule

    return {"json": write_json, "schedule": write_schedule, "loads": write_estimated_loads}[name]
