"""The ways that a group's footing may stand, from the best to the last resort."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import combinations

import shapely
from shapely import MultiPoint

from bimfooting.analysis.building_plan import grid_angle
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.layout.boundary_options import (
    MODEST_AREA_RATIO,
    PAD_REACH,
    diagonal_options,
    is_at_a_skew_edge,
    set_to_the_boundary,
    trimmed_options,
)
from bimfooting.layout.column_group import (
    SAME_LEVEL,
    USUAL_ASPECT,
    ColumnGroup,
    Movable,
    PlacementOption,
    Rejection,
    StrapDirection,
    at_one_level,
)
from bimfooting.layout.given_pedestals import pedestals_for
from bimfooting.layout.remedies import remedy_at_the_boundary
from bimfooting.model.fixed import FixedFooting, FixedSizes, FixedStrap
from bimfooting.model.geometry import Box, Frame, angle_between, mean_point
from bimfooting.model.support import Support, Wall
from bimfooting.model.text import Text, mm

IN_LINE = 500.0  # mm: columns within a band this wide are in line
_NEARLY_SQUARE = math.radians(10)
_SAME_ANGLE = 1e-6
_MOST_ON_A_PEDESTAL = 4  # where two movement joints cross
_CRAMPED_ASPECT = 4.0  # the greatest ratio of a footing's sides, where there is no room for the usual one
# Times the area that the load needs: the most for an eccentric footing to beat a strap, and to be an answer at all.
_SLIGHT_AREA_RATIO = 1.2
_GREATEST_AREA_RATIO = 3.5
_TAPERED_AREA_RATIO = 2.0  # past this a trapezoid only grows a long tail
_STIFFEST_MAT = 2.0  # times the thickness that punching needs: past this, its edge columns are better on straps
_AROUND_COLUMNS = 50.0  # mm
_DISTANCES_TRIED = range(100, 8000, 100)  # mm, for the room beside a footing

_ALONG_X = Movable(x=True)
_ALONG_Y = Movable(y=True)
_BOTH_WAYS = Movable(x=True, y=True)


def new_group(
    basis: DesignBasis,
    columns: Sequence[Support],
    why: str = "",
    fixed: FixedFooting | None = None,
    straps: Sequence[FixedStrap] = (),
    as_mat: bool = False,
) -> ColumnGroup:
    """A group of columns with its placement options, or with the reason why it has none."""
    group = ColumnGroup(tuple(columns), why, fixed, tuple(strap for strap in straps if strap.start in columns))
    if not at_one_level(columns):
        group.is_mat = group.fixed_sizes.is_mat
        cause = Text("they differ in level by more than ", mm(SAME_LEVEL), ", so they cannot share a footing")
        group.rejections.append(Rejection(cause))
    elif as_mat or group.fixed_sizes.is_mat or needs_mat(basis, columns):
        group.is_mat = True
        if _is_fixed_as_another_kind(group):
            group.rejections.append(Rejection('they are not in line, so they need a mat. Give kind = "mat"'))
        else:
            group.options = _mat_options(group)
    elif isinstance(columns[0], Wall):  # its footing runs along it
        group.options = [PlacementOption(columns[0].frame.angle, may_encroach=bool(group.fixed_sizes.width))]
    else:
        group.options = list(dict.fromkeys(_placement_options(basis, group)))
        if not group.options:
            cause = Text("the straps given do not run across the footing, each in a direction of its own")
            group.rejections.append(Rejection(cause))
    return group


def needs_mat(basis: DesignBasis, columns: Sequence[Support]) -> bool:
    """Whether columns on one footing are neither in a row nor close enough together to stand on one pedestal."""
    if are_in_line(columns):
        return False
    return len(columns) > _MOST_ON_A_PEDESTAL or len(pedestals_for(basis, columns, strapped=False)) > 1


def are_in_line(columns: Sequence[Support]) -> bool:
    """Whether some columns stand in a band that is narrow enough for a combined footing."""
    return len(columns) <= 2 or _band_width(columns, _line_angle(columns)) <= IN_LINE


def strap_direction(strap: FixedStrap, angle: float) -> StrapDirection:
    """The axis of a footing at an angle that a strap runs most nearly along, and its sign there."""
    offset = Frame(*strap.start.point, angle).to_local(strap.end.point)
    axis = 1 if abs(offset[1]) > abs(offset[0]) else 0
    return StrapDirection(axis, 1 if offset[axis] > 0 else -1)


def _is_fixed_as_another_kind(group: ColumnGroup) -> bool:
    """Whether the project file gives it straps or sizes that are not those of a mat."""
    sizes = group.fixed_sizes
    return bool(group.fixed_straps) or (not sizes.is_mat and sizes != FixedSizes())


def _has_a_free_plan(group: ColumnGroup) -> bool:
    """Whether the project file leaves the sides and the outline of its footing to be chosen."""
    sizes = group.fixed_sizes
    return sizes.shape in (None, "trimmed") and not (sizes.length or sizes.width) and sizes.angle is None


def _mat_options(group: ColumnGroup) -> list[PlacementOption]:
    given = group.fixed_sizes.angle
    angle = grid_angle(group.columns) if given is None else given
    return [PlacementOption(angle, max_thickness_ratio=_STIFFEST_MAT), PlacementOption(angle)]


def _placement_options(basis: DesignBasis, group: ColumnGroup) -> Iterator[PlacementOption]:
    """Of a pad or a combined footing. A row is a group with more than one pedestal."""
    columns, fixed = group.columns, group.fixed_sizes
    inward = basis.land.inward_angle([column.point for column in columns])
    is_row = len(columns) > 1 and len(pedestals_for(basis, columns, strapped=False)) > 1
    angles = _distinct(_angles(group, inward, is_row))
    if group.fixed_straps:
        may_move = inward is not None and not fixed.centre
        is_skew = inward is not None and not is_row and is_at_a_skew_edge(basis, columns, inward)
        yield from _with_given_straps(group, angles, is_row, may_move, is_skew)
        return
    for angle in angles:
        yield PlacementOption(angle)
    if inward is not None and not fixed.centre:
        group.remedy = remedy_at_the_boundary(basis, columns)
        yield from _at_an_edge(basis, group, angles, inward, is_row)
    if fixed.length and fixed.width:
        yield PlacementOption(angles[0], may_encroach=True)


def _at_an_edge(
    basis: DesignBasis, group: ColumnGroup, angles: list[float], inward: float, is_row: bool
) -> Iterator[PlacementOption]:
    """With no room to be centred: tapered, a little eccentric, strapped, long and narrow, and at last eccentric."""
    fixed = group.fixed_sizes
    angle = min(angles, key=lambda each: round(abs(_nearest_square(inward, each) - each), 6))  # squarest to the edge
    greatest = math.inf if fixed.length else _GREATEST_AREA_RATIO  # a size that is given is never too large
    if is_row:
        if not (fixed.shape or fixed.width):
            tapered_ratio = math.inf if fixed.length else _TAPERED_AREA_RATIO
            yield PlacementOption(angle, _ALONG_X, max_area_ratio=tapered_ratio, is_tapered=True)
        yield PlacementOption(angle, _ALONG_X, max_area_ratio=greatest)
    else:
        yield PlacementOption(angle, _BOTH_WAYS, max_area_ratio=_SLIGHT_AREA_RATIO)
    if group.takes_straps:
        yield from _strapped_row(basis, group, angle) if is_row else _strapped_pad(basis, group, inward)
    yield PlacementOption(angle, max_aspect=_CRAMPED_ASPECT)
    yield PlacementOption(angle, _BOTH_WAYS, max_aspect=_CRAMPED_ASPECT, max_area_ratio=greatest)


def _strapped_row(basis: DesignBasis, group: ColumnGroup, angle: float) -> Iterator[PlacementOption]:
    """A row along an edge has a strap across it at every column."""
    across = _towards_more_room(basis, group.columns, angle)
    for aspect in (USUAL_ASPECT, _CRAMPED_ASPECT):
        yield PlacementOption(angle, _ALONG_Y, (across,), aspect)
        yield PlacementOption(angle, _BOTH_WAYS, (across,), aspect)


def _strapped_pad(basis: DesignBasis, group: ColumnGroup, inward: float) -> Iterator[PlacementOption]:
    """Its x axis points away from the edge. It is strapped that way, or sideways, or in a corner both."""
    inwards = StrapDirection(axis=0, sign=1)
    sideways = _towards_more_room(basis, group.columns, inward)
    is_near = not all(basis.land.is_clear_around(column.point, PAD_REACH) for column in group.columns)
    may_follow = is_near and _has_a_free_plan(group)
    if may_follow and is_at_a_skew_edge(basis, group.columns, inward):
        yield from trimmed_options(basis, group.columns, inward)
    for aspect in (USUAL_ASPECT, _CRAMPED_ASPECT):
        yield PlacementOption(inward, _ALONG_X, (inwards,), aspect)
        yield PlacementOption(inward, _ALONG_Y, (sideways,), aspect)
        if may_follow and aspect == USUAL_ASPECT:  # on short spans, two straps add much to a corner's load
            yield PlacementOption(inward, _BOTH_WAYS, (inwards, sideways), aspect, MODEST_AREA_RATIO)
            yield from diagonal_options(basis, group.columns, inward)
        yield PlacementOption(inward, _BOTH_WAYS, (inwards, sideways), aspect)
    yield PlacementOption(inward, _BOTH_WAYS, (inwards,), _CRAMPED_ASPECT)


def _towards_more_room(basis: DesignBasis, columns: Sequence[Support], angle: float) -> StrapDirection:
    """The way along a footing's y axis in which the land reaches farther."""
    frame = Frame(*mean_point(column.point for column in columns), angle)
    around = Box.around(frame.to_local(column.point) for column in columns).grown(_AROUND_COLUMNS)
    room = basis.land.room(frame, around)

    def steps_of_room(sign: int) -> int:
        def is_blocked(distance: int) -> bool:
            return not room.holds(Box.around((*around, (0.0, sign * distance))))

        if is_blocked(_DISTANCES_TRIED[-1]):
            return bisect_left(_DISTANCES_TRIED, True, key=is_blocked)
        return len(_DISTANCES_TRIED)

    return StrapDirection(axis=1, sign=max((1, -1), key=steps_of_room))


