"""The grid that a job is set out from: the model's, or one derived from the lines that its columns stand on."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, product

from bimfooting.model.geometry import Box, Frame, Point, angle_between
from bimfooting.model.site import GridLine, Site
from bimfooting.model.support import Support, Wall
from bimfooting.model.units import INCH, round_nearest

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O read as numbers
_PARALLEL = 1e-3  # radians
_NEAR = 3000.0  # mm: a line of the model's that is further than this from every support is left out
_LEAST_BAY = 1200.0  # mm, between derived lines
_LEAST_BAY_FOR_ONE = 3000.0  # a lone column that is nearer than this to a line is dimensioned from it

Lines = dict[float, str]  # the names of parallel lines, by where they cross an axis, in order


@dataclass(frozen=True)
class Grid:
    """Two sets of lines, which cross the x and the y axis of a frame, and any others of the model's. Lengths in mm."""

    frame: Frame
    lines: tuple[Lines, Lines]
    skew: tuple[GridLine, ...]
    derived: tuple[bool, bool]  # for each set, whether the model lacks it
    step: float  # that setting-out dimensions are rounded to

    def nearest(self, axis: int, at: float) -> float:
        """Where the line nearest to a place crosses an axis, mm."""
        return min(self.lines[axis], key=lambda line: abs(line - at))

    def name_at(self, point: Point) -> str:
        """The crossing nearest to a point of the world, such as "B/3"."""
        local = self.frame.to_local(point)
        names = [self.lines[axis][self.nearest(axis, local[axis])] for axis in (1, 0)]
        return "/".join(sorted(names, key=lambda name: name[:1].isdigit()))

    def rounded(self, at: float, datum: float) -> float:
        """A place, moved to a whole number of steps from a datum, mm."""
        return datum + round_nearest(at - datum, self.step)

    def is_parallel(self, angle: float) -> bool:
        """Whether a direction in the world, in radians, runs along either set of lines."""
        return abs(math.remainder(angle - self.frame.angle, math.pi / 2)) < _PARALLEL


def grid_of(site: Site) -> Grid:
    """A site's grid. A set of lines that the model lacks is derived from the columns and walls."""
    step = INCH / 4 if site.units == "us" else 5.0
    frame = Frame(0.0, 0.0, _main_direction(site))
    issued = _issued_grid(site, frame, step)
    if issued:
        return issued
    extent = Box.around(frame.to_local(end) for support in site.supports for end in support.centre_line).grown(_NEAR)
    lines: list[Lines] = [{}, {}]
    skew = []
    for line in site.grid:
        start, end = frame.ring_to_local((line.start, line.end))
        axis = 1 if abs(end[1] - start[1]) < abs(end[0] - start[0]) else 0
        if abs(end[axis] - start[axis]) > _PARALLEL * math.dist(start, end):
            skew.append(line)
            continue
        is_repeated = any(abs(start[axis] - other) < step for other in lines[axis])
        if extent.low[axis] <= start[axis] <= extent.high[axis] and not is_repeated:
            lines[axis][start[axis]] = line.name
    derived = not lines[0], not lines[1]
    in_use = {line.name for line in site.grid}
    for axis in (0, 1):
        if derived[axis]:
            names = (name for name in _names(axis) if name not in in_use)
            lines[axis] = dict(zip(_derived_lines(site.supports, frame, axis, step), names, strict=False))
    if not site.grid:
        lines = _named_as_the_columns(site.columns, frame, lines, step) or lines
    across_x, across_y = (dict(sorted(each.items())) for each in lines)
    return Grid(frame, (across_x, across_y), tuple(skew), derived, step)


