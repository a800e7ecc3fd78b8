"""The calculation of a strap: the statics of the pair that it joins, and then the strap as a beam."""

from collections.abc import Iterator, Sequence

from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.system import STRAP_CLEARANCE, SystemDesign
from bimfooting.elements.strap.forces import LoadedStrap
from bimfooting.model.calculation import Calculation, FreeBody, FreeBodyEnd, WorkedCheck, Workings
from bimfooting.model.check import Check
from bimfooting.model.formula import ZERO, Figure, Term, agrees, confirmed, given, total, worked
from bimfooting.model.geometry import Box
from bimfooting.results.calculations.beam import beam_checks_to_work, beam_known
from bimfooting.results.calculations.column_loads import states_named
from bimfooting.results.calculations.recorded import worked_check
from bimfooting.results.calculations.statics import State, Statics
from bimfooting.results.calculations.weights import Place, Weights

_ANALYSIS = "from the numerical analysis of the strap and the soil under its pads"


def strap_calculation(design: SystemDesign, index: int, checks: Sequence[Check]) -> Calculation:
    """The reactions at a strap's ends, and the working of its bending, its shear and its anchorage."""
    pair = _Pair(design, index)
    width, depth = pair.weights.strap_section(index)
    parts: list[Workings | WorkedCheck] = []
    sketch = None
    for check in beam_checks_to_work(checks):
        known = dict(beam_known(check, width, depth, design.straps[index].bars))
        state = pair.state(check.combination)
        force = None
        if state and check.id in ("beam_flexure", "beam_shear"):
            sketch = sketch or pair.free_body(state, check.combination)
            parts.append(Workings("Reactions", check.combination, pair.reactions(state)))
            force = pair.moment(check, state) if check.id == "beam_flexure" else pair.shear(check, state)
        elif state:
            known["V"] = known["Vu"] = known["VEd"] = list(pair.shears_at_faces(state))
        parts.append(worked_check(check, known, _ANALYSIS, force))
    return Calculation((width, depth, pair.span), parts, sketch)


