"""The calculation of a pedestal, and of any joint under a column."""

from collections.abc import Sequence

from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.joint_sections import joint_loads
from bimfooting.model.calculation import Calculation, WorkedCheck, Workings
from bimfooting.model.check import Check
from bimfooting.model.formula import PI, ZERO, Figure, confirmed, given, unless_nil, worked
from bimfooting.results.calculations.column_loads import ColumnLoads, factored_sum, states_named
from bimfooting.results.calculations.plan import area_of_bars
from bimfooting.results.calculations.recorded import Known, checks_to_work, worked_check
from bimfooting.results.calculations.weights import Place, Weights

JOINT_CHECKS = "column_bearing", "starters", "pedestal", "pedestal_shear"

_ANALYSIS = "from the analysis"
_SURFACE = "over the section's failure surface, by numerical analysis of its strains"


def pedestal_calculation(design: SystemDesign, index: int, number: int, checks: Sequence[Check]) -> Calculation:
    """The working of a pedestal's bearing, its section under load and moment, and its shear."""
    joint = JointFigures(design, Place(index, number))
    parts = [part for check in checks_to_work(checks, JOINT_CHECKS) for part in joint.parts(check)]
    return Calculation(joint.sizes, parts)


class JointFigures:
    """The loads at the top and at the foot of one pedestal, in its own axes."""

    def __init__(self, design: SystemDesign, place: Place) -> None:
        weights = Weights(design, [place], None)
        self.pedestal = pedestal = weights.pedestal(place)
        height = design.pedestal_height(design.footings[place.footing], pedestal)
        self.sizes = (
            given("l_p", pedestal.length, "mm", "pedestal", "data"),
            given("b_p", pedestal.width, "mm", "pedestal", "data"),
            given("h_p", height, "m", "pedestal", "data"),
        )
        length, width, _ = self.sizes
        self._weight = unless_nil(worked("W_ped", weights.concrete * length * width * self.sizes[2], "kN", "pedestal"))
        self._columns = ColumnLoads(design.loading, pedestal.columns, pedestal.frame, "")
        self._states, _ = joint_loads(design.loading, pedestal.columns, pedestal.frame, pedestal.top - height)

    def parts(self, check: Check) -> list[Workings | WorkedCheck]:
        """A check at the column's base or at the pedestal's foot, with the loads there."""
        named = states_named(self._states, check.combination)
        if not named or check.id not in JOINT_CHECKS:
            return [worked_check(check, self._known(check), "as detailed")]
        factors = self._states.factors[named[0]]
        forces = self._columns.forces(factors)
        at_top_and_foot = factored_sum(forces), factored_sum([*forces, (factors[-1], self._weight)])
        if check.id == "column_bearing":
            load = confirmed("P_u", check.demand, "kN", at_top_and_foot, "", _ANALYSIS)
            return [worked_check(check, self._known(check), _ANALYSIS, load)]
        if check.id == "pedestal_shear":
            shears = [abs(factored_sum(self._columns.shears(factors, axis))) for axis in (0, 1)]
            shear = confirmed("V_u", check.demand, "kN", shears, "", _ANALYSIS)
            return [worked_check(check, self._known(check), _ANALYSIS, shear)]

        figures = [confirmed("P_u", check.values["N"].value, "kN", at_top_and_foot, "", _ANALYSIS)]
        for axis, (symbol, key) in enumerate((("M_y_u", "N ex"), ("M_x_u", "N ey"))):
            heights = ZERO, unless_nil(self.sizes[2])
            moments = [abs(factored_sum(self._columns.moments(factors, axis, height))) for height in heights]
            found = abs(check.values[key].value)
            if figures[0].value:
                least = given("e_min", found / figures[0].value, "mm", "eccentricity, no less than the code's least")
                moments.append(figures[0] * least)
            otherwise = "with the least eccentricity that the code asks for"
            figures += unless_nil(confirmed(symbol, found, "kNm", moments, "", otherwise)).figures
        figures.append(self._steel(check.values["As"].value))
        ratio = given("ratio", check.demand, "-", f"of these loads {_SURFACE}")
        loads = Workings(f"Loads, {check.where.words}", check.combination, tuple(figures))
        return [loads, worked_check(check, {}, _SURFACE, ratio)]

    def _known(self, check: Check) -> Known:
        length, width, _ = self.sizes
        areas = [worked("A2", length * width, "mm2")]
        spreads = []
        for column in self.pedestal.columns:
            if column.shape == "round":
                diameter = given("dia_c", column.b, "mm", "column", "data")
                sides, area = (diameter, diameter), PI * diameter**2 / 4
            else:
                sides = given("b_c", column.b, "mm", "column", "data"), given("h_c", column.h, "mm", "column", "data")
                area = sides[0] * sides[1]
            areas.append(worked("A2", area, "mm2"))
            spreads += [worked("spread", own / side, "-") for own, side in zip((length, width), sides, strict=True)]
        known = {"A2": areas, "spread": spreads, "b": [length, width], "h": [length, width]}
        if "As" in check.rule.values:
            known["As"] = [self._steel(check.rule.values["As"].value)]
        return known

    def _steel(self, found: float) -> Figure:
        """The area of the cage or of the starters, whichever a check counted."""
        cages = [("cage", self.pedestal.cage), *(("starters", cage) for cage in self.pedestal.starters)]
        for name, cage in cages:
            if cage:
                count = len(cage.points(self.pedestal.length, self.pedestal.width))
                diameter = given(f"dia_{name}", cage.diameter, "mm", name, "data")
                area = area_of_bars("As", found, given(f"n_{name}", count, "-", name, "data"), diameter)
                if area.formula:
                    return area
        return given("As", found, "mm2", "bars that count there")
