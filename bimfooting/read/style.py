"""The house style of drawings and reports: our templates, except those that an office has replaced."""

from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Annotated, TypeVar

from pydantic import Field, TypeAdapter, field_validator, model_validator

from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Box
from bimfooting.model.style import Caption, LineType, Pen, SheetTemplate, Style
from bimfooting.read.key_types import Table
from bimfooting.read.limits import PROJECT_BYTES
from bimfooting.read.project_file import parse_toml, validated
from bimfooting.read.project_keys import TitlesTable
from bimfooting.read.text import decode, read_bytes

_FIELDS = (*TitlesTable.model_fields, "project", "title", "sheet", "sheets", "scale", "revision", "status", "code")
_FILES = "sheet.toml", "layers.toml", "report.typ", "schedule.typ"
_LEAST_AREA = 200.0  # mm of paper each way, for the drawing
_LEAST_NOTES = 50.0
_Read = TypeVar("_Read")
_Length = Annotated[float, Field(ge=0, le=3000)]
_Corners = tuple[_Length, _Length, _Length, _Length]


class _PenTable(Table):
    name: Annotated[str, Field(pattern=r'^[^<>/\\":;?*|=`,\x00-\x1f]{1,100}$')]
    colour: Annotated[int, Field(ge=1, le=255)]
    pen: Annotated[float, Field(ge=0, le=2.11)]
    line: LineType = "Continuous"


class _CaptionTable(Table):
    text: str
    at: tuple[_Length, _Length]
    height: Annotated[float, Field(gt=0, le=50)] = 2.5
    width: Annotated[float, Field(gt=0, le=3000)] = 100.0

    @field_validator("text")
    @classmethod
    def _has_known_fields(cls, text: str) -> str:
        if not Template(text).is_valid() or set(Template(text).get_identifiers()).difference(_FIELDS):
            raise ValueError(f"{text!r} has an unknown field. Use $$ for a dollar, or ${', $'.join(_FIELDS)}")
        return text


class _SheetTable(Table):
    size: tuple[_Length, _Length]
    area: _Corners
    notes: _Corners
    boxes: Sequence[_Corners] = ()
    lines: Sequence[Annotated[list[tuple[_Length, _Length]], Field(min_length=2)]] = ()
    texts: Sequence[_CaptionTable] = ()

    @model_validator(mode="after")
    def _has_room(self) -> "_SheetTable":
        paper, area, notes = Box((0, 0), self.size), _box(self.area), _box(self.notes)
        is_on_the_paper = paper.margin_around(area.corners + notes.corners) >= 0
        if min(area.size) < _LEAST_AREA or min(notes.size) < _LEAST_NOTES or not is_on_the_paper:
            raise ValueError(
                f"`area` needs {_LEAST_AREA:g} mm each way and `notes` {_LEAST_NOTES:g}, both within `size`. "
                "Correct them"
            )
        return self


def read_style(folder: Path | None, titles: TitlesTable) -> Style:
    """The pens, the sheet and the report template: each from an office's `folder` if it is there, or else ours."""
    if folder and not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder of templates. Check `templates` in the project file.")
    if folder and not any((folder / name).exists() for name in _FILES):
        raise InputError(f"{folder}: this folder of templates has none of {', '.join(_FILES)}. Give them those names.")
    pens = _pens(folder)
    sheet = _sheet(folder)
    report, _ = _template("report.typ", folder)
    schedule, _ = _template("schedule.typ", folder)
    return Style(pens, sheet, report, schedule, titles.model_dump())


def _pens(folder: Path | None) -> dict[str, Pen]:
    kind = TypeAdapter(dict[str, _PenTable])
    ours = _validated_template(kind, "layers.toml", None)
    theirs = _validated_template(kind, "layers.toml", folder)
    if unknown := theirs.keys() - ours.keys():
        _, path = _template("layers.toml", folder)
        raise InputError(f"{path}: `{min(unknown)}` is not drawn. Use one of {', '.join(ours)}.")
    return {key: Pen(**pen.model_dump()) for key, pen in (ours | theirs).items()}


def _sheet(folder: Path | None) -> SheetTemplate:
    sheet = _validated_template(TypeAdapter(_SheetTable), "sheet.toml", folder)
    closed_boxes = [(*box.corners, box.low) for box in map(_box, sheet.boxes)]
    lines = (*closed_boxes, *map(tuple, sheet.lines))
    captions = tuple(Caption(**text.model_dump()) for text in sheet.texts)
    return SheetTemplate(sheet.size, _box(sheet.area), _box(sheet.notes), lines, captions)


def _template(name: str, folder: Path | None) -> tuple[str, Path]:
    """A template's text, and its path for messages."""
    if folder and (folder / name).exists():
        path = folder / name
        return decode(read_bytes(path, PROJECT_BYTES), path), path
    return files("bimfooting_templates").joinpath(name).read_text(encoding="utf-8"), Path(name)


def _validated_template(kind: TypeAdapter[_Read], name: str, folder: Path | None) -> _Read:
    text, path = _template(name, folder)
    return validated(kind, parse_toml(text, path), path)


def _box(corners: _Corners) -> Box:
    return Box.around((corners[:2], corners[2:]))
