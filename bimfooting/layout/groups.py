"""A layout as the groups that are reported, each saying why it is what it is."""

import math
from collections.abc import Iterator, Sequence

from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.system.fixing import FixedSystem, with_bars_fixed
from bimfooting.elements.system.size import why_flat
from bimfooting.elements.system.warnings import system_warnings
from bimfooting.layout.clashes import InterfaceCheck
from bimfooting.layout.column_group import ColumnGroup
from bimfooting.layout.footing_system import FootingSystem
from bimfooting.layout.issued import what_was_issued
from bimfooting.layout.result import Layout
from bimfooting.model.fixed import FootingKind
from bimfooting.model.frozen import replace
from bimfooting.model.result import Group
from bimfooting.model.site import Site
from bimfooting.model.support import Wall, names_of
from bimfooting.model.text import Text, joined, mm


def groups_of(layout: Layout, site: Site) -> list[Group]:
    """A layout's groups, with their members and checks, in the order of their first columns."""
    with_bars = with_bars_fixed(list(layout.designs.values()), what_was_issued(layout.designs, site))
    fixed = zip(layout.designs.items(), with_bars, strict=True)
    groups = [_designed(system, design, built, layout.interface_checks) for (system, design), built in fixed]
    groups += [_unresolved(group) for group in layout.unresolved]
    order = {column: index for index, column in enumerate(site.supports)}
    return sorted(groups, key=lambda group: min(order[column] for column in group.supports))


def _designed(
    system: FootingSystem, design: SystemDesign, built: FixedSystem, interface_checks: list[InterfaceCheck]
) -> Group:
    members = list(built.members)
    for footprint, check in interface_checks:
        if footprint.system is system:
            member = members[footprint.member_index]
            members[footprint.member_index] = replace(member, checks=(*member.checks, check))
    columns = tuple(column for footing in design.footings for column in footing.columns)
    reasons = (reason for index, group in enumerate(system.groups) for reason in _reasons(group, design, index))
    return Group(
        _kind(system.groups),
        joined(" ", reasons) if system.issued_reason is None else system.issued_reason,
        columns,
        tuple(members),
        (*system_warnings(design, system.groups[0].why_lowered), *built.warnings),
    )


def _kind(groups: Sequence[ColumnGroup]) -> FootingKind:
    """Of one group, or of several that straps join."""
    if any(group.is_mat for group in groups):
        return "mat"
    if len(groups) > 1:
        return "strap"
    if isinstance(groups[0].columns[0], Wall):
        return "strip"
    return "combined" if len(groups[0].columns) > 1 else "isolated"


def _reasons(group: ColumnGroup, design: SystemDesign, index: int) -> Iterator[str]:
    """Sentences on why a footing is shared, why it stands where it does, and why it has its shape."""
    footing = design.footings[index]
    if group.is_mat:
        yield Text(f"{group.name} share a mat: ", group.why, ".")
    elif len(group.columns) > 1:
        yield Text(f"{group.name} share a footing: ", group.why, ".")
    placement = _why_it_stands_so(group, design, index)
    if placement:
        yield placement
    if group.least_thickness:
        yield Text(
            "It is at least ", mm(group.least_thickness), " thick for its weight, which costs less than a wider one."
        )
    if flat := why_flat(design, index, group.fixed_sizes):
        yield flat
    for pedestal in footing.pedestals:
        is_given = any(column.id in design.basis.options.pedestals for column in pedestal.columns)
        if is_given and len(pedestal.columns) > 1:
            yield f"{names_of(pedestal.columns)} share a pedestal, since those of [[pedestals]] would be too close."
    if group.separation_lines and not math.isclose(footing.length, footing.width):
        cleared = " and ".join(neighbour.name for neighbour in group.separation_lines)
        yield f"The footing under {group.name} is shaped to clear that under {cleared}."


def _why_it_stands_so(group: ColumnGroup, design: SystemDesign, index: int) -> str | None:
    option = group.option
    far_ends = (strap.ends[1 - which] for strap, which in design.holding(index))
    partners = " and to ".join(dict.fromkeys(design.pedestal_at(end).name for end in far_ends))
    if group.fixed_straps:
        return f"The project file straps {group.name} to {partners}."
    if partners:
        place = "in a corner" if len(option.straps) > 1 or option.is_on_a_diagonal else "at an edge"
        return f"There is no room {place} to centre a footing under {group.name}, so it is strapped to {partners}."
    if design.footings[index].end_width:
        why = ", where the site has no room for a rectangle" if option.is_tapered else ""
        return f"It tapers to stand under their resultant{why}."
    if any(option.movable):
        return f"The footing under {group.name} is eccentric, for lack of room to centre it."
    if len(group.columns) > 1 or design.straps:
        return None
    if isinstance(wall := group.columns[0], Wall):
        return f"The {wall.material} wall {wall.name} stands on a centred {design.footings[index].kind.name}."
    if group.takes_straps:
        return f"An isolated pad fits under {group.name}."
    return f"The project file gives {group.name} its own pad."


def _unresolved(group: ColumnGroup) -> Group:
    """It says why its best option failed, why no strap could help, and why its last resort failed."""
    if len(group.columns) > 1:
        opening = Text(f"{group.name} must share a footing: ", group.why, ". But ")
    else:
        opening = Text(f"For {group.name}, ")
    of_straps = [rejection for rejection in group.rejections if rejection.lacks_strap_partner]
    causes = dict.fromkeys(rejection.cause for rejection in (group.rejections[0], *of_straps, group.rejections[-1]))
    remedy = Text(" ", group.remedy, ".") if group.remedy else ""
    return Group(_kind([group]), Text(opening, joined("; ", causes), ".", remedy), group.columns)
