"""drawings.dxf. All is in model space, in entities that every reader shows; a layout frames each sheet."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path as FilePath

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities.hatch import Hatch
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from bimfooting.model.geometry import Box, Point
from bimfooting.model.result import DesignResult
from bimfooting.model.style import Image, Style
from bimfooting.model.units import INCH
from bimfooting.write.drawing.dxf_records import FONT, Records
from bimfooting.write.drawing.figure import DIMENSION_TEXT, TEXT, Circle, Dimension, Path, Shape, Text
from bimfooting.write.drawing.sheets import Sheet, sheets_of
from bimfooting.write.drawing.title_block import logo_box
from bimfooting.write.wording import printable

_LINE_TYPES = {"DASHED": [450.0, 300.0, -150.0], "CENTER": [1200.0, 800.0, -150.0, 100.0, -150.0]}
_SCALE_OF_LINE_TYPES = 100
_DIMENSION_SIZES = {
    "dimtxt": DIMENSION_TEXT,
    "dimtsz": 0.3,
    "dimasz": 0.3,
    "dimexo": 0.6,
    "dimexe": 0.4,
    "dimgap": 0.315,
}
_DIMENSION_MANNER = {"dimtxsty": FONT, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtix": 1, "dimtmove": 2}
_MILLIMETRES = {"dimlunit": 2, "dimdec": 0}
_FEET_AND_INCHES = {"dimlunit": 4, "dimdec": 2, "dimzin": 3, "dimfrac": 2}  # to the quarter, as 7'-0 1/4"
_HAS_ITS_OWN_BLOCK = 32  # flags of a dimension's type
_TEXT_IS_MOVED = 128


@contextmanager
def _repeatable() -> Iterator[None]:
    """Without the dates and random ids that would make two runs differ."""
    options = ezdxf.options  # type: ignore[attr-defined]
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def write_dxf(foundation: DesignResult, path: FilePath) -> None:
    """Writes drawings.dxf, in millimetres or, for a US project, in inches."""
    style = foundation.site.style
    sheets = sheets_of(foundation)
    unit = INCH if foundation.site.units == "us" else 1.0
    with _repeatable():
        document = _blank(style, unit)
        for sheet in sheets:
            pen = _Pen(document, style, unit, sheet.figure.scale)
            for shape, offset in sheet.figure.flattened():
                pen.draw(shape, offset)
            _add_layout(document, sheet, unit)
        document.layouts.delete("Layout1")
        _add_logo(document, style, sheets, unit)
        # LibreCAD letters every dimension as the header says. At the size of the details, none covers another.
        document.dimstyles.get(_style_name(min(sheet.figure.scale for sheet in sheets))).copy_to_header(document)
        whole = Box.around((x / unit, y / unit) for sheet in sheets for x, y in sheet.paper.corners)
        first = Box.around((x / unit, y / unit) for x, y in sheets[0].paper.corners)
        document.modelspace().reset_extents((*whole.low, 0), (*whole.high, 0))
        document.set_modelspace_vport(1.05 * first.size[1], first.centre)
        for kind in sorted(document.entitydb.dxf_types_in_use()):  # saving adds them in no set order
            document.classes.add_class(kind)
        document.saveas(path)


def plain(text: str) -> str:
    """A text that DXF will show as it is, and not read its backslashes, %% and ^ as commands."""
    return re.sub(r"%(?=[%<])", "% ", printable(text)).replace("\\", "/").replace("^", "^ ")


def _blank(style: Style, unit: float) -> Drawing:
    document = new("R2010", units=4 if unit == 1 else 1)  # millimetres, or inches
    document.header["$LWDISPLAY"] = 1
    document.header["$PSLTSCALE"] = 0
    if unit != 1:
        document.header["$LUNITS"] = 4  # architectural
    document.styles.add(FONT, font="arial.ttf")
    for name, pattern in _LINE_TYPES.items():
        document.linetypes.add(name, [length / unit for length in pattern])
    for pen in style.pens.values():
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda valid: abs(valid - 100 * pen.pen))
        if pen.name not in document.layers:
            document.layers.add(pen.name, color=pen.colour, lineweight=weight, linetype=pen.line)
    return document


def _add_layout(document: Drawing, sheet: Sheet, unit: float) -> None:
    width, height = (side / sheet.figure.scale / unit for side in sheet.paper.size)
    layout = document.layouts.new(re.sub(r"[^\w-]", "_", sheet.name))
    layout.page_setup(size=(width, height), margins=(0, 0, 0, 0), units="mm" if unit == 1 else "inch")
    centre = [at / unit for at in sheet.paper.centre]
    layout.add_viewport((width / 2, height / 2), (width, height), centre, sheet.paper.size[1] / unit)


def _add_logo(document: Drawing, style: Style, sheets: Sequence[Sheet], unit: float) -> None:
    """A DXF file cannot hold a picture, so it names the logo's file, to be found beside it."""
    logo = style.logo
    if not isinstance(logo, Image) or logo.size is None:
        return
    box = logo_box(style)
    picture = document.add_image_def(plain(logo.name), (round(logo.size[0]), round(logo.size[1])), name="LOGO")
    for sheet in sheets:
        scale = sheet.figure.scale
        corner = [(sheet.paper.low[axis] + box.low[axis] * scale) / unit for axis in (0, 1)]
        size = box.size[0] * scale / unit, box.size[1] * scale / unit
        document.modelspace().add_image(picture, corner, size, dxfattribs={"layer": style.pens["BORDER"].name})


