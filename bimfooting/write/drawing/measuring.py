"""A member measured against the views of its mark, as the cells of a schedule.

A mark is drawn as one of its members. Every member is measured in that one's axes, so that the schedule can be read
against the views.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from bimfooting.model.bars import BarSet
from bimfooting.model.geometry import Box, Frame, Point, mean_point
from bimfooting.model.reinforcement import OWN_LAYERS
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import Support
from bimfooting.model.units import INCH, round_nearest
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.terms import footing_level
from bimfooting.write.wording import bars_in_words, section_of

PLATE = "BASE PLATE"  # the heading
CORNER_BARS = 4

_OFF_CENTRE = 2.0  # mm
_SKEW = 1e-3  # radians
_STEP = 5.0  # mm, to which the places of columns and bars are given
_ON_A_FACE = 1.5  # diameters: a bar that is within this of the outermost is on the same face of its cage

Cells = dict[str, str]  # by heading


class Line(NamedTuple):
    """What the schedule could say at one column or wall of a member. The first line also has the whole member's."""

    sizes: Cells
    bars: Cells  # by layer
    support: Support


def drawn_member(members: Sequence[Member]) -> Member:
    """The member that a mark is drawn as: the first of those with most kinds of bar, so that the views have them."""
    return max(members, key=lambda member: len({bars.layer for bars in member.bars}))


def frame_as_drawn(member: Member, drawn: Member) -> Frame:
    """A member's axes, turned so that it lies in them as the `drawn` member of its mark does in its own."""
    if member.role == "pedestal":
        turn = 0.0 if _sides(member) == _sides(drawn) else math.pi / 2
    else:
        turn = 0.0 if member.is_turned == drawn.is_turned else math.pi
    return member.frame._replace(angle=member.frame.angle + turn)


def is_central(member: Member) -> bool:
    """Whether a member has one column, at its centre."""
    return len(member.columns) == 1 and math.dist(member.columns[0].point, member.centre) <= _OFF_CENTRE


def is_skew(strap: Member, footings: Iterable[Member]) -> bool:
    """Whether a strap meets any of its footings other than at a right angle, or along its length."""
    turns = (math.remainder(footing.frame.angle - strap.frame.angle, math.pi / 2) for footing in footings)
    return any(abs(turn) > math.radians(1.0) for turn in turns)


def rounded(length: float, display: Display) -> float:
    """A distance to a column or a bar, to the 5 mm or the quarter of an inch that it is set out to, mm."""
    return round_nearest(length + 0.01, INCH / 4 if display.is_us else _STEP)  # so that halves all go one way


def rounded_from(edge: float, stops: Iterable[float], display: Display) -> list[float]:
    """Places along an axis, each moved to a round distance from an edge, mm."""
    return [edge + rounded(stop - edge, display) for stop in stops]


def angle_in_words(angle: float) -> str:
    """An angle in radians, as degrees from over -180 to 180."""
    degrees = round(math.degrees(math.remainder(angle, 2 * math.pi)), 2) + 0.0
    return f"{180 if degrees == -180 else degrees:g}°"


