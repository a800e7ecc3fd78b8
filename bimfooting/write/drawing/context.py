"""What surrounds a member in its detail: its neighbours, blinding, levels and section marks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from shapely import LineString, Polygon

from bimfooting.model.bars import BarSet
from bimfooting.model.geometry import Box, Frame, Point, Ring, on_axes
from bimfooting.model.result import DesignResult, Group, Member
from bimfooting.model.site import Materials
from bimfooting.model.support import Support
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Figure, Path, Text
from bimfooting.write.drawing.measuring import PLATE, frame_as_drawn
from bimfooting.write.drawing.terms import footing_level, terms_of
from bimfooting.write.drawing.variations import Variations
from bimfooting.write.wording import covers_of, place_of

COLUMN_STUB = 300.0  # mm of a column that are drawn above its footing, or above its starters

_SCALES = 25, 50, 75, 100, 200, 500, 1000, 2000, 5000, 10_000, 50_000
_US_SCALES = 24, 48, 64, 96, 192, 480, 1200, 2400, 4800, 12_000, 48_000


def scales_from(largest: int, display: Display) -> list[int]:
    """The standard scales from 1 to `largest` downwards, each as the n of 1:n."""
    return [scale for scale in (_US_SCALES if display.is_us else _SCALES) if scale >= largest]


@dataclass(frozen=True)
class Instance:
    """One member of a type in its design, with the scale that it is drawn at, and how its type varies."""

    member: Member
    foundation: DesignResult
    display: Display
    scale: float
    variations: Variations

    @property
    def group(self) -> Group:
        """The members that it acts with."""
        return self.foundation.group_of[self.member]

    @property
    def materials(self) -> Materials:
        """The design's materials."""
        return self.foundation.materials

    @property
    def blinding(self) -> float:
        """The thickness of the blinding under footings, mm; 0 if there is none."""
        return self.materials.blinding

    def new_view(self) -> Figure:
        """An empty figure at the detail's scale."""
        return Figure(self.scale, self.display, scheduled=self.variations.call_outs)

    @property
    def notes(self) -> list[str]:
        """The notes under a section: the cover, any blinding, the laps, and any base plates."""
        terms = terms_of(self.display)
        cover = f"{terms.cover.capitalize()} {covers_of(self.materials, self.display, self.member.role)}."
        if self.member.role == "base" and self.blinding:
            cover += f" {terms.blinding.capitalize()} {self.display.small(self.blinding)}."
        lapped = [bars for bars in self.member.bars if bars.lap and bars.layer not in self.variations.call_outs]
        starters = [bars for bars in lapped if bar_layers.is_starter(bars)]
        others = [bars for bars in lapped if not bar_layers.is_starter(bars)]
        notes = [cover]
        if self.variations.sizes or self.variations.call_outs:
            notes.append(f"Drawn as at {place_of(self.member)}. The schedules give the others.")
        if starters and not self.variations.has("LAP"):
            notes.append(f"{terms.starter.capitalize()}s lap the column's bars by {self._laps(starters)}.")
        if others:
            notes.append(f"Long bars lap by {self._laps(others)}.")
        if self.variations.has_moved_bars:
            notes.append("Some bars are moved to clear others: see the IFC model.")
        if self.variations.has(PLATE):
            notes.append("Base plates and bolts are by others: see the schedule.")
        else:
            notes += self._plate_notes()
        if self.variations.has_bolts and self.member.role == "pedestal":
            notes.append("Set any cross-ties aside to clear the bolts.")
        return notes

    def _plate_notes(self) -> Iterator[str]:
        for plate in dict.fromkeys(column.plate for column in self.member.plated_columns if column.plate):
            yield f"Base plate {self.display.in_words(plate.in_words)}, by others."
            if plate.bolts:
                yield f"{self.display.in_words(plate.bolts.in_words)}."

    def _laps(self, sets: Sequence[BarSet]) -> str:
        """Where they differ, each is given with its size of bar."""
        laps = sorted({(bars.shape.diameter, bars.lap) for bars in sets})
        if len(laps) == 1:
            return self.display.length(sets[0].lap)
        return ", ".join(f"{self.display.length(lap)} in {self.display.bar(size)}" for size, lap in laps)

    def dimension(
        self, figure: Figure, letter: str, axis: int, ends: Point, from_edge: float, side: int, tier: int = 1
    ) -> None:
        """Draws a dimension with its figure, or with its letter in the schedule if that differs between members."""
        if self.variations.has(letter):
            figure.lettered_dimension(letter, axis, ends, from_edge, side, tier)
        else:
            figure.dimensions(axis, ends, from_edge, side, tier)

    def touching(self, *roles: str) -> list[Member]:
        """The group's other members of some roles that share a column or a wall with this one."""
        own = set(self.member.supports)
        return [m for m in self.group.members if m.role in roles and m is not self.member and own & set(m.supports)]

    def local(self, ring: Ring) -> Ring:
        """An outline in the world, in the member's own axes."""
        return self.member.frame.ring_to_local(ring)


def level_mark(figure: Figure, x: float, y: float, levels: Sequence[float], name: str = "") -> None:
    """Draws a level mark to the left of (x, y). If the members' `levels` differ, it refers to the schedule."""
    distinct = {figure.display.level(level) for level in levels}
    text = distinct.pop() if len(distinct) == 1 else "see schedule"
    if figure.display.practice == "american":
        text = f"{name} {text}".strip()
    named_level(figure, x, y, text)


