"""The dimensions that locate footings, columns, walls and the boundary from the grid."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from bimfooting.model.geometry import Box, Frame, Point, Ring, angle_between, edges_of, on_axes
from bimfooting.model.result import Member
from bimfooting.model.support import Support, Wall
from bimfooting.write.drawing.figure import DIMENSION_TEXT, Dimension, Text
from bimfooting.write.drawing.grid import Grid
from bimfooting.write.drawing.plan_space import Patch, PlanSpace, upright

# In heights of text.
_FIRST_TIER = 2.1
_NEXT_TIER = 1.0
_TIERS_COMPARED = 4
_MOST_TIERS = 12
_LEAST_STRETCH = 3000.0  # mm: shorter stretches are not dimensioned


class Chain(NamedTuple):
    """Dimensions between stops along an axis of a frame, to stand outside `between` on the other axis, mm."""

    frame: Frame
    axis: int
    stops: Sequence[float]
    between: Point
    start: float | None = None  # of its extension lines, if they start inside `between`


def footing_chains(grid: Grid, footing: Member) -> Iterator[Chain]:
    """The dimensions to a footing's edges, along each axis on which it is not centred on its columns or its wall.

    They are from the grid; or for a footing that is skew to it, from the centre of its first column or wall.
    """
    if footing.is_mat:
        yield from _mat_chains(grid, footing)
        return
    is_skew = not grid.is_parallel(footing.frame.angle)
    frame = footing.frame._replace(angle=math.remainder(footing.frame.angle, math.pi / 2)) if is_skew else grid.frame
    box = Box.around(frame.ring_to_local(footing.outline))
    centres = [frame.to_local(end) for support in footing.supports for end in support.centre_line]
    for axis in (0, 1):
        low, high = box.low[axis], box.high[axis]
        if all(abs(centre[axis] - box.centre[axis]) <= grid.step for centre in centres):
            continue
        if is_skew:
            datums = centres[0][axis], centres[0][axis]
        else:
            places = [centre[axis] for centre in centres]
            datums = grid.nearest(axis, min(places)), grid.nearest(axis, max(places))
        between = box.low[1 - axis], box.high[1 - axis]
        first = grid.rounded(low, datums[0])
        # The two parts of one side add up to that side, however they are rounded.
        last = first + high - low if datums[0] == datums[1] else grid.rounded(high, datums[1])
        runs = [(first, datums[0], last)] if datums[0] == datums[1] else [(first, datums[0]), (datums[1], last)]
        for run in runs:
            stops = _distinct(run, grid.step / 2)
            if len(stops) > 1:
                yield Chain(frame, axis, stops, between)


def _mat_chains(grid: Grid, mat: Member) -> Iterator[Chain]:
    """The dimensions to each edge of a mat and of its openings, but for the short ones of a curve."""
    for ring in (mat.plan, *mat.holes):
        for edge in edges_of(mat.frame.ring_to_world(ring)):
            if grid.is_parallel(angle_between(*edge)) or math.dist(*edge) >= _LEAST_STRETCH:
                yield from _edge_chains(grid, edge)


def support_chains(grid: Grid, support: Support, around: Ring) -> Iterator[Chain]:
    """The dimensions from the grid to a column's centre or a wall's centre line, outside an outline `around` it."""
    ends = grid.frame.ring_to_local(support.centre_line)
    is_along_the_grid = isinstance(support, Wall) and grid.is_parallel(support.frame.angle)
    for end in [grid.frame.to_local(support.point)] if is_along_the_grid else ends:
        box = Box.around(grid.frame.ring_to_local(around)) if len(ends) == 1 else Box(end, end)
        for axis in (0, 1):
            if is_along_the_grid and abs(ends[0][axis] - ends[1][axis]) > abs(ends[0][1 - axis] - ends[1][1 - axis]):
                continue  # its strip's ends are dimensioned
            line = grid.nearest(axis, end[axis])
            if abs(end[axis] - line) > grid.step:
                stops = sorted((line, grid.rounded(end[axis], line)))
                yield Chain(grid.frame, axis, stops, (box.low[1 - axis], box.high[1 - axis]), end[1 - axis])


def boundary_chains(grid: Grid, stretch: tuple[Point, Point]) -> Iterator[Chain]:
    """The dimensions from the grid to a straight stretch of the boundary, unless that is short."""
    if math.dist(*stretch) >= _LEAST_STRETCH:
        yield from _edge_chains(grid, stretch)


def _edge_chains(grid: Grid, stretch: tuple[Point, Point]) -> Iterator[Chain]:
    """One dimension to an edge from the nearest grid line; or if it is skew, two that are measured along grid lines."""
    start, end = grid.frame.ring_to_local(stretch)
    along = 0 if abs(end[0] - start[0]) > abs(end[1] - start[1]) else 1
    low, high = sorted((start[along], end[along]))
    stations = [at for at in grid.lines[along] if low <= at <= high]
    if grid.is_parallel(angle_between(*stretch)):
        bays = pairwise(stations if len(stations) > 1 else [low, *stations, high])
        stations = [sum(max(bays, key=lambda bay: bay[1] - bay[0])) / 2]  # where there is most room
    for station in dict.fromkeys(stations[:1] + stations[-1:]):
        share = (station - start[along]) / (end[along] - start[along])
        at = start[1 - along] + share * (end[1 - along] - start[1 - along])
        line = grid.nearest(1 - along, at)
        if abs(at - line) > grid.step:
            yield Chain(grid.frame, 1 - along, sorted((line, grid.rounded(at, line))), (station, station))


def _distinct(stops: Sequence[float], least: float) -> list[float]:
    ordered = sorted(stops)
    return [ordered[0], *(stop for before, stop in pairwise(ordered) if stop - before > least)]


def draw_chain(space: PlanSpace, chain: Chain, sides: Sequence[int] = (1, -1)) -> float:
    """Draws a chain on the side (1 is high, -1 low) where it is clearest, and returns where its line is, mm."""
    em = space.figure.em
    options: list[tuple[float, float, list[Dimension]]] = []
    for tier in count():
        for side in sides:
            edge = chain.between[side > 0]
            line_at = edge + side * (_FIRST_TIER + _NEXT_TIER * tier) * em
            # Past the last tier, the extension lines are cut short, and so need not find a way through lettering.
            start = edge if chain.start is None else chain.start
            start = start if tier < _MOST_TIERS else line_at - side * em
            dimensions = _dimensions(space, chain, start, line_at)
            if dimensions:
                options.append((tier + _untidiness(space, dimensions), line_at, dimensions))
        if options and (tier >= _TIERS_COMPARED or min(option[0] for option in options) <= tier + 1):
            break
    _, line_at, dimensions = min(options, key=lambda option: option[0])
    for dimension in dimensions:
        space.figure.shapes.append(dimension)
        for line in dimension.lines:
            space.avoid(line)
        space.take(Patch.of(dimension.label))
    return line_at


def _untidiness(space: PlanSpace, dimensions: Sequence[Dimension]) -> float:
    """A count of the lines that some dimensions cross, and of the gaps that they would make in the grid."""
    crossed = space.lines_crossed(dimensions[0].points[1], dimensions[-1].points[2])
    return 2 * crossed + sum(space.is_on_the_grid(Patch.of(dimension.label)) for dimension in dimensions)


def _dimensions(space: PlanSpace, chain: Chain, start: float, line_at: float) -> list[Dimension]:
    """A chain with its line at one place; empty if its figures or its lines would not be clear there."""
    figure = space.figure
    height = DIMENSION_TEXT * figure.em
    offset = start - line_at if chain.axis else line_at - start  # a dimension along y has its own y axis towards -x
    own = PlanSpace(figure.blank())  # what the chain itself takes
    plain = []
    for low, high in pairwise(chain.stops):
        origin = chain.frame.to_world(on_axes(chain.axis, low, start))
        frame = Frame(*origin, chain.frame.angle + chain.axis * math.pi / 2)
        at = frame.to_world(((high - low) / 2, offset + 0.9 * height))
        label = Text("DIMENSION", figure.display.length(high - low), at, height, "centre", upright(frame.angle))
        dimension = Dimension(frame, high - low, offset, label)
        if any(space.meets_lettering(*line) for line in dimension.lines):
            return []
        for line in dimension.lines:
            own.avoid(line)
        plain.append(dimension)
    placed = []
    for dimension in plain:
        patches = ((label, Patch.of(label)) for label in _labels(dimension))
        clear = [label for label, patch in patches if own.is_clear(patch) and space.is_clear(patch)]
        chosen = min(clear, key=lambda label: space.is_on_the_grid(Patch.of(label)), default=None)
        if chosen is None:
            chosen = _lifted(dimension, own)
            if not space.is_clear(Patch.of(chosen)):
                return []
        own.take(Patch.of(chosen))
        placed.append(dimension._replace(label=chosen, is_label_moved=chosen != dimension.label))
    return placed


def _labels(dimension: Dimension) -> Iterator[Text]:
    """A dimension's figure over the middle of its line; or for a short one, past an end."""
    label = dimension.label
    width = Patch.of(label).size[0]
    yield label
    if width + label.height < dimension.length:
        aside = (dimension.length - width - label.height) / 2
        near = min(aside, width / 2 + label.height)
        shifts = [-near, near, -aside / 2, aside / 2]
    else:
        past = dimension.length / 2 + width / 2 + 0.5 * label.height
        shifts = [-past, past]
    for shift in shifts:
        yield label._replace(at=Frame(*label.at, label.angle).to_world((shift, 0.0)))


def _lifted(dimension: Dimension, own: PlanSpace) -> Text:
    """A dimension's figure beyond its line, as far out as it must go to clear the rest of its chain."""
    label = dimension.label
    for step in count():
        lift = math.copysign((1.4 + 1.7 * step) * label.height, dimension.offset)
        label = label._replace(at=dimension.frame.to_world((dimension.length / 2, dimension.offset + lift)))
        if own.is_clear(Patch.of(label)):
            break
    return label
