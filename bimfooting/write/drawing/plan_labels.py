"""The marks, sizes, levels and column names on a plan."""

import math
from collections.abc import Iterator, Sequence

import shapely
from shapely import Polygon

from bimfooting.model.geometry import Box, Frame, Point
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import Support, Wall
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.grid import Grid
from bimfooting.write.drawing.measuring import angle_in_words, drawn_member, frame_as_drawn
from bimfooting.write.drawing.plan_space import PlanSpace, Wording, places_round
from bimfooting.write.drawing.text_metrics import shortened
from bimfooting.write.wording import size_of

# Of the usual lettering.
_MARK = 1.1
_NAME = 0.8
_SIZE = 0.72
_ARROW = 3.0, 1.2  # with its letter
_LONGEST_NAME = 16.0


def usual_level(foundation: DesignResult) -> str:
    """The level that most footings' undersides are at, as it is written; empty if there are no footings."""
    display = Display.of(foundation)
    levels = [display.level(member.bottom) for member in foundation.members if member.role == "base"]
    return max(dict.fromkeys(levels), key=levels.count, default="")


class PlanLabels:
    """Labels the members and the supports that lie in a window of a plan."""

    def __init__(self, space: PlanSpace, foundation: DesignResult, grid: Grid, window: Box) -> None:
        self.space = space
        self.grid = grid
        self.window = window
        self.em = space.figure.em
        self.display = space.figure.display
        self.usual_level = usual_level(foundation)
        self.drawn = {mark: drawn_member(members) for mark, members in foundation.types.items()}

    def add(self, members: Sequence[Member], supports: Sequence[Support]) -> None:
        """Writes every label: first what must be there, and then the sizes of footings where there is room."""
        footings = [member for member in members if member.role == "base"]
        unsized = [footing for footing in footings if not self._mark_with_size(footing)]
        sizes_to_come = [footing for footing in unsized if self._mark(footing)]
        pedestals = {member.supports[0]: member for member in members if member.role == "pedestal"}
        founded = {support for member in members for support in member.supports}
        for support in supports:
            self._name(support, pedestals.get(support), is_unresolved=support not in founded)
        for member in members:
            if member.role in ("strap", "beam"):
                self._beam(member)
        for footing in footings:
            self._arrow(footing)
        for footing in sizes_to_come:
            self._size(footing)

    def _title(self, member: Member) -> Wording:
        if member.passes:
            return Wording("MEMBER_MARKS", member.mark, _MARK)
        return Wording("FAILURES", f"{member.mark} FAILS", _MARK)

    def _size_line(self, footing: Member) -> Wording:
        return Wording("TEXT", size_of(self.drawn[footing.mark], self.display), _SIZE)

    def _particulars(self, footing: Member) -> list[Wording]:
        """What the notes do not say of a footing: its level, and its angle if it is skew to the grid."""
        said = []
        level = self.display.level(footing.bottom)
        if self.display.practice == "american":
            said.append(f"T.O.F. {self.display.level(footing.top)}")
        elif level != self.usual_level:
            said.append(f"U/S {level}")
        if not self.grid.is_parallel(footing.frame.angle):
            turn = frame_as_drawn(footing, self.drawn[footing.mark]).angle - self.grid.frame.angle
            said.append(f"L at {angle_in_words(turn)}")
        return [Wording("TEXT", words, _SIZE) for words in said]

    def _mark_with_size(self, footing: Member) -> bool:
        """Writes all that there is to say of a footing inside it, if there is room."""
        label = [self._title(footing), self._size_line(footing), *self._particulars(footing)]
        frame = _readable(footing.frame)
        patch = self.space.find(self.space.size_of(label), frame, self._inside(footing, self.space.size_of(label)))
        if patch is None or (self.space.is_on_the_grid(patch) and not footing.is_mat):
            return False
        self.space.write(label, patch)
        return True

    def _mark(self, footing: Member) -> bool:
        """Writes a footing's mark inside it, or else beside it. Says whether its size has yet to be written."""
        title, size, particulars = self._title(footing), self._size_line(footing), self._particulars(footing)
        if self._write_inside(footing, [title, *particulars]):
            return True
        if particulars and self._write_inside(footing, [title]):
            if self._write_close(footing, [size, *particulars]):
                return False
            particulars = [each._replace(words=f"{footing.mark}: {each.words}") for each in particulars]
            self._write_near(footing, particulars)
        elif not self._write_close(footing, [title, size, *particulars]):
            self._write_near(footing, [title, *particulars])
        return False

    def _size(self, footing: Member) -> None:
        label = [self._size_line(footing)]
        if not self._write_close(footing, label):
            self._write_inside(footing, label)

    def _write_inside(self, footing: Member, label: Sequence[Wording]) -> bool:
        return self.space.write_at(label, _readable(footing.frame), self._inside(footing, self.space.size_of(label)))

    def _write_close(self, footing: Member, label: Sequence[Wording]) -> bool:
        """Writes a label where it can only be taken for one footing's: square below it or above, or along a strip."""
        size = self.space.size_of(label)
        gap = 0.2 * self.em
        if footing.walls or footing.is_mat:
            frame = footing.frame._replace(angle=footing.frame.angle + (math.pi / 2 if _is_tall(footing) else 0.0))
            return self.space.write_at(label, frame, _alongside(self._box(footing, frame), size, gap))
        frame = _readable(footing.frame)
        box = self._box(footing, frame)
        out = box.size[1] / 2 + gap + size[1] / 2
        flush = (box.size[0] - size[0]) / 2 - gap
        places = [(box.centre[0] + x, box.centre[1] + y) for y in (-out, out) for x in (0.0, -flush, flush)]
        return any(self.space.write_at(label, frame, [place]) for place in places)

    def _write_near(self, footing: Member, label: Sequence[Wording]) -> None:
        """Writes a label close to a footing, or else with a leader to it."""
        if not self._write_close(footing, label):
            self.space.write_with_leader(label, self._anchor(footing))

    def _box(self, member: Member | Support, frame: Frame) -> Box:
        """The box in a frame round the part of a member or a support that the plan shows."""
        outline = member.outline
        if self.window.margin_around(outline) < 0:
            part = shapely.clip_by_rect(Polygon(outline), *self.window.low, *self.window.high)
            outline = tuple((x, y) for x, y in shapely.get_coordinates(part).tolist()) or outline
        return Box.around(frame.ring_to_local(outline))

    def _anchor(self, footing: Member) -> Frame:
        """Where a leader to a footing starts: just inside a corner."""
        frame = _readable(footing.frame)
        if footing.is_mat or self.window.margin_around(footing.outline) < 0:
            return frame.moved_to(self._box(footing, frame).centre)
        (x, y), (middle_x, middle_y) = footing.outline[0], footing.centre
        return Frame(x + (middle_x - x) / 5, y + (middle_y - y) / 5, frame.angle)

    def _inside(self, footing: Member, size: Point) -> Iterator[Point]:
        """Centres for a patch inside a footing, in the axes of its lettering: its corners, from the top left."""
        frame = _readable(footing.frame)
        box = self._box(footing, frame)
        spare = [box.size[axis] - size[axis] - 0.4 * self.em for axis in (0, 1)]
        if min(spare) < 0:
            return
        corners = Box.of_size(spare[0], spare[1], box.centre).corners[::-1]
        if len(footing.plan) == 4 and not footing.holes and len(set(footing.end_widths)) == 1:
            yield from corners
            return
        rings = (frame.ring_to_local(footing.frame.ring_to_world(ring)) for ring in (footing.plan, *footing.holes))
        plan, *holes = rings
        concrete = Polygon(plan, holes)
        shares = 0.5, -0.5, 0.35, -0.35, 0.2, -0.2, 0.0
        places = ((box.centre[0] - x * spare[0], box.centre[1] + y * spare[1]) for y in shares for x in shares)
        yield from (place for place in places if shapely.contains_xy(concrete, *place))

    def _arrow(self, footing: Member) -> None:
        """Shows which way a footing's length L runs, unless it is square and lies as the notes say."""
        frame = frame_as_drawn(footing, self.drawn[footing.mark])
        is_square = abs(footing.size[0] - footing.size[1]) < 1.0
        is_as_noted = abs(math.remainder(frame.angle - self.grid.frame.angle, math.pi)) < 1e-3
        if footing.walls or (is_square and is_as_noted):
            return
        readable = _readable(footing.frame)
        is_across = abs(math.remainder(frame.angle - readable.angle, math.pi)) > 1.0
        length, height = (side * self.em for side in _ARROW)
        size = (height, length) if is_across else (length, height)
        places = list(self._inside(footing, size))
        patch = self.space.find(size, readable, places if footing.is_mat else places[::-1])
        for gap in (0.2, 1.0, 2.0):
            patch = patch or self.space.find(
                size, readable, places_round(self._box(footing, readable), size, gap * self.em)
            )
        if patch is None:
            turn = angle_in_words(frame.angle - self.grid.frame.angle)
            self.space.write_with_leader([Wording("TEXT", f"L at {turn}", _SIZE)], self._anchor(footing))
            return
        self.space.take(patch)
        draw_length_arrow(self.space.figure, Frame(*patch.frame.origin, frame.angle))

    def _beam(self, beam: Member) -> None:
        """Writes a beam's mark and section along it."""
        title = self._title(beam)
        section = f"{self.display.length(beam.size[1])} × {self.display.length(beam.thickness)}"
        box = self._box(beam, beam.frame)
        whole = [title._replace(words=f"{title.words} {section}", size=0.9)]
        for label in (whole, [title._replace(size=0.9)]):
            size = self.space.size_of(label)
            if self.space.write_at(label, beam.frame, _alongside(box, size, 0.2 * self.em)):
                return
        self.space.write_with_leader(whole, _readable(beam.frame.moved_to(box.centre)))

    def _name(self, support: Support, pedestal: Member | None, is_unresolved: bool) -> None:
        """Writes a column's or a wall's name, with its pedestal's mark."""
        words = shortened(support.name, _LONGEST_NAME)
        layer = "TEXT"
        if pedestal:
            words += f" / {pedestal.mark}"
        if is_unresolved or (pedestal and not pedestal.passes):
            words += " UNRESOLVED" if is_unresolved else " FAILS"
            layer = "FAILURES"
        label = [Wording(layer, words, _NAME)]
        if isinstance(support, Wall):
            frame = support.frame._replace(angle=support.frame.angle + math.pi / 2)
        else:
            frame = _readable(pedestal.frame if pedestal else support.frame)
        box = self._box(pedestal or support, frame)
        forms = [label]
        if pedestal and layer == "TEXT":
            forms.append(
                [Wording(layer, part, _NAME) for part in (shortened(support.name, _LONGEST_NAME), pedestal.mark)]
            )
        for gap in (0.25, 0.8, 1.5, 2.3, 3.2):
            for form in forms:
                size = self.space.size_of(form)
                around = _alongside if isinstance(support, Wall) else places_round
                if self.space.write_at(form, frame, around(box, size, gap * self.em)):
                    return
        self.space.write_with_leader(label, _readable(frame.moved_to(box.centre)))


