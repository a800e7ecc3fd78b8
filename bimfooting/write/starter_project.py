"""What `bimfooting init` writes: a commented project file, and a load sheet to fill in."""

import json
import os
from importlib.resources import files
from pathlib import Path
from string import Template

from bimfooting.model.errors import InputError
from bimfooting.model.site import Site
from bimfooting.write.load_sheet import write_load_sheet
from bimfooting.write.replacing import replace_files


def write_starter_project(site: Site, model: Path, folder: Path) -> list[Path]:
    writers = {
        "project.toml": lambda path: _write_project(site, model, folder, path),
        "loads.csv": lambda path: write_load_sheet(site, path),
    }
    if taken := [str(folder / name) for name in writers if (folder / name).exists()]:
        raise InputError(f"{' and '.join(taken)}: already there, and may hold your work. Give another folder with -o.")
    return replace_files(folder, writers)


def _write_project(site: Site, model: Path, folder: Path, path: Path) -> None:
    try:
        location = Path(os.path.relpath(model.resolve(), folder.resolve()))
    except ValueError:  # on another drive
        location = model.resolve()
    template = Template(files("bimfooting_templates").joinpath("project.toml").read_text(encoding="utf-8"))
    # A JSON string is a TOML string too.
    name, relative = (json.dumps(text, ensure_ascii=False) for text in (site.name, location.as_posix()))
    path.write_text(template.substitute(name=name, model=relative), encoding="utf-8")
