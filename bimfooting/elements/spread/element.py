"""Pads and combined footings, as an element."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from bimfooting.analysis.design_basis import typical_bearing
from bimfooting.analysis.footing import CentralBeam, Footing
from bimfooting.analysis.loading import Loading
from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.analysis.settlement import rigid_settlements
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.rigidity import footing_rigidity
from bimfooting.checks.slab import slab_checks
from bimfooting.elements.pedestal.verify import checks_at_pedestal
from bimfooting.elements.protocol import FootingChecks
from bimfooting.elements.spread.detail import spread_members
from bimfooting.elements.spread.profiles import has_top_bars
from bimfooting.elements.spread.size_beam import choose_central_beam
from bimfooting.elements.spread.size_plan import choose_plan
from bimfooting.elements.spread.size_slab import choose_slab
from bimfooting.elements.spread.verify import spread_checks
from bimfooting.model.check import all_pass
from bimfooting.model.fixed import FixedSizes
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Frame, Point, mean_point
from bimfooting.model.result import Member
from bimfooting.model.support import Support
from bimfooting.model.text import Text, mm
from bimfooting.model.units import KN, round_up
from bimfooting.sizing.request import FootingRequest, SizingFailure

_SLABS_TRIED = 6  # under a central beam

# For a first guess, our own.
_LEAST_WIDTH = 1000.0
_THICKNESS_BY_LOAD = 14  # mm, times the square root of the load in kN
_USUAL_BEAM_WIDTH = 450.0


class SpreadElement:
    """A rigid footing under one column or a row: flat, stepped, sloped, tapered, or with a central beam."""

    def first_guess(self, loading: Loading, request: FootingRequest, has_straps: bool) -> Footing:
        """A footing as wide as its heaviest column needs, and about as thick as punching asks."""
        fixed, options = request.fixed, loading.basis.options
        frame = Frame(*mean_point(pedestal.point for pedestal in request.pedestals), request.angle)
        loads = [
            float(loading.gravity @ loading.resultant(pedestal.columns, pedestal.point, 0.0)[:, 0])
            for pedestal in request.pedestals
        ]
        heaviest = max(0.0, *loads)
        width = max(_LEAST_WIDTH, math.sqrt(heaviest / typical_bearing(loading.basis.soils.at(request.supports))))
        length = width + 2 * max(math.dist(frame.origin, pedestal.point) for pedestal in request.pedestals)
        usual = max(
            options.min_thickness,
            request.least_thickness,
            round_up(_THICKNESS_BY_LOAD * math.sqrt(heaviest / KN), 50.0),
        )
        thickness = fixed.thickness or min(usual, options.max_thickness or usual)
        footing = Footing(request.pedestals, frame, length, width, thickness)
        shape = fixed.shape or ("flat" if fixed.thickness else options.combined_shape)
        if shape == "beam" and len(request.pedestals) > 1 and not (has_straps or request.is_tapered):
            beam = CentralBeam(fixed.beam.width or _USUAL_BEAM_WIDTH, fixed.beam.depth or 2 * usual)
            return replace(footing, thickness=fixed.thickness or options.min_thickness, beam=beam)
        if fixed.steps and len(request.pedestals) == 1:
            return replace(footing, steps=fixed.steps, is_sloped=fixed.shape == "sloped")
        return footing

    def restarted(self, guess: Footing, earlier: Footing) -> Footing:
        """The guess, on the earlier plan."""
        length, width = earlier.size
        guess = replace(guess, frame=earlier.frame, length=length, width=width, corners=earlier.corners)
        return replace(guess, plan_set_by=earlier.plan_set_by)

    def with_plan(
        self, design: SystemDesign, index: int, request: FootingRequest, may_shrink: bool, is_preliminary: bool
    ) -> Footing | SizingFailure:
        """The least rectangle or trapezoid that the ground accepts."""
        return choose_plan(design, index, request, (0, 0) if may_shrink else design.footings[index].size)

    def with_section(self, design: SystemDesign, index: int, request: FootingRequest, may_shrink: bool) -> Footing:
        """The cheapest thickness and profile, with any central beam."""
        footing, fixed = design.footings[index], request.fixed
        thinnest = request.least_thickness
        if not may_shrink:
            thinnest = footing.thickness if footing.beam or fixed.steps else footing.height
        if footing.beam is None:
            return choose_slab(design, index, fixed, thinnest)
        smallest = (0.0, 0.0) if may_shrink else (footing.beam.width, footing.beam.depth)
        return _slab_and_beam(design, index, fixed, thinnest, smallest)

    def keeps_its_section(self, before: SystemDesign, design: SystemDesign, index: int) -> bool:
        """Whether it is a plain slab whose plan is as it was, and which still passes."""
        old, footing = before.footings[index], design.footings[index]
        if footing.beam or footing.plan != old.plan or not footing_rigidity(design, index).passes:
            return False
        on_pedestals = (check for pedestal in old.pedestals for check in checks_at_pedestal(before, old, pedestal))
        return all_pass(slab_checks(load_slab(design, index), footing.mesh)) and all_pass(on_pedestals)

    def verify(self, design: SystemDesign, index: int) -> FootingChecks:
        """Every check of the footing, its beam and its pedestals."""
        return spread_checks(design, index)

    def settlements(self, design: SystemDesign, index: int) -> Mapping[Support, float]:
        """The settlement of each column, mm, which is the same for them all."""
        return rigid_settlements(design, index)

    def makes_junction(self, footing: Footing, other: Footing) -> bool:
        """Never: any footing that it meets is a clash."""
        return False

    def members(self, design: SystemDesign, index: int, checks: FootingChecks) -> list[Member]:
        """The footing, any central beam, and its pedestals."""
        return spread_members(design, index, checks)

    def warnings(self, design: SystemDesign, index: int, subject: str) -> Iterable[str]:
        """A warning for a stepped or sloped pad whose top bars lie below its top."""
        footing = design.footings[index]
        if not (footing.steps and has_top_bars(footing)):
            return
        yield Text(
            f"{subject} is {footing.shape} and has top bars. They lie level in its lowest ",
            mm(footing.thickness),
            ", and are checked and drawn there, with no help from the ",
            mm(footing.height - footing.thickness),
            " of concrete above. That has no top bars, so nothing controls its cracking. "
            "A flat pad would have them at its top.",
        )


class _SlabAndBeam(NamedTuple):
    footing: Footing
    passes: bool

    def is_better_than(self, other: "_SlabAndBeam") -> bool:
        """One that passes is better than one that fails; otherwise, the one with less concrete is."""
        if self.passes != other.passes:
            return self.passes
        return self.footing.volume < other.footing.volume


def _slab_and_beam(design: SystemDesign, index: int, fixed: FixedSizes, thinnest: float, smallest: Point) -> Footing:
    """The best slab and central beam. They resist punching together, so the slab is thickened while that helps."""

    def with_beam(slab: Footing) -> _SlabAndBeam:
        return _SlabAndBeam(*choose_central_beam(design.with_footing(index, slab), index, fixed.beam, smallest))

    slab = choose_slab(design, index, fixed, thinnest)
    best = with_beam(slab)
    for _ in range(_SLABS_TRIED - 1):
        thinnest = slab.thickness + 2 * design.basis.options.module
        slab = choose_slab(design, index, fixed, thinnest)
        if slab.thickness < thinnest - 1e-6:
            break  # it is fixed, or at its limit
        trial = with_beam(slab)
        if trial.is_better_than(best):
            best = trial
        elif best.passes:
            break
    return best.footing
