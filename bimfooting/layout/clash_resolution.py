"""The layout loop: size the footings, look for clashes, resolve them, and repeat.

Every change uses something up for good (an option, a partner, a pair's one reshaping, a separate group, one
of a footing's few deepenings, or a round of resizing for settlement), so the loop ends.
"""

import math
from collections.abc import Iterator
from functools import partial

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.system import SystemDesign
from bimfooting.layout.clashes import Clash, find_clashes, footprints_of
from bimfooting.layout.column_group import ColumnGroup, at_one_level
from bimfooting.layout.designs import Known, Sizer
from bimfooting.layout.footing_system import Designs, FootingSystem, footing_systems
from bimfooting.layout.founding_levels import deepen_for_the_ground, founding_checks
from bimfooting.layout.holding_down import add_weight
from bimfooting.layout.levels import deepen_upper_footings, slope_checks
from bimfooting.layout.mats import against_the_edge, buildings, covered_share, why_on_a_mat
from bimfooting.layout.placement_options import are_in_line, new_group
from bimfooting.layout.poor_bases import relieve_deep_straps
from bimfooting.layout.remedies import remedy_for_a_failing_strap
from bimfooting.layout.reshape import separate
from bimfooting.layout.result import Layout
from bimfooting.layout.settlement import SettlementIteration
from bimfooting.layout.site_groups import SiteGroups
from bimfooting.layout.strap_partners import Pair, choose_strap_partners
from bimfooting.model.fixed import FixedFooting, FixedSizes
from bimfooting.model.progress import Progress
from bimfooting.model.site import Site
from bimfooting.model.support import Support
from bimfooting.model.text import Text, mm
from bimfooting.parallel import parallel_map
from bimfooting.sizing.request import SizingFailure, SizingRequest

_SHORTEST_STRAP = 750.0  # mm, clear between its footings
_MOST_CLEARANCES = 3  # times that a mat gives way to one footing
_SHARE_ROUNDING = 1e-6
_PEDESTAL_SECONDS = 0.002  # to size one


