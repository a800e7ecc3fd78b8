"""Chooses the column that each strap runs to."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import shapely
from shapely import Polygon, STRtree

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Pedestal
from bimfooting.layout.column_group import ColumnGroup, StrapDirection, at_one_level
from bimfooting.layout.placement_options import strap_direction
from bimfooting.model.fixed import FixedBeam, FixedStrap
from bimfooting.model.geometry import Box, Frame, Ring, angle_between
from bimfooting.model.loads import VARIABLE
from bimfooting.model.support import Support
from bimfooting.model.text import Text, measured

_MOST_OBLIQUE = math.radians(45) - 1e-6  # to the axis that a strap restrains
_OFF_THE_DIAGONAL = math.radians(30)
_CORRIDOR = 200.0  # mm: the narrowest strap
_LIGHT_PARTNER = 0.25  # of the strapped column's permanent load: a lighter partner may be lifted
_LIGHT_PENALTY = 2  # times as far away as it is, that such a partner counts
_ROUNDING = 1e-3  # mm
_EACH_WAS_REJECTED = "each strap that was tried met another footing or strap, or had no section that passes"

Pair = frozenset[Support]  # a column at each end of a strap


@dataclass(frozen=True)
class StrapEndCandidate:
    """One pedestal of a group, at which a strap could end."""

    group: ColumnGroup
    index: int  # among the group's pedestals
    pedestal: Pedestal


@dataclass(frozen=True)
class StrapConnection:
    """A strap that keeps the footing at `own` level along one of its axes."""

    own: StrapEndCandidate
    partner: StrapEndCandidate
    axis: int
    beam: FixedBeam = FixedBeam()


def pair_of(first: Pedestal, second: Pedestal) -> Pair:
    """What identifies a strap between two pedestals, however their groups change."""
    return frozenset((first.columns[0], second.columns[0]))


def choose_strap_partners(
    basis: DesignBasis, groups: Sequence[ColumnGroup], rejected_pairs: Collection[Pair]
) -> list[StrapConnection]:
    """Every strap that the groups need. A group that finds no partner for one moves on to its next option."""
    while True:
        strapped = [group for group in groups if group.is_resolved and group.option.straps]
        if not strapped:
            return []
        search = _Search(basis, groups, rejected_pairs)
        found = {group: search.connections_for(group) for group in strapped}
        without_partner = [group for group, connections in found.items() if None in connections]
        if not without_partner:
            return [connection for connections in found.values() for connection in connections if connection]
        cause = Text("no column within ", measured(basis.options.max_strap_length, "m", "g"), " can take a strap")
        were_strapped = {column for pair in rejected_pairs for column in pair}
        for group in without_partner:
            was_strapped = not were_strapped.isdisjoint(group.columns)
            group.reject_option(_EACH_WAS_REJECTED if was_strapped else cause, lacks_strap_partner=True)


class _Search:
    def __init__(self, basis: DesignBasis, groups: Sequence[ColumnGroup], rejected_pairs: Collection[Pair]) -> None:
        self._basis = basis
        self._rejected_pairs = rejected_pairs
        self._permanent_cases = {case for case in basis.gravity_cases if basis.cases[case] not in VARIABLE}
        self._ends_of = {group: _ends_on(basis, group) for group in groups if group.is_resolved}
        self._ends = [end for ends in self._ends_of.values() for end in ends]
        self._tree_of_ends = STRtree(shapely.points([end.pedestal.point for end in self._ends]))
        self._columns = [column for group in groups for column in group.columns]
        self._tree_of_columns = STRtree([Polygon(column.outline) for column in self._columns])

    def connections_for(self, group: ColumnGroup) -> list[StrapConnection | None]:
        """One for each strap that a group needs; None where it has no partner."""
        if group.fixed_straps:
            return [self._as_given(group, strap) for strap in group.fixed_straps]
        return [self._best(end, direction) for end in self._ends_of[group] for direction in group.option.straps]

    def _as_given(self, group: ColumnGroup, strap: FixedStrap) -> StrapConnection | None:
        own, partner = self._end_under(strap.start), self._end_under(strap.end)
        if own is None or partner is None or partner.group is group:
            return None
        return StrapConnection(own, partner, strap_direction(strap, group.option.angle).axis, strap.beam)

    def _end_under(self, column: Support) -> StrapEndCandidate | None:
        return next((end for end in self._ends if column in end.pedestal.columns), None)

    def _best(self, own: StrapEndCandidate, direction: StrapDirection) -> StrapConnection | None:
        """To a partner that is near, square to the edge, heavy enough to stay down, and with nothing in the way."""
        axis, sign, lean = direction
        frame = Frame(*own.pedestal.point, own.group.option.angle)
        reach = self._basis.options.max_strap_length + _ROUNDING
        ranked = []
        for index in self._tree_of_ends.query(shapely.Point(own.pedestal.point), "dwithin", reach).tolist():
            other = self._ends[index]
            offset = frame.to_local(other.pedestal.point)
            skew = abs(math.atan2(offset[1 - axis], sign * offset[axis]) - lean)
            is_in_reach = skew <= (_OFF_THE_DIAGONAL if lean else _MOST_OBLIQUE)
            if other.group is not own.group and is_in_reach and other.group.takes_straps:
                penalised_length = math.hypot(*offset) / math.cos(skew) ** 3
                if self._permanent_load(other) < _LIGHT_PARTNER * self._permanent_load(own):
                    penalised_length *= _LIGHT_PENALTY
                ranked.append((round(penalised_length), index))
        for _, index in sorted(ranked):
            if self._is_clear(own, self._ends[index]):
                offset = frame.to_local(self._ends[index].pedestal.point)
                if abs(offset[1 - axis]) > abs(offset[axis]) + _ROUNDING:
                    return None  # it lies past the diagonal, so its strap restrains the other axis
                return StrapConnection(own, self._ends[index], axis)
        return None

    def _permanent_load(self, end: StrapEndCandidate) -> float:
        loads = (item for column in end.pedestal.columns for item in column.loads.items())
        return sum(load.n for case, load in loads if case in self._permanent_cases)

    def _is_clear(self, own: StrapEndCandidate, other: StrapEndCandidate) -> bool:
        """Whether a strap may join them: at one level, past no other column, and on the buildable area."""
        joined = own.pedestal.columns + other.pedestal.columns
        if pair_of(own.pedestal, other.pedestal) in self._rejected_pairs or not at_one_level(joined):
            return False
        corridor = Polygon(_corridor(own.pedestal, other.pedestal))
        met = self._tree_of_columns.query(corridor, "intersects").tolist()
        return all(self._columns[index] in joined for index in met) and not self._basis.strap_land.encroachment(
            corridor
        )


def _ends_on(basis: DesignBasis, group: ColumnGroup) -> list[StrapEndCandidate]:
    pedestals = group.pedestals(basis, strapped=True)
    return [StrapEndCandidate(group, index, pedestal) for index, pedestal in enumerate(pedestals)]


def _corridor(first: Pedestal, second: Pedestal) -> Ring:
    """The plan of the narrowest strap between two pedestals."""
    frame = Frame(*first.point, angle_between(first.point, second.point))
    length = math.dist(first.point, second.point)
    return frame.ring_to_world(Box((0.0, -_CORRIDOR / 2), (length, _CORRIDOR / 2)).corners)
