"""Redraws a figure for a sheet of another scale, so that it keeps its size on paper."""

from bimfooting.model.geometry import Box, Frame, Point
from bimfooting.write.drawing.figure import Circle, Dimension, Figure, Part, Passage, Path, Shape, Text


def rescaled(figure: Figure, scale: float) -> Figure:
    """A finished figure for a sheet at 1 to `scale`. It is then not at full size, so only letters may dimension it."""
    if scale == figure.scale:
        return figure
    factor = scale / figure.scale
    result = Figure(scale, figure.display)
    result.shapes = [_enlarged(shape, factor) for shape in figure.shapes]
    for words, box in figure.passages:
        result.passages.append(Passage(words, Box(_times(box.low, factor), _times(box.high, factor))))
    for part, offset, box in figure.parts:
        larger_box = Box(_times(box.low, factor), _times(box.high, factor))
        result.parts.append(Part(rescaled(part, part.scale * factor), _times(offset, factor), larger_box))
    return result


def _times(point: Point, factor: float) -> Point:
    return point[0] * factor, point[1] * factor


def _enlarged_text(text: Text, factor: float) -> Text:
    return text._replace(at=_times(text.at, factor), height=text.height * factor)


def _enlarged(shape: Shape, factor: float) -> Shape:
    if isinstance(shape, Path):
        points = tuple(_times(point, factor) for point in shape.points)
        return shape._replace(points=points, width=shape.width * factor)
    if isinstance(shape, Circle):
        return shape._replace(centre=_times(shape.centre, factor), radius=shape.radius * factor)
    if isinstance(shape, Dimension):
        return shape._replace(
            frame=Frame(*_times(shape.frame.origin, factor), shape.frame.angle),
            length=shape.length * factor,
            offset=shape.offset * factor,
            label=_enlarged_text(shape.label, factor),
        )
    return _enlarged_text(shape, factor)