class ClashResolution:
    """One attempt at laying out a site. If it `prefers_mats`, one replaces footings that cover much of a plan."""

    def __init__(
        self, site: Site, basis: DesignBasis, progress: Progress, known: Known, kept: Designs, prefers_mats: bool
    ) -> None:
        self._kept = kept  # as they were issued: the rest is laid out round them
        self._basis = basis
        self._prefers_mats = prefers_mats and basis.options.mat_share < 1
        self._sizer = Sizer(basis, progress, known)
        self._groups = SiteGroups(basis, site.supports, _first_groups(site, basis, kept))
        self._settlement = SettlementIteration(basis)
        # What has been tried, and is not tried again.
        self._rejected_pairs: set[Pair] = set()  # of columns, that no strap may join
        self._reshaped: set[frozenset[ColumnGroup]] = set()
        self._tried_heavier: set[ColumnGroup] = set()
        self._on_preferred_mats: set[Support] = set()
        self._detached: set[Support] = set()  # from a mat that could not bear them

    @property
    def has_preferred_a_mat(self) -> bool:
        """Whether any columns were put on a mat only because their footings would cover so much of the plan."""
        return bool(self._on_preferred_mats)

    def start_on_mats(self, unresolved: list[ColumnGroup]) -> bool:
        """Puts each building on a mat that had any of these groups in an earlier attempt. Returns whether any had."""
        columns = {column for group in unresolved for column in group.columns}
        self._detached = set(self._groups.columns_of(*self._groups))
        affected = [
            building
            for building in buildings(self._basis, self._groups)
            if not columns.isdisjoint(self._groups.columns_of(*building))
        ]
        for building in affected:
            self._groups.join_on_mat(building, why_on_a_mat(building, unresolved))
        return bool(affected)

    def run(self, starts_preliminary: bool = True) -> Layout:
        """Sizes and changes the layout until its final designs call for no change.

        Most changes are found from preliminary sizes, which are far quicker than final designs.
        """
        is_preliminary = starts_preliminary
        while True:
            systems = self._form_systems()
            designs = self._size(systems, is_preliminary)
            all_were_sized = len(designs) == len(systems)
            designs = {**self._kept, **designs}
            if not all_were_sized or self._change_layout(designs, is_preliminary):
                is_preliminary = starts_preliminary
            elif is_preliminary:
                is_preliminary = False
            else:
                return self._finished(designs)

    # The stages of one pass.

    def _form_systems(self) -> list[FootingSystem]:
        """Finds a partner for every strap, and gathers the groups that straps join."""
        kept = {group for system in self._kept for group in system.groups}
        groups = [group for group in self._groups if group not in kept]
        connections = choose_strap_partners(self._basis, groups, self._rejected_pairs)
        return [self._settlement.surround(system) for system in footing_systems(self._basis, groups, connections)]

    def _size(self, systems: list[FootingSystem], is_preliminary: bool) -> Designs:
        """The designs of those that can be sized. The others fall back on something else for the next pass."""
        results = self._sizer.results([system.request for system in systems], is_preliminary)
        designs = {}
        for system, result in zip(systems, results, strict=True):
            if isinstance(result, SystemDesign):
                designs[system] = result
            else:
                self._fall_back(system, result)
        return designs

    def _change_layout(self, designs: Designs, is_preliminary: bool) -> bool:
        """Makes the first of these kinds of change that is called for. Returns whether any was."""
        # Depths come first, since they change the plans.
        if add_weight(self._basis, designs, self._tried_heavier) or deepen_for_the_ground(self._basis, designs):
            return True
        if is_preliminary and self._prefer_mats(designs):
            return True
        clashes = find_clashes(footprints_of(designs), self._basis.options.min_gap)
        if not is_preliminary and self._sizer.size_alone(_requests_in(clashes)):
            return True  # a shared type or a square may be all that is in the way
        if (
            self._resolve_footing_clashes(clashes)  # first, since moving the footings moves the straps
            or self._resolve_strap_clashes(clashes)
            or self._join_across_short_straps(designs)
            or self._reject_failing_straps(designs)
            or relieve_deep_straps(designs)
            or self._join_unresolved_to_nearest()
        ):
            return True
        if is_preliminary:
            return False  # levels and settlements are judged on final designs
        return deepen_upper_footings(self._basis, designs) or self._settlement.tighten(designs)

    def _finished(self, designs: Designs) -> Layout:
        min_gap = self._basis.options.min_gap
        clashes = find_clashes(footprints_of(designs), min_gap)
        designs = self._settlement.among_neighbours(designs)
        checks = [check for clash in clashes for check in clash.interface_checks(min_gap)]
        checks += self._settlement.differences(designs)
        checks += slope_checks(self._basis, designs) + founding_checks(self._basis, designs)
        return Layout(designs, [group for group in self._groups if not group.is_resolved], checks)

    # A footing that cannot be sized.

    def _fall_back(self, system: FootingSystem, failure: SizingFailure) -> None:
        """Lifts what its neighbours ask of it, joins it to a partner that it reaches, or moves to its next option."""
        group = system.groups[failure.footing]
        partner = None if failure.meets is None else system.groups[failure.meets]
        if math.isfinite(group.settlement_limit):
            self._settlement.give_up(group)
        elif group.separation_lines:
            group.remove_separation_lines()
        elif partner and not (group.fixed or partner.fixed):
            self._groups.join(group, partner, f"an edge footing under {group.name} would reach {partner.name}")
        elif not (group.is_mat and self._detach_edge_columns(group, failure.cause)):
            group.reject_option(failure.cause)

    def _detach_edge_columns(self, mat: ColumnGroup, cause: str) -> bool:
        """Gives a mat's columns at the edge of the site footings of their own, which can be strapped to it."""
        edge = [column for column in against_the_edge(self._basis, mat) if column not in self._detached]
        inner = [column for column in mat.columns if column not in edge]
        if mat.fixed or not edge or are_in_line(inner):
            return False
        self._detached.update(edge)
        why = Text(mat.why, ". Those against the edge of the site are left off it, since with them ", cause)
        alone = [new_group(self._basis, [column]) for column in edge]
        self._groups.replace([mat], [new_group(self._basis, inner, why), *alone])
        return True

    def _join_unresolved_to_nearest(self) -> bool:
        """A group that has no way to stand alone may yet share a footing with the nearest."""
        for group in self._groups:
            if group.is_resolved or group.fixed or group.is_mat:
                continue
            others = (other for other in self._groups if other is not group and not other.fixed)
            nearest = min(others, key=partial(_distance, group), default=None)
            if nearest is None or _distance(group, nearest) > self._basis.options.max_strap_length:
                continue
            if self._groups.were_kept_apart(group, nearest) or self._groups.could_centre(group, nearest):
                self._groups.join(group, nearest, f"no footing under {group.name} alone has room")
                return True
        return False

    # Mats.

    def _prefer_mats(self, designs: Designs) -> bool:
        """Puts each building whose footings would cover too much of its plan on a mat."""
        # Footings that were widened to settle with their neighbours do not count: a mat that does so costs more.
        if not self._prefers_mats or self._settlement.rounds:
            return False
        limit = self._basis.options.mat_share
        is_changed = False
        for building in list(buildings(self._basis, self._groups)):
            columns = self._groups.columns_of(*building)
            if not self._on_preferred_mats.isdisjoint(columns):
                continue
            share = covered_share(building, designs)
            if share > limit + _SHARE_ROUNDING:
                self._on_preferred_mats.update(columns)
                why = f"footings would cover {min(share, 1):.0%} of the plan, and design.mat_share is {limit:.0%}"
                mat = self._groups.join_on_mat(building, why)
                mat.keep_only_best_option()  # a very thick mat is not to be preferred to footings
                is_changed = True
        return is_changed

    def _grow_mats(self, overlaps: list[Clash]) -> set[ColumnGroup]:
        """Each mat takes in at once all the footings that it overlaps. Returns the groups that were joined."""
        pairs = [clash.groups for clash in overlaps]
        joined: set[ColumnGroup] = set()
        for mat in [group for group in self._groups if group.is_mat]:
            overlapped = (group for group in self._groups if {mat, group} in pairs)
            taken = [group for group in overlapped if group not in joined and self._may_take(mat, group)]
            if taken and mat not in joined and at_one_level(self._groups.columns_of(mat, *taken)):
                self._groups.join_on_mat([mat, *taken], mat.why)
                joined |= {mat, *taken}
        return joined

    def _may_take(self, mat: ColumnGroup, other: ColumnGroup) -> bool:
        is_detached = bool(other.option.straps) and not self._detached.isdisjoint(other.columns)
        return not (mat.fixed or other.fixed or is_detached) and at_one_level(mat.columns + other.columns)

    def _keep_mat_clear(self, clash: Clash) -> bool:
        """A mat gives way to a footing that it may not take in."""
        for mat, other in ((clash.first.group, clash.second), (clash.second.group, clash.first)):
            earlier = mat.obstacles.get(other.group, ())
            if mat.is_mat and not self._may_take(mat, other.group) and len(earlier) < _MOST_CLEARANCES:
                mat.obstacles[other.group] = (*earlier, other.footing.outline)
                return True
        return False

    # Footings that clash.

    def _resolve_footing_clashes(self, clashes: list[Clash]) -> bool:
        """Each group is changed at most once in a pass, since its footing is then out of date."""
        between_footings = [clash for clash in clashes if not clash.involves_a_strap]
        changed = self._grow_mats([clash for clash in between_footings if clash.overlap])
        for clash in between_footings:
            if changed.isdisjoint(clash.groups) and self._part_or_join(clash):
                changed |= clash.groups
        return bool(changed)

    def _part_or_join(self, clash: Clash) -> bool:
        """Reshapes two footings if that will do, and otherwise joins them. Returns whether it could do either."""
        first, second = clash.first.group, clash.second.group
        min_gap = self._basis.options.min_gap
        pair = frozenset(clash.groups)
        if not self._is_better_joined(clash) and pair not in self._reshaped:
            self._reshaped.add(pair)
            if separate(clash.first, clash.second, min_gap):
                return True
        if self._keep_mat_clear(clash):
            return True
        if first.fixed or second.fixed:
            return False
        fault = "overlap" if clash.overlap else Text("stand closer than ", mm(min_gap))
        why = Text(f"separate footings under {first.name} and under {second.name} would ", fault)
        self._groups.join(first, second, why)
        return True

    def _is_better_joined(self, clash: Clash) -> bool:
        """Pads that meet, or nearly do, are better as one centred footing than reshaped."""
        first, second = clash.first.group, clash.second.group
        are_along_an_edge = first.option.straps and second.option.straps
        if first.fixed or second.fixed or are_along_an_edge:
            return False
        return clash.gap < self._basis.options.size_step / 2 and self._groups.could_centre(first, second)

    # Straps.

    def _resolve_strap_clashes(self, clashes: list[Clash]) -> bool:
        """A strap that crosses a footing looks for another partner; of two that cross, the longer does."""
        is_changed = False
        for clash in clashes:
            straps = [footprint for footprint in (clash.first, clash.second) if footprint.is_strap]
            if any(strap.pair in self._rejected_pairs for strap in straps):
                continue  # another clash has already moved one of them
            free = [strap for strap in straps if not strap.group.fixed_straps]
            if free:
                longest = max(free, key=lambda strap: round(strap.shape.length))
                self._rejected_pairs.add(longest.pair)
                is_changed = True
        return is_changed

    def _join_across_short_straps(self, designs: Designs) -> bool:
        """Two footings with next to no strap between them are better as one."""
        joined: set[ColumnGroup] = set()
        for system, design in designs.items():
            for strap in design.straps:
                first, second = (system.groups[end.footing] for end in strap.ends)
                if first.fixed or second.fixed or {first, second} & joined:
                    continue
                start, end = strap_line(design, strap).clear
                if end - start < _SHORTEST_STRAP and self._groups.could_centre(first, second):
                    subject = f"the clear span of a strap between {first.name} and {second.name}"
                    self._groups.join(first, second, Text(subject, " would be under ", mm(_SHORTEST_STRAP)))
                    joined |= {first, second}
        return bool(joined)

    def _reject_failing_straps(self, designs: Designs) -> bool:
        """A strap that is too short or too narrow for its load gets a larger pedestal, and then another partner."""
        straps = [each for each in footprints_of(designs) if each.is_strap and not each.strap.is_sound]
        enlarged = [each for each in straps if each.group.enlarge_pedestal(self._basis)]
        if enlarged:
            return True
        for each in straps:
            if each.group.remedy:  # it has no room for a centred footing
                each.group.remedy = remedy_for_a_failing_strap(each.group.columns)
        failing = {each.pair for each in straps if not each.group.fixed_straps}
        newly_failing = failing - self._rejected_pairs
        self._rejected_pairs |= newly_failing
        return bool(newly_failing)


