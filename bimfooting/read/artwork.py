"""An office's logo, and its border as a DXF file."""

import math
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import shapely
from shapely import LineString, MultiLineString

from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Box, Frame, Point, Ring
from bimfooting.model.style import Align, Artwork, Caption, Image
from bimfooting.model.units import INCH
from bimfooting.read.limits import PROJECT_BYTES
from bimfooting.read.surveys.dxf import exploded, open_dxf
from bimfooting.read.text import read_bytes

_MILLIMETRES_IN = {1: INCH, 2: 12 * INCH, 4: 1.0, 5: 10.0, 6: 1000.0}  # by $INSUNITS
_LINES = "LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"
_TEXTS = "TEXT", "ATTRIB", "ATTDEF"
_UNSEEN = "VIEWPORT", "POINT", "INSERT"
_JPEG_FRAMES = 0xC0, 0xC1, 0xC2
_SAGITTA = 0.05  # mm on paper
_FAR = 3000.0
_MTEXT_PITCH = 5 / 3  # of its lines, in their heights


def read_logo(path: Path) -> Image | Artwork:
    """A logo from a PNG, JPEG, SVG or DXF file. Raises InputError for any other, or for one that is damaged."""
    data = read_bytes(path, PROJECT_BYTES)
    if path.suffix.lower() == ".dxf":
        return _Reader(path, unit=1.0).artwork(open_dxf(data, path))
    try:
        size = _size_in_pixels(data)
    except (struct.error, ValueError, IndexError, LookupError, ElementTree.ParseError):
        raise InputError(
            f"{path}: titles.logo: this is not a whole PNG, JPEG, SVG or DXF file. Save the logo as one of those."
        ) from None
    return Image(path.name, data, size)


def _size_in_pixels(data: bytes) -> Point | None:
    """None for an SVG picture, which has no pixels."""
    if data.startswith(b"\x89PNG") and b"IEND" in data:
        width, height = struct.unpack(">II", data[16:24])
    elif data.startswith(b"\xff\xd8") and b"\xff\xd9" in data:
        at = 2
        while data[at + 1] not in _JPEG_FRAMES:
            at += 2 + struct.unpack(">H", data[at + 2 : at + 4])[0]
        height, width = struct.unpack(">HH", data[at + 5 : at + 9])
    elif ElementTree.fromstring(data).tag.endswith("svg"):
        return None
    else:
        raise ValueError("not a picture")
    if not width or not height:
        raise ValueError("an empty picture")
    return width, height


def read_border(path: Path, paper: Point, fields: frozenset[str]) -> Artwork:
    """A border from a DXF file, in mm from the corner of a paper of a size. Attributes named as `fields` are filled.

    Raises InputError if it does not lie on that paper.
    """
    document = open_dxf(read_bytes(path, PROJECT_BYTES), path)
    stated = _MILLIMETRES_IN.get(document.header.get("$INSUNITS", 0), 1.0)
    sheet = Box((0.0, 0.0), paper)
    # Borders are often drawn in a file that states other units, so the paper's size decides.
    for unit in dict.fromkeys((stated, 1.0, INCH)):
        box = _Reader(path, unit, sagitta=math.inf).artwork(document).box
        if sheet.grown(1.0).margin_around(box.corners) >= 0 and max(box.size) > max(paper) / 10:
            return _Reader(path, unit, fields).artwork(document)
    box = _Reader(path, 1.0, sagitta=math.inf).artwork(document).box
    (left, bottom), (right, top) = box
    raise InputError(
        f"{path}: this border runs from ({left:g}, {bottom:g}) to ({right:g}, {top:g}), which does not suit paper of "
        f"{paper[0]:g} × {paper[1]:g} mm. Draw it at the paper's size, in millimetres or inches, with the paper's "
        "lower left corner at (0, 0); or correct `size` in sheet.toml."
    )


def room_for(caption: Caption, border: Artwork) -> float:
    """The width that a text of a border has before it meets a line, mm. Only a field's words are fitted to it."""
    if "$" not in caption.text:
        return math.inf
    frame = Frame(*caption.at, caption.angle)
    lines = MultiLineString([list(line) for line in border.lines])
    reaches = []
    for way in {"left": (1,), "right": (-1,), "centre": (1, -1)}[caption.align]:
        ray = LineString(frame.ring_to_world(((way * caption.height, 0.0), (way * _FAR, 0.0))))
        crossings = shapely.get_coordinates(ray.intersection(lines)).tolist()
        reaches.append(min((math.dist(caption.at, at) for at in crossings), default=_FAR))
    return len(reaches) * (min(reaches) - caption.height / 2)


