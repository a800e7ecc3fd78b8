"""From a column down to its footing: bearing, starters and the pedestal."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bimfooting.analysis.combinations import first_max
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.joint_sections import Joint
from bimfooting.checks.working import derived, given, steps_of
from bimfooting.mechanics.interaction import interaction_ratio
from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import Cage
from bimfooting.model.sections import Bar, ColumnSection, StressBlock
from bimfooting.model.text import Text
from bimfooting.model.units import Array, Quantity
from bimfooting.run import run_cache

# Names of values. Where a column's strength is not given, the grade that it needs is read back to become a condition.
COLUMN_STRENGTH_NEEDED = "column concrete needed"
_COLUMN_STRENGTH = "column concrete"

_STRAIGHT_BEFORE_BEND = 5  # diameters of a starter that lie in the footing above its bend, at least; our own
_STARTER_SPACING = 3  # diameters: taken for the bond of starters in tension, whatever their cage; our own
_STRESS_STEPS = 1000  # up to the yield stress, in which a developed stress is found


class _Crossing(NamedTuple):
    """Bars that cross a joint, with the stresses that they develop on both sides of it."""

    section: ColumnSection
    compression: float
    tension: float

    @property
    def area(self) -> float:
        return len(self.section.bars) * self.section.bar_area


def lap_and_cover_checks(basis: DesignBasis, joint: Joint, cage: Cage, margin: float) -> Iterator[Check]:
    """The lap and the cover of starters, where concrete reaches a `margin` past their column, mm.

    Starters are chosen to meet these, but may have come with the type of another column.
    """
    formula = f"the code's lap for bars in {joint.lap_stress}, in the column's concrete"
    values = {"concrete": Quantity(basis.column_concrete, "MPa")}
    lap = CodeValue(lap_needed(basis, joint, cage), "detailing", formula, values)
    yield Check.at_least("anchorage", Location(Text("lap of the bars ", joint.where)), cage.lap, lap, "mm")
    cover = CodeValue(basis.materials.pedestal_cover, "materials.cover", "cover to the links, below the column")
    yield Check.at_least("cover", Location(Text("bars ", joint.where)), round(cage.cover + margin, 3), cover, "mm")


def lap_needed(basis: DesignBasis, joint: Joint, cage: Cage) -> float:
    """The lap of starters with a column's bars, mm. It lies in the column, so it has the bond of that concrete."""
    spacing = cage.least_gap(joint.b, joint.h) + cage.diameter
    bar = Bar(cage.diameter, spacing, side_cover=cage.cover + cage.link_diameter)
    return basis.code_for_concrete(basis.column_concrete).starter_lap(bar, joint.lap_stress)


def bearing_check(basis: DesignBasis, joint: Joint, cage: Cage | None) -> Check:
    """Bearing at a joint. Bars carry what the concrete cannot, as far as their straight length can pass it on."""
    stress = bearing_stress(basis, joint)
    area = joint.area * min(1.0, joint.spread)  # less where a column overhangs what it stands on
    steel = steel_stress = 0.0
    if cage:
        bars = max(_crossing(basis, joint, cage), key=lambda each: each.area * each.compression)
        steel = bars.area
        steel_stress = min(bars.compression, basis.code.dowel_stress())
    resistance = stress.value * area + steel * steel_stress

    values = {
        **stress.values,
        "A2": Quantity(area, "mm2"),
        "As": Quantity(steel, "mm2"),
        "fs": Quantity(steel_stress, "MPa"),
        "embedment": Quantity(joint.embedment, "mm"),
    }
    if joint.is_under_concrete and joint.concrete_above is None:
        for_unit_strength = area * basis.code.bearing_stress(1.0, 1.0).value
        needed = (joint.force - steel * steel_stress) / for_unit_strength if for_unit_strength else 0.0
        values[COLUMN_STRENGTH_NEEDED] = Quantity(max(0.0, needed), "MPa")
    steps = steps_of(stress, "f_bearing", "MPa")
    steps += (
        given("A2", area, "mm2"),
        given("As", steel, "mm2"),
        given("fs", steel_stress, "MPa"),
        derived("P_bearing", f"{steps[-1].symbol} * A2 + As * fs", resistance, "kN", stress.clause),
    )
    rule = CodeValue(resistance, stress.clause, f"Pu <= {stress.formula} A2 + As fs", values, steps)
    combination = joint.states.name(joint.heaviest)
    return Check.at_most("column_bearing", Location(joint.where), joint.force, rule, "kN", combination)


