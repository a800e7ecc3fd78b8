"""drawings.pdf: each sheet on a page of its own size."""

import math
from pathlib import Path as FilePath

from ezdxf.colors import aci2rgb

from bimfooting.model.geometry import Point, Ring
from bimfooting.model.result import DesignResult
from bimfooting.model.style import Image, Style
from bimfooting.write.drawing.figure import Circle, Dimension, Path, Text
from bimfooting.write.drawing.sheets import Sheet, sheets_of
from bimfooting.write.drawing.title_block import logo_box
from bimfooting.write.svg import Picture
from bimfooting.write.typesetting import typeset

_TEMPLATE = """#let data = json(bytes(sys.inputs.data))
#set document(title: data.title, date: none)
#set page(width: data.size.at(0) * 1mm, height: data.size.at(1) * 1mm, margin: 0mm)
#let logo = if data.logo != none {
  let (left, down, width, height) = data.logo.box.map(length => length * 1mm)
  place(dx: left, dy: down, image(bytes(data.logo.data), width: width, height: height, fit: "contain"))
}
#for sheet in data.sheets { page({ logo; image(bytes(sheet), format: "svg", width: 100%, height: 100%) }) }
"""
_DASHES = {"Continuous": "", "DASHED": "3 1.5", "CENTER": "8 1.5 1 1.5"}


def write_pdf(foundation: DesignResult, path: FilePath) -> None:
    """Writes drawings.pdf."""
    style = foundation.site.style
    pictures = [str(picture_of(sheet, style)) for sheet in sheets_of(foundation)]
    data = {"title": f"{foundation.site.name}: foundations", "size": style.sheet.size, "sheets": pictures}
    typeset(_TEMPLATE, {**data, "logo": _logo(style)}, path)


def _logo(style: Style) -> dict[str, object] | None:
    """A logo that is a picture, with its place from the top left corner of the paper and its size, mm."""
    if not isinstance(style.logo, Image):
        return None
    box = logo_box(style)
    return {"data": list(style.logo.data), "box": [box.low[0], style.sheet.size[1] - box.high[1], *box.size]}


def _colour(index: int) -> str:
    """AutoCAD's colour 7 is white on a screen, and black on paper."""
    return "#000" if index == 7 else "#{:02x}{:02x}{:02x}".format(*aci2rgb(index))


def picture_of(sheet: Sheet, style: Style) -> Picture:
    """A sheet as a picture. All the lines of one pen are one path, which keeps the file small."""
    picture = Picture(*style.sheet.size)
    scale = sheet.figure.scale
    colours = {layer: _colour(pen.colour) for layer, pen in style.pens.items()}
    strokes: dict[tuple[str, float], list[str]] = {}  # by layer and width
    fills: dict[str, list[str]] = {}
    texts: list[tuple[Text, Point]] = []
    for shape, (dx, dy) in sheet.figure.flattened((-sheet.paper.low[0], -sheet.paper.low[1])):

        def at(points: Ring, dx: float = dx, dy: float = dy) -> list[Point]:
            return [((x + dx) / scale, (y + dy) / scale) for x, y in points]

        pen = shape.layer, style.pens[shape.layer].pen
        if isinstance(shape, Path):
            outline = picture.outline(at(shape.points), shape.closed)
            if shape.filled:
                picture.draw(outline, fill=colours[shape.layer])
                continue
            strokes.setdefault((shape.layer, max(pen[1], round(shape.width / scale, 2))), []).append(outline)
            if shape.hatched:
                picture.draw(outline, fill="#e2e2e2")
        elif isinstance(shape, Circle):
            disc = picture.disc(at((shape.centre,))[0], shape.radius / scale)
            if shape.filled and shape.layer == "COLUMNS":  # in one path, two that overlap would leave a hole
                picture.draw(disc, fill=colours[shape.layer])
            elif shape.filled:
                fills.setdefault(shape.layer, []).append(disc)
            else:
                strokes.setdefault(pen, []).append(disc)
        elif isinstance(shape, Dimension):
            strokes.setdefault(pen, []).extend(picture.outline(at(line)) for line in (*shape.lines, *shape.ticks))
            texts.append((shape.label, at((shape.label.at,))[0]))
        else:
            texts.append((shape, at((shape.at,))[0]))
    for (layer, width), outlines in sorted(strokes.items(), key=lambda each: each[0][1]):
        picture.draw("".join(outlines), colours[layer], width, dashes=_DASHES[style.pens[layer].line])
    for layer, discs in fills.items():
        picture.draw("".join(discs), colours[layer], 0.05, colours[layer])
    for text, place in texts:
        picture.text(text.text, place, text.height / scale, text.align, colours[text.layer], math.degrees(text.angle))
    return picture
