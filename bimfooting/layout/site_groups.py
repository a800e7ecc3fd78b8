"""The groups into which a site's columns are divided, as they are joined and parted."""

from collections.abc import Iterable, Iterator, Sequence

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.elements.system.size import has_room
from bimfooting.layout.column_group import ColumnGroup
from bimfooting.layout.placement_options import needs_mat, new_group
from bimfooting.layout.poor_bases import (
    is_poor,
    is_strapped_towards,
    narrower,
    next_in_the_row,
    plan_without_straps,
    take_a_diagonal_strap,
)
from bimfooting.model.support import Support
from bimfooting.model.text import Text


class SiteGroups:
    """Every group of a site, always in the order of their first columns, so that a layout can be repeated."""

    def __init__(self, basis: DesignBasis, columns: Sequence[Support], groups: Iterable[ColumnGroup]) -> None:
        self._basis = basis
        self._order = {column: index for index, column in enumerate(columns)}
        self._groups = sorted(groups, key=self._position)
        self._kept_apart: set[frozenset[Support]] = set()

    def __iter__(self) -> Iterator[ColumnGroup]:
        return iter(self._groups)

    def columns_of(self, *groups: ColumnGroup) -> list[Support]:
        """The columns of some groups, in the site's order."""
        return sorted((column for group in groups for column in group.columns), key=self._order.__getitem__)

    def could_centre(self, first: ColumnGroup, second: ColumnGroup) -> bool:
        """Whether one combined footing under two groups has room to stand on their resultant."""
        columns = self.columns_of(first, second)
        if first.is_mat or second.is_mat or needs_mat(self._basis, columns):
            return False
        trial = new_group(self._basis, columns)
        while trial.is_resolved and trial.option.is_centred:
            if has_room(self._basis, trial.request(self._basis, strapped=False)):
                return True
            trial.reject_option("there is no room")
        return False

    def were_kept_apart(self, first: ColumnGroup, second: ColumnGroup) -> bool:
        """Whether two groups were not joined only because their footing would be a poor one."""
        return frozenset(self.columns_of(first, second)) in self._kept_apart

    def join(self, first: ColumnGroup, second: ColumnGroup, why: str) -> None:
        """Puts two groups on one footing: a mat, if either is one or their columns are not in line.

        Where an edge pad and its partner would make a poor footing, the next column joins them too, or else the pad
        is made narrower and they stay apart. A corner pad on two straps first tries one diagonal strap.
        """
        for group in (first, second):
            if group.is_mat:
                self.join_on_mat([first, second], group.why)
                return
        if self._avoids_a_poor_base(first, second, why):
            return
        columns = self.columns_of(first, second)
        if needs_mat(self._basis, columns):
            why = Text(why, ", and they are not in line")
        self.replace([first, second], [new_group(self._basis, columns, why)])

    def _avoids_a_poor_base(self, first: ColumnGroup, second: ColumnGroup, why: str) -> bool:
        """Whether it found something better to do than to join an edge pad to its partner, and did that."""
        cause = "on two straps its pad would meet another footing"
        if any(take_a_diagonal_strap(group, cause) for group in (first, second)):
            return True
        edges = [edge for edge, other in ((first, second), (second, first)) if is_strapped_towards(edge, other)]
        if not edges:
            return False
        shared = plan_without_straps(self._basis, self.columns_of(first, second))
        if shared and not is_poor(shared):
            return False
        third = next_in_the_row(self._basis, (first, second), shared, self._groups, self.columns_of)
        if third is None:
            instead = narrower(edges[0])
            if instead:
                self.replace([edges[0]], [instead])
                self._kept_apart.add(frozenset(self.columns_of(first, second)))
            return instead is not None
        why = Text(why, f", and a footing under those alone is better balanced with {third.name} on it too")
        self.replace([first, second, third], [new_group(self._basis, self.columns_of(first, second, third), why)])
        return True

    def join_on_mat(self, groups: list[ColumnGroup], why: str) -> ColumnGroup:
        """Puts some groups on one mat, and returns its group."""
        mat = new_group(self._basis, self.columns_of(*groups), why, as_mat=True)
        self.replace(groups, [mat])
        return mat

    def replace(self, old: list[ColumnGroup], new: list[ColumnGroup]) -> None:
        """Puts new groups in place of old ones, which their neighbours then need not keep clear of."""
        for group in old:
            group.remove_separation_lines()
        kept = [group for group in self._groups if group not in old]
        self._groups = sorted(kept + new, key=self._position)
        for group in self._groups:
            group.obstacles = {other: rings for other, rings in group.obstacles.items() if other not in old}

    def _position(self, group: ColumnGroup) -> int:
        return min(self._order[column] for column in group.columns)
