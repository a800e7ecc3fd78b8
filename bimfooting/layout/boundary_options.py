"""The ways that a strapped pad may stand at a skew, bent or curved boundary, or on one diagonal strap."""

import math
from collections.abc import Iterator, Sequence

from bimfooting.analysis.buildable_area import LocalBoundary
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.trimmed_plan import land_around, reach_inside
from bimfooting.layout.column_group import USUAL_ASPECT, Movable, PlacementOption, StrapDirection
from bimfooting.model.geometry import Box, Frame, Ring, angle_between, mean_point
from bimfooting.model.support import Support
from bimfooting.sizing.request import TRIMMED_ASPECT

# All of these are our own.
PAD_REACH = 2000.0  # mm from its columns: an edge farther off does not shape a pad
_OUT_OF_SQUARE = 1e-3  # the sine of an angle
_IN_A_CORNER = 1200.0  # mm from a column to the boundary, sideways
# Of the rectangle round a pad, over the area that its column's load needs.
MODEST_AREA_RATIO = 1.9
_GREATEST_AREA_RATIO = 3.0

_INWARDS = StrapDirection(axis=0, sign=1)
_BOTH_WAYS = Movable(x=True, y=True)
_DIAGONAL = math.pi / 4


def is_at_a_skew_edge(basis: DesignBasis, columns: Sequence[Support], inward: float) -> bool:
    """Whether any edge near some columns is not square to the nearest, from which `inward` points (radians)."""
    frame = _frame(columns, inward)
    near = Box.of_size(2 * PAD_REACH, 2 * PAD_REACH)
    for start, end in basis.land.room(frame, near).edges:
        is_skew = min(abs(end[0] - start[0]), abs(end[1] - start[1])) > _OUT_OF_SQUARE * math.dist(start, end)
        if is_skew and not LocalBoundary(((start, end),)).holds(near):
            return True
    return False


def trimmed_options(basis: DesignBasis, columns: Sequence[Support], inward: float) -> Iterator[PlacementOption]:
    """A pad that follows the boundary: on one strap inwards, or in a corner on two, or on one along the diagonal."""
    side, is_in_a_corner = _open_side(basis, columns, inward)
    if is_in_a_corner:
        inward = _from_the_longest_edge(basis, columns, inward)
        side, _ = _open_side(basis, columns, inward)
    # Square to its column, it is most likely to be square to its strap too.
    own = columns[0].frame.angle
    square = own + round((inward - own) / (math.pi / 2) + 1e-9) * math.pi / 2
    sideways = StrapDirection(axis=1, sign=side)
    for aspect in (USUAL_ASPECT, TRIMMED_ASPECT):
        yield _following(inward if is_in_a_corner else square, (_INWARDS,), aspect, MODEST_AREA_RATIO)
        yield _following(inward, (sideways,), aspect, MODEST_AREA_RATIO)
        yield _following(inward, (_INWARDS, sideways), USUAL_ASPECT, MODEST_AREA_RATIO)
        yield from diagonal_options(basis, columns, inward)
    yield _following(inward, (_INWARDS, sideways), TRIMMED_ASPECT, _GREATEST_AREA_RATIO)
    yield _following(inward if is_in_a_corner else square, (_INWARDS,), TRIMMED_ASPECT, _GREATEST_AREA_RATIO)


def diagonal_options(basis: DesignBasis, columns: Sequence[Support], inward: float) -> Iterator[PlacementOption]:
    """A pad in a corner on one strap across it, which leaves by either of its inner sides; none out of a corner."""
    side, is_in_a_corner = _open_side(basis, columns, inward)
    if is_in_a_corner:
        for direction in (StrapDirection(0, 1, side * _DIAGONAL), StrapDirection(1, side, _DIAGONAL)):
            yield _following(inward, (direction,), TRIMMED_ASPECT, MODEST_AREA_RATIO)


def set_to_the_boundary(angle: float, straps: tuple[StrapDirection, ...]) -> PlacementOption:
    """A pad that follows the boundary, with its x axis at an angle (radians), on straps that are given."""
    return _following(angle, straps, TRIMMED_ASPECT, _GREATEST_AREA_RATIO)


def _following(angle: float, straps: tuple[StrapDirection, ...], aspect: float, area_ratio: float) -> PlacementOption:
    return PlacementOption(angle, _BOTH_WAYS, straps, aspect, area_ratio, follows_boundary=True)


def _frame(columns: Sequence[Support], angle: float) -> Frame:
    return Frame(*mean_point(column.point for column in columns), angle)


def _from_the_longest_edge(basis: DesignBasis, columns: Sequence[Support], inward: float) -> float:
    """The direction straight in from the longest of the edges that make a corner, radians."""
    near = Box.of_size(_IN_A_CORNER, _IN_A_CORNER)
    edges = basis.land.room(_frame(columns, inward), near).edges
    at_corner = [edge for edge in edges if not LocalBoundary((edge,)).holds(near)]
    if not at_corner:
        return inward
    start, end = max(at_corner, key=lambda edge: round(math.dist(*edge)))
    return math.remainder(inward + angle_between(start, end) + math.pi / 2, math.tau)  # the land is on an edge's left


def _open_side(basis: DesignBasis, columns: Sequence[Support], inward: float) -> tuple[int, bool]:
    """The sign of the way along the edge in which there is more land, and whether the other way there is little."""
    frame = _frame(columns, inward)
    near = Box.of_size(4 * PAD_REACH, 4 * PAD_REACH)
    centre: Ring = Box.of_size(1.0, 1.0).corners
    land = land_around(basis.land.room(frame, near).edges, near, centre) or near.corners
    reaches = {side: round(reach_inside(land, (0.0, 0.0), (0.0, side))) for side in (1, -1)}
    return max(reaches, key=reaches.__getitem__), min(reaches.values()) < _IN_A_CORNER
