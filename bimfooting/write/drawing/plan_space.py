"""The lines and the lettering that a plan already has, so that more lettering can be put clear of them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from bimfooting.model.geometry import Box, Frame, Point, Ring, mean_point
from bimfooting.write.drawing.figure import Figure, Path, Text
from bimfooting.write.drawing.text_metrics import text_width

_CELL = 8.0  # in heights of text
_LINE_PITCH = 1.65  # of a line's own height
_MARGIN = 0.15  # round a label, in heights of text

_Segment = tuple[Point, Point]


class Patch(NamedTuple):
    """A rectangle of a size in mm, about the origin of a frame."""

    frame: Frame
    size: Point

    @staticmethod
    def of(text: Text) -> "Patch":
        """The space that a centred text takes."""
        return Patch(Frame(*text.at, text.angle), (text_width(text.text, text.height), 1.6 * text.height))

    @property
    def corners(self) -> Ring:
        """Its outline in the world."""
        return self.frame.ring_to_world(Box.of_size(*self.size).corners)


class Wording(NamedTuple):
    """One line of a label, at `size` times the usual height."""

    layer: str
    words: str
    size: float


class _Segments:
    """Straight lines, kept by the cells of a grid so that they are quick to search."""

    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._by_cell: defaultdict[tuple[int, int], list[_Segment]] = defaultdict(list)

    def _cells(self, left: float, bottom: float, right: float, top: float) -> list[tuple[int, int]]:
        cell = self._cell
        rows = range(int(bottom // cell), int(top // cell) + 1)
        return [(x, y) for x in range(int(left // cell), int(right // cell) + 1) for y in rows]

    def add(self, points: Iterable[Point]) -> None:
        for (x0, y0), (x1, y1) in pairwise(points):
            for cell in self._cells(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)):
                self._by_cell[cell].append(((x0, y0), (x1, y1)))

    def crossing(self, patch: Patch) -> Iterator[_Segment]:
        """The lines that enter a patch. One that spans several cells may come more than once."""
        (x, y, angle), (width, height) = patch
        cos, sin = math.cos(angle), math.sin(angle)
        half_x, half_y = width / 2, height / 2
        reach_x = abs(cos) * half_x + abs(sin) * half_y
        reach_y = abs(sin) * half_x + abs(cos) * half_y
        left, bottom, right, top = x - reach_x, y - reach_y, x + reach_x, y + reach_y
        for cell in self._cells(left, bottom, right, top):
            for segment in self._by_cell.get(cell, ()):
                (x0, y0), (x1, y1) = segment
                if (x0 < left > x1) or (x0 > right < x1) or (y0 < bottom > y1) or (y0 > top < y1):
                    continue
                # In the patch's axes, they are apart if a gap shows along either axis, or square to the line.
                dx, dy = (x0 + x1) / 2 - x, (y0 + y1) / 2 - y
                middle_x, middle_y = dx * cos + dy * sin, dy * cos - dx * sin
                dx, dy = (x1 - x0) / 2, (y1 - y0) / 2
                run, rise = dx * cos + dy * sin, dy * cos - dx * sin
                if abs(middle_x) > half_x + abs(run) or abs(middle_y) > half_y + abs(rise):
                    continue
                if abs(middle_x * rise - middle_y * run) <= half_x * abs(rise) + half_y * abs(run):
                    yield segment


class PlanSpace:
    """A plan that is being lettered. Grid lines are drawn last, and broken wherever lettering has to lie on them."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.patches: list[Patch] = []  # of all the lettering
        self._lines = _Segments(_CELL * figure.em)
        self._lettering = _Segments(_CELL * figure.em)
        self._grid = _Segments(_CELL * figure.em)

    def draw(self, layer: str, points: Iterable[Point], closed: bool = False) -> None:
        """Draws a line that lettering must keep clear of."""
        self.add_path(Path(layer, tuple(points), closed))

    def add_path(self, path: Path) -> None:
        """Draws a path that lettering must keep clear of."""
        self.figure.shapes.append(path)
        self.avoid((*path.points, path.points[0]) if path.closed else path.points)

    def avoid(self, points: Iterable[Point]) -> None:
        """Keeps lettering clear of a line, without drawing it."""
        self._lines.add(points)

    def avoid_inside(self, ring: Ring) -> None:
        """Keeps lettering out of a small filled shape."""
        middle = mean_point(ring)
        for corner in ring[:: max(1, len(ring) // 4)]:
            self.avoid((middle, corner))

    def add_grid_line(self, ends: Ring) -> None:
        """Records a grid line, which lettering keeps off where it can."""
        self._grid.add(ends)

    def take(self, patch: Patch) -> None:
        """Records that a patch has lettering."""
        self.patches.append(patch)
        first, second, third, fourth = patch.corners
        self._lettering.add((first, second, third, fourth, first, third))
        self._lettering.add((second, fourth))

    def is_clear(self, patch: Patch) -> bool:
        """Whether a patch meets no lettering, and no line but the grid's."""
        return not any(self._lines.crossing(patch)) and not any(self._lettering.crossing(patch))

    def is_on_the_grid(self, patch: Patch) -> bool:
        """Whether a grid line runs through a patch."""
        return any(self._grid.crossing(patch))

    def meets_lettering(self, start: Point, end: Point) -> bool:
        """Whether a line between two points would run through any lettering."""
        return any(self._lettering.crossing(self._along(start, end)))

    def lines_crossed(self, start: Point, end: Point) -> int:
        """How many lines a line between two points would cross, or run beside."""
        return len(set(self._lines.crossing(self._along(start, end))))

    def _along(self, start: Point, end: Point) -> Patch:
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        return Patch(Frame(*mean_point((start, end)), angle), (math.dist(start, end), 0.1 * self.figure.em))

    def size_of(self, label: Sequence[Wording]) -> Point:
        """The width and the height that the lines of a label take, mm."""
        em = self.figure.em
        width = max(text_width(line.words, line.size * em) for line in label)
        return width + 2 * _MARGIN * em, _LINE_PITCH * em * sum(line.size for line in label)

    def find(self, size: Point, frame: Frame, places: Iterable[Point]) -> Patch | None:
        """The first clear patch at some places in a frame: off the grid if any is, or else on it; or None."""
        on_the_grid = None
        for place in places:
            patch = Patch(frame.moved_to(place), size)
            if self.is_on_the_grid(patch):
                if on_the_grid is None and self.is_clear(patch):
                    on_the_grid = patch
            elif self.is_clear(patch):
                return patch
        return on_the_grid

    def write(self, label: Sequence[Wording], patch: Patch) -> None:
        """Writes the lines of a label in a patch, the right way up."""
        frame = patch.frame._replace(angle=upright(patch.frame.angle))
        top = patch.size[1] / 2
        for layer, words, size in label:
            height = size * self.figure.em
            at = frame.to_world((0.0, top - _LINE_PITCH * height / 2))
            self.figure.shapes.append(Text(layer, words, at, height, "centre", frame.angle))
            top -= _LINE_PITCH * height
        self.take(patch)

    def write_at(self, label: Sequence[Wording], frame: Frame, places: Iterable[Point]) -> bool:
        """Writes a label at the best of some places in a frame, and says whether any was clear."""
        patch = self.find(self.size_of(label), frame, places)
        if patch:
            self.write(label, patch)
        return patch is not None

    def write_with_leader(self, label: Sequence[Wording], frame: Frame) -> None:
        """Writes a label at the nearest clear place to a frame's origin, with a leader back to it."""
        width, height = size = self.size_of(label)
        em = self.figure.em
        unled = None  # a clear place that no leader can reach
        step = 2
        while unled is None or step < 16:
            for turn in range(16):
                angle = (turn + 0.5) * math.pi / 8
                x, y = 1.5 * step * em * math.cos(angle), 1.5 * step * em * math.sin(angle)
                centre = x + math.copysign(width / 2 + 0.2 * em, x), y + math.copysign(height / 4, y)
                patch = Patch(frame.moved_to(centre), size)
                if not self.is_clear(patch):
                    continue
                unled = unled or patch
                if not self.meets_lettering(frame.origin, frame.to_world((x, y))):
                    self.draw("CALLOUTS", (frame.origin, frame.to_world((x, y))))
                    self.write(label, patch)
                    return
            step += 1
        self.write(label, unled)


def upright(angle: float) -> float:
    """The direction along a line in which lettering reads from the bottom or the right of the sheet, radians."""
    return math.remainder(angle - 0.1, math.pi) + 0.1


def places_round(box: Box, size: Point, gap: float) -> Iterator[Point]:
    """Centres for a patch of a size, a gap outside a box: below and above it first, then at its sides and corners."""
    centre_x, centre_y = box.centre
    out_x = box.size[0] / 2 + gap + size[0] / 2
    out_y = box.size[1] / 2 + gap + size[1] / 2
    # A grid line usually runs through the middle, so the places to each side of it come next.
    aside_x = size[0] / 2 + 0.3 * gap + 0.1 * size[1]
    aside_y = 0.6 * size[1] + 0.3 * gap
    offsets = [(x, y) for x in (0.0, aside_x, -aside_x) for y in (-out_y, out_y)]
    offsets += [(x, y) for y in (-aside_y, aside_y, 0.0) for x in (out_x, -out_x)]
    offsets += [(x, y) for y in (-out_y, out_y) for x in (out_x, -out_x)]
    return ((centre_x + x, centre_y + y) for x, y in offsets)
