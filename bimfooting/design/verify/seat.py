"""From a column down to its base: bearing, starters and the pedestal."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from bimfooting.design.base import Base, Seat
from bimfooting.design.basis import Basis
from bimfooting.design.effects import in_frame
from bimfooting.design.feet import least_room_for_feet
from bimfooting.design.loading import Loading, States
from bimfooting.design.reinforcement import Cage
from bimfooting.design.scheme import Scheme
from bimfooting.design.verify.ground import first_max
from bimfooting.mechanics.interaction import interaction_ratio
from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, Rule, worst
from bimfooting.model.column import Column
from bimfooting.model.frozen import cached_property, replace
from bimfooting.model.geometry import Box, Frame, Point, Ring, half_planes, margin_inside
from bimfooting.model.remembering import remembered
from bimfooting.model.sections import Bar, ColumnSection, Links, Section, StressBlock
from bimfooting.model.units import Array, Quantity

COLUMN_STRENGTH_NEEDED = "column concrete needed"
_STRENGTHS = 10  # that are tried for a column, from the footing's up to twice that
PLATE_MARGIN = 50.0  # from a base plate to the edge of its pedestal


@dataclass(frozen=True)
class Joint:
    """A level at which load passes from one piece of concrete into the next."""

    where: str
    b: float
    h: float
    is_round: bool
    area: float
    states: States
    loads: Array  # [state, (N, N·x, N·y, Hx, Hy)] in the section's axes
    spread: float  # that the support below allows
    concrete_above: float | None  # None where it is not known
    embedment: float  # from the joint down to the base's bottom bars
    foot_room: float

    @cached_property
    def heaviest(self) -> int:
        return first_max(self.loads[:, 0])

    @cached_property
    def force(self) -> float:
        return max(0.0, *self.loads[:, 0].tolist())

    def section(self, cage: Cage) -> ColumnSection:
        return section_with(cage, self.b, self.h, self.is_round)

    @cached_property
    def is_pulled(self) -> bool:
        return bool(min(self.loads[:, 0].tolist()) < 0)

    @cached_property
    def is_bent_or_pulled(self) -> bool:
        return self.is_pulled or any(abs(x) > 1.0 or abs(y) > 1.0 for x, y in self.loads[:, 1:3].tolist())


@remembered(4096)
def section_with(cage: Cage, b: float, h: float, is_round: bool) -> ColumnSection:
    return ColumnSection(b, h, is_round, cage.points(b, h), bar_area(cage.diameter))


def seat_checks(scheme: Scheme, base: Base, seat: Seat) -> list[Check]:
    checks: list[Check] = []
    for column, starters in zip(seat.columns, seat.starters, strict=True):
        checks += joint_checks(scheme.basis, joint := column_joint(scheme, base, seat, column), starters)
        if starters:
            checks += _lap_and_cover(scheme.basis, joint, starters, margin_round(scheme, base, seat, column))
    if height := scheme.pedestal_height(base, seat):
        cage = seat.starters[0] if seat.is_stub else seat.cage
        if cage is None:
            raise ValueError("a pedestal cannot be verified before it has bars")
        checks += pedestal_checks(scheme.basis, pedestal_joint(scheme, base, seat), cage, height)
    return checks


def _lap_and_cover(basis: Basis, joint: Joint, cage: Cage, margin: float) -> Iterator[Check]:
    """Starters are chosen to meet these, but may have come with the type of another column."""
    formula = "the code's lap for a column " + ("in tension" if joint.is_pulled else "that is never in tension")
    lap = Rule(basis.code.starter_lap(cage.diameter, joint.is_pulled), "detailing", formula)
    yield Check.at_least("anchorage", f"lap of the bars {joint.where}", cage.lap, lap, "mm")
    cover = Rule(basis.materials.cover, "materials.cover", "cover to the links, below the column")
    yield Check.at_least("cover", f"bars {joint.where}", round(cage.cover + margin, 3), cover, "mm")


def margin_round(scheme: Scheme, base: Base, seat: Seat, column: Column) -> float:
    """How far the concrete that a column stands on reaches past it."""
    frame, support = support_of(scheme, base, seat, column)
    return max(0.0, margin_inside(support, column.box_in(frame).corners))


def mat_level(scheme: Scheme, base: Base) -> float:
    """The top of the bottom bars, on which starters stand."""
    return scheme.bottom + scheme.basis.materials.cover + base.mesh.mat


def support_of(scheme: Scheme, base: Base, seat: Seat, column: Column) -> tuple[Frame, Ring]:
    """The concrete that a column stands on."""
    if scheme.pedestal_height(base, seat):
        return seat.frame, seat.plan.corners
    return base.frame, base.top_round(base.frame.ring_to_local(column.outline))


def column_joint(scheme: Scheme, base: Base, seat: Seat, column: Column) -> Joint:
    """A column that is not concrete is taken to have a base plate that nearly covers its seat."""
    frame, support = support_of(scheme, base, seat, column)
    b, h, area, loaded = column.b, column.h, column.area, column.box_in(frame)
    if not column.is_concrete:
        plate = max(0.0, seat.plan.margin_around(column.box_in(seat.frame).corners) - PLATE_MARGIN)
        b, h, loaded = b + 2 * plate, h + 2 * plate, loaded.grown(plate)
        area = b * h
    spread = _spread(scheme.basis, loaded, support, column.z - scheme.bottom)
    if len(base.columns) > 1:  # neighbours share the concrete between them
        gap = min(math.dist(column.point, other.point) for other in base.columns if other is not column)
        spread = min(spread, math.sqrt(spread * gap / max(b, h)))
    states, loads = _loads(scheme.loading, (column,), column.frame, column.z)
    above = scheme.basis.materials.column_concrete if column.is_concrete else None
    where = f"under {column.name}" if column.is_concrete else f"under a {b:.0f} × {h:.0f} plate at {column.name}"
    is_round = column.shape == "round" and column.is_concrete
    below = seat.top - mat_level(scheme, base), _foot_room(scheme, base, column.frame, (b, h))
    return Joint(where, b, h, is_round, area, states, loads, spread, above, *below)


def pedestal_joint(scheme: Scheme, base: Base, seat: Seat) -> Joint:
    level, materials = scheme.bottom + base.height, scheme.basis.materials
    states, loads = _loads(scheme.loading, seat.columns, seat.frame, level)
    loads = loads.copy()
    loads[:, 0] += states.self_weight * materials.unit_weight * seat.plan.area * (seat.top - level)
    outline = base.frame.ring_to_local(seat.outline)
    spread = _spread(scheme.basis, Box.around(outline), base.top_round(outline), base.height)
    where, embedment = f"foot of the pedestal at {seat.name}", level - mat_level(scheme, base)
    size = seat.length, seat.width
    room = _foot_room(scheme, base, seat.frame, size)
    return Joint(where, *size, False, seat.plan.area, states, loads, spread, materials.concrete, embedment, room)


def _foot_room(scheme: Scheme, base: Base, frame: Frame, size: Point) -> float:
    return round(least_room_for_feet(base, scheme.basis.materials.cover, frame, size), 3)


@remembered(256)
def _loads(loading: Loading, columns: tuple[Column, ...], frame: Frame, level: float) -> tuple[States, Array]:
    effects = in_frame(loading.carried(columns, frame.origin, level)[:, None], [frame.origin], frame)[:, 0]
    states = loading.states("ultimate", effects)
    return states, states.combine(effects)


def _spread(basis: Basis, loaded: Box, support: Ring, depth: float) -> float:
    """The largest area of like shape, on the same centre, that the support holds."""
    (x, y), (length, width) = loaded.centre, loaded.size
    in_plan = min(
        2 * (limit - nx * x - ny * y) / (abs(nx) * length + abs(ny) * width) for (nx, ny), limit in half_planes(support)
    )
    return max(0.0, min(in_plan, basis.code.bearing_spread(max(loaded.size), depth)))


def bearing_check(basis: Basis, joint: Joint, cage: Cage | None) -> Check:
    """Bars carry what the concrete cannot, as far as their straight length can pass it on."""
    stress, dowels = bearing_stress(basis, joint), bar_stresses(basis, joint, cage.diameter)[0] if cage else 0.0
    steel, at = cage.area if cage else 0.0, joint.heaviest
    force = joint.force
    area = joint.area * min(1.0, joint.spread)  # less where a column overhangs what it stands on
    values = {
        **stress.values,
        "A2": Quantity(area, "mm2"),
        "As": Quantity(steel, "mm2"),
        "fs": Quantity(dowels, "MPa"),
        "embedment": Quantity(joint.embedment, "mm"),
    }
    if cage and joint.concrete_above is None:
        needed = (force - steel * dowels) / (joint.area * basis.code.bearing_stress(1.0, 1.0).value)
        values[COLUMN_STRENGTH_NEEDED] = Quantity(max(0.0, needed), "MPa")
    rule = Rule(
        stress.value * area + steel * dowels,
        stress.clause,
        f"Pu <= {stress.formula} A2 + As fs",
        values,
    )
    return Check.at_most("column_bearing", joint.where, force, rule, "kN", joint.states.name(at))


def joint_checks(basis: Basis, joint: Joint, cage: Cage | None) -> Iterator[Check]:
    """Cheapest first, so that a search can stop at the first failure."""
    code = basis.code
    if cage is None:
        yield bearing_check(basis, joint, cage)
        return
    where = f"bars {joint.where}"
    gap = min(cage.spacings(joint.b, joint.h)) - cage.diameter
    yield Check.at_least("min_steel", where, cage.area, code.min_starters(joint.area, joint.force), "mm2")
    yield Check.at_most("max_steel", where, cage.area, code.max_column_steel(joint.area), "mm2")
    yield Check.at_least("spacing", where, gap, code.min_gap(cage.diameter), "mm")
    shortest = code.anchorage(Bar(cage.diameter, in_compression=True), share=0.0).value
    bend = Rule(max(code.bend_radius(cage.diameter) + 5 * cage.diameter, shortest), "detailing", "the least embedment")
    yield Check.at_least("anchorage", where, joint.embedment, bend, "mm")
    foot = Rule(
        code.least_leg(cage.diameter) + cage.diameter, "geometry", "a standard foot lies within the base's cover"
    )
    yield Check.at_least("fit", f"feet of the {where}", joint.foot_room, foot, "mm")
    yield bearing_check(basis, joint, cage)
    if gap > 0 and joint.is_bent_or_pulled:
        yield _starters_check(basis, joint, cage)


def _starters_check(basis: Basis, joint: Joint, cage: Cage) -> Check:
    """Where the column's concrete is not known, with the strength that it needs if that is over the footing's."""
    usual, below = basis.code.column_block(), basis.materials.concrete
    in_bars = bar_stresses(basis, joint, cage.diameter)

    def ratios(at: Joint) -> Array:
        block = StressBlock(bearing_stress(basis, at).value, usual.depth_factor, usual.strain, *in_bars, usual.modulus)
        return interaction_ratio(joint.section(cage), block, joint.loads[:, :3])

    check = _interaction(basis, "starters", joint, ratios(joint), joint.loads)
    if joint.concrete_above is not None or not check.passes:
        return check
    strengths = (below * (1 + step / _STRENGTHS) for step in range(_STRENGTHS))
    sound = (each for each in strengths if ratios(replace(joint, concrete_above=each)).max() <= 1)
    if (needed := next(sound, 2 * below)) == below:  # no spread of load makes the footing more than twice as strong
        return check
    return check._replace(rule=check.rule._replace(values={COLUMN_STRENGTH_NEEDED: Quantity(needed, "MPa")}))


def column_strength_needed(checks: Iterable[Check]) -> dict[str, float]:
    """By the joint, where the column's concrete is not known."""
    needs: dict[str, float] = {}
    for check in checks:
        if needed := check.rule.values.get(COLUMN_STRENGTH_NEEDED):
            needs[check.where] = max(needs.get(check.where, 0.0), needed.value)
    return needs


