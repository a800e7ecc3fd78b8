"""The working of the moments and shears in a rigid footing, under the net pressure of the soil."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.checks.demands import Demand, SlabForces
from bimfooting.checks.slab_forces import slab_forces, span_torques, twisting
from bimfooting.model.calculation import SketchedCut, WorkedCheck, Workings
from bimfooting.model.check import Check
from bimfooting.model.formula import ZERO, Figure, Term, agrees, confirmed, given, total, unless_nil, worked
from bimfooting.model.reinforcement import AXES
from bimfooting.results.calculations.column_loads import states_named
from bimfooting.results.calculations.plan import FootingFigures
from bimfooting.results.calculations.recorded import Known, with_subscript, worked_check
from bimfooting.results.calculations.statics import Resultant, State
from bimfooting.results.calculations.weights import Place


class NetPressure(NamedTuple):
    """The soil's pressure less the footing's weight in one ultimate state, were it a rectangle in full contact, MPa."""

    state: State
    loads: Resultant
    mean: Figure
    tilts: tuple[Term, ...]  # what is added at the +x edge, and at the +y edge
    is_linear: bool  # as these figures take it to be
    is_stable: bool  # so that there is any pressure at all

    @property
    def figures(self) -> tuple[Figure, ...]:
        """The loads, and the pressure if it is as they give it."""
        return (*self.loads.figures, self.mean) if self.is_linear else self.loads.figures


class SlabFigures:
    """The ultimate forces in a rigid footing. `cuts` gathers the sections that have been worked, for the sketch."""

    def __init__(self, base: FootingFigures) -> None:
        self.base = base
        self.slab = load_slab(base.design, base.index)
        self.cuts: list[SketchedCut] = []

    def pressure(self, combination: str) -> NetPressure | None:
        """The net pressure in the state of a name, if there is one."""
        base, named = self.base, states_named(self.slab.states, combination)
        if not named:
            return None
        state = State(self.slab.states.factors[named[0]], "u")
        loads = base.statics.resultant(base.index, state)
        tilts = []
        for axis in (0, 1):
            formula = 6 * loads.moments[axis] / (base.sizes[1 - axis] * base.sizes[axis] ** 2)
            note = f"added at the +{'xy'[axis]} edge"
            tilts.append(unless_nil(worked(f"Deltaq_{'xy'[axis]}", formula, "kPa", note)))
        mean = worked("q_u", loads.force / base.area, "kPa", "net")
        contact = self.slab.loaded.contact
        is_stable = bool(contact.stable[named].all())
        is_linear = base.is_rectangle and is_stable and not contact.lifting[named].any()
        return NetPressure(state, loads, mean, tuple(tilts), is_linear, is_stable)

    def source(self, pressure: NetPressure | None) -> str:
        """How a force that has no closed form was found."""
        if pressure and not pressure.is_stable:
            return "from the analysis, in which the base cannot stand and so has no pressure under it"
        if not self.base.is_rectangle:
            return "by numerical integration of the pressure over its outline"
        if pressure and not pressure.is_linear:
            return "by numerical analysis of a base in partial contact"
        return "by numerical integration of the pressure"

    def support_size(self, number: int, axis: int) -> Figure:
        """The size along an axis of what the slab bears on at a pedestal, mm."""
        base, size = self.base, self.slab.loaded.patches[number].box.size[axis]
        place = base.places[number]
        if self.slab.held:
            strap = base.weights.strap
            if strap is not None and agrees(base.weights.strap_section(strap)[0].value, size, "mm"):
                return base.weights.strap_section(strap)[0]
            note = "width that bears on the strap"
        else:
            pedestal = base.weights.pedestal_sizes(place)
            if pedestal[2].value and agrees(pedestal[axis].value, size, "mm"):
                return pedestal[axis]
            note = "beam" if base.footing.beam and axis else f"loaded area at {base.weights.pedestal(place).name}"
        return given(f"c_{'xy'[axis]}{base.weights.number(place)}", size, "mm", note, "data")

    def section_known(self, check: Check) -> Known:
        """The width, the depth and the steel of a check's section."""
        base, layer, values = self.base, check.where.layer, check.rule.values
        known = {"h": [base.thickness, base.height], "D": [base.thickness, base.height]}
        if layer in AXES:
            known["b"] = known["bt"] = [base.sizes[1 - AXES[layer]]]
            known["d"] = [base.depth(layer, values["d"].value if "d" in values else None)]
            known["dia"] = [base.diameter(layer)]
            if "As" in values:
                known["As"] = [base.steel(layer, values["As"].value)]
        return known

    def section_parts(self, check: Check) -> tuple[Workings | None, WorkedCheck]:
        """The loads of a check of bending or one-way shear, and the check itself."""
        layer, is_moment = check.where.layer, check.id == "flexure"
        pressure, demand = self.pressure(check.combination), self._demand_of(check)
        formulas: list[Term] = []
        otherwise = self.source(pressure)
        if pressure and demand:
            formulas += self.forces_at(pressure, AXES[layer], demand.station, is_moment, layer)
            if is_moment and demand.band:
                formulas += self._band_moments(pressure, demand)
            self.cuts.append(SketchedCut("M" if is_moment else "V", AXES[layer], demand.station))
        symbol = f"{'M' if is_moment else 'V'}_u_{layer}"
        force = confirmed(symbol, check.demand, check.unit, formulas, "", otherwise)
        part = worked_check(check, self.section_known(check), otherwise, force)
        if is_moment:
            part = part._replace(capacity=with_subscript(part.capacity, layer))
        return ultimate_loads(check, pressure), part

    def is_twisted(self, check: Check) -> bool:
        """Whether a check of bending has the twisting moment added."""
        places = (demand.where.in_layer(demand.layer) for demand in self._forces().twists)
        return check.id == "flexure" and check.where in places

    def twisted_part(self, check: Check, bending: Sequence[Figure]) -> WorkedCheck:
        """Twisting, added to any moment on the same bars (Wood and Armer). `bending` are those that are worked."""
        base, layer = self.base, check.where.layer
        found = float(twisting(self.slab)[0].max())
        formulas = [torque / (2 * base.sizes[1]) for torque in self.torques(check.combination)]
        twist = confirmed("m_t", found, "kNm/m", formulas, "twisting", "from the analysis of the slab about its straps")
        widths = [base.sizes[1 - AXES[layer]], given("b", check.rule.values["b"].value, "mm", "width of the section")]
        others = [
            given("M_b", demand.value, "kNm", "bending at another section, from the analysis")
            for demand in self._forces().moments
            if demand.layer == layer
        ]
        sums = [moment + twist * width for moment in (ZERO, *bending, *others) for width in widths]
        moment = confirmed(f"M_t_{layer}", check.demand, "kNm", sums, "Wood and Armer", "from the analysis of the slab")
        part = worked_check(check, self.section_known(check), "", moment)
        return part._replace(capacity=with_subscript(part.capacity, layer))

    def torques(self, combination: str) -> list[Figure]:
        """The greatest torque between the columns of a combined footing, N·mm; none for any other footing."""
        base, pressure = self.base, self.pressure(combination)
        if pressure is None or len(base.places) < 2 or self.slab.held:
            return []
        boxes = [patch.box for patch in self.slab.loaded.patches]
        formulas = []
        for station in (face for box in boxes for face in (box.low[0], box.high[0])):
            before = [place for place, box in zip(base.places, boxes, strict=True) if box.centre[0] < station]
            columns = total(self._across(place, pressure.state) for place in before)
            soil = pressure.loads.moments[1] * self._reach(0, -1, station, "", is_moment=True) / base.sizes[0]
            formulas += [abs(soil - columns)] if pressure.is_linear else []
        found = float(span_torques(self.slab)[0].max())
        return [confirmed("T", found, "kNm", formulas, "torque", self.source(pressure))]

    def _across(self, place: Place, state: State) -> Term:
        """The moment of one pedestal's loads about the footing's long axis."""
        statics = self.base.statics
        return statics.own_moment(place, 1, state) + statics.reaction(place, state) * statics.position(place, 1)

    def forces_at(
        self, pressure: NetPressure, axis: int, station: float, is_moment: bool, layer: str = ""
    ) -> Iterator[Term]:
        """The size of the moment or the shear on a whole cut, from the part with fewer columns and then the other.

        There is none unless the pressure is linear.
        """
        base, state = self.base, pressure.state
        if not pressure.is_linear:
            return
        centres = [patch.box.centre[axis] for patch in self.slab.loaded.patches]
        options = [(side, [n for n, at in enumerate(centres) if side * (at - station) > 1e-3]) for side in (1, -1)]
        options.sort(key=lambda option: (len(option[1]), -option[0] * station))
        for side, beyond in options:
            length, width = base.sizes[axis], base.sizes[1 - axis]
            reach = self._reach(axis, side, station, layer, is_moment)
            soil = self._soil_beyond(pressure, (length, width), side * pressure.tilts[axis], reach, is_moment)
            columns = []
            for number in beyond:
                place = base.places[number]
                load: Term = base.statics.reaction(place, state)
                if is_moment:
                    arm = reach - length / 2 + side * base.statics.position(place, axis)
                    load = load * arm + side * base.statics.own_moment(place, axis, state)
                columns.append(load)
            yield abs(soil - total(columns))

    @staticmethod
    def _soil_beyond(
        pressure: NetPressure, sizes: Sequence[Figure], tilt: Term, reach: Figure, is_moment: bool
    ) -> Term:
        """The moment or the force of the net pressure between a cut and the edge."""
        length, width = sizes
        if not tilt.figures:
            return pressure.mean * width * reach**2 / 2 if is_moment else pressure.mean * width * reach
        at_edge = worked("q_edge", pressure.mean + tilt, "kPa")
        at_cut = worked("q_cut", pressure.mean + tilt * (1 - 2 * reach / length), "kPa")
        return (2 * at_edge + at_cut) * width * reach**2 / 6 if is_moment else (at_edge + at_cut) * width * reach / 2

    def _reach(self, axis: int, side: int, station: float, layer: str, is_moment: bool) -> Figure:
        """From a cut to the edge on one side."""
        base, length = self.base, self.base.sizes[axis]
        found = length.value / 2 - side * station
        for number, place in enumerate(base.places):
            size, at = self.support_size(number, axis), base.statics.position(place, axis)
            for formula, note in ((length - size) / 2, "overhang"), ((length + size) / 2, "edge to the far face"):
                to_face = worked(f"a_{'xy'[axis]}", formula - side * at, "m", note)
                if agrees(to_face.value, found, "mm"):
                    return to_face
                if layer and not is_moment:
                    for at_depth in to_face - base.depth(layer), to_face + base.depth(layer):
                        if agrees(at_depth.value, found, "mm"):
                            return worked("a_v", at_depth, "m", "edge to the section")
        edge = f"{'+' if side > 0 else '-'}{'xy'[axis]}"
        return given("a", found, "m", f"from the {edge} edge to the worst of the sections tried")

    def _band_moments(self, pressure: NetPressure, demand: Demand) -> Iterator[Term]:
        """In a band across a combined footing, which alone balances its column."""
        base, width = self.base, self.base.sizes[1]
        for place in base.places:
            load = base.statics.reaction(place, pressure.state)
            moment = self._across(place, pressure.state)
            for side in (1, -1):
                reach = self._reach(1, side, side * abs(demand.station), "", is_moment=True)
                by_moment = side * moment * reach**2 * (3 * width - 2 * reach) / width**3
                yield abs(load * reach**2 / (2 * width) + by_moment)

    def _forces(self) -> SlabForces:
        return slab_forces(self.slab, self.base.footing.mesh)

    def _demand_of(self, check: Check) -> Demand | None:
        forces = self._forces()
        demands = forces.moments if check.id == "flexure" else forces.shears
        for demand in demands:
            if demand.where.in_layer(demand.layer) == check.where and agrees(demand.value, check.demand, check.unit):
                return demand
        return None


def ultimate_loads(check: Check, pressure: NetPressure | None) -> Workings | None:
    """The loads and the net pressure under a check's combination."""
    return Workings("Ultimate loads", check.combination, pressure.figures) if pressure else None
