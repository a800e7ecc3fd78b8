"""Lays out a site, and tries other ways where the first leaves a column without a sound footing."""

import math
from collections.abc import Hashable

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.elements.system.verify import verify
from bimfooting.layout.clash_resolution import ClashResolution
from bimfooting.layout.clashes import CLASH_CHECKS
from bimfooting.layout.column_group import ColumnGroup
from bimfooting.layout.designs import Known
from bimfooting.layout.editor import LayoutEditor
from bimfooting.layout.footing_system import Designs, FootingSystem
from bimfooting.layout.founding_levels import founding_checks
from bimfooting.layout.issued import Kept, built_checks, is_locked, kept_systems
from bimfooting.layout.levels import slope_checks
from bimfooting.layout.rationalising import rationalise, reported_price
from bimfooting.layout.result import Layout
from bimfooting.layout.settlement import SettlementIteration
from bimfooting.layout.standard_types import retype_repaired
from bimfooting.layout.strap_or_combined import choose_strap_or_combined
from bimfooting.model.frozen import replace
from bimfooting.model.progress import Progress
from bimfooting.model.site import Site
from bimfooting.model.support import Support
from bimfooting.parallel import worker_pool
from bimfooting.results.revisions import has_bars_for

_FAILING_WEIGHT = 0.99  # a column whose footing fails counts for a little less than one that has none
_MOST_RETREATS = 5
_MOST_RELEASES = 4
_NEAREST = 4  # kept systems, that are laid out afresh for a column that has no good footing


def arrange(site: Site, basis: DesignBasis, progress: Progress) -> Layout:
    """Lays out and sizes every footing that is not kept from the previous revision, and then gives them fewer types."""
    known: Known = {}
    with worker_pool(_originals(site, basis)):
        first, kept = _layout_round_kept(site, basis, progress, known)
        editor = LayoutEditor(basis, first)
        choose_strap_or_combined(editor)
        untyped = dict(editor.designs)
        earlier = site.earlier if site.earlier and has_bars_for(site, site.earlier) else None
        if earlier:
            retype_repaired(editor, kept.repaired, earlier)
        rationalise(editor, known, earlier, progress)

    # Other sizes change what footings do to one another. Any that then fail go back to the sizes that they had.
    designs, failed_before = dict(editor.designs), _failing(first)
    for _ in range(_MOST_RETREATS):
        layout = _with_interface_checks(basis, designs, first)
        newly_failing = _failing(layout) - failed_before
        if not newly_failing:
            return _with_price(layout, known, site, basis)
        designs |= {system: untyped[system] for system in newly_failing}
    return _with_price(first, known, site, basis)


def _with_interface_checks(basis: DesignBasis, designs: Designs, first: Layout) -> Layout:
    """A layout of designs that have no clashes but those of the first."""
    settlement = SettlementIteration(basis)
    among_neighbours = settlement.among_neighbours(designs)
    checks = [each for each in first.interface_checks if each.check.id in CLASH_CHECKS]
    checks += settlement.differences(among_neighbours) + slope_checks(basis, among_neighbours)
    return Layout(among_neighbours, first.unresolved, checks + founding_checks(basis, among_neighbours))


def _with_price(layout: Layout, known: Known, site: Site, basis: DesignBasis) -> Layout:
    """The finished layout, with what its types add to the least cost, and with the checks of what is built."""
    checks = layout.interface_checks + built_checks(layout.designs, site.earlier)
    return replace(layout, interface_checks=checks, rationalising=reported_price(basis, layout.designs, known))


def _failing(layout: Layout) -> set[FootingSystem]:
    return layout.failing_at_interfaces | {
        system for system, design in layout.designs.items() if not verify(design).passes
    }


