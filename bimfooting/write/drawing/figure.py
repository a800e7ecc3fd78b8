"""A drawing as plain shapes, which can be measured and moved before it becomes DXF or PDF."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from bimfooting.model.geometry import Box, Frame, Point, Ring, on_axes
from bimfooting.model.style import Align
from bimfooting.write.display import Display
from bimfooting.write.drawing.text_metrics import text_width

TEXT = 2.5  # the height of the usual lettering, mm on paper
DIMENSION_TEXT = 0.9  # of that
BALLOON = 1.3  # its radius, in heights of text


class Path(NamedTuple):
    """A line through some points, on a layer of layers.toml. With no `width` it has its layer's pen."""

    layer: str
    points: Ring
    closed: bool = False
    width: float = 0.0
    hatched: bool = False
    filled: bool = False


class Circle(NamedTuple):
    """A ring, or a dot if it is filled."""

    layer: str
    centre: Point
    radius: float
    filled: bool = False


class Text(NamedTuple):
    """One line of lettering, turned by `angle` radians."""

    layer: str
    text: str
    at: Point  # at half its height
    height: float
    align: Align = "left"
    angle: float = 0.0

    @property
    def corners(self) -> Ring:
        """The outline of the space that it takes."""
        width = text_width(self.text, self.height)
        middle = {"left": width / 2, "centre": 0.0, "right": -width / 2}[self.align]
        return Frame(*self.at, self.angle).ring_to_world(Box.of_size(width, 1.55 * self.height, (middle, 0)).corners)


class Dimension(NamedTuple):
    """A dimension, which runs along the x axis of a frame that lies at its first point."""

    frame: Frame
    length: float
    offset: float  # of its line
    label: Text
    is_label_moved: bool = False
    is_lettered: bool = False  # its label is a letter, whose values are in a schedule
    layer: str = "DIMENSION"

    @property
    def points(self) -> Ring:
        """Its first point, the ends of its line, and its second point."""
        return self.frame.ring_to_world(((0, 0), (0, self.offset), (self.length, self.offset), (self.length, 0)))

    @property
    def lines(self) -> tuple[tuple[Point, Point], ...]:
        """The ends of its own line, and of its two extension lines."""
        gap = math.copysign(self.label.height / 3, self.offset)
        at = self.frame.to_world
        extensions = ((at((x, 2 * gap)), at((x, self.offset + 1.3 * gap))) for x in (0.0, self.length))
        return (at((0.0, self.offset)), at((self.length, self.offset))), *extensions

    @property
    def ticks(self) -> tuple[tuple[Point, Point], ...]:
        """The ends of the oblique stroke at each end of its line."""
        half = self.label.height / 3
        at = self.frame.to_world
        return tuple((at((x - half, self.offset - half)), at((x + half, self.offset + half))) for x in (0, self.length))


class CallOut(NamedTuple):
    """A leader that ends at a bar mark's balloon, with words after it. Bars whose marks vary have no balloon."""

    route: Ring
    mark: str
    words: str


Shape = Path | Circle | Text | Dimension


class Part(NamedTuple):
    """A figure inside another: how far it is moved, and the space that it then takes."""

    figure: "Figure"
    offset: Point
    box: Box


class Passage(NamedTuple):
    """A row of a table, or the notes under it, which a revision may cloud alone: what it says, and where it is."""

    words: str
    box: Box


