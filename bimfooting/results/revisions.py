"""What has changed since the previous revision, and why."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from bimfooting.model.loads import Load
from bimfooting.model.result import Group, Member
from bimfooting.model.revision import RULES, Change, PreviousMember, PreviousRevision, Revision
from bimfooting.model.site import Site
from bimfooting.model.support import Support, names_of
from bimfooting.model.text import Text, condition, joined, mm
from bimfooting.model.units import M
from bimfooting.results.bar_changes import bar_changes
from bimfooting.results.digests import basis_digests, changed_parts, version_1
from bimfooting.results.issues import code_warnings, history_of, issue_of

_NOTES = "the notes"  # the office's own, which are no part of the basis
_MOVED = 1.0
_TURNED = 1e-3  # radians
_MOVED_FAR = 1000.0
_WORTH_SAYING = 0.01  # of the cost


def revision_of(site: Site, groups: Sequence[Group], fresh_saving: float) -> Revision:
    """The revision that some marked groups make: A, or the one after the site's previous revision."""
    digests, earlier = basis_digests(site), site.earlier
    if site.style.notes:
        digests[_NOTES] = version_1(site.style.notes)
    in_doubt = any(skipped.in_doubt for skipped in site.skipped)
    may_be_built = all(group.status == "pass" for group in groups) and not in_doubt and not site.is_preliminary
    if earlier is None:
        return Revision(issue_of(site, (), may_be_built), digests=tuple(digests.items()))
    members = [member for group in groups for member in group.members]
    in_use = {member.mark for member in members} | {bars.mark for member in members for bars in member.bars}
    retired = tuple(sorted(earlier.marks - in_use))
    also_changed = changed_parts(site, earlier.digests)
    general_causes = [f"{name} changed" for name in also_changed]
    changes = tuple(_changes(earlier, groups, general_causes))
    if digests.get(_NOTES) != earlier.digests.get(_NOTES):
        also_changed.append(_NOTES)
    issue = issue_of(site, changes, may_be_built, also_changed)
    return Revision(issue, changes, retired, tuple(digests.items()), fresh_saving, history_of(earlier))


def revision_conditions(site: Site) -> Iterator[str]:
    """That footings which are built have the materials that they are checked with, if those have changed since."""
    if site.locked and site.earlier and "the materials" in changed_parts(site, site.earlier.digests):
        locked = names_of([support for support in site.supports if support.id in site.locked])
        words = f"The locked footings under {locked} were built with today's materials, and with the covers issued"
        yield condition(words, settled_by="[materials]")


def revision_warnings(site: Site, fresh_saving: float, cost: float) -> Iterator[str]:
    """Warnings of what a fresh design would save, and that the previous revision looks like another project's."""
    yield from code_warnings(site)
    if fresh_saving > _WORTH_SAYING * cost:
        yield (
            f"The issued design is kept wherever it passes. A fresh one, without --previous, would cost about "
            f"{fresh_saving:.0f} ({fresh_saving / cost:.0%}) less."
        )
    signs = list(_signs_of_another_project(site, site.earlier)) if site.earlier else []
    if signs:
        yield (
            f"The earlier issue may be of another project: {'; '.join(signs)}. Check that --previous names this "
            "project's results."
        )


def stands_as_issued(support: Support, earlier: PreviousRevision) -> bool:
    """Whether a column or a wall has the place and the section that it had in the previous revision."""
    before = earlier.supports[support.id]
    return not (_has_moved(before, support) or _has_other_section(before, support))


def has_bars_for(site: Site, earlier: PreviousRevision) -> bool:
    """Whether the previous revision's bars were set out to the site's code and covers, and so can be used."""
    assert site.materials
    own = site.materials
    covers = own.bottom_cover, own.cover, own.top_cover, own.beam_cover, own.pedestal_cover
    return earlier.code == site.code and np.allclose(earlier.covers, covers)


def _has_moved(before: Support, support: Support) -> bool:
    turn = abs(math.remainder(before.frame.angle - support.frame.angle, 2 * math.pi))
    return math.dist((*before.point, before.z), (*support.point, support.z)) > _MOVED or turn > _TURNED


def _has_other_section(before: Support, support: Support) -> bool:
    return math.dist((before.b, before.h), (support.b, support.h)) > _MOVED or before.is_concrete != support.is_concrete


def is_unchanged(support: Support, earlier: PreviousRevision) -> bool:
    """Whether a column or a wall has the place, the section and the loads that it had in the previous revision."""
    return not any(_support_changes(support, earlier))


def _signs_of_another_project(site: Site, earlier: PreviousRevision) -> Iterator[str]:
    if earlier.name != site.name:
        yield f"it is called {earlier.name!r}, not {site.name!r}"
    if earlier.project_id and earlier.project_id != site.model.project_id:
        yield "its model is another IfcProject"
    pairs = [(earlier.supports[each.id], each) for each in site.supports if each.id in earlier.supports]
    moved = sum(math.dist(before.point, now.point) > _MOVED_FAR for before, now in pairs)
    supports = "columns and walls" if site.walls else "columns"
    if not pairs:
        yield f"it has none of these {supports}"
    elif 2 * len(pairs) < min(len(earlier.supports), len(site.supports)):
        yield f"it has only {len(pairs)} of these {len(site.supports)} {supports}"
    elif 2 * moved >= len(pairs):
        yield f"{moved} of {len(pairs)} {supports} stood over {_MOVED_FAR / M:g} m from where they are now"