def _layout_round_kept(site: Site, basis: DesignBasis, progress: Progress, known: Known) -> tuple[Layout, Kept]:
    """Lays out the rest round what is kept. A kept system that is then in the way is laid out afresh too."""
    kept = kept_systems(site, basis)
    best = _best_layout(site, basis, progress, known, kept.designs), kept
    layout = best[0]
    for _ in range(_MOST_RELEASES):
        in_the_way = {system for system in _in_the_way(layout, kept, basis) if not is_locked(system, site)}
        if not in_the_way:
            break
        kept = kept.without(in_the_way)
        layout = _best_layout(site, basis, progress, known, kept.designs)
        if (_unsound_columns(layout), _lacking_partners(layout)) < (
            _unsound_columns(best[0]),
            _lacking_partners(best[0]),
        ):
            best = layout, kept
    return best


def _in_the_way(layout: Layout, kept: Kept, basis: DesignBasis) -> set[FootingSystem]:
    """The kept systems that fail among their neighbours; or else those nearest to columns that have no good footing."""
    if not kept.designs:
        return set()
    failing = _failing(layout)
    if failing_kept := failing & kept.designs.keys():
        return failing_kept & kept.repaired.keys() or failing_kept
    groups = [
        *layout.unresolved,
        *(group for system in failing for group in system.groups),
        *_groups_lacking_partners(layout),
    ]
    found = set()
    for group in groups:
        distances = {
            system: min(math.dist(a.point, b.point) for a in group.columns for b in system.columns)
            for system in kept.designs
        }
        nearest = sorted(distances, key=lambda system: round(distances[system]))[:_NEAREST]
        found |= {system for system in nearest if distances[system] <= basis.options.max_strap_length}
    return found


def _groups_lacking_partners(layout: Layout) -> list[ColumnGroup]:
    """Those that fell back on something worse than a strap, for want of a footing to strap to."""
    groups = (group for system in layout.designs for group in system.groups if not group.option.straps)
    return [group for group in groups if any(each.lacks_strap_partner for each in group.rejections)]


def _lacking_partners(layout: Layout) -> int:
    return len(_groups_lacking_partners(layout))


def _originals(site: Site, basis: DesignBasis) -> dict[Hashable, object]:
    """All that compares by identity in a sizing request or its result, by keys that are the same in every process."""
    return {"basis": basis, **{("support", support.id): support for support in site.supports}}


def _best_layout(site: Site, basis: DesignBasis, progress: Progress, known: Known, kept: Designs) -> Layout:
    """The soundest of up to four attempts, each of which is made only if those before it fall short."""
    attempts: list[Layout] = []

    def new_attempt(prefers_mats: bool = False) -> ClashResolution:
        return ClashResolution(site, basis, progress, known, kept, prefers_mats)

    def all_leave_columns_unresolved() -> bool:
        return all(map(_unresolved_columns, attempts))

    usual = new_attempt(prefers_mats=True)
    attempts.append(usual.run())
    # Without the mats that were only preferred.
    if usual.has_preferred_a_mat and _unsound_columns(attempts[0]):
        attempts.append(new_attempt().run())
    # With final designs throughout, in case the preliminary sizes misled it.
    if all_leave_columns_unresolved() and not any(group.is_mat for group in attempts[-1].unresolved):
        attempts.append(new_attempt().run(starts_preliminary=False))
    # With whole buildings on mats.
    if all_leave_columns_unresolved():
        on_mats = new_attempt()
        if on_mats.start_on_mats([group for group in attempts[-1].unresolved if not group.fixed]):
            attempts.append(on_mats.run())
    return min(attempts, key=_unsound_columns) if len(attempts) > 1 else attempts[0]


def _unresolved_columns(layout: Layout) -> set[Support]:
    return {column for group in layout.unresolved if not group.fixed for column in group.columns}


def _unsound_columns(layout: Layout) -> float:
    """About how many columns have no footing that passes."""
    on_failing_footings = sum(len(system.columns) for system in _failing(layout))
    return _FAILING_WEIGHT * on_failing_footings + sum(len(group.columns) for group in layout.unresolved)
