"""Which columns go on one mat because their footings would cover too much of the building."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from shapely import STRtree

from bimfooting.analysis.building_plan import grid_angle, plan_under
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.layout.column_group import ColumnGroup, at_one_level
from bimfooting.layout.footing_system import Designs
from bimfooting.layout.placement_options import are_in_line
from bimfooting.mechanics.region import offset, polygon_of
from bimfooting.model.geometry import Box
from bimfooting.model.support import Support, names_of
from bimfooting.model.text import Text

_FEWEST_COLUMNS = 3  # fewer are always in line
_LONGEST_SPAN = 12_000.0  # mm: columns farther apart than this are in different buildings
_ROUNDING = 0.1  # mm
_NARROWEST_PLAN = 2500.0  # mm: footings cover most of anything narrower, however small they are
_LEAST_ROOM = 1000.0  # mm: a column with less land than this beside it is against the edge


def buildings(basis: DesignBasis, groups: Iterable[ColumnGroup]) -> Iterator[list[ColumnGroup]]:
    """Each set of free groups that could share a mat: near one another, at one level, and with clear land between."""
    free = [group for group in groups if not group.fixed and at_one_level(group.columns)]
    if sum(len(group.columns) for group in free) < _FEWEST_COLUMNS:
        return
    links = np.array(_neighbouring_groups(basis, free), dtype=int).reshape(-1, 2)
    graph = sparse.csr_array((np.ones(len(links)), links.T), shape=(len(free), len(free)))
    count, labels = connected_components(graph, directed=False)
    for label in range(count):
        building = [free[index] for index in np.flatnonzero(labels == label)]
        columns = [column for group in building for column in group.columns]
        if len(building) > 1 and at_one_level(columns) and not are_in_line(columns):
            yield building


def _neighbouring_groups(basis: DesignBasis, groups: list[ColumnGroup]) -> list[tuple[int, int]]:
    """The indices of the groups of each two columns that one mat could span between."""
    columns = [column for group in groups for column in group.columns]
    group_of = [index for index, group in enumerate(groups) for _ in group.columns]
    points = shapely.points([column.point for column in columns])
    near = STRtree(points).query(points, "dwithin", _LONGEST_SPAN + _ROUNDING).T.tolist()
    pairs = [(a, b) for a, b in near if a < b and at_one_level((columns[a], columns[b]))]
    are_clear = basis.land.are_clear([(columns[a].point, columns[b].point) for a, b in pairs])
    return [(group_of[a], group_of[b]) for (a, b), is_clear in zip(pairs, are_clear, strict=True) if is_clear]


def why_on_a_mat(building: Sequence[ColumnGroup], unresolved: Sequence[ColumnGroup]) -> str:
    """The end of a sentence on why a building has a mat: which columns had no footing, and what would help them."""
    own = {column for group in building for column in group.columns}
    without = [group for group in unresolved if not own.isdisjoint(group.columns)]
    names = names_of([column for group in without for column in group.columns])
    remedies = [Text(". ", group.remedy) for group in without if group.remedy]
    return Text(f"separate footings leave {names} with none", *remedies[:1])


def covered_share(groups: Sequence[ColumnGroup], designs: Designs) -> float:
    """The share of the plan between some groups' columns that their footings cover.

    Footings that overlap each count in full, since parting them saves nothing.
    """
    columns = [column for group in groups for column in group.columns]
    frame, plan = plan_under(columns, grid_angle(columns))
    if offset(plan, -_NARROWEST_PLAN / 2).is_empty:
        return 0.0
    own = set(groups)
    shapes = [
        polygon_of(frame.ring_to_local(footing.outline))
        for system, design in designs.items()
        for group, footing in zip(system.groups, design.footings, strict=True)
        if group in own
    ]
    shapely.prepare(plan)
    within_plan = (shape if plan.covers(shape) else shape.intersection(plan) for shape in shapes)
    return sum(shape.area for shape in within_plan) / plan.area


def against_the_edge(basis: DesignBasis, group: ColumnGroup) -> list[Support]:
    """The columns that a group's mat has no room to reach past, so that its pressure peaks under them."""

    def has_room(column: Support) -> bool:
        box = Box.of_size(column.b, column.h)
        return basis.land.room(column.frame, box).holds(box.grown(_LEAST_ROOM))

    return [column for column in group.columns if not has_room(column)]
