"""An office's house style. Lengths are millimetres on paper."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from bimfooting.model.geometry import Box, Point, Ring

LineType = Literal["Continuous", "DASHED", "CENTER"]
DetailStyle = Literal["each", "typical"]  # every type to scale, or lettered details keyed to schedules


@dataclass(frozen=True)
class Pen:
    """A drawing layer's name, colour, line weight and type of line."""

    name: str  # of its layer
    colour: int
    pen: float
    line: LineType = "Continuous"


Align = Literal["left", "centre", "right"]


@dataclass(frozen=True)
class Caption:
    """A text of the title block, with its place and size on the sheet."""

    text: str  # with $fields
    at: Point
    height: float
    width: float  # that it is shrunk or wrapped to
    align: Align = "left"
    angle: float = 0.0  # radians


@dataclass(frozen=True)
class Artwork:
    """Lines, filled shapes and texts, such as a border or a logo. Each fill is its rings, with those of its holes."""

    lines: tuple[Ring, ...]
    fills: tuple[tuple[Ring, ...], ...]
    captions: tuple[Caption, ...]

    @property
    def box(self) -> Box:
        """The box round its lines and fills, and the points that its texts are placed by."""
        rings = *self.lines, *(ring for fill in self.fills for ring in fill)
        return Box.around([*(point for ring in rings for point in ring), *(caption.at for caption in self.captions)])

    def fitted(self, box: Box) -> "Artwork":
        """The artwork in the middle of a box, as large as fits."""
        own = self.box
        ratio = min(box.size[axis] / max(own.size[axis], 1e-9) for axis in (0, 1))

        def moved(ring: Ring) -> Ring:
            (from_x, from_y), (to_x, to_y) = own.centre, box.centre
            return tuple((to_x + ratio * (x - from_x), to_y + ratio * (y - from_y)) for x, y in ring)

        captions = (replace(each, at=moved((each.at,))[0], height=ratio * each.height) for each in self.captions)
        fills = (tuple(map(moved, fill)) for fill in self.fills)
        return Artwork(tuple(map(moved, self.lines)), tuple(fills), tuple(captions))


@dataclass(frozen=True)
class Image:
    """A PNG, JPEG or SVG picture: its file's name, its contents, and its size in pixels unless it is SVG."""

    name: str
    data: bytes
    size: Point | None


@dataclass(frozen=True)
class SheetTemplate:
    """A sheet: its size, the room for drawings and for notes, and its title block."""

    size: Point
    area: Box  # for the drawings
    notes: Box
    lines: tuple[Ring, ...]
    captions: tuple[Caption, ...]
    later_area: Box  # for the drawings of the sheets after the first, which may take the room of the notes
    fills: tuple[tuple[Ring, ...], ...] = ()
    revisions: Box | None = None
    remarks: Box | None = None
    logo: Box | None = None


@dataclass(frozen=True)
class Style:
    """An office's pens, sheet, report template and titles."""

    pens: Mapping[str, Pen]
    sheet: SheetTemplate
    report: str  # typst source
    schedule: str  # likewise
    titles: Mapping[str, str] = field(default_factory=dict)
    own_fields: Mapping[str, str] = field(default_factory=dict)  # the label of each title that is the office's own
    notes: tuple[str, ...] = ()  # the office's, for the first sheet
    logo: Image | Artwork | None = None
    details: DetailStyle = "each"
