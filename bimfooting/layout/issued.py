"""The systems of the previous revision that are kept: as they were if they pass, or else with the least change."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.protocol import SystemChecks
from bimfooting.elements.system.issued_bars import Issued
from bimfooting.elements.system.repairing import repaired, with_bars_laid_again, with_sound_cages
from bimfooting.elements.system.restoring import restored
from bimfooting.elements.system.sharing import can_be_verified
from bimfooting.elements.system.verify import remember_checks, verify
from bimfooting.layout.agreement import agrees_with_project, columns_with_given_sizes
from bimfooting.layout.clashes import InterfaceCheck, footprints_of
from bimfooting.layout.column_group import ColumnGroup, PlacementOption
from bimfooting.layout.footing_system import Designs, FootingSystem
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.errors import InputError
from bimfooting.model.fixed import FixedFooting, FixedSizes
from bimfooting.model.frozen import replace
from bimfooting.model.revision import PreviousGroup, PreviousRevision
from bimfooting.model.site import Covers, Site
from bimfooting.model.support import Support, names_of
from bimfooting.parallel import parallel_map
from bimfooting.results.revisions import has_bars_for, stands_as_issued
from bimfooting.sizing.request import SizingRequest

_SECONDS = 0.004  # to verify one footing
_SETTING_OUT = 1.0  # mm
_MAY_MOVE = 25.0  # mm, that a column may stand off its starters


class Kept(NamedTuple):
    """The systems that are kept, and the parts of them that had to be sized again."""

    designs: dict[FootingSystem, SystemDesign]
    repaired: dict[FootingSystem, SystemDesign]  # as each was issued

    def without(self, systems: set[FootingSystem]) -> "Kept":
        """The same, with some systems left to be laid out afresh."""
        return Kept({each: design for each, design in self.designs.items() if each not in systems}, self.repaired)


class _Task(NamedTuple):
    design: SystemDesign
    request: SizingRequest
    locked: tuple[int, ...]  # the indices of its footings that are built
    needs_bars_laid: bool
    given: tuple[int, ...] = ()  # of those that the project file gives sizes or bars, which no repair may change


def kept_systems(site: Site, basis: DesignBasis) -> Kept:
    """Those that still pass, those that are locked, and strap systems that pass once their failing parts are sized."""
    if site.earlier is None:
        return Kept({}, {})
    reasons, tasks = [], []
    for group, task in _candidates(site, basis, site.earlier):
        reasons.append(group.reason)
        tasks.append(task)
    seconds = _SECONDS * sum(len(task.design.footings) for task in tasks)
    if any(task.design.basis is not basis for task in tasks):
        seconds = 0.0  # other processes know only the site's own basis
    kept = Kept({}, {})
    for reason, task, outcome in zip(reasons, tasks, parallel_map(_checked, tasks, seconds), strict=True):
        if outcome:
            design, checks, is_repaired = outcome
            remember_checks(design, checks)
            system = FootingSystem(tuple(map(_group, design.footings)), task.request, issued_reason=reason)
            kept.designs[system] = design
            if is_repaired:
                kept.repaired[system] = task.design
    return kept


def _candidates(site: Site, basis: DesignBasis, earlier: PreviousRevision) -> Iterator[tuple[PreviousGroup, _Task]]:
    supports = {support.id: support for support in site.supports}
    needs_bars_laid = not has_bars_for(site, earlier)
    as_built = _with_issued_covers(site, basis, earlier) if site.locked and needs_bars_laid else basis
    agrees = agrees_with_project(site)
    with_given_sizes = columns_with_given_sizes(site)
    for group in earlier.groups:
        locked_ids = site.locked & {id for _, ids in group.members for id in ids}
        found = restored(as_built if locked_ids else basis, group, earlier, supports)
        given = _indices_under(found[0], with_given_sizes) if found else ()
        if locked_ids:
            locked = [supports[id] for id in sorted(locked_ids) if id in supports]
            yield group, _locked(found, locked, earlier, group)._replace(given=given)
        elif found and not (given and needs_bars_laid):
            design, request = found
            is_in_place = all(
                stands_as_issued(each, earlier) for footing in design.footings for each in footing.columns
            )
            if is_in_place and agrees(design) and (needs_bars_laid or can_be_verified(design)):
                yield group, _Task(design, request, (), needs_bars_laid, given)


def _with_issued_covers(site: Site, basis: DesignBasis, earlier: PreviousRevision) -> DesignBasis:
    """The basis for footings that are built. Raises InputError if their bars were bent to another code."""
    if earlier.code != site.code:
        raise InputError(
            f"Footings that were issued to {earlier.code} cannot be locked under {site.code}, which bends and laps "
            "bars differently. Give their sizes and bars under [[footings]] instead."
        )
    bottom, sides, top, beams, pedestals = earlier.covers
    materials = replace(basis.materials, cover=sides, covers=Covers(bottom, top, beams, pedestals))
    return replace(basis, materials=materials)


def _indices_under(design: SystemDesign, supports: set[Support]) -> tuple[int, ...]:
    return tuple(index for index, footing in enumerate(design.footings) if not supports.isdisjoint(footing.columns))


def _locked(
    found: tuple[SystemDesign, SizingRequest] | None,
    locked: list[Support],
    earlier: PreviousRevision,
    group: PreviousGroup,
) -> _Task:
    """Raises InputError if it cannot be checked as it was built."""
    if found:
        design, request = found
        design = replace(design, built_bottom=earlier.members[group.members[0]].bottom)
        indices = tuple(at for at, footing in enumerate(design.footings) if footing.columns[0] in locked)
        if can_be_verified(design) and all(_has_its_joint(each, earlier) for each in locked):
            return _Task(design, request, indices, needs_bars_laid=False)
    raise InputError(
        f"The footing under {names_of(locked)} cannot be locked: a column of its group is gone or has another section "
        "or level, or the earlier results lack some of its bars. Give its sizes and bars under [[footings]] instead."
    )


def _has_its_joint(support: Support, earlier: PreviousRevision) -> bool:
    """Whether the starters that were cast for a support are still its own."""
    before = earlier.supports[support.id]
    sizes = zip((before.b, before.h, before.z), (support.b, support.h, support.z), strict=True)
    return before.is_concrete == support.is_concrete and all(abs(old - new) <= _SETTING_OUT for old, new in sizes)


def _checked(task: _Task) -> tuple[SystemDesign, SystemChecks, bool] | None:
    """The design to keep, with its checks and whether it was repaired; None if it is better designed afresh."""
    design = with_bars_laid_again(task.design, task.request) if task.needs_bars_laid else task.design
    held = task.locked + task.given
    if not verify(design).passes:
        design = with_sound_cages(design, held)
    needs_repair = not verify(design).passes
    if needs_repair and design.straps:
        design = repaired(design, task.request, held)
    if verify(design).passes or task.locked:
        return design, verify(design), needs_repair
    return None


def _group(footing: Footing) -> ColumnGroup:
    """A group that is never changed, as if the project file gave its plan."""
    fixed = FixedFooting(footing.columns, FixedSizes(length=footing.length, width=footing.width), may_be_strapped=False)
    options = [PlacementOption(footing.frame.angle)]
    return ColumnGroup(
        footing.columns, fixed=fixed, is_mat=not footing.is_rigid, options=options, why_lowered="as it was issued"
    )


def is_locked(system: FootingSystem, site: Site) -> bool:
    """Whether any of a system's footings is built."""
    return any(column.id in site.locked for column in system.columns)