class _Reader:
    """Turns a DXF file's entities into lines, fills and texts. `unit` is the size of the file's unit, mm."""

    def __init__(
        self, path: Path, unit: float, fields: frozenset[str] = frozenset(), sagitta: float = _SAGITTA
    ) -> None:
        self.path = path
        self.unit = unit
        self.fields = fields
        self.sagitta = sagitta

    def artwork(self, document: Any) -> Artwork:
        """What is in model space; or if that is empty, in the first layout that has anything."""
        spaces = (document.layout(name) for name in document.layout_names_in_taborder())
        space = next((each for each in spaces if any(entity.dxftype() != "VIEWPORT" for entity in each)), ())
        entities = [entity for _, entity in exploded(space, "0", ())]
        entities += [attribute for entity in space if entity.dxftype() == "INSERT" for attribute in entity.attribs]
        lines: list[Ring] = []
        fills: list[tuple[Ring, ...]] = []
        captions: list[Caption] = []
        for entity in entities:
            kind = entity.dxftype()
            if kind in _UNSEEN or not _is_plotted(entity, document):
                continue
            try:
                if kind in _LINES:
                    lines += self._rings(entity)
                elif kind in ("SOLID", "TRACE") or (kind == "HATCH" and entity.dxf.solid_fill):
                    fills.append(tuple(self._rings(entity)))
                elif kind == "HATCH":
                    lines += self._rings(entity)
                elif kind in _TEXTS:
                    captions += self._text(entity)
                elif kind == "MTEXT":
                    captions += self._paragraph(entity)
                else:
                    raise TypeError("only lines, hatches and texts are read")
            except (ValueError, TypeError, IndexError, ArithmeticError) as error:
                raise InputError(
                    f"{self.path}: its {kind} cannot be drawn ({error}). Explode it or remove it; a picture can be "
                    "given as `logo` under [titles]."
                ) from None
        if not lines and not any(fills):
            raise InputError(f"{self.path}: it has no lines. Give a DXF file with the drawing in its model space.")
        return Artwork(tuple(lines), tuple(fill for fill in fills if fill), tuple(captions))

    def _point(self, vertex: Any) -> Point:
        if not math.isfinite(vertex.x + vertex.y):
            raise ValueError("a coordinate is not a number")
        return vertex.x * self.unit, vertex.y * self.unit

    def _rings(self, entity: Any) -> Iterator[Ring]:
        from ezdxf.path import make_path

        for path in make_path(entity).sub_paths():
            ring = tuple(map(self._point, path.flattening(self.sagitta / self.unit, segments=8)))
            if len(ring) > 1:
                yield ring

    def _text(self, entity: Any) -> Iterator[Caption]:
        words = entity.plain_text()
        if entity.dxftype() != "TEXT":
            tag = entity.dxf.tag.lower()
            words = f"${tag}" if tag in self.fields else words
            if entity.is_invisible:
                return
        alignment, start, _ = entity.get_placement()
        name = alignment.name
        align: Align = "centre" if "CENTER" in name or name == "MIDDLE" else "right" if "RIGHT" in name else "left"
        rise = -0.5 if "TOP" in name else 0.0 if "MIDDLE" in name else 0.5
        yield self._caption(words, start, entity.dxf.height, align, math.radians(entity.dxf.rotation), rise)

    def _paragraph(self, entity: Any) -> Iterator[Caption]:
        from ezdxf.tools.text import text_wrap

        height = entity.dxf.char_height
        lines = text_wrap(entity.plain_text(), entity.dxf.get("width") or None, lambda words: 0.8 * height * len(words))
        row, place = divmod(entity.dxf.attachment_point - 1, 3)
        aligns: tuple[Align, ...] = "left", "centre", "right"
        depth = 1 + _MTEXT_PITCH * (len(lines) - 1)
        for number, words in enumerate(lines):
            rise = row * depth / 2 - 0.5 - _MTEXT_PITCH * number
            angle = math.radians(entity.get_rotation())
            yield self._caption(words, entity.dxf.insert, height, aligns[place], angle, rise)

    def _caption(self, words: str, start: Any, height: float, align: Align, angle: float, rise: float) -> Caption:
        """`rise` is from the point that the file gives to the middle of the letters, in their heights."""
        x, y = self._point(start)
        height *= self.unit
        at = x - rise * height * math.sin(angle), y + rise * height * math.cos(angle)
        return Caption(words, at, height, math.inf, align, angle)


def _is_plotted(entity: Any, document: Any) -> bool:
    name = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
    if name.lower() == "defpoints":
        return False
    if name not in document.layers:
        return True
    layer = document.layers.get(name)
    return bool(layer.is_on() and not layer.is_frozen() and layer.dxf.plot)
