"""The cheapest central beam of a combined footing."""

from collections.abc import Iterator
from functools import cache

from bimfooting.analysis.footing import CentralBeam, Footing
from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.bar_room import Obstacles, upright_ranges
from bimfooting.checks.beam import UPSTAND, BeamShape
from bimfooting.checks.rigidity import footing_rigidity, without_overload
from bimfooting.elements.spread.beam_punching import punching_through
from bimfooting.elements.spread.central_beam import central_forces, central_shape
from bimfooting.model.check import Check
from bimfooting.model.fixed import FixedBeam
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import BeamBars
from bimfooting.model.units import round_up
from bimfooting.sizing.beam import DEEPEST_BEAM, LEAST_WIDTH, WIDEST_BEAM, beam_depths, choose_beam
from bimfooting.sizing.search import size_range

_LEAST_FLANGES = 300.0  # of slab that the widest beam leaves, on its two sides together


def choose_central_beam(design: SystemDesign, index: int, fixed: FixedBeam, smallest: Point) -> tuple[Footing, bool]:
    """The footing with the cheapest central beam of at least a width and a depth (mm), and whether that passes."""
    basis, footing = design.basis, design.footings[index]
    slab = load_slab(design, index)
    forces = central_forces(slab)

    @cache
    def rigidity(width: float, depth: float) -> Check:
        trial = design.with_footing(index, replace(footing, beam=CentralBeam(width, depth)))
        return without_overload(footing_rigidity(trial, index))

    def other_checks(shape: BeamShape, bars: BeamBars, zone: int) -> Iterator[Check]:
        yield rigidity(shape.width, shape.depth)
        yield from punching_through(slab, shape, forces, bars, zone)

    free_depth = footing.lowest_pedestal - design.asked_bottom
    shapes = _shapes(design, footing, fixed, smallest)
    starters = {each for pedestal in footing.pedestals for each in upright_ranges(design, pedestal, footing.frame)}
    obstacles = Obstacles(top=tuple(sorted(starters)))  # they stand on the bottom bars
    shape, bars, failure, _ = choose_beam(basis, shapes, forces, fixed.bars, free_depth, other_checks, obstacles)
    return replace(footing, beam=CentralBeam(shape.width, shape.depth, bars)), failure is None


def _shapes(design: SystemDesign, footing: Footing, fixed: FixedBeam, smallest: Point) -> list[BeamShape]:
    """The sections to choose from, which are at least as wide as the pedestals."""
    basis, module = design.basis, design.basis.options.module
    least_width, least_depth = smallest
    corners = (corner for pedestal in footing.pedestals for corner in footing.frame.ring_to_local(pedestal.outline))
    narrowest = round_up(max(LEAST_WIDTH, 2 * max(abs(y) for _, y in corners), least_width), module)
    widest = max(narrowest, min(WIDEST_BEAM + narrowest, footing.width) - _LEAST_FLANGES)
    widths = [fixed.width] if fixed.width else size_range(narrowest, widest, module)
    span = central_shape(basis, footing, CentralBeam(narrowest, DEEPEST_BEAM)).span
    shallowest = max(footing.thickness + UPSTAND, least_depth)
    depths = beam_depths(design, fixed, span, shallowest, basis.options.max_thickness or DEEPEST_BEAM)
    return [central_shape(basis, footing, CentralBeam(width, depth)) for width in widths for depth in depths]
