"""From the columns' loads to the forces on a footing, through its pedestals and any straps."""

import math
from typing import NamedTuple

from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.system import SystemDesign
from bimfooting.model.formula import ZERO, Figure, Term, confirmed, given, total, unless_nil, worked
from bimfooting.model.geometry import Frame
from bimfooting.model.units import Array
from bimfooting.results.calculations.column_loads import ColumnLoads, factored_sum
from bimfooting.results.calculations.weights import Place, Weights

_NETWORK = "from the analysis of the network of straps"
_MOMENT_SYMBOLS = "M_y", "M_x"  # that bend a footing along x, and along y
_PRESSES = 1, -1  # My presses the +x side, and Mx the -y side


class State(NamedTuple):
    """A factor for each action, and the subscript that tells its figures from those of other states."""

    factors: Array
    subscript: str = ""

    def symbol(self, letter: str, number: str = "") -> str:
        """The symbol of one of its figures."""
        return "_".join(filter(None, (letter, self.subscript, number)))


class Resultant(NamedTuple):
    """The loads on a footing about the centre of its underside, without its own weight."""

    force: Figure
    moments: tuple[Term, Term]  # that press its +x side, and its +y side

    @property
    def figures(self) -> tuple[Figure, ...]:
        """The force, and each moment that there is."""
        return self.force, *self.moments[0].figures, *self.moments[1].figures