class _Pair:
    """A strap between two columns. Its moments and shears are summed from the second, as `LoadedStrap` sums them."""

    def __init__(self, design: SystemDesign, index: int) -> None:
        self.design, self.index = design, index
        self.loaded = LoadedStrap(design, index, actions_of(design))
        self.places = [Place(end.footing, end.pedestal) for end in self.loaded.strap.ends]
        self.names = [design.pedestal_at(end).name for end in self.loaded.strap.ends]
        self.held = [which for which, end in enumerate(self.loaded.strap.ends) if end.restrained_axis is not None]
        self.weights = Weights(design, self.places, index)
        self.statics = Statics(design, self.weights)
        self.span = self.weights.span(index)

    def state(self, combination: str) -> State | None:
        named = states_named(self.loaded.states, combination)
        return State(self.loaded.states.factors[named[0]], "u") if named else None

    def reactions(self, state: State) -> tuple[Figure, ...]:
        """The load and the reaction at each end; and for a pair alone, the two sums, which are equal."""
        loads = [self.statics.load(place, state) for place in self.places]
        reactions = [self.statics.reaction(place, state) for place in self.places]
        figures = [*loads, *reactions]
        if agrees(total(loads).value, total(reactions).value, "kN"):
            figures.append(worked("SigmaP", total(loads), "kN"))
            figures.append(worked("SigmaR", total(reactions), "kN", "so the reactions balance the loads"))
        return tuple(figures)

    def moment(self, check: Check, state: State) -> Figure:
        station = self._station(check.where.distance or 0.0, state)
        formulas = [abs(self._moment_at(station, state))]
        formulas += [self._soil(which, state) * self._overhang(which) ** 2 / 2 for which in self.held]
        return confirmed("M_u", check.demand, "kNm", formulas, "", _ANALYSIS)

    def shear(self, check: Check, state: State) -> Figure:
        formulas = [abs(self._shear_at(station, state)) for station in self._marked_stations()]
        formulas += [self._soil(which, state) * self._overhang(which) for which in self.held]
        return confirmed("V_u", check.demand, "kN", formulas, "", _ANALYSIS)

    def shears_at_faces(self, state: State) -> Iterator[Figure]:
        for station in self._marked_stations()[:2]:
            yield worked("V_u", abs(self._shear_at(station, state)), "kN")

    def _marked_stations(self) -> list[Figure]:
        """The columns' faces, and then the footings' inner edges."""
        faces = [
            given("x_f", station, "m", f"from {self.names[0]} to the face of {name}")
            for station, name in zip(self.loaded.faces, self.names, strict=True)
        ]
        first, second = (self.weights.reaches(self.index, which)[0] for which in (0, 1))
        return [*faces, first, worked("x_e", self.span - second, "m", "to the far base's edge")]

    def _station(self, found: float, state: State) -> Figure:
        """Where a moment is greatest: at a marked station, or where the shear in the first pad is zero."""
        for station in self._marked_stations():
            if agrees(station.value, found, "mm"):
                return station
        ahead, past = self.weights.reaches(self.index, 0)
        _, *upstands = self.weights.strap_loads(self.index)
        upstand = upstands[0].intensity if upstands else ZERO
        factor, soil = float(state.factors[-1]), self._soil(0, state)
        resting = factor * (self.weights.strap_share(self.index, 0) - upstand * past)
        formula = (soil * ahead - self.statics.lever_force(self.index, 0, state) - resting) / (soil - factor * upstand)
        return confirmed("x_0", found, "m", [formula], f"from {self.names[0]} to zero shear", "found by the analysis")

    def _soil(self, which: int, state: State) -> Term:
        """The upward line load on the strap inside a footing that it holds level."""
        if which not in self.held:
            return ZERO
        end = self.loaded.line.ends[which]
        length = given(f"L_{which + 1}", end.ahead + end.behind, "m", f"pad at {self.names[which]}, along it", "data")
        reaction = self.statics.reaction(self.places[which], state)
        return worked(f"p_{which + 1}", reaction / length, "kN/m", "soil on the strap")

    def _overhang(self, which: int) -> Figure:
        overhang = max(0.0, self.loaded.line.ends[which].behind - self.loaded.half_supports[which])
        return given("a", overhang, "m", f"pad behind the outer face of {self.names[which]}")

    def _soil_beyond(self, which: int, station: Figure) -> Term:
        """The length of an end's footing that lies between a station and the other end."""
        ahead, _ = self.weights.reaches(self.index, which)
        length = ahead - (self.span - station if which else station)
        return length if length.value > 1e-6 else ZERO

    def _weights_passed(self, station: Figure) -> Iterator[tuple[Term, Term]]:
        """Each part of the strap's weight before a station, with its lever arm about that."""
        for intensity, start, end in self.weights.strap_loads(self.index):
            if station.value > end.value + 1e-6:
                yield intensity * (end - start), station - (end + start) / 2
            elif station.value > start.value + 1e-6:
                yield intensity * (station - start), (station - start) / 2

    def _moment_at(self, station: Figure, state: State) -> Term:
        """The hogging moment."""
        passed = total(force * arm for force, arm in self._weights_passed(station))
        note = "sagging, of the strap's weight"
        by_weight = worked("M_w", self.weights.strap_share(self.index, 0) * station - passed, "kNm", note)
        moment: Term = ZERO
        for which in self.held:
            lever = self.statics.lever_force(self.index, which, state) * (station if which else self.span - station)
            moment = moment + lever - self._soil(which, state) * self._soil_beyond(which, station) ** 2 / 2
        return moment - float(state.factors[-1]) * by_weight

    def _shear_at(self, station: Figure, state: State) -> Term:
        passed = total(force for force, _ in self._weights_passed(station))
        shear = float(state.factors[-1]) * (self.weights.strap_share(self.index, 0) - passed)
        for which in self.held:
            soil = self._soil(which, state) * self._soil_beyond(which, station)
            lever = self.statics.lever_force(self.index, which, state)
            shear = shear - lever + soil if which else shear + lever - soil
        return shear

    def free_body(self, state: State, combination: str) -> FreeBody:
        line, strap = self.loaded.line, self.loaded.strap
        ends = []
        for which, (station, inward) in enumerate(((0.0, 1), (line.span, -1))):
            place, geometry = self.places[which], line.ends[which]
            limits = sorted((station - inward * geometry.behind, station + inward * geometry.ahead))
            footing = Box((limits[0], 0.0), (limits[1], self.design.footings[place.footing].thickness))
            eccentricity = self.statics.eccentricity(self.index, which) if which in self.held else None
            under = station + inward * eccentricity.value if eccentricity else station
            load, reaction = self.statics.load(place, state), self.statics.reaction(place, state)
            ends.append(FreeBodyEnd(self.names[which], station, footing, load, reaction, under, eccentricity))
        beam = Box((line.plan.low[0], STRAP_CLEARANCE), (line.plan.high[0], STRAP_CLEARANCE + strap.depth))
        (weight,) = self.weights.strap_loads(self.index)[0].intensity.figures
        return FreeBody(beam, self.span, weight, tuple(ends), combination)