def draw_length_arrow(figure: Figure, at: Frame) -> None:
    """Draws the letter L and an arrow along a frame's x axis, about its origin."""
    em = figure.em
    figure.text("L", at.to_world((-0.95 * em, 0.0)), "centre", _SIZE)
    figure.path("CALLOUTS", at.ring_to_world(((-0.3 * em, 0.0), (1.4 * em, 0.0))))
    head = (0.8 * em, 0.25 * em), (1.4 * em, 0.0), (0.8 * em, -0.25 * em)
    figure.path("CALLOUTS", at.ring_to_world(head))


def _readable(frame: Frame) -> Frame:
    """Turned by right angles to where its lettering is easiest to read."""
    return Frame(*frame.origin, math.remainder(frame.angle, math.pi / 2))


def _is_tall(member: Member) -> bool:
    return member.size[1] > member.size[0]


def _alongside(box: Box, size: Point, gap: float) -> Iterator[Point]:
    """Centres for a patch along the two sides of a long box, from its middle outwards."""
    out = box.size[1] / 2 + gap + size[1] / 2
    spare = max(0.0, box.size[0] - size[0])
    for share in (0.0, 0.08, -0.08, 0.16, -0.16, 0.25, -0.25, 0.35, -0.35, 0.5, -0.5):
        for side in (1, -1):
            yield box.centre[0] + share * spare, box.centre[1] + side * out
