"""The calculation of a pad, a combined footing, a strip or a mat, and of a central beam."""

from collections.abc import Iterator, Sequence

from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.spread.central_beam import central_forces
from bimfooting.elements.strip.geometry import Strip
from bimfooting.mechanics.polygon import clip
from bimfooting.model.calculation import Calculation, FootingSketch, SketchedSupport, WorkedCheck, Workings
from bimfooting.model.check import Check, worst
from bimfooting.model.formula import Figure, applied, confirmed, given, worked
from bimfooting.model.geometry import Box, Ring, half_planes
from bimfooting.model.perimeter import Perimeter
from bimfooting.results.calculations.beam import beam_checks_to_work, beam_known
from bimfooting.results.calculations.ground import Parts, bearing_parts, sliding_parts, stability_parts
from bimfooting.results.calculations.mat import mat_calculation
from bimfooting.results.calculations.pedestal import JOINT_CHECKS, JointFigures
from bimfooting.results.calculations.plan import FootingFigures
from bimfooting.results.calculations.punching import worked_punching
from bimfooting.results.calculations.recorded import checks_to_work, worked_check
from bimfooting.results.calculations.slab import SlabFigures, ultimate_loads
from bimfooting.results.calculations.strip import STRIP_CHECKS, strip_parts

_PUNCHING = "punching", "punching_edge", "punching_face"
_STABILITY = "overturning", "uplift", "sliding"
_IN_THE_SLAB = "flexure", "one_way_shear", *_PUNCHING
_WORKED = "bearing", *_IN_THE_SLAB, "torsion", "wall_bearing", "anchorage"
_WORTH_WORKING = 0.5  # the utilisation from which the stability of a strapped footing is worked, and not only listed


def footing_calculation(design: SystemDesign, index: int, checks: Sequence[Check]) -> Calculation:
    """The working of a footing from its loads to each of its main checks, with its sketch."""
    base = FootingFigures(design, index)
    if not base.footing.is_rigid:
        return mat_calculation(base, checks)
    least = _WORTH_WORKING if base.is_strapped else 0.0
    stability = [id for id in _STABILITY if any(check.id == id and check.utilisation > least for check in checks)]
    rigid = _RigidFooting(base)
    twisted = [check for check in checks if rigid.forces.is_twisted(check)]
    plain = [check for check in checks if not rigid.forces.is_twisted(check)]
    chosen = checks_to_work(plain, (*_WORKED, *stability), by_layer=("flexure", "one_way_shear"))
    in_the_slab = [check for check in chosen if check.id in _IN_THE_SLAB]
    combinations = [check.combination for check in in_the_slab]
    in_the_slab.sort(key=lambda check: combinations.index(check.combination))  # so that loads are worked out once
    in_the_slab += [worst(twisted)] if twisted else []
    bearing = [check for check in chosen if check.id == "bearing"]
    for check in (*bearing, *in_the_slab, *(check for check in chosen if check.id not in ("bearing", *_IN_THE_SLAB))):
        rigid.add(check)
    sketch = _sketch(base)._replace(
        cuts=tuple(rigid.forces.cuts), perimeter=rigid.perimeter.sides if rigid.perimeter else ()
    )
    return Calculation((*base.sizes, base.thickness, base.height), rigid.parts, sketch)


class _RigidFooting:
    """The parts of a rigid footing's calculation so far."""

    def __init__(self, base: FootingFigures) -> None:
        self.base = base
        self.forces = SlabFigures(base)
        self.parts: Parts = []
        self.perimeter: Perimeter | None = None

    def add(self, check: Check) -> None:
        base, loads = self.base, None
        if check.id == "bearing":
            self.parts += bearing_parts(base, check)
        elif check.id in _STABILITY:
            self.parts += sliding_parts(base, check) if check.id == "sliding" else stability_parts(base, check)
        elif isinstance(base.footing, Strip) and check.id in STRIP_CHECKS:
            self.parts += strip_parts(self.forces, base.footing, check)
        elif check.id in JOINT_CHECKS and len(base.places) == 1:
            self.parts += JointFigures(base.design, base.places[0]).parts(check)
        else:
            if self.forces.is_twisted(check):
                bending = [part.demand for part in self._worked("flexure")]
                loads = ultimate_loads(check, self.forces.pressure(check.combination))
                part = self.forces.twisted_part(check, bending)
            elif check.id in ("flexure", "one_way_shear"):
                loads, part = self.forces.section_parts(check)
            elif check.id in _PUNCHING:
                loads, part, perimeter = worked_punching(self.forces, check)
                self.perimeter = self.perimeter or perimeter
            else:
                known = {**self.forces.section_known(check), "share": list(self._shares_to_anchor(check))}
                if check.id == "torsion":
                    known["T"] = self.forces.torques(check.combination)
                    known["V"] = [part.demand for part in self._worked("one_way_shear")]
                    known["V_resistance"] = known["VRd"] = [part.capacity for part in self._worked("one_way_shear")]
                part = worked_check(check, known, "from the analysis")
            self.parts += [loads, part] if loads else [part]

    def _worked(self, id: str) -> list[WorkedCheck]:
        return [part for part in self.parts if isinstance(part, WorkedCheck) and part.check.id == id]

    def _shares_to_anchor(self, check: Check) -> Iterator[Figure]:
        """Bars are anchored for twice the stress that bending gives them."""
        for part in self._worked("flexure"):
            if part.check.where == check.where:
                formula = applied("min", 1, 2 * part.demand / part.capacity)
                yield worked("share", formula, "%", "for twice its stress")


