"""Punching in a mat: round each column, round neighbours whose perimeters meet, and beyond any links."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from shapely import Polygon

from bimfooting.codes.protocol import DesignCode
from bimfooting.design.loading import States
from bimfooting.design.reinforcement import SlabLinks, layer_name
from bimfooting.design.verify.mat.bed import Bed
from bimfooting.design.verify.mat.cuts import Cuts, cuts_through
from bimfooting.design.verify.mat.forces import MatForces
from bimfooting.design.verify.mat.steel import MatSteel, SteelNeed
from bimfooting.design.verify.perimeters import (
    critical_perimeter,
    face_checks,
    net_loads,
    perimeter_check,
    punching_section,
    worst_offset,
)
from bimfooting.mechanics.punching import Side, among_voids, perimeter_at, ways_to_edges
from bimfooting.mechanics.region import hull_of
from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, Rule, worst
from bimfooting.model.frozen import cached_property, replace
from bimfooting.model.geometry import Box, Ring
from bimfooting.model.perimeter import Perimeter
from bimfooting.model.units import Array

LEAST_REACH = 1.5  # of links from the faces, in effective depths: as far as any code counts them

_LARGEST_GROUP = 9
_OPENING_REACH = 10.0  # thicknesses, as IS 456 31.6.1.2; the other codes say 6 d or 4 h
_STEEL_REACH = 3.0  # effective depths each side of the column, over which its steel is averaged


@dataclass(frozen=True)
class Area:
    """One column or several, and the mat round them. The bars on its `face` are in tension."""

    bed: Bed
    forces: MatForces
    seats: tuple[int, ...]
    face: str = "B"

    @property
    def name(self) -> str:
        return " and ".join(self.bed.mat.seats[seat].name for seat in self.seats) + ", in tension" * (self.face == "T")

    @cached_property
    def hull(self) -> Ring:
        corners = tuple(corner for seat in self.seats for corner in self.bed.supports[seat].corners)
        return hull_of(corners) if len(self.seats) > 1 else corners

    @cached_property
    def box(self) -> Box:
        return Box.around(self.hull)

    @property
    def code(self) -> DesignCode:
        return self.bed.scheme.basis.code

    @property
    def states(self) -> States:
        return self.forces.states

    def overhangs(self, box: Box) -> dict[Side, float]:
        found, middle = dict[Side, float](), np.array(box.centre)[:, None]
        for axis in (0, 1):
            low, high = self.bed.mat.region.runs(axis, middle[axis], middle[1 - axis])
            found |= {(axis, -1): box.low[axis] - float(low[0]), (axis, 1): float(high[0]) - box.high[axis]}
        return found

    def perimeter(self, box: Box, offset: float, opened: tuple[Side, ...]) -> Perimeter | None:
        mat, hull = self.bed.mat, self.hull if len(self.seats) > 1 else ()
        found = perimeter_at(mat.hull, box, (offset, offset), self.code.punching.is_rounded, opened, hull)
        if found and not mat.region.is_convex:
            return among_voids(found, mat.region, box, offset, _OPENING_REACH * mat.thickness)
        return found

    def loads_within(self, box: Box) -> Array:
        return self._within(box, self.forces.loads)

    def _within(self, box: Box, loads: Array) -> Array:
        centres = self.bed.centres
        inside = ((centres >= box.low) & (centres <= box.high)).all(axis=1)
        total: Array = loads[:, inside].sum(axis=1)
        total[:, 1:] += loads[:, inside, 0] @ centres[inside]
        return total

    def net_upward(self, ring: Ring) -> Array:
        """In the adverse states, less the imposed loads that would lessen the force on the perimeter."""
        upward, adverse = self.bed.grid.resultants(ring, self.forces.net_pressure), self.forces.adverse
        if (influence := self.forces.influence) and len(adverse):
            each = self._within(Box.around(ring), influence.loads) - self.bed.grid.resultants(ring, influence.pressure)
            upward[-len(adverse) :] += adverse @ (each * (each[:, :1] * (1 if self.face == "B" else -1) < 0))
        return upward


def loaded_areas(bed: Bed, forces: MatForces, depth: float) -> list[Area]:
    """Each column; each pair whose perimeters meet; and the groups that those pairs make, closest first."""
    lows, highs = (np.array([getattr(box, end) for box in bed.supports]) for end in ("low", "high"))
    gaps = np.maximum(lows[:, None] - highs, lows - highs[:, None]).max(axis=2).round(1)
    first, second = np.nonzero(np.triu(gaps < 2 * bed.scheme.basis.code.punching.offset * depth, 1))
    group_of: dict[int, tuple[int, ...]] = {seat: (seat,) for seat in range(len(lows))}
    groups = list(group_of.values())
    for _, a, b in sorted(zip(gaps[first, second].tolist(), first.tolist(), second.tolist(), strict=True)):
        joined = tuple(sorted({*group_of[a], *group_of[b]}))
        groups += [(a, b), joined] if len(joined) <= _LARGEST_GROUP else [(a, b)]
        group_of |= dict.fromkeys(joined, joined)
    areas = [Area(bed, forces, seats) for seats in dict.fromkeys(groups)]
    slab = bed.mat.region.shape.buffer(2.0)
    areas = [area for area in areas if len(area.seats) == 1 or slab.covers(Polygon(area.hull))]
    return areas + [replace(a, face="T") for a in areas if (forces.loads[:, a.seats, 0].sum(axis=1) < 0).any()]


def steel_ratios(steel: MatSteel, areas: list[Area]) -> list[float]:
    """The geometric mean of the two ways, each on the weaker side of the area."""
    ratios = np.ones(len(areas))
    for axis in (0, 1):
        cuts = _bands(steel, areas, axis, _STEEL_REACH * steel.depth("B2"))
        for layer in (layer for layer in steel.mesh.layers if layer.axis == axis):
            ratio = (steel.at(layer, cuts) / np.maximum(cuts.width, 1.0) / steel.depth(layer.name)).reshape(-1, 2)
            # A side that is only a short overhang has no cracks for steel to hold.
            counts = cuts.clearance.max(axis=1).reshape(-1, 2) > steel.mat.thickness
            weaker = np.where(counts.any(axis=1), np.where(counts, ratio, np.inf).min(axis=1), ratio.max(axis=1))
            ratios *= np.where([area.face == layer.name[0] for area in areas], np.sqrt(weaker), 1.0)
    return [float(ratio) for ratio in ratios]


def _bands(steel: MatSteel, areas: list[Area], axis: int, reach: float) -> Cuts:
    """At both faces of each area."""
    rows = [
        (face, area.box.centre[1 - axis], area.box.low[1 - axis] - reach, area.box.high[1 - axis] + reach, number)
        for number, area in enumerate(areas)
        for face in (area.box.low[axis] + 1, area.box.high[axis] - 1)
    ]
    return cuts_through(steel.mat.region, axis, np.array(rows), [f"under {area.name}" for area in areas])


def mean_depth(steel: MatSteel, face: str = "B") -> float:
    return (steel.depth(f"{face}1") + steel.depth(f"{face}2")) / 2


def link_reach(area: Area, links: SlabLinks) -> float:
    """How far past its faces one zone has links all round it."""
    return max((zone.margin_around(area.box.corners) for zone in links.zones), default=0.0)


def area_checks(area: Area, depth: float, ratio: float, links: SlabLinks | None) -> list[Check]:
    """Links count only where the concrete alone fails, and only if they reach far enough."""

    def known(counted: SlabLinks | None, reach: float) -> list[Check]:
        key = area.seats, area.face, depth, round(ratio, 9), counted, reach
        if key not in area.forces.punching:
            area.forces.punching[key] = _checks(area, depth, ratio, counted, reach)
        return area.forces.punching[key]

    plain = known(None, 0.0)
    if links is None or all(check.passes for check in plain if check.id != "punching_face"):
        return plain
    reach = link_reach(area, links)
    return known(replace(links, zones=()), round(reach, 3)) if reach >= LEAST_REACH * depth - 1 else plain


def _checks(area: Area, depth: float, ratio: float, counted: SlabLinks | None, reach: float) -> list[Check]:
    rules = area.code.punching
    gaps, greatest = area.overhangs(area.box), rules.offset * depth

    def at(offset: float, opened: tuple[Side, ...], is_beyond: bool = False) -> Check | None:
        perimeter = critical_perimeter(area, area.box, offset, opened)
        if perimeter is None:
            return None
        section = punching_section(area.box, offset, perimeter, depth, ratio, None if is_beyond else counted)
        id = "punching_edge" if opened else "punching"
        check = perimeter_check(area, id, area.name, perimeter, section, only_pulls=area.face == "T")
        if not is_beyond:
            return check
        rule = area.code.punching_beyond_links(section)
        return check._replace(where=f"{check.where}, beyond the links", capacity=rule.value, rule=rule)

    def worst_of(opened: tuple[Side, ...]) -> Check | None:
        if not rules.is_searched:
            return at(greatest, opened)
        farthest = min(greatest, max(gaps.values()))
        return worst_offset(lambda offset: at(offset, opened), farthest)

    def could_be_shorter(offset: float) -> list[tuple[Side, ...]]:
        """Running out to an edge adds twice the overhang, and saves one side."""
        return [way for way in ways_to_edges(gaps) if min(gaps[side] for side in way) < 2 * offset + max(area.box.size)]

    found = [[worst_of(())], [worst_of(way) for way in could_be_shorter(greatest)]]
    if rules.is_searched and len(area.seats) == 1:
        found.append([at(depth, ())])  # where a hand calculation takes it
    if counted:
        beyond = reach + rules.beyond_links * depth
        found.append([at(beyond, way, is_beyond=True) for way in ((), *could_be_shorter(beyond))])
    checks = {(c := worst(made)).where: c for some in found if (made := [check for check in some if check])}
    is_column = len(area.seats) == 1 and area.face == "B"
    return [*checks.values(), *(face_checks(area, area.name, area.box, depth) if is_column else ())]


def steel_for_punching(steel: MatSteel, areas: list[Area]) -> Iterator[SteelNeed]:
    """Bands under the columns whose least steel punching sets, by layer."""
    depth, needs = mean_depth(steel), []
    for area in (area for area in areas if len(area.seats) == 1 and area.face == "B" and area.code.punching.sets_steel):
        offset = area.code.punching.offset * depth
        if perimeter := critical_perimeter(area, area.box, offset, ()):
            section = punching_section(area.box, offset, perimeter, depth, 0.0, None)
            force = float(net_loads(area, perimeter)[:, 0].max())
            needs += [(area, *need)] if (need := area.code.punching_steel(section, steel.mat.thickness, force)) else []
    for axis in (0, 1) if needs else ():
        cuts = _bands(steel, [area for area, _, _ in needs], axis, needs[0][1])
        roomier = np.argmax(cuts.clearance.min(axis=1).round(1).reshape(-1, 2), axis=1)
        cuts = cuts.only(2 * np.arange(len(needs)) + roomier)
        per_width = np.array([rule.value for _, _, rule in needs])
        yield SteelNeed(layer_name(axis, on_top=False), cuts, per_width * cuts.width, needs[0][2]._replace(values={}))


def link_checks(steel: MatSteel, links: SlabLinks, greatest_shear: float) -> Iterator[Check]:
    """`greatest_shear` is for a unit of width."""
    depth = min(steel.depth("B2"), steel.depth("T2"))
    first = Rule(depth / 2, "practice", "s <= d/2, so that the first link is within d/2 of a column's face")
    widest = steel.code.max_link_spacing(steel.section("B2", 1.0, 0.0), greatest_shear)
    yield Check.at_most("spacing", "links", links.spacing, min(first, widest, key=lambda rule: rule.value), "mm")
    area = bar_area(links.diameter)
    yield Check.at_least("min_steel", "each link", area, steel.code.min_links(links.spacing, links.spacing), "mm2")
