"""The cheapest straps that are strong enough, and stiff enough to keep their footings level."""

import math
from collections.abc import Iterator, Sequence

from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.strap_line import line_between, strap_line
from bimfooting.analysis.system import STRAP_CLEARANCE, Strap, SystemDesign
from bimfooting.checks.beam import UPSTAND, BeamShape
from bimfooting.checks.rigidity import rigidity_with, without_overload
from bimfooting.elements.strap.forces import strap_forces, strap_obstacles, strap_shape
from bimfooting.elements.strap.verify import room_check, strap_fit, strap_strength
from bimfooting.model.check import all_pass
from bimfooting.model.fixed import FixedBeam
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.units import round_up
from bimfooting.sizing.beam import DEEPEST_BEAM, LEAST_WIDTH, WIDEST_BEAM, beam_depths, choose_beam
from bimfooting.sizing.search import size_range

# The limits and the steps of the search, all our own.
_NARROWEST = 200.0  # where the boundary leaves no more
_MOST_DEPTH_TO_WIDTH = 3.0  # unless it can be no wider
_STIFFER = 1.04  # the least step, in second moment of area
_GREATEST_OVERLOAD = 1.2  # a worse utilisation in rigidity makes the step no longer
_MOST_STIFFENING = 6.0  # times what strength needs: past this, a larger footing is the better cure


def with_straps(design: SystemDesign, fixed: Sequence[FixedBeam], may_shrink: bool) -> SystemDesign:
    """The design with the cheapest straps that are strong enough, and then stiff enough."""
    smallest = [
        (0.0, 0.0) if may_shrink and not strap.is_stiffest else (strap.width, strap.depth) for strap in design.straps
    ]
    for index in range(len(design.straps)):
        design = design.with_strap(index, choose_strap(design, index, fixed[index], smallest[index]))
    needs, too_flexible = _second_moments_needed(design, fixed)
    for index, need in enumerate(needs):
        strap = design.straps[index]
        if need > strap.second_moment:
            strap = choose_strap(design, index, fixed[index], smallest[index], need)
        if any(end.footing in too_flexible for end in strap.ends) or strap.second_moment < need:
            strap = replace(strap, is_stiffest=True)
        design = design.with_strap(index, strap)
    for index, strap in enumerate(design.straps):  # one that has grown weighs on the others
        if strap.is_sound and not all_pass(strap_strength(design, index)):
            again = choose_strap(design, index, fixed[index], (strap.width, strap.depth))
            design = design.with_strap(index, replace(again, set_by=strap.set_by))
    return design


def _second_moments_needed(design: SystemDesign, fixed: Sequence[FixedBeam]) -> tuple[list[float], set[int]]:
    """The second moment of area (mm⁴) that rigidity asks of each strap, and the footings that fail all the same."""
    needs = [strap.second_moment for strap in design.straps]
    limits = [
        need if beam.width and beam.depth else need * _MOST_STIFFENING for need, beam in zip(needs, fixed, strict=True)
    ]
    while True:
        checks = {footing: without_overload(check) for footing, check in rigidity_with(design, needs).items()}
        failing = {footing: check for footing, check in checks.items() if not check.passes}
        before = list(needs)
        for footing, check in failing.items():
            growth = _STIFFER * min(check.utilisation, _GREATEST_OVERLOAD) ** 4
            for index in _straps_that_stiffen(design, footing):
                needs[index] = max(needs[index], min(before[index] * growth, limits[index]))
        if needs == before:
            return needs, set(failing)


def _straps_that_stiffen(design: SystemDesign, footing: int) -> list[int]:
    """The straps that restrain a footing; if none does, those that end on it."""
    ends = [(index, end) for index, strap in enumerate(design.straps) for end in strap.ends if end.footing == footing]
    return [index for index, end in ends if end.restrained_axis is not None] or [index for index, _ in ends]


def choose_strap(
    design: SystemDesign, index: int, fixed: FixedBeam, smallest: Point = (0, 0), second_moment: float = 0.0
) -> Strap:
    """The cheapest section that has at least this second moment of area, mm⁴, with its bars."""
    strap = design.straps[index]
    forces = strap_forces(design, index, actions_of(design))
    # A deeper strap would take the whole system below its founding level.
    free_depth = min(design.pedestal_at(end).top for end in strap.ends) - design.asked_bottom - STRAP_CLEARANCE
    shapes = list(_strap_shapes(design, strap, fixed, smallest))
    set_by = "cost" if len(shapes) > 1 else "the project file"
    if second_moment:
        if not all(footing.is_rigid for footing in design.footings):  # stiffness is not worth lowering a whole mat for
            deepest = max(free_depth, strap.depth)
            shapes = [shape for shape in shapes if shape.depth <= deepest] or shapes
        shapes = [shape for shape in shapes if shape.width * shape.depth**3 / 12 >= second_moment] or shapes[-1:]
        set_by = "rigidity"
    obstacles = strap_obstacles(design, strap, strap_line(design, strap))
    beam = choose_beam(design.basis, shapes, forces, fixed.bars, free_depth, obstacles=obstacles)
    chosen = replace(
        strap,
        width=beam.shape.width,
        depth=beam.shape.depth,
        bars=beam.bars,
        set_by=beam.failure.id if beam.failure else set_by,
        is_sound=beam.failure is None,
    )
    return replace(chosen, has_room=room_check(design.with_strap(index, chosen), index, forces).passes)


def _strap_shapes(design: SystemDesign, strap: Strap, fixed: FixedBeam, smallest: Point) -> Iterator[BeamShape]:
    """The sections to choose from, no smaller than a width and a depth: the narrowest first, and at least one."""
    module = design.basis.options.module
    least_width, least_depth = smallest
    widths: Sequence[float]
    if fixed.width:
        widths = [fixed.width]
    else:
        widths = size_range(round_up(max(_NARROWEST, least_width), module), WIDEST_BEAM + module, module)
    lines = [line_between(design, strap.ends, width) for width in widths]
    fitting = [line for line in lines if all_pass(strap_fit(design, strap, line))] or lines[:1]
    thickest = max(design.footings[end.footing].thickness for end in strap.ends)
    shallowest = max(thickest + UPSTAND - STRAP_CLEARANCE, least_depth)
    depths = beam_depths(design, fixed, lines[0].span, shallowest, DEEPEST_BEAM)
    for line in [line for line in fitting if line.width >= LEAST_WIDTH] or fitting[-1:]:
        shape = strap_shape(design, replace(strap, width=line.width), line)
        deepest = math.inf if line is fitting[-1] else _MOST_DEPTH_TO_WIDTH * line.width + 1e-6
        yield from (shape._replace(depth=depth) for depth in depths if depth <= deepest)