class MeasuredMember:
    """One member, measured in the axes that its mark is drawn in."""

    def __init__(self, foundation: DesignResult, member: Member, drawn: Member, display: Display) -> None:
        self.member = member
        self.group = foundation.group_of[member]
        self.display = display
        self.frame = frame_as_drawn(member, drawn)
        self.box = Box.around(self.frame.ring_to_local(member.outline))
        self.is_end_for_end = abs(self.frame.angle - member.frame.angle) > 0.75 * math.pi
        self.is_beam = member.role in ("strap", "beam")

    def lines(self) -> list[Line]:
        """A line for each of its columns or walls, from the left."""
        supports = sorted(self.member.supports, key=lambda each: [round(at) for at in self._local(each.point)])
        sets: dict[Support, list[BarSet]] = {support: [] for support in supports}
        for bars in self.member.bars:
            sets[self._served_by(bars, supports)].append(bars)
        lines = [Line(self._at_support(each, sets[each]), self._by_layer(sets[each]), each) for each in supports]
        lines[0] = lines[0]._replace(sizes=self._whole() | lines[0].sizes)
        return lines

    def extent(self, bars: BarSet) -> Box:
        """The box in plan round the centrelines of some bars, from the member's lower left corner, mm."""
        in_plan = bars.points()[:, :, :2].reshape(-1, 2)
        own = Box.around((in_plan.min(axis=0).tolist(), in_plan.max(axis=0).tolist()))
        corners = self.frame.ring_to_local(self.member.frame.ring_to_world(own))
        return Box.around((x - self.box.low[0], y - self.box.low[1]) for x, y in corners)

    def distance(self, length: float) -> str:
        """A distance to a column or a bar, rounded and in the project's units."""
        return self.display.length(rounded(length, self.display))

    def starters_in_words(self, column: Support, frame: Frame) -> list[str]:
        """Each set of a column's starters in this member, with how many stand along and across a frame."""
        starters = filter(bar_layers.is_column_starter, self.member.bars)
        own = [bars for bars in starters if self._served_by(bars, self.member.supports) is column]
        return [bars_in_words(bars, self.display) + self._pattern(bars, frame) for bars in own]

    def _local(self, point: Point) -> Point:
        return self.frame.to_local(point)

    def _served_by(self, bars: BarSet, supports: Sequence[Support]) -> Support:
        """The column that starters, or their links, stand under. Other bars go on the first line."""
        if len(supports) == 1 or not (bar_layers.is_column_starter(bars) or bar_layers.is_starter_link(bars)):
            return supports[0]
        middle = self.member.frame.to_world(mean_point(place.origin[:2] for place in bars.placements))
        return min(supports, key=lambda support: math.dist(support.point, middle))

    def _whole(self) -> Cells:
        member, display = self.member, self.display
        if member.role != "pedestal":
            length = {"L": display.length(member.size[0])} if self.is_beam else {}
            level = member.bottom if self.is_beam else footing_level(member, display)
            return length | {"LEVEL": display.level(level)}
        footings = (each for each in self.group.members if each.role == "base")
        footing = next(each for each in footings if member.supports[0] in each.supports)
        cells = {
            "D": display.length(member.bottom - footing.bottom),
            "H": display.length(member.thickness),
            "LEVEL": display.level(member.top),
        }
        if any(math.dist(column.point, member.centre) > _OFF_CENTRE for column in member.columns):
            cells["ANGLE"] = angle_in_words(self.frame.angle)
        elif self._has_a_direction():
            cells["ANGLE"] = angle_in_words(self.frame.angle % math.pi)
        return cells

    def _has_a_direction(self) -> bool:
        """Whether a pedestal is oblong, has more bars on two faces than on the others, or is skew to X."""
        (length, width), counts = _sides(self.member)
        is_turned = abs(math.remainder(self.frame.angle, math.pi / 2)) > _SKEW
        return length != width or len(set(counts)) > 1 or is_turned

    def _at_support(self, support: Support, sets: Sequence[BarSet]) -> Cells:
        member, display = self.member, self.display
        if support in member.walls:
            return {"t": display.length(support.b)}
        x, y = self._local(support.point)
        cells = {"a": self.distance(x - self.box.low[0])}
        if not self.is_beam:
            cells["b"] = self.distance(y - self.box.low[1])
        starters = [bars for bars in sets if bar_layers.is_column_starter(bars)]
        if starters or support in member.plated_columns:
            cells["COLUMN"] = self._section(support)
        if starters:
            tip = max(float(bars.points()[:, :, 2].max()) for bars in starters)
            cells["p"] = self.distance(tip - member.thickness)
            cells["LAP"] = display.length(max(bars.lap for bars in starters))
        if support.plate and support in member.plated_columns:
            parts = [support.plate.in_words, *([support.plate.bolts.in_words] if support.plate.bolts else [])]
            cells[PLATE] = "\n".join(map(display.in_words, parts))
        return cells

    def _section(self, column: Support) -> str:
        """A column's sides along and across the member; or if it is skew or on a plate, its own sides and its turn."""
        turn = round(math.degrees(column.frame.angle - self.frame.angle), 1) % 180
        if turn == 0 or (column.shape == "round" and not column.plate):
            return section_of(column, self.display)
        if turn == 90 and column.is_concrete:
            return f"{self.display.small(column.h)} × {self.display.small(column.b)}"
        return f"{section_of(column, self.display)}, turned {turn:g}°"

    def _by_layer(self, sets: Sequence[BarSet]) -> Cells:
        """A footing's meshes are left out, since its mark means them."""
        by_layer: dict[str, list[BarSet]] = {}
        for bars in sets:
            if self.member.role != "base" or bars.layer not in OWN_LAYERS:
                by_layer.setdefault(bars.layer, []).append(bars)
        if self.is_beam:
            by_layer = {layer: sorted(own, key=self._start) for layer, own in by_layer.items()}
        return {layer: "\n".join(map(self._in_words, own)) for layer, own in by_layer.items()}

    def _in_words(self, bars: BarSet) -> str:
        """A set of bars with its mark, and what a fixer needs to place it."""
        display = self.display
        words = bars_in_words(bars, display)
        levels = sorted({round(place.origin[2]) for place in bars.placements})
        if bar_layers.is_starter(bars):
            return words + self._pattern(bars, self.frame)
        if bars.shape.name == "tie":
            words += " as cross-ties"
        elif self.is_beam and bar_layers.is_member_link(bars):
            is_paired = any(abs(place.origin[1]) > bars.shape.diameter for place in bars.placements)
            words += f"{' in pairs' if is_paired else ''} from {self.distance(self._start(bars))}"
            words += f" to {self.distance(self.extent(bars).high[0])}"
        elif bar_layers.is_member_link(bars):
            words += f" at {'-' if levels[0] < 0 else ''}{self.distance(abs(levels[0]))}"
        elif self.is_beam and not bar_layers.is_link(bars):
            # Main bars lie against the links, and so their levels are not rounded.
            in_words = self.distance if bar_layers.is_side(bars) else display.length
            words += f" {', '.join(dict.fromkeys(map(in_words, levels)))} up"
            if bars.pieces > 1:
                words += f", from {self.distance(self._start(bars))}"
        return f"{words}, lap {display.length(bars.lap)}" if bars.lap else words

    def _start(self, bars: BarSet) -> float:
        """The distance from a beam's left end to the nearest of some bars, mm."""
        return self.extent(bars).low[0]

    def _pattern(self, starters: BarSet, frame: Frame) -> str:
        """How many starters stand along and across a frame, if their cage lies square and has more than four."""
        if starters.count <= CORNER_BARS or self._stand_in_a_circle(starters):
            return ""
        tips = starters.points()[:, 0, :2].tolist()
        places = np.array([frame.to_local(self.member.frame.to_world((x, y))) for x, y in tips])
        near_faces = places - places.min(axis=0) < _ON_A_FACE * starters.shape.diameter
        across, along = near_faces.sum(axis=0).tolist()
        is_rectangle = 2 * (along + across) - 4 == starters.count
        return f", {along} by {across}" if is_rectangle else ""

    def _stand_in_a_circle(self, starters: BarSet) -> bool:
        if bar_layers.is_pedestal_starter(starters):
            return bool(self.member.cage and self.member.cage.is_round)
        return self._served_by(starters, self.member.supports).shape == "round"


def _sides(pedestal: Member) -> tuple[list[int], tuple[int, ...]]:
    """Its sides, and the number of bars along each."""
    return [round(side) for side in pedestal.size], pedestal.cage.counts if pedestal.cage else ()