def pedestal_checks(basis: Basis, joint: Joint, cage: Cage, height: float) -> Iterator[Check]:
    code, side, where = basis.code, min(joint.b, joint.h), joint.where.removeprefix("foot of the ")
    yield Check.at_most("slenderness", where, height, code.max_pedestal_height(side), "mm")
    yield Check.at_least(
        "min_steel", where, cage.area, code.min_pedestal_steel(joint.area, joint.force, height / side), "mm2"
    )
    yield Check.at_most("spacing", where, max(cage.spacings(joint.b, joint.h)), code.max_column_bar_spacing(), "mm")
    yield from joint_checks(basis, joint, cage)
    if min(cage.spacings(joint.b, joint.h)) <= cage.diameter:
        return

    loads = pedestal_loads(basis, joint, height)
    ratios = interaction_ratio(joint.section(cage), code.column_block(), loads[:, :3])
    yield _interaction(basis, "pedestal", joint, ratios, loads)
    yield worst(_pedestal_shear(basis, joint, cage, axis) for axis in (0, 1))


def pedestal_loads(basis: Basis, joint: Joint, height: float) -> Array:
    """Each state twice: the added eccentricity acts about one axis at a time."""
    code = basis.code
    loads = np.concatenate([joint.loads, joint.loads])
    for axis, half in enumerate((loads[: len(joint.loads)], loads[len(joint.loads) :])):
        half[:, 1 + axis] = code.column_moment((joint.b, joint.h)[axis], height, half[:, 0], np.abs(half[:, 1 + axis]))
    return loads