@dataclass
class Figure:
    """A drawing in millimetres at full size, of shapes and other figures. `scale` only sizes its lettering."""

    scale: float
    display: Display
    shapes: list[Shape] = field(default_factory=list)
    call_outs: list[CallOut] = field(default_factory=list)  # that have yet to be given their places
    parts: list[Part] = field(default_factory=list)
    scheduled: Mapping[str, str] = field(default_factory=dict)  # the call-out of each layer of bars that varies
    passages: list[Passage] = field(default_factory=list)

    @property
    def em(self) -> float:
        """The height of the usual lettering at full size, mm."""
        return TEXT * self.scale

    def blank(self) -> "Figure":
        """An empty figure of the same scale and units."""
        return Figure(self.scale, self.display)

    def path(self, layer: str, points: Iterable[Point], closed: bool = False, width: float = 0.0) -> None:
        """Draws a line through some points."""
        self.shapes.append(Path(layer, tuple(points), closed, width))

    def text(self, text: str, at: Point, align: Align = "left", size: float = 1.0, layer: str = "TEXT") -> None:
        """Writes a line of text, at `size` times the usual height."""
        self.shapes.append(Text(layer, text, at, size * self.em, align))

    def balloon(self, mark: str, centre: Point) -> None:
        """Draws a bar mark in its circle."""
        self.shapes.append(Circle("BAR_MARKS", centre, BALLOON * self.em))
        self.text(mark, centre, "centre", min(1.0, 2.3 / len(mark)), "BAR_MARKS")

    def dimensions(
        self,
        axis: int,
        stops: Iterable[float],
        from_edge: float,
        side: int,
        tier: int = 1,
        frame: Frame = Frame(0, 0),  # noqa: B008
    ) -> None:
        """Draws a chain of dimensions between stops along an axis of a frame.

        It lies beyond an edge, on its high (1) or its low (-1) `side`. Each `tier` is a step further out.
        """
        ordered = sorted(stops)
        kept = [stop for i, stop in enumerate(ordered) if i == 0 or stop - ordered[i - 1] > 2.0]
        own_side = -side if axis else side  # a dimension along y has its own y axis towards -x
        offset = own_side * (0.6 + 2.8 * tier) * self.em
        height = DIMENSION_TEXT * self.em
        for a, b in itertools.pairwise(kept):
            own = Frame(*frame.to_world(on_axes(axis, a, from_edge)), frame.angle + axis * math.pi / 2)
            at = own.to_world(((b - a) / 2, offset + 0.85 * height))
            label = Text("DIMENSION", self.display.length(b - a), at, height, "centre", own.angle)
            self.shapes.append(Dimension(own, b - a, offset, label))

    def lettered_dimension(
        self, letter: str, axis: int, ends: Point, from_edge: float, side: int, tier: int = 1
    ) -> None:
        """Draws one dimension as `dimensions` does, with a letter in place of its figure."""
        measured = self.blank()
        measured.dimensions(axis, ends, from_edge, side, tier)
        for shape in measured.shapes:
            if isinstance(shape, Dimension):
                self.shapes.append(shape._replace(label=shape.label._replace(text=letter), is_lettered=True))

    def place(self, part: "Figure", top_left: Point, box: Box | None = None) -> Box:
        """Puts another figure in this one, and returns the space that it takes. `box` is its own, if known."""
        box = box or part.box
        taken = Box((top_left[0], top_left[1] - box.size[1]), (top_left[0] + box.size[0], top_left[1]))
        self.parts.append(Part(part, (top_left[0] - box.low[0], top_left[1] - box.high[1]), taken))
        return taken

    def flattened(self, offset: Point = (0.0, 0.0)) -> Iterator[tuple[Shape, Point]]:
        """Every shape of the figure and of its parts, each with the offset that puts it in its place."""
        yield from ((shape, offset) for shape in self.shapes)
        for part, (x, y), _ in self.parts:
            yield from part.flattened((offset[0] + x, offset[1] + y))

    @property
    def box(self) -> Box:
        """The box round everything that has been drawn."""
        placed = (corner for _, _, box in self.parts for corner in (box.low, box.high))
        return Box.around(itertools.chain(placed, *map(_extent, self.shapes)))


def _extent(shape: Shape) -> Ring:
    if isinstance(shape, Path):
        return shape.points
    if isinstance(shape, Circle):
        x, y = shape.centre
        radius = shape.radius
        return (x - radius, y - radius), (x + radius, y + radius)
    return shape.corners if isinstance(shape, Text) else shape.points + shape.label.corners