def _issued_grid(site: Site, frame: Frame, step: float) -> Grid | None:
    """The grid that the previous revision derived, since the site may have pegged it out; None if it is of no use.

    A support that is far from all its lines gets a new one, named after its neighbour: 3.1 comes after 3.
    """
    earlier = site.earlier
    if site.grid or not earlier or not earlier.grid or abs(earlier.grid.angle - frame.angle) > _PARALLEL:
        return None
    pairs = [(earlier.supports[each.id], each) for each in site.supports if each.id in earlier.supports]
    if not any(math.dist(before.point, now.point) < _NEAR for before, now in pairs):
        return None
    frame = Frame(0.0, 0.0, earlier.grid.angle)
    in_use = {name for issued in earlier.grid.lines for name in issued}
    lines = []
    for axis, issued in enumerate(earlier.grid.lines):
        own = {at: name for name, at in issued.items()}
        datum = min(own)
        for at in _derived_lines(site.supports, frame, axis, step):
            if all(abs(at - other) > _LEAST_BAY_FOR_ONE for other in own):
                before = max((other for other in own if other < at), default=datum)
                names = (f"{own[before].partition('.')[0]}.{number}" for number in count(1))
                name = next(name for name in names if name not in in_use)
                in_use.add(name)
                own[datum + round_nearest(at - datum, step)] = name
        lines.append(dict(sorted(own.items())))
    return Grid(frame, (lines[0], lines[1]), (), (True, True), step)


def _main_direction(site: Site) -> float:
    """The commonest direction of the model's grid lines, or else of its supports, within 45° of X."""
    directions = [angle_between(line.start, line.end) for line in site.grid]
    if not directions:
        directions = [support.frame.angle for support in site.supports if support.shape != "round"]
    if not directions:
        directions = list(_directions_to_neighbours(site.supports))
    turns = [math.remainder(direction, math.pi / 2) for direction in directions] or [0.0]
    ((commonest, _),) = Counter(round(turn, 3) for turn in turns).most_common(1)
    return next(turn for turn in turns if round(turn, 3) == commonest)


def _directions_to_neighbours(columns: Sequence[Support]) -> Iterator[float]:
    """Round columns have no direction of their own, so it is taken from the rows that they stand in."""
    for column in columns[:50]:
        others = (other.point for other in columns if other is not column)
        nearest = min(others, key=lambda point: math.dist(point, column.point), default=None)
        if nearest:
            yield angle_between(column.point, nearest)


def _derived_lines(supports: Sequence[Support], frame: Frame, axis: int, step: float) -> list[float]:
    """Where lines cross an axis: those with most supports first, a whole number of steps apart."""
    places = []
    for support in supports:
        ends = support.centre_line if isinstance(support, Wall) else (support.point,)
        places += [frame.to_local(end)[axis] for end in ends]
    rows: list[list[float]] = []
    for place in sorted(places):
        if rows and place - rows[-1][0] <= step / 2:
            rows[-1].append(place)
        else:
            rows.append([place])
    rows.sort(key=len, reverse=True)
    datum = rows[0][0]
    kept: list[float] = []
    for row in rows:
        least_bay = _LEAST_BAY if len(row) > 1 else _LEAST_BAY_FOR_ONE
        if all(abs(row[0] - other) > least_bay for other in kept):
            kept.append(datum + round_nearest(row[0] - datum, step))
    return sorted(kept)


def _named_as_the_columns(columns: Sequence[Support], frame: Frame, lines: list[Lines], step: float) -> list[Lines]:
    """Derived lines under the names that columns such as A1 and B3 imply; or none, if they imply no such names."""
    found = [re.fullmatch(r"([A-Z]{1,2})[-/]?([0-9]{1,3})", column.name) for column in columns]
    named = [(frame.to_local(column.point), name) for column, name in zip(columns, found, strict=True) if name]
    for parts in ((1, 2), (2, 1)):  # the letter along x and the number along y, or the other way round
        renamed: list[Lines] = [{}, {}]
        for axis in (0, 1):
            for at in lines[axis]:
                on_it = {name[parts[axis]] for point, name in named if abs(point[axis] - at) <= step}
                if len(on_it) == 1:
                    renamed[axis][at] = on_it.pop()
        if all(len(set(renamed[axis].values())) == len(lines[axis]) for axis in (0, 1)) and _is_a_mesh(lines):
            return renamed
    return []


def _is_a_mesh(lines: list[Lines]) -> bool:
    """Columns C1, C2 and C3 in one row are only numbered."""
    return all(len(each) > 1 for each in lines)


def _names(axis: int) -> Iterator[str]:
    """Numbers for the lines that cross x, and letters for those that cross y."""
    for number in count(1):
        if axis == 0:
            yield str(number)
        else:
            yield from map("".join, product(_LETTERS, repeat=number))
