"""The working of the stress on a punching perimeter of a rigid footing."""

import math
from typing import NamedTuple

from bimfooting.checks.punching_areas import step_name
from bimfooting.checks.slab_sections import steel_of
from bimfooting.model.calculation import WorkedCheck, Workings
from bimfooting.model.check import Check
from bimfooting.model.formula import Figure, Term, agrees, applied, as_term, confirmed, given, total, unless_nil, worked
from bimfooting.model.geometry import Box
from bimfooting.model.perimeter import Perimeter
from bimfooting.results.calculations.moment_transfer import Transfer, added_at_the_faces, added_on_a_perimeter
from bimfooting.results.calculations.recorded import worked_check
from bimfooting.results.calculations.slab import NetPressure, SlabFigures, ultimate_loads

_MOMENT_KEYS = "V ex", "V ey"  # among a check's values
_BY_THE_CLAUSE = "for the moments and any free edge, from the analysis of the perimeter by the clause"


class WorkedPunching(NamedTuple):
    """A punching check with the loads that it starts from, and its perimeter if that is closed."""

    loads: Workings | None
    part: WorkedCheck
    perimeter: Perimeter | None


class _Outline(NamedTuple):
    """A perimeter round one column."""

    sides: tuple[Figure, Figure]  # of the loaded area
    offset: Figure
    length: Figure
    area: Term  # inside it, were it closed and clear of the edges


def worked_punching(forces: SlabFigures, check: Check) -> WorkedPunching:
    """A check of the stress on a perimeter, or at the faces, of a column or a step. Others keep their own working."""
    values, pressure = check.rule.values, forces.pressure(check.combination)
    depth = _mean_depth(forces, values["d"].value)
    known = {"d": [depth], "d_max": [depth], "rho": [_steel_ratio(forces, depth)]}
    area = _loaded_area(forces, check)
    if pressure is None or area is None:
        known["N"] = [pressure.loads.force] if pressure else []
        part = worked_check(check, known, forces.source(pressure))
        return WorkedPunching(ultimate_loads(check, pressure), part, None)

    number, box, sides = area
    rules = forces.slab.code.punching
    place, perimeter = forces.base.places[number], None
    if "u0" in values:
        length = confirmed("u_0", values["u0"].value, "mm", [2 * (sides[0] + sides[1])], "", "of the faces that count")
        shear = forces.base.statics.reaction(place, pressure.state)
        moments = [abs(forces.base.statics.own_moment(place, axis, pressure.state)) for axis in (0, 1)]
        added = added_at_the_faces(Transfer(rules, sides, length, depth, moments))
    else:
        offset = _offset(forces, check, depth, sides)
        if not check.where.free_edges:
            perimeter = forces.slab.perimeter(box, offset.value, ())
        outline = _outline(forces, sides, offset, values["u"].value, perimeter)
        length, shear = outline.length, _shear(forces, check, pressure, number, outline)
        moments = [_moment(forces, check, pressure, number, outline, axis) for axis in (0, 1)]
        added = added_on_a_perimeter(Transfer(rules, sides, length, depth, moments), offset, perimeter)
        known |= {"u": [length], "a": [offset], "av": [offset], "c_short": list(sides[::-1]), "c_long": list(sides)}
    stress = _stress(check, shear, length, depth, list(added) if total(moments).figures else [])
    return WorkedPunching(ultimate_loads(check, pressure), worked_check(check, known, "", stress), perimeter)


def _loaded_area(forces: SlabFigures, check: Check) -> tuple[int, Box, tuple[Figure, Figure]] | None:
    """The index of the pedestal that a check is round, with its loaded area or step; None if it is round several."""
    footing = forces.base.footing
    for number, pedestal in enumerate(footing.pedestals):
        if pedestal.name == check.where.face:
            sides = forces.support_size(number, 0), forces.support_size(number, 1)
            return number, forces.slab.loaded.patches[number].box, sides
    for number, step in enumerate(footing.tiers[1:], start=1):
        if check.where.face == step_name(number):
            box = Box.around(step.plan)
            length, width = (
                given(f"{letter}_step{number}", size, "mm", step_name(number), "data")
                for letter, size in zip("lb", box.size, strict=True)
            )
            return 0, box, (length, width)
    return None


def _mean_depth(forces: SlabFigures, found: float) -> Figure:
    formula = (forces.base.depth("B1") + forces.base.depth("B2")) / 2
    if agrees(formula.value, found, "mm"):
        return worked("d", formula, "mm", "mean")
    return given("d", found, "mm", "mean, of the layers in tension where the perimeter is shallowest")