def column_joint_checks(basis: DesignBasis, joint: Joint, cage: Cage | None) -> Iterator[Check]:
    """Both sides of the joint under a column. Cheapest first, so that a search can stop at the first failure."""
    yield from joint_checks(basis, joint, cage)
    if cage and min(cage.spacings(joint.b, joint.h)) > cage.diameter:
        yield _column_section_check(basis, joint, cage)


def joint_checks(basis: DesignBasis, joint: Joint, cage: Cage | None) -> Iterator[Check]:
    """The bars of a joint, its bearing, and its moment on the concrete below."""
    code = basis.code
    if cage is None:
        yield bearing_check(basis, joint, cage)
        return
    where = Location(Text("bars ", joint.where))
    gap = cage.least_gap(joint.b, joint.h)
    yield Check.at_least("min_steel", where, cage.area, code.min_starters(joint.area, joint.force), "mm2")
    yield Check.at_most("max_steel", where, cage.area, code.max_column_steel(joint.area), "mm2")
    yield Check.at_least("spacing", where, gap, code.min_gap(cage.diameter), "mm")
    shortest = code.anchorage(Bar(cage.diameter, in_compression=True), share=0.0).value
    for_bend = code.bend_radius(cage.diameter) + _STRAIGHT_BEFORE_BEND * cage.diameter
    embedment = CodeValue(max(for_bend, shortest), "detailing", "the least embedment")
    yield Check.at_least("anchorage", where, joint.embedment, embedment, "mm")
    leg = code.least_leg(cage.diameter) + cage.diameter
    room = CodeValue(leg, "geometry", "a standard leg lies within the footing's cover")
    yield Check.at_least("fit", Location(Text("legs of the ", where.words)), joint.leg_room, room, "mm")
    yield bearing_check(basis, joint, cage)
    if gap > 0 and joint.is_bent_or_pulled:
        below = code.bearing_stress(basis.materials.concrete, joint.spread).value
        usual = code.column_block()
        block = StressBlock(
            below, usual.depth_factor, usual.strain, code.dowel_stress(), usual.steel_tension, usual.modulus
        )
        yield interaction_check(basis, "starters", joint, cage, block, joint.loads)


def _column_section_check(basis: DesignBasis, joint: Joint, cage: Cage) -> Check:
    """The starters as the column's own bars, on its own stress block, with the code's least eccentricity.

    Where its concrete is not known: at the least grade that passes, or else at the strongest that the code covers.
    """
    loads = design_loads(basis, joint, 0.0)
    where = Location(Text(joint.where, ", in the column's section"))

    def check_at(strength: float) -> Check:
        block = basis.code_for_concrete(strength).column_block()
        check = interaction_check(basis, "starters", joint, cage, block, loads)
        name = _COLUMN_STRENGTH if joint.concrete_above else COLUMN_STRENGTH_NEEDED
        return check._replace(where=where, rule=check.rule._replace(values={name: Quantity(strength, "MPa")}))

    check = check_at(joint.concrete_above or basis.materials.concrete)
    if joint.concrete_above or check.passes:
        return check
    grades = column_grades(basis)
    strongest = check_at(grades[-1])
    if strongest.passes:
        first_to_pass = bisect_left(grades, True, key=lambda grade: check_at(grade).passes)
        return check_at(grades[first_to_pass])
    formula = f"{strongest.rule.formula}, even in the strongest concrete that the code covers"
    values = {_COLUMN_STRENGTH: Quantity(grades[-1], "MPa")}
    return strongest._replace(rule=strongest.rule._replace(formula=formula, values=values))


def column_grades(basis: DesignBasis) -> list[float]:
    """The strengths that a column may be asked to have: the footings' own, and each grade above it, MPa."""
    step, own = basis.code.grade_step, basis.materials.concrete
    first = int(own / step + 1e-3) + 1
    last = int(basis.code.strongest_concrete / step)
    return [own, *(step * number for number in range(first, last + 1))]