def central_beam_calculation(design: SystemDesign, index: int, checks: Sequence[Check]) -> Calculation:
    """The working of the beam along a combined footing, which carries the pressure on its whole width."""
    base = FootingFigures(design, index)
    forces, beam = SlabFigures(base), base.footing.beam
    assert beam is not None
    width, depth = given("b_w", beam.width, "mm", "beam", "data"), given("h_w", beam.depth, "mm", "beam", "data")
    stations = [face for patch in forces.slab.loaded.patches for face in (patch.box.low[0], patch.box.high[0])]
    stations += [zone.end for zone in central_forces(forces.slab).zones]
    parts: list[Workings | WorkedCheck] = []
    for check in beam_checks_to_work(checks):
        known, force = dict(beam_known(check, width, depth, beam.bars)), None
        pressure = forces.pressure(check.combination)
        source = forces.source(pressure)
        if pressure and check.id == "beam_flexure":
            formulas = list(forces.forces_at(pressure, 0, check.where.distance or 0.0, is_moment=True))
            if check.steps:  # which add a moment for torsion
                known["Mu"] = [confirmed("M_u", check.steps[0].value, "kNm", formulas, "", source)]
            else:
                force = confirmed("M_u", check.demand, "kNm", formulas, "", source)
        elif pressure and check.id == "beam_shear":
            formulas = [formula for at in stations for formula in forces.forces_at(pressure, 0, at, is_moment=False)]
            force = confirmed("V_u", check.demand, "kN", formulas, "", source)
        known["T"] = forces.torques(check.combination)
        known["V"] = [part.demand for part in parts if isinstance(part, WorkedCheck) and part.check.id == "beam_shear"]
        loads = ultimate_loads(check, pressure) if check.id in ("beam_flexure", "beam_shear") else None
        parts += filter(None, (loads, worked_check(check, known, source, force)))
    return Calculation((*base.sizes, width, depth), parts, _sketch(base))


def _sketch(base: FootingFigures) -> FootingSketch:
    design, footing = base.design, base.footing
    supports = []
    for pedestal in footing.pedestals:
        height = design.pedestal_height(footing, pedestal)
        outlines = [pedestal.outline] if height else [column.outline for column in pedestal.columns]
        top = footing.height + height
        supports += [SketchedSupport(pedestal.name, footing.frame.ring_to_local(ring), top) for ring in outlines]

    upper = [tier.top_plan for tier in footing.tiers[1:]] + ([footing.top_plan] if footing.beam else [])
    upper += [
        _within(footing.frame.ring_to_local(strap_line(design, strap).outline), footing.box)
        for strap, _ in design.holding(base.index)
    ]
    left, right = [], []
    for tier in footing.tiers:
        for level, ring in ((tier.low, tier.plan), (tier.high, tier.top_plan)):
            left.append((Box.around(ring).low[0], level))
            right.append((Box.around(ring).high[0], level))
    if footing.beam:
        left.append((left[-1][0], footing.height))
        right.append((right[-1][0], footing.height))

    materials, levels = design.basis.materials, []
    for layer in footing.mesh.layers:
        inset = footing.mesh.inset(layer.name, materials)
        if layer.axis == 0:
            levels.append(footing.thickness - inset if layer.on_top else inset)
    fill = design.fill_level(footing) - design.bottom
    symbols = base.sizes[0].symbol, base.sizes[1].symbol
    is_strip = isinstance(footing, Strip)
    elevation = (*right, *reversed(left))
    return FootingSketch(footing.plan, tuple(upper), elevation, tuple(supports), fill, tuple(levels), symbols, is_strip)


def _within(ring: Ring, box: Box) -> Ring:
    for normal, limit in half_planes(box.corners):
        ring = clip(ring, normal, limit)
    return ring