def _steel_ratio(forces: SlabFigures, depth: Figure) -> Figure:
    base = forces.base
    along, across = (base.steel(layer, steel_of(forces.slab, base.footing.mesh, layer)) for layer in ("B1", "B2"))
    return worked("rho", applied("sqrt", along * across / (base.sizes[0] * base.sizes[1])) / depth, "%")


def _offset(forces: SlabFigures, check: Check, depth: Figure, sides: tuple[Figure, Figure]) -> Figure:
    """From the faces to the perimeter: where the code puts it, or where a search found it worst."""
    by_the_code = forces.slab.code.punching.offset * depth
    recorded = [step.value for step in check.rule.steps if step.symbol == "av"]
    recorded += [value for name, (value, _) in check.rule.values.items() if name == "a"]
    recorded.append((check.rule.values["u"].value - 2 * total(sides).value) / 8)  # were it a closed rectangle
    to_the_millimetre = check.where.distance or 0.0
    distance = next((each for each in recorded if abs(each - to_the_millimetre) <= 0.5), to_the_millimetre)
    if abs(by_the_code.value - distance) <= 0.5:
        return worked("a_p", by_the_code, "mm", "to the perimeter")
    return given("a_p", distance, "mm", "to the worst of the perimeters tried")


def _outline(
    forces: SlabFigures, sides: tuple[Figure, Figure], offset: Figure, found: float, perimeter: Perimeter | None
) -> _Outline:
    along, across = sides
    if forces.slab.code.punching.is_rounded and perimeter and len(perimeter.sides) > 8:
        chords = len(perimeter.sides) - 4
        length = 2 * (along + across) + round(2 * chords * math.sin(math.pi / chords), 4) * offset
        corners = round(chords / 2 * math.sin(2 * math.pi / chords), 4) * offset**2
        area = along * across + 2 * offset * (along + across) + corners
        note = f"with its corners drawn as {chords} chords"
    else:
        length = 2 * (along + across) + 8 * offset
        area, note = (along + 2 * offset) * (across + 2 * offset), ""
    return _Outline(sides, offset, confirmed("u", found, "mm", [length], note, "as measured within the edges"), area)


def _pressure_under(forces: SlabFigures, pressure: NetPressure, number: int) -> Term:
    base, under = forces.base, as_term(pressure.mean)
    for axis in (0, 1):
        under = under + 2 * pressure.tilts[axis] * base.statics.position(base.places[number], axis) / base.sizes[axis]
    return under


def _shear(forces: SlabFigures, check: Check, pressure: NetPressure, number: int, outline: _Outline) -> Figure:
    """The column's load less the soil inside the perimeter."""
    load = forces.base.statics.reaction(forces.base.places[number], pressure.state)
    found = check.values["V"].value
    formulas = [_pressure_under(forces, pressure, number) * outline.area] if pressure.is_linear else []
    soil = confirmed("R_soil", load.value - found, "kN", formulas, "inside it", forces.source(pressure))
    return worked("V_p", load - soil, "kN")


def _moment(
    forces: SlabFigures, check: Check, pressure: NetPressure, number: int, outline: _Outline, axis: int
) -> Term:
    """The size of the column's moment less the soil's, about the perimeter's centroid."""
    base = forces.base
    along, across = (outline.sides[each] + 2 * outline.offset for each in (axis, 1 - axis))
    soil = pressure.tilts[axis] * across * along**3 / (6 * base.sizes[axis])
    formula = abs(base.statics.own_moment(base.places[number], axis, pressure.state) - soil)
    found = abs(check.values[_MOMENT_KEYS[axis]].value)
    formulas, note = [formula] if pressure.is_linear else [], "less the soil's inside"
    return unless_nil(confirmed(f"M_p{'yx'[axis]}", found, "kNm", formulas, note, forces.source(pressure)))


def _stress(check: Check, shear: Figure, length: Figure, depth: Figure, added: list[Term]) -> Figure:
    mean = abs(shear) / (length * depth)
    formulas = [mean, *(mean + each for each in added)]
    if not any(agrees(formula.value, check.demand, "MPa") for formula in formulas):
        formulas = [given("beta", check.demand / mean.value, "-", _BY_THE_CLAUSE) * mean] if mean.value else []
    return confirmed("v", check.demand, "MPa", formulas, "", _BY_THE_CLAUSE)
