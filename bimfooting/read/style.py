"""The house style of drawings and reports: our templates, except those that an office has replaced."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Annotated, TypeVar

from pydantic import Field, TypeAdapter, model_validator
from shapely import LineString, Polygon

from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Box
from bimfooting.model.style import Artwork, Caption, LineType, Pen, SheetTemplate, Style
from bimfooting.read.key_types import Table
from bimfooting.read.limits import PROJECT_BYTES
from bimfooting.read.project_file import parse_toml, validated
from bimfooting.read.text import decode, read_bytes
from bimfooting.read.title_keys import SHEET_FIELDS, TitlesTable, field_name

_FILES = "sheet.toml", "layers.toml", "report.typ"
_LEAST_AREA = 200.0  # mm of paper each way, for the drawing
_LEAST_NOTES = 50.0
_LEAST_BOX = 8.0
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


class _SheetTable(Table):
    size: tuple[_Length, _Length]
    area: _Corners
    notes: _Corners
    later_area: _Corners | None = None
    revisions: _Corners | None = None
    remarks: _Corners | None = None
    logo: _Corners | None = None
    border: Annotated[str, Field(min_length=1)] | None = None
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
        others = {
            "later_area": self.later_area,
            "revisions": self.revisions,
            "remarks": self.remarks,
            "logo": self.logo,
        }
        for key, corners in others.items():
            least = _LEAST_AREA if key == "later_area" else _LEAST_BOX
            if corners and (min(_box(corners).size) < least or paper.margin_around(_box(corners).corners) < 0):
                raise ValueError(f"`{key}` needs {least:g} mm each way, within `size`. Correct it")
        if self.later_area and _box(self.later_area).meets(notes) and not all(others.values()):
            raise ValueError(
                "`later_area` takes the room of `notes`, so `revisions`, `remarks` and `logo` need boxes of their own. "
                "Give them, or remove `later_area`"
            )
        return self


def read_style(folder: Path | None, titles: TitlesTable, logo: Path | None = None) -> Style:
    """The pens, the sheet and the report template: each from an office's `folder` if it is there, or else ours."""
    if folder and not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder of templates. Check `templates` in the project file.")
    if folder and not any((folder / name).exists() for name in _FILES):
        raise InputError(f"{folder}: this folder of templates has none of {', '.join(_FILES)}. Give them those names.")
    pens = _pens(folder)
    sheet = _sheet("sheet.toml", folder, titles.words)
    report, _ = _template("report.typ", folder)
    style = Style(pens, sheet, report, titles.words)
    if logo:
        from bimfooting.read.artwork import read_logo

        style = replace(style, logo=read_logo(logo))
    return replace(style, own_fields={field_name(label): label for label in titles.fields}, notes=tuple(titles.notes))


def on_us_paper(style: Style, folder: Path | None) -> Style:
    """A style with our ARCH D sheet, unless the office's `folder` has a sheet of its own."""
    if folder and (folder / "sheet.toml").exists():
        return style
    return replace(style, sheet=_sheet("sheet-us.toml", folder, style.titles))


def _pens(folder: Path | None) -> dict[str, Pen]:
    kind = TypeAdapter(dict[str, _PenTable])
    ours = _validated_template(kind, "layers.toml", None)
    theirs = _validated_template(kind, "layers.toml", folder)
    if unknown := theirs.keys() - ours.keys():
        _, path = _template("layers.toml", folder)
        raise InputError(f"{path}: `{min(unknown)}` is not drawn. Use one of {', '.join(ours)}.")
    return {key: Pen(**pen.model_dump()) for key, pen in (ours | theirs).items()}


def _sheet(name: str, folder: Path | None, titles: Collection[str]) -> SheetTemplate:
    """The template of a name. `titles` are the fields that the project file has."""
    text, path = _template(name, folder)
    sheet = validated(TypeAdapter(_SheetTable), parse_toml(text, path), path)
    fields = *titles, *SHEET_FIELDS
    problems = list(_unknown_fields(sheet, fields, path))
    if problems:
        raise InputError(*problems)
    closed_boxes = [(*box.corners, box.low) for box in map(_box, sheet.boxes)]
    border = (
        _border(path.parent / sheet.border.replace("\\", "/"), sheet, fields) if sheet.border else Artwork((), (), ())
    )
    revisions, remarks, logo = (_box(each) if each else None for each in (sheet.revisions, sheet.remarks, sheet.logo))
    return SheetTemplate(
        size=sheet.size,
        area=_box(sheet.area),
        notes=_box(sheet.notes),
        lines=(*closed_boxes, *map(tuple, sheet.lines), *border.lines),
        captions=(*(Caption(**text.model_dump()) for text in sheet.texts), *border.captions),
        later_area=_box(sheet.later_area or sheet.area),
        fills=border.fills,
        revisions=revisions,
        remarks=remarks,
        logo=logo,
    )


def _unknown_fields(sheet: _SheetTable, fields: Sequence[str], path: Path) -> Iterator[str]:
    for number, caption in enumerate(sheet.texts, start=1):
        template = Template(caption.text)
        if not template.is_valid() or set(template.get_identifiers()).difference(fields):
            yield (
                f"{path}: texts[{number}].text: {caption.text!r} has an unknown field. Give it under [titles], or use "
                f"$$ for a dollar, or ${', $'.join(fields)}."
            )


def _border(path: Path, sheet: _SheetTable, fields: Sequence[str]) -> Artwork:
    """An office's border. Raises InputError if it runs through the room that the template gives to the drawings."""
    from bimfooting.read.artwork import read_border, room_for

    border = read_border(path, sheet.size, frozenset(fields))
    for key, corners in (("area", sheet.area), ("later_area", sheet.later_area), ("notes", sheet.notes)):
        room = Polygon(_box(corners).grown(-1.0).corners) if corners else Polygon()
        crossing = next((line for line in border.lines if room.intersects(LineString(line))), None)
        if crossing:
            at = room.intersection(LineString(crossing)).representative_point()
            raise InputError(
                f"{path}: a line of this border runs through `{key}` of sheet.toml, at ({at.x:.0f}, {at.y:.0f}). "
                f"Make `{key}` a box that the border leaves clear."
            )
    captions = tuple(replace(caption, width=room_for(caption, border)) for caption in border.captions)
    return replace(border, captions=captions)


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