def _changes(earlier: PreviousRevision, groups: Sequence[Group], general_causes: list[str]) -> Iterator[Change]:
    causes = {group: joined("; ", [*_support_causes(group.supports, earlier), *general_causes]) for group in groups}
    gone = dict(earlier.members)
    for group in groups:
        cause = causes[group] or _cause_elsewhere(earlier)
        for member in group.members:
            before = gone.pop(member.key, None)
            if before is None:
                yield Change("added", member.mark, "", member.supports, cause)
            elif differences := list(_differences(before, member)):
                why = Text(joined(", ", differences), ": ", cause)
                yield Change("changed", member.mark, before.mark, member.supports, why, _move_of(before, member))
    group_of = {support.id: group for group in groups for support in group.supports}
    for (role, ids), before in gone.items():
        supports = tuple(support for id, support in earlier.supports.items() if id in ids)
        outline = () if role == "pedestal" else before.edge
        yield Change("removed", "", before.mark, supports, _why_removed(supports, group_of, causes), 0.0, outline)


def _why_removed(supports: Sequence[Support], group_of: Mapping[str, Group], causes: Mapping[Group, str]) -> str:
    missing = [support for support in supports if support.id not in group_of]
    if missing:
        return f"{names_of(missing)} no longer {'needs' if len(missing) == 1 else 'need'} a footing"
    unresolved = [support for support in supports if not group_of[support.id].members]
    if unresolved:
        cause = causes[group_of[unresolved[0].id]] or "see the warnings"
        return Text(f"UNRESOLVED, with no footing now for {names_of(unresolved)}: ", cause)
    new_groups = dict.fromkeys(group_of[support.id].id for support in supports)
    return f"{names_of(supports)} now in group {', '.join(new_groups)}"


def _cause_elsewhere(earlier: PreviousRevision) -> str:
    """For a member whose own supports, and whose design basis, are as they were."""
    if earlier.rules != RULES:
        return "its input is as it was, but this version of bimfooting has revised checks"
    return "the footings round it, or the types that it may share, changed"


def _move_of(before: PreviousMember, member: Member) -> float:
    """How far a member's centre has moved in plan, mm; 0 if it stands where it did."""
    distance = math.dist(before.centre, member.centre)
    return distance if distance > _MOVED else 0.0


def _differences(before: PreviousMember, member: Member) -> Iterator[str]:
    sizes = *member.size, member.thickness
    is_resized = list(map(round, before.sizes)) != list(map(round, sizes))
    other_bars = list(bar_changes(before, member))
    if is_resized:
        yield Text(mm(*before.sizes), " became ", mm(*sizes))
    yield from other_bars
    if before.fingerprint != member.fingerprint and not is_resized and not other_bars:
        yield "the shapes or the places of its bars, or its details, differ"
    if _move_of(before, member):
        yield Text("it moved ", mm(_move_of(before, member)))
    if abs(before.bottom - member.bottom) > _MOVED:
        way = " lower" if member.bottom < before.bottom else " higher"
        yield Text("its underside is ", mm(abs(before.bottom - member.bottom)), way)
    if before.mark != member.mark and before.fingerprint == member.fingerprint:
        yield "it has another mark"


def _support_causes(supports: Sequence[Support], earlier: PreviousRevision) -> Iterator[str]:
    by_cause: dict[str, list[Support]] = {}
    for support in supports:
        for cause in _support_changes(support, earlier):
            by_cause.setdefault(cause, []).append(support)
    for cause, own in by_cause.items():
        if isinstance(cause, Text):
            yield Text(names_of(own), cause)
        else:
            yield cause.format(names_of(own))


def _support_changes(support: Support, earlier: PreviousRevision) -> Iterator[str]:
    """Each with a place for the support's name; or if it has a measurement, to follow that name."""
    before = earlier.supports.get(support.id)
    if before is None:
        yield "{} is new"
        return
    cases = list({**before.loads, **support.loads})
    old_loads = [before.loads.get(case, Load()) for case in cases]
    new_loads = [support.loads.get(case, Load()) for case in cases]
    if not np.allclose(old_loads, new_loads, rtol=1e-6, atol=2.0):
        yield "the loads on {} changed"
    if _has_moved(before, support):
        distance = math.dist((*before.point, before.z), (*support.point, support.z))
        yield Text(" moved ", mm(distance)) if distance > _MOVED else "{} turned"
    if _has_other_section(before, support):
        yield "the section of {} changed"
    old_plate, new_plate = (each.plate.key if each.plate else None for each in (before, support))
    if old_plate != new_plate:
        yield "the base plate or the bolts of {} changed"