class Statics:
    """The forces on a design's footings. Only the strap of `weights.strap` is worked by hand."""

    def __init__(self, design: SystemDesign, weights: Weights) -> None:
        self.design = design
        self.weights = weights
        self._actions = actions_of(design)
        self._loads: dict[tuple[Place, bytes, str], Figure] = {}

    def columns(self, place: Place) -> ColumnLoads:
        """The loads of the columns on a pedestal, in its footing's axes."""
        pedestal = self.weights.pedestal(place)
        frame = Frame(*pedestal.point, self.design.footings[place.footing].frame.angle)
        return ColumnLoads(self.design.loading, pedestal.columns, frame, self.weights.number(place))

    def load(self, place: Place, state: State) -> Figure:
        """The factored load on a pedestal, with its own weight and its share of any straps', N."""
        key = place, state.factors.tobytes(), state.subscript
        if key not in self._loads:
            self._loads[key] = self._work_load(place, state)
        return self._loads[key]

    def _work_load(self, place: Place, state: State) -> Figure:
        weights = [self.weights.of_pedestal(place)]
        weights += [self.weights.strap_share(index, which) for index, which in self._ends_at(place)]
        terms = [*self.columns(place).forces(state.factors), (state.factors[-1], total(weights))]
        number = self.weights.number(place)
        return worked(state.symbol("P" if number else "N", number), factored_sum(terms), "kN")

    def reaction(self, place: Place, state: State) -> Figure:
        """The force that a pedestal puts on its footing, once straps have shared out the loads, N."""
        load = self.load(place, state)
        formula: Term = load
        for index, which in self._ends_at(place):
            formula = formula + self.lever_force(index, which, state) - self.lever_force(index, 1 - which, state)
        if formula is load:
            return load
        found = float(state.factors @ self._actions.on_footings[place.footing][:, place.pedestal, 0])
        symbol = state.symbol("R", self.weights.number(place))
        return confirmed(symbol, found, "kN", [formula], f"reaction at {self.weights.pedestal(place).name}", _NETWORK)

    def lever_force(self, index: int, which: int, state: State) -> Term:
        """The force that a strap adds at an end that it holds level, and takes from its other end, N."""
        strap, line = self.design.straps[index], self._actions.lines[index]
        end, other = strap.ends[which], strap.ends[1 - which]
        if end.restrained_axis is None:
            return ZERO
        found = float(state.factors @ self._actions.couples[:, index, which]) / line.span
        place = Place(end.footing, end.pedestal)
        if index != self.weights.strap:
            names = self.design.pedestal_at(end).name, self.design.pedestal_at(other).name
            symbol = state.symbol("S", self.weights.strap_letter(index) + ("" if which == 0 else "2"))
            return given(symbol, found, "kN", f"strap from {names[0]} to {names[1]}, {_NETWORK}")

        lean = line.ends[which].direction[end.restrained_axis]
        moment = math.copysign(1, lean) * self._columns_moment(place, end.restrained_axis, state)
        eccentricity = self.eccentricity(index, which)
        arm: Term = self.weights.span(index)
        if not math.isclose(abs(lean), 1):
            arm = arm * given("k_skew", abs(lean), "-", "cosine of the strap's angle to the pad", "data")
        load: Term = self.load(place, state)
        for number, at in self._ends_at(place):
            if number != index:
                load = load + self.lever_force(number, at, state) - self.lever_force(number, 1 - at, state)
        formula = (load * eccentricity - moment) / (arm - eccentricity)
        symbol = state.symbol("S", "" if other.restrained_axis is None else self.weights.number(place))
        return confirmed(symbol, found, "kN", [formula], "force in the strap", _NETWORK)

    def eccentricity(self, index: int, which: int) -> Figure:
        """From the column at a strap's held end to the centroid of its footing, towards the other end, mm."""
        end, geometry = self.design.straps[index].ends[which], self._actions.lines[index].ends[which]
        axis = end.restrained_axis or 0
        offset = self.design.footings[end.footing].centroid[axis] - geometry.point[axis]
        symbol = f"e_{self.weights.number(Place(end.footing, end.pedestal))}"
        note = f"from {self.design.pedestal_at(end).name} to its pad's centroid"
        return given(symbol, math.copysign(1, geometry.direction[axis]) * offset, "m", note, "data")

    def position(self, place: Place, axis: int) -> Term:
        """A pedestal's place along one of its footing's axes, mm."""
        footing, pedestal = self.design.footings[place.footing], self.weights.pedestal(place)
        symbol = "_".join(filter(None, ("xy"[axis], self.weights.number(place))))
        at = round(footing.frame.to_local(pedestal.point)[axis], 6)
        return unless_nil(given(symbol, at, "m", f"{pedestal.name} from the centre", "data"))

    def own_moment(self, place: Place, axis: int, state: State) -> Term:
        """The moment about a pedestal's own foot that presses the + side along an axis, with straps' couples, N·mm."""
        moment = self._columns_moment(place, axis, state)
        for index, which in self._ends_at(place):
            lean = self._actions.lines[index].ends[which].direction[axis]
            if abs(lean) > 1e-9:
                moment = moment + self.lever_force(index, which, state) * self._run(index, axis, lean)
        return moment

    def resultant(self, index: int, state: State) -> Resultant:
        """The force and the moments on a footing."""
        places = [Place(index, number) for number in range(len(self.design.footings[index].pedestals))]
        reactions = [self.reaction(place, state) for place in places]
        found = state.factors @ self._actions.on_footings[index].sum(axis=1)
        force = reactions[0]
        if len(places) > 1:
            force = confirmed(state.symbol("N"), found[0], "kN", [total(reactions)], "", "from the analysis")

        def moment(axis: int) -> Term:
            formula = total(
                reaction * self.position(place, axis) + self.own_moment(place, axis, state)
                for place, reaction in zip(places, reactions, strict=True)
            )
            sign, symbol = _PRESSES[axis], state.symbol(_MOMENT_SYMBOLS[axis])
            figure = confirmed(
                symbol, sign * found[1 + axis], "kNm", [sign * formula], "about the centre", "from the analysis"
            )
            return sign * unless_nil(figure)

        return Resultant(force, (moment(0), moment(1)))

    def shear(self, index: int, axis: int, state: State) -> Term:
        """The horizontal force on a footing along one of its axes, N."""
        places = [Place(index, number) for number in range(len(self.design.footings[index].pedestals))]
        terms = [term for place in places for term in self.columns(place).shears(state.factors, axis)]
        return unless_nil(worked(state.symbol(f"H_{'xy'[axis]}"), factored_sum(terms), "kN"))

    def _columns_moment(self, place: Place, axis: int, state: State) -> Term:
        """The moment of a pedestal's columns at the underside, which presses the + side along an axis."""
        formula = factored_sum(self.columns(place).moments(state.factors, axis, self.weights.drop(place)))
        number = self.weights.number(place)
        if number or self.position(place, axis).figures:  # otherwise it is the footing's whole moment
            symbol = state.symbol(_MOMENT_SYMBOLS[axis], number or "c")
            formula = unless_nil(worked(symbol, formula, "kNm", f"of {self.weights.pedestal(place).name}"))
        return _PRESSES[axis] * formula

    def _run(self, index: int, axis: int, lean: float) -> Term:
        """The part of a strap's span that lies along one of a footing's axes."""
        span = self.weights.span(index)
        if math.isclose(abs(lean), 1):
            return math.copysign(1, lean) * span
        return given(f"{span.symbol}_{'xy'[axis]}", lean * span.value, "m", f"the span along {'xy'[axis]}", "data")

    def _ends_at(self, place: Place) -> list[tuple[int, int]]:
        """Each strap that ends on a pedestal, with the index of that end."""
        return [
            (index, which)
            for index, strap in enumerate(self.design.straps)
            for which, end in enumerate(strap.ends)
            if (end.footing, end.pedestal) == place
        ]