def _with_given_straps(
    group: ColumnGroup, angles: list[float], is_row: bool, may_move: bool, is_skew: bool
) -> Iterator[PlacementOption]:
    """Centred; then moved along its straps, or both ways; and at last, if its size is given, wherever it falls."""
    at_each_angle = {angle: _given_directions(group, angle, is_row) for angle in angles}
    possible = [(angle, directions) for angle, directions in at_each_angle.items() if directions]
    for angle, directions in possible:
        yield PlacementOption(angle, straps=directions)
    if may_move and not is_row and _has_a_free_plan(group):
        to_the_boundary = [set_to_the_boundary(angle, directions) for angle, directions in reversed(possible)]
    else:
        to_the_boundary = []
    if is_skew:
        yield from to_the_boundary
    if may_move:
        for angle, directions in reversed(possible):
            axes = {direction.axis for direction in directions}
            for aspect in (USUAL_ASPECT, _CRAMPED_ASPECT):
                yield PlacementOption(angle, Movable(x=0 in axes, y=1 in axes), directions, aspect)
                yield PlacementOption(angle, _BOTH_WAYS, directions, aspect)
    yield from to_the_boundary
    if possible and group.fixed_sizes.length and group.fixed_sizes.width:
        angle, directions = possible[0]
        yield PlacementOption(angle, straps=directions, may_encroach=True)