def what_was_issued(designs: Designs, site: Site) -> dict[SystemDesign, Issued]:
    """For the design of each system that is kept, what its bars can be restored from."""
    if site.earlier is None:
        return {}
    has_the_same_covers = has_bars_for(site, site.earlier)
    found = {}
    for system, design in designs.items():
        if system.is_kept:
            locked = (footing for footing in design.footings if any(each.id in site.locked for each in footing.columns))
            built = [column for footing in locked for column in footing.columns]
            found[design] = Issued(site.earlier.members, built, has_the_same_covers)
    return found


def built_checks(designs: Designs, earlier: PreviousRevision | None) -> list[InterfaceCheck]:
    """That each footing which is built is as deep as is now asked, and that its columns stand on their starters."""
    built = {system: design for system, design in designs.items() if design.built_bottom is not None}
    found = []
    for footprint in footprints_of(built):
        if earlier and not footprint.is_strap:
            checks = _as_built(footprint.design, footprint.footing, earlier.supports)
            found += [InterfaceCheck(footprint, check) for check in checks]
    return found


def _as_built(design: SystemDesign, footing: Footing, issued: Mapping[str, Support]) -> Iterator[Check]:
    depth = design.soil_at(footing).depth
    if depth is not None:
        need = CodeValue(depth - _SETTING_OUT, "soil.depth", "the depth that it is built at >= that which is asked")
        yield Check.at_least(
            "founding_depth", Location("underside"), design.ground(footing) - design.bottom, need, "mm"
        )
    for column in footing.columns:
        before = issued[column.id]
        moved = (
            max(map(math.dist, before.outline, column.outline))
            if before.shape == column.shape
            else math.dist(before.point, column.point)
        )
        if moved > _SETTING_OUT:
            limit = CodeValue(
                _MAY_MOVE, "practice", "a column stands on the starters or the bolts that were cast for it"
            )
            yield Check.at_most("fit", Location(f"at {column.name}, which has moved"), moved, limit, "mm")