def named_level(figure: Figure, x: float, y: float, text: str) -> None:
    """Draws a level's triangle to the left of (x, y), with some words."""
    em = figure.em
    figure.path("DIMENSION", ((x, y), (x - 2.5 * em, y)))
    figure.path("DIMENSION", ((x - 1.5 * em, y), (x - 2.0 * em, y + 0.8 * em), (x - em, y + 0.8 * em)), closed=True)
    figure.text(text, (x - 2.8 * em, y + 0.6 * em), "right", 0.9)


def footing_level_mark(figure: Figure, x: float, instances: Sequence[Instance]) -> None:
    """Draws the level of a type of footing to the left of x: its underside, or in US practice its top."""
    levels = [footing_level(instance.member, figure.display) for instance in instances]
    height = levels[0] - instances[0].member.bottom
    level_mark(figure, x, height, levels, terms_of(figure.display).footing_level)


def room_to_boundary(boundary: Ring | None, frame: Frame, edge: Point, outwards: Point, most: float) -> float:
    """How far it is from a point in a frame's axes to the boundary, in a direction, up to `most`, mm."""
    if not boundary:
        return most
    far = edge[0] + most * outwards[0], edge[1] + most * outwards[1]
    ray = LineString(frame.ring_to_world((edge, far)))
    outside = ray.difference(Polygon(boundary))
    return most if outside.length < 0.01 else float(outside.distance(shapely.Point(ray.coords[0])))


def blinding(figure: Figure, instances: Sequence[Instance], axis: int, cut: float, ends: Point) -> list[str]:
    """Draws any blinding under a footing's section along an axis, between its `ends`, and returns any note on it.

    It stops short wherever one of the footings is at the boundary, which is drawn if they all are.
    """
    first = instances[0]
    thickness = first.blinding
    if not thickness:
        return []
    frames = [frame_as_drawn(instance.member, first.member) for instance in instances]
    boundary = first.foundation.site.boundary
    stops = []
    notes = []
    for end, side in zip(ends, (-1, 1), strict=True):
        edge, outwards = on_axes(axis, end, cut), on_axes(axis, side, 0.0)
        rooms = [room_to_boundary(boundary, frame, edge, outwards, thickness) for frame in frames]
        stops.append(end + side * min(rooms))
        if min(rooms) < thickness:
            notes = [boundary_note(figure.display)]
        if max(rooms) < thickness and max(rooms) - min(rooms) < 1.0:
            boundary_in_section(figure, stops[-1], side, first.member.thickness)
    outline = Box((stops[0], -thickness), (stops[1], 0.0))
    figure.shapes.append(Path("BLINDING", outline.corners, closed=True, hatched=True))
    return notes


def boundary_note(display: Display) -> str:
    """The instruction to keep the blinding within the site."""
    return display.term("Stop the blinding at the boundary.")


def boundary_in_section(figure: Figure, x: float, side: int, top: float) -> None:
    """Draws the boundary at x beside concrete that rises to `top`, with its name on its outer `side`."""
    em = figure.em
    figure.path("BOUNDARY", ((x, -1.5 * em), (x, top + 4 * em)))
    name = figure.display.term("BOUNDARY")
    figure.shapes.append(Text("BOUNDARY", name, (x + side * 0.8 * em, 0.3 * em), 0.7 * em, "left", math.pi / 2))


def column_above(figure: Figure, column: Support, frame: Frame, axis: int, base: float, top: float) -> None:
    """Draws a column or a wall in elevation along an axis of a frame, from its `base` to a break line at `top`."""
    box = column.box_in(frame)
    break_off(figure, box.low[axis], box.high[axis], base, top)


def break_off(figure: Figure, low: float, high: float, base: float, top: float) -> None:
    """Draws the two faces of a column, at x = `low` and `high`, from its `base` to a break line at `top`."""
    middle = (low + high) / 2
    jag = 0.5 * figure.em
    for x in (low, high):
        figure.path("COLUMNS", ((x, base), (x, top)))
    break_line = (low - jag, top), (middle - jag, top), (middle - jag / 2, top + jag), (middle + jag / 2, top - jag)
    figure.path("COLUMNS", (*break_line, (middle + jag, top), (high + jag, top)))


def section_marks(figure: Figure, letter: str, axis: int, at: float, box: Box) -> None:
    """Draws a letter at both ends of a cut along an axis, with an arrow in the direction of view."""
    em = figure.em
    look = -1 if axis else 1
    for edge, side in ((box.low[axis], -1), (box.high[axis], 1)):
        near, far = edge + side * 0.3 * em, edge + side * 1.5 * em
        tip = at + look * 1.2 * em
        figure.path("TITLE", (on_axes(axis, near, at), on_axes(axis, far, at), on_axes(axis, far, tip)))
        head = ((far - 0.3 * em, tip - look * 0.5 * em), (far, tip), (far + 0.3 * em, tip - look * 0.5 * em))
        figure.path("TITLE", (on_axes(axis, *point) for point in head))
        figure.text(letter, on_axes(axis, far - side * 0.3 * em, at - look * 1.0 * em), "centre", layer="TITLE")


def clipped(ring: Ring, window: Box) -> Ring:
    """The part of an outline that is inside a window; empty unless that is one piece."""
    part = shapely.intersection(Polygon(ring), Polygon(window.corners))
    if not isinstance(part, Polygon) or part.is_empty:
        return ()
    return tuple((x, y) for x, y in part.exterior.coords[:-1])