def _given_directions(group: ColumnGroup, angle: float, is_row: bool) -> tuple[StrapDirection, ...]:
    """Of the straps given; none unless a row's straps cross it, and no two from one pedestal run along one axis."""
    directions = [strap_direction(strap, angle) for strap in group.fixed_straps]
    if is_row:
        all_cross_it = all(direction.axis == 1 for direction in directions)
        is_possible = all_cross_it and len({strap.start for strap in group.fixed_straps}) == len(directions)
    else:
        is_possible = len({direction.axis for direction in directions}) == len(directions)
    return tuple(dict.fromkeys(directions)) if is_possible else ()


def _angles(group: ColumnGroup, inward: float | None, is_row: bool) -> list[float]:
    """That a footing's length may take, best first."""
    columns, fixed = group.columns, group.fixed_sizes
    if fixed.angle is not None:
        return [fixed.angle]
    own = columns[0].frame.angle
    if group.fixed_straps and not is_row:
        own = angle_between(group.fixed_straps[0].start.point, group.fixed_straps[0].end.point)
    elif len(columns) > 1 and are_in_line(columns):
        return _angles_along_a_line(columns, inward)
    if inward is None or (fixed.length and not group.fixed_straps):
        return [own]
    return [own, _nearest_square(inward, own)]


def _angles_along_a_line(columns: Sequence[Support], inward: float | None) -> list[float]:
    """Columns in a line that is nearly square to their own sides, or else to the boundary, are set out square."""
    line = _line_angle(columns)
    to_columns = _nearest_square(columns[0].frame.angle, line)
    to_boundary = [] if inward is None else [_nearest_square(inward, line)]
    nearly_square = [
        angle
        for angle in (to_columns, *to_boundary)
        if _band_width(columns, angle) <= IN_LINE / 2 and abs(angle - line) < _NEARLY_SQUARE
    ]
    last_resort = [angle for angle in to_boundary if _band_width(columns, angle) <= IN_LINE]
    return [*nearly_square[:1], line, *last_resort]


def _distinct(angles: Sequence[float]) -> list[float]:
    return [
        angle
        for index, angle in enumerate(angles)
        if all(abs(angle - earlier) > _SAME_ANGLE for earlier in angles[:index])
    ]


def _line_angle(columns: Sequence[Support]) -> float:
    """Of the line between the two that are farthest apart."""
    hull = MultiPoint([column.point for column in columns]).convex_hull
    corners = set(map(tuple, shapely.get_coordinates(hull).tolist()))
    outermost = [column.point for column in columns if column.point in corners]
    first, last = max(combinations(outermost, 2), key=lambda pair: round(math.dist(*pair), 1))
    return angle_between(first, last)


def _band_width(columns: Sequence[Support], angle: float) -> float:
    """Of the narrowest band at an angle that holds their centres, mm."""
    return round(Box.around(Frame(0, 0, angle).to_local(column.point) for column in columns).size[1], 1)


def _nearest_square(angle: float, to: float) -> float:
    """The angle turned by right angles until it is nearest to another."""
    return angle + round((to - angle) / (math.pi / 2) + 1e-9) * math.pi / 2