def _pedestal_shear(basis: Basis, joint: Joint, cage: Cage, axis: int) -> Check:
    along, across = (joint.h, joint.b) if axis else (joint.b, joint.h)
    section = Section(across, along, (along + cage.core(along)) / 2, cage.counts[1 - axis] * bar_area(cage.diameter))
    rule = basis.code.beam_shear(section, Links(2 * bar_area(cage.link_diameter), cage.link_spacing))
    shears = np.abs(joint.loads[:, 3 + axis])
    at = first_max(shears)
    return Check.at_most("pedestal_shear", joint.where, shears[at], rule, "kN", joint.states.name(at))


def _interaction(basis: Basis, id: str, joint: Joint, ratios: Array, loads: Array) -> Check:
    at, rule = first_max(ratios), basis.code.column_interaction()
    force, about_y, about_x = loads[at, :3].tolist()
    values = {"N": Quantity(force, "kN"), "N ex": Quantity(about_y, "kNm"), "N ey": Quantity(about_x, "kNm")}
    combination = joint.states.name(at % len(joint.loads))
    return Check(id, joint.where, float(ratios[at]), rule.value, "-", rule, combination, values)


def bearing_stress(basis: Basis, joint: Joint) -> Rule:
    """The weaker side of the joint governs."""
    below = basis.code.bearing_stress(basis.materials.concrete, joint.spread)
    above = below if joint.concrete_above is None else basis.code.bearing_stress(joint.concrete_above, 1.0)
    return above if above.value < below.value else below


def bar_stresses(basis: Basis, joint: Joint, diameter: float) -> tuple[float, float]:
    """What the embedment develops in compression, where the foot does not count, and in tension."""
    return _developed(basis, diameter, round(joint.embedment * 1e3) / 1e3)


@remembered(4096)
def _developed(basis: Basis, diameter: float, embedment: float) -> tuple[float, float]:
    code, yielding = basis.code, basis.code.column_block().steel_tension

    def stress(bar: Bar) -> float:
        length = embedment + code.bend_anchorage(bar)
        thousandths = bisect_right(range(1, 1001), length, key=lambda n: code.anchorage(bar, n / 1000).value)
        return max(1.0, yielding * thousandths / 1000)

    pushed = min(code.dowel_stress(), stress(Bar(diameter, in_compression=True)))
    return pushed, stress(Bar(diameter, 3 * diameter, code.least_leg(diameter)))