def _requests_in(clashes: list[Clash]) -> set[SizingRequest]:
    return {footprint.system.request for clash in clashes for footprint in (clash.first, clash.second)}


def _distance(first: ColumnGroup, second: ColumnGroup) -> float:
    """Between the nearest columns of two groups, mm."""
    return round(min(math.dist(a.point, b.point) for a in first.columns for b in second.columns), 1)


def _first_groups(site: Site, basis: DesignBasis, kept: Designs) -> Iterator[ColumnGroup]:
    """The groups that are kept, those that the project file gives, and one for each other wall and column."""
    yield from (group for system in kept for group in system.groups)
    decided = {column for system in kept for column in system.columns}
    for fixed in site.fixed:
        if fixed.columns[0] not in decided:
            yield new_group(basis, fixed.columns, "the project file puts them on one footing", fixed, site.fixed_straps)
            decided.update(fixed.columns)
    for wall in site.walls:
        if wall not in decided:  # it is never regrouped, and takes no strap
            yield new_group(basis, [wall], fixed=FixedFooting((wall,), FixedSizes(), may_be_strapped=False))
    free = [column for column in site.columns if column not in decided]
    seconds = 0.0 if basis.soil.depth is None else _PEDESTAL_SECONDS * len(free)
    yield from parallel_map(partial(_with_its_pedestal, basis), free, seconds)


def _with_its_pedestal(basis: DesignBasis, column: Support) -> ColumnGroup:
    """A group of one column. Its pedestal is sized now, while that can be done on several cores."""
    group = new_group(basis, [column])
    group.pedestals(basis, strapped=False)
    return group
