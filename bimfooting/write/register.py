"""The record of what was written to a folder, by which a later run knows what it may replace."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from bimfooting.model.revision import SheetRecord

REGISTER = ".checksums.json"
DESIGN = "design.json"


class Entry(NamedTuple):
    """A file as we left it: its SHA-256, and the project and the revision letter that it belongs to, if any."""

    digest: str
    project: str = ""
    revision: str = ""


def digest_of(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_register(folder: Path) -> dict[str, Entry]:
    """By name, the files that were written to a folder. With no record that can be read, none is known to be ours."""
    try:
        files = json.loads((folder / REGISTER).read_bytes())["files"]
        return {name: Entry(*(str(entry[key]) for key in Entry._fields)) for name, entry in files.items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def write_register(entries: Mapping[str, Entry], path: Path, drawings: object = None) -> None:
    """Writes the record of a folder's files, and of its `drawings` if it has any."""
    register: dict[str, object] = {"files": {name: entries[name]._asdict() for name in sorted(entries)}}
    if drawings:
        register["drawings"] = drawings
    path.write_bytes(json.dumps(register, indent=1).encode("ascii"))


def drawings_record(folder: Path, project: str, revision: str, sheets: Sequence[SheetRecord]) -> object:
    """What the register is to say of the drawings: the sheets that have been written, or with none, what it said."""
    if sheets:
        return {"project": project, "revision": revision, "sheets": [asdict(sheet) for sheet in sheets]}
    try:
        return json.loads((folder / REGISTER).read_bytes())["drawings"]
    except (OSError, ValueError, KeyError, TypeError):
        return None


def revision_in(folder: Path) -> str:
    """The revision letter of a folder's design.json; empty if there is none that can be read."""
    try:
        letter = json.loads((folder / DESIGN).read_bytes())["revision"]["letter"]
    except (OSError, ValueError, KeyError, TypeError):
        return ""
    return letter if isinstance(letter, str) and letter.isascii() and letter.isalpha() else ""


def are_different_designs(first: Mapping[str, Entry], second: Mapping[str, Entry]) -> bool:
    """Whether two sets of files differ in their design.json, or without one, in any file that both have."""
    common = first.keys() & second.keys()
    return any(first[name].digest != second[name].digest for name in ({DESIGN} if DESIGN in common else common))