def design_loads(basis: DesignBasis, joint: Joint, height: float) -> Array:
    """A joint's loads with the code's added eccentricity. Each state comes twice: it acts about one axis at a time."""
    code = basis.code
    loads = np.concatenate([joint.loads, joint.loads])
    for axis, half in enumerate((loads[: len(joint.loads)], loads[len(joint.loads) :])):
        half[:, 1 + axis] = code.column_moment((joint.b, joint.h)[axis], height, half[:, 0], np.abs(half[:, 1 + axis]))
        half[:, 1 + axis] = np.copysign(half[:, 1 + axis], joint.loads[:, 1 + axis])
    return loads


def interaction_check(basis: DesignBasis, id: str, joint: Joint, cage: Cage, block: StressBlock, loads: Array) -> Check:
    """Axial force with both moments at a joint. Each bar is stressed no more than it can develop."""

    def ratios_with(bars: _Crossing) -> Array:
        developed = block._replace(
            steel_compression=min(block.steel_compression, bars.compression),
            steel_tension=min(block.steel_tension, bars.tension),
        )
        return interaction_ratio(bars.section, developed, loads[:, :3])

    options = [(ratios_with(bars), bars) for bars in _crossing(basis, joint, cage)]
    ratios, bars = min(options, key=lambda option: option[0].max())
    row = first_max(ratios)
    force, about_y, about_x = loads[row, :3].tolist()
    values = {
        "N": Quantity(force, "kN"),
        "N ex": Quantity(about_y, "kNm"),
        "N ey": Quantity(about_x, "kNm"),
        "As": Quantity(bars.area, "mm2"),
        "fs developed in tension": Quantity(bars.tension, "MPa"),
    }
    limit = basis.code.column_interaction()
    combination = joint.states.name(row % len(joint.loads))  # `design_loads` has each state twice
    return Check(id, Location(joint.where), ratios.item(row), limit.value, "-", limit, combination, values)


def _crossing(basis: DesignBasis, joint: Joint, cage: Cage) -> list[_Crossing]:
    """The bars that may be counted on. Where a pedestal is too low to develop its own, the starters may serve."""
    own = _Crossing(joint.section(cage), *bar_stresses(basis, joint, cage.diameter))
    if joint.passing_through is None:
        return [own]
    through = replace(joint, length_above=None)
    if (own.compression, own.tension) == bar_stresses(basis, through, cage.diameter):
        return [own]
    points, diameter = joint.passing_through
    section = ColumnSection(joint.b, joint.h, False, points, bar_area(diameter))
    return [own, _Crossing(section, *bar_stresses(basis, through, diameter))]


def bearing_stress(basis: DesignBasis, joint: Joint) -> CodeValue:
    """The bearing strength of the weaker side of a joint, MPa.

    A column of unknown strength can be no stronger than the code covers.
    """
    below = basis.code.bearing_stress(basis.materials.concrete, joint.spread)
    if not joint.is_under_concrete:
        return below
    above = basis.code.bearing_stress(joint.concrete_above or column_grades(basis)[-1], 1.0)
    return above if above.value < below.value else below


def bar_stresses(basis: DesignBasis, joint: Joint, diameter: float) -> tuple[float, float]:
    """What a bar develops on both sides of a joint, MPa: in compression, where its leg is no help, and in tension."""
    below = developed_stresses(basis, diameter, round(joint.embedment, 3), basis.code.least_leg(diameter))
    if joint.length_above is None:
        return below
    above = developed_stresses(basis, diameter, joint.length_above, 0.0)
    return min(below[0], above[0]), min(below[1], above[1])


@run_cache(4096)
def developed_stresses(basis: DesignBasis, diameter: float, straight: float, leg: float) -> tuple[float, float]:
    """The stresses in compression and in tension that a straight length with a bent leg anchors, MPa."""
    code, yielding = basis.code, basis.code.column_block().steel_tension

    def stress(bar: Bar) -> float:
        length = straight + code.bend_anchorage(bar)
        if leg and bar.in_compression and not code.bend_counts_in_compression:
            length -= code.bend_radius(diameter) + diameter
        steps = range(1, _STRESS_STEPS + 1)
        anchored = bisect_right(steps, length, key=lambda step: code.anchorage(bar, step / _STRESS_STEPS).value)
        return max(1.0, yielding * anchored / _STRESS_STEPS)

    return stress(Bar(diameter, in_compression=True)), stress(Bar(diameter, _STARTER_SPACING * diameter, leg))