def _style_name(scale: float) -> str:
    return f"FOOTINGS_{scale:g}"


class _Pen:
    """Turns the shapes of one sheet into entities. `unit` is the size of the drawing's unit, mm."""

    def __init__(self, document: Drawing, style: Style, unit: float, scale: float) -> None:
        self.document = document
        self.space = document.modelspace()
        self.records = Records.of(self.space)
        self.pens = style.pens
        self.unit = unit
        self.scale = scale
        if _style_name(scale) not in document.dimstyles:
            sizes = {key: share * TEXT * scale / unit for key, share in _DIMENSION_SIZES.items()}
            figures = _MILLIMETRES if unit == 1 else _FEET_AND_INCHES
            settings = {**sizes, **_DIMENSION_MANNER, **figures, "dimlfac": 1, "dimscale": 1}
            document.dimstyles.new(_style_name(scale), dxfattribs=settings)

    def _placed(self, points: Sequence[Point], offset: Point) -> list[Point]:
        (dx, dy), unit = offset, self.unit
        return [(round((x + dx) / unit, 5), round((y + dy) / unit, 5)) for x, y in points]

    def draw(self, shape: Shape, offset: Point) -> None:
        """Draws a shape, moved by an offset in mm."""
        layer = self.pens[shape.layer].name
        if isinstance(shape, Text):
            (at,) = self._placed([shape.at], offset)
            self.records.text(layer, plain(shape.text), at, shape.height / self.unit, shape.align, shape.angle)
        elif isinstance(shape, Path):
            self._path(shape, layer, self._placed(shape.points, offset))
        elif isinstance(shape, Circle):
            (centre,) = self._placed([shape.centre], offset)
            add = self.records.dot if shape.filled else self.records.circle
            add(layer, centre, shape.radius / self.unit)
            if shape.filled and shape.layer == "COLUMNS":  # not every program shows a polyline's width
                self.records.circle(layer, centre, shape.radius / self.unit)
                self._hatch(layer).paths.add_edge_path().add_arc(centre, shape.radius / self.unit)
        else:
            self._dimension(shape, layer, offset)

    def _hatch(self, layer: str) -> Hatch:
        return self.space.add_hatch(color=256, dxfattribs={"layer": layer})

    def _path(self, path: Path, layer: str, points: list[Point]) -> None:
        if not points:
            return
        if not (path.filled and path.layer == "BORDER"):  # an office's fills have no outline
            dashes = self.scale / _SCALE_OF_LINE_TYPES
            self.records.polyline(layer, points, path.closed, path.width / self.unit, dashes)
        if path.hatched or path.filled:
            hatch = self._hatch(layer)
            if path.hatched:
                hatch.set_pattern_fill("ANSI31", color=256, scale=0.6 * self.scale)
            hatch.paths.add_polyline_path(points)

    def _dimension(self, shape: Dimension, layer: str, offset: Point) -> None:
        """A dimension that measures itself, with a block that shows it as the PDF does until it is edited."""
        start, on_line, _, end, middle = self._placed([*shape.points, shape.label.at], offset)
        block = self.document.blocks.new_anonymous_block(type_char="D")
        records = Records.of(block)
        for line in (*shape.lines, *shape.ticks):
            records.line(layer, *self._placed(line, offset))
        records.figure(layer, plain(shape.label.text), middle, shape.label.height / self.unit, shape.label.angle)
        attributes = {
            "layer": layer,
            "geometry": block.name,
            "dimstyle": _style_name(self.scale),
            "dimtype": _HAS_ITS_OWN_BLOCK | (_TEXT_IS_MOVED if shape.is_label_moved else 0),
            "defpoint": on_line,
            "defpoint2": start,
            "defpoint3": end,
            "text_midpoint": middle,
            "angle": math.degrees(shape.frame.angle),
            "text": plain(shape.label.text) if shape.is_lettered else "<>",
        }
        self.space.new_entity("DIMENSION", attributes)
