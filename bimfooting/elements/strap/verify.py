"""Every check of a strap beam."""

from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.strap_line import StrapLine, strap_line, uncrossed_length
from bimfooting.analysis.system import Strap, SystemDesign
from bimfooting.checks.bar_room import bars_have_room
from bimfooting.checks.beam import BeamForces, beam_checks
from bimfooting.checks.fit import FLUSH, boundary_check
from bimfooting.checks.rigidity import strap_rigidity
from bimfooting.elements.strap.forces import strap_forces, strap_obstacles, strap_shape
from bimfooting.mechanics.region import polygon_of
from bimfooting.model.check import Check, CodeValue, Location


def strap_strength(design: SystemDesign, index: int) -> list[Check]:
    """The checks of a strap as a reinforced beam."""
    strap, actions = design.straps[index], actions_of(design)
    shape = strap_shape(design, strap, actions.lines[index])
    return beam_checks(design.basis, shape, strap_forces(design, index, actions), strap.bars)


def strap_fit(design: SystemDesign, strap: Strap, line: StrapLine) -> list[Check]:
    """The checks that a strap stays on the site, passes its columns, and crosses each footing that it restrains."""
    checks = [boundary_check(design.basis.strap_land, "strap", polygon_of(line.outline))]
    extension = CodeValue(design.basis.materials.beam_cover, "geometry", "the strap's bars pass the column's centre")
    crossing = CodeValue(FLUSH, "geometry", "the strap crosses the whole of the footing that it restrains")
    for end, geometry in zip(strap.ends, line.ends, strict=True):
        where = Location(f"at {design.pedestal_at(end).name}")
        checks.append(Check.at_least("fit", where, geometry.extension, extension, "mm"))
        if end.restrained_axis is not None:
            uncrossed = uncrossed_length(design.footings[end.footing], geometry, end.restrained_axis)
            checks.append(Check.at_most("fit", Location(f"footing {where}"), uncrossed, crossing, "mm"))
    return checks


def room_check(design: SystemDesign, index: int, forces: BeamForces) -> Check:
    """That a strap's main bars can pass between the starters at its ends. The ratio is 0 if they can, and else 2."""
    strap = design.straps[index]
    line = strap_line(design, strap)
    shape, obstacles = strap_shape(design, strap, line), strap_obstacles(design, strap, line)
    has_room = strap.bars is not None and bars_have_room(design.basis, shape, forces, strap.bars, obstacles)
    rule = CodeValue(1.0, "geometry", "the main bars can pass between the starters, with the code's gaps and anchorage")
    return Check.at_most("fit", Location("bars among the starters"), 0.0 if has_room else 2.0, rule, "-")


def strap_checks(design: SystemDesign, index: int) -> list[Check]:
    """Every check of a strap: its strength, its fit, and the rigidity that it gives the footings at its ends."""
    strap, rigidity = design.straps[index], strap_rigidity(design)
    actions = actions_of(design)
    line, forces = actions.lines[index], strap_forces(design, index, actions)
    checks = beam_checks(design.basis, strap_shape(design, strap, line), forces, strap.bars)
    checks += strap_fit(design, strap, line)
    if strap.has_room:  # where none were found that have, the clash is named when the bars are detailed
        checks.append(room_check(design, index, forces))
    return checks + [rigidity[end.footing] for end in strap.ends if end.footing in rigidity]
