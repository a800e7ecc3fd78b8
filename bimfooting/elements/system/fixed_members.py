"""A system's members with their bars where they are fixed, and checked there under its own loads."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.slab import slab_checks
from bimfooting.elements.pedestal.fixing import shear_with_fewer_ties
from bimfooting.elements.system.as_fixed import AsFixed
from bimfooting.elements.system.beams_to_fix import LoadedBeam
from bimfooting.elements.system.slabs_to_fix import moved_layer_checks
from bimfooting.model.check import Check
from bimfooting.model.frozen import replace
from bimfooting.model.result import Member


class SetOut(NamedTuple):
    """A design, its members with their bars as they are set out, and its beams by the indices of their members."""

    design: SystemDesign
    members: Sequence[Member]
    beams: dict[int, LoadedBeam]


def member_as_fixed(system: SetOut, index: int, fixed: AsFixed, text: str) -> Member:
    """One of a system's members, with its bars as they are fixed. `text` is how that is stored."""
    design, member = system.design, system.members[index]
    checks = list(system.beams[index].checks_as_fixed(fixed.beam) if fixed.beam else member.checks)
    for layer in fixed.layers:
        checks += moved_layer_checks(design.basis, design.footings[index], layer)
    if fixed.has_fewer_ties:
        checks.append(shear_with_fewer_ties(design, member.supports[0]))
    member = replace(member, bars=member.bars if fixed.bars is None else fixed.bars, checks=tuple(checks))
    return replace(member, quantities=member.quantities._replace(steel=member.steel), as_fixed=text)


def member_as_issued(system: SetOut, index: int, fixed: AsFixed, text: str) -> Member:
    """As `member_as_fixed`, for bars that were placed under other loads, so that a moved mesh may now fail."""
    member = member_as_fixed(system, index, fixed, text)
    return replace(member, checks=(*member.checks, *_failures_of_a_moved_mesh(system, index, fixed)))


def _failures_of_a_moved_mesh(system: SetOut, index: int, fixed: AsFixed) -> Iterator[Check]:
    if fixed.mesh is None:
        return
    known = {(check.id, check.where) for check in system.members[index].checks if not check.passes}
    for check in slab_checks(load_slab(system.design, index), fixed.mesh):
        if not check.passes and (check.id, check.where) not in known:
            yield check._replace(where=check.where.after("with the bars as fixed"))
