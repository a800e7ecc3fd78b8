"""The demands on a pad that is trimmed, or whose strap is oblique.

Each is found per unit of its own cut, and then scaled to the whole width of the layer of bars that resists it.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

from bimfooting.analysis.combinations import first_max
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.rigid_footing import Slab
from bimfooting.analysis.skew_straps import is_oblique
from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.trimmed_bars import TRIMMED_STEP, room_for_layer
from bimfooting.analysis.trimmed_plan import centroid_of, part_beyond
from bimfooting.checks.anchorage import NEGLIGIBLE_MOMENT
from bimfooting.checks.demands import Cut, Demand, SlabForces
from bimfooting.model.check import Location
from bimfooting.model.geometry import Ring, chord, on_axes, ring_area
from bimfooting.model.reinforcement import AXES, Layer, Mesh, layer_name
from bimfooting.model.text import Text, mm
from bimfooting.model.units import Array

_LOST_AT_A_SKEW_EDGE = 200.0  # mm of a cut that ends on one, which may have no bar across it; our own
_SAMPLES = 20  # places along a cut at which the length of its bars is found
_COUNTED = 20, 18, 15, 10, 5  # of those: the longest bars may be counted on alone
_SCALED = "scaled to the whole width"


def on_trimmed_cuts(footing: Footing, demands: list[Demand]) -> list[Demand]:
    """Demands on square cuts across a trimmed pad, scaled up where the cut is narrower than the pad."""
    scaled = []
    for demand in demands:
        axis = AXES[demand.layer]
        cut = Cut(on_axes(axis, 1.0, 0.0), demand.station)
        width, length = footing.size[1 - axis], _length_of(footing.plan, cut)
        if length < width - 1e-3:
            reinforced = max(length - min(width - length, _LOST_AT_A_SKEW_EDGE), length / 2, 1.0)
            scale = width / reinforced
            demand = demand._replace(value=demand.value * scale, scale=scale, where=demand.where.after(_SCALED))
        if demand.overhang is not None:
            from_centre = footing.size[axis] / 2 - demand.overhang
            sides = [side for side in (-1.0, 1.0) if abs(side * demand.station - from_centre) < 1.0]
            overhangs = [_overhang(footing.plan, Cut(on_axes(axis, side, 0.0), from_centre)) for side in sides]
            demand = demand._replace(overhang=max(overhangs, default=demand.overhang))
        scaled.append(demand._replace(steps=(), is_local=True, line=cut))
    return scaled


def add_cantilevers_from_oblique_straps(slab: Slab, mesh: Mesh, forces: SlabForces) -> None:
    """Adds the moment at each face of each oblique strap, and the shear at d from it, on cuts along the strap."""
    depth = min(slab.depth(name, mesh) for name in ("B2", "T2"))
    to_shear = 0.0 if slab.is_pulled else depth  # the relief of a section at d needs a support that presses
    square_cuts = len(forces.moments)
    for strap, which in slab.design.holding(slab.index):
        end = strap_line(slab.design, strap).ends[which]
        if not is_oblique(end.direction):
            continue
        # Bars are anchored from its real faces, and not from the square cuts that stand in for them.
        across = 1 - (strap.ends[which].restrained_axis or 0)
        for number, demand in enumerate(forces.moments[:square_cuts]):
            if AXES[demand.layer] == across:
                forces.moments[number] = demand._replace(is_peak=False)
        partner = slab.design.pedestal_at(strap.ends[1 - which]).name
        for sign, hand in ((1, "left"), (-1, "right")):
            normal = -sign * end.direction[1], sign * end.direction[0]
            face = normal[0] * end.point[0] + normal[1] * end.point[1] + strap.width / 2
            name = f"{hand} face of the oblique strap to {partner}"
            forces.moments += _moments(slab, Cut(normal, face), Location(name))
            where = Location(Text(mm(to_shear), f" from the {name}"), face=name, distance=round(to_shear))
            forces.shears += _shears(slab, Cut(normal, face + to_shear), where)


def _per_unit_length(slab: Slab, cut: Cut) -> tuple[Array, Array] | None:
    """The shear (N/mm) and the sagging moment (N·mm/mm) [state] of the soil beyond a cut; None if it misses the pad."""
    part, length = part_beyond(slab.footing.plan, *cut), _length_of(slab.footing.plan, cut)
    if length < 1.0 or ring_area(part) < 1.0:
        return None
    force, about_y, about_x = slab.net_upward(part).T
    moment = cut.normal[0] * about_y + cut.normal[1] * about_x - cut.offset * force
    return force / length, moment / length


def _moments(slab: Slab, cut: Cut, where: Location) -> Iterator[Demand]:
    """A moment m whose normal is (nx, ny) needs m (nx² + |nx ny|) of the bars along x, and likewise y (Wood-Armer)."""
    found = _per_unit_length(slab, cut)
    if found is None:
        return
    _, moment = found
    overhang = _overhang(slab.footing.plan, cut)
    for axis in (0, 1):
        share = cut.normal[axis] ** 2 + abs(cut.normal[0] * cut.normal[1])
        for on_top, signed in ((False, moment), (True, -moment)):
            demand = _demand(slab, axis, on_top, where, share * signed)
            if demand.value > NEGLIGIBLE_MOMENT:
                yield demand._replace(overhang=overhang, line=cut)


def _shears(slab: Slab, cut: Cut, where: Location) -> Iterator[Demand]:
    """The layer that crosses a cut more squarely must resist all its shear; at 45 degrees, each must."""
    found = _per_unit_length(slab, cut)
    if found is None:
        return
    shear, _ = found
    for axis in (0, 1):
        share = min(1.0, math.sqrt(2) * abs(cut.normal[axis]))
        for on_top, signed in ((False, shear), (True, -shear)):
            if signed.max() > 0:
                yield _demand(slab, axis, on_top, where, share * signed)


def _demand(slab: Slab, axis: int, on_top: bool, where: Location, per_unit_width: Array) -> Demand:
    state = first_max(per_unit_width)
    value = per_unit_width.item(state) * slab.footing.size[1 - axis]
    return Demand(layer_name(axis, on_top), where.after(_SCALED), value, slab.states.name(state), is_local=True)


def lengths_past(slab: Slab, mesh: Mesh, layer: Layer, cut: Cut) -> dict[float, float]:
    """For some shares of the bars that cross a cut, the straight length that they all have on both sides of it, mm."""
    room = room_for_layer(slab.design.basis, slab.footing, mesh, layer)
    lengths = _lengths_across(room, cut, layer.axis)
    lost = (TRIMMED_STEP + layer.diameter) / 2
    return {count / _SAMPLES: lengths[count - 1] - lost for count in _COUNTED}


@lru_cache(maxsize=256)
def _lengths_across(room: Ring, cut: Cut, axis: int) -> list[float]:
    """The lesser length each side of a cut, of lines along an axis that are spread evenly on it; longest first."""
    (nx, ny), (start, end) = cut.normal, _along(room, cut)
    lengths = []
    for number in range(_SAMPLES):
        at = start + (end - start) * (number + 0.5) / _SAMPLES
        point = nx * cut.offset - ny * at, ny * cut.offset + nx * at
        low, high = chord(room, 1 - axis, point[1 - axis])
        lengths.append(max(0.0, min(point[axis] - low, high - point[axis])))
    return sorted(lengths, reverse=True)


def _overhang(plan: Ring, cut: Cut) -> float:
    """That of a rectangle which bends a cut as much as the plan beyond it does, mm."""
    part, length = part_beyond(plan, *cut), _length_of(plan, cut)
    if length < 1.0 or ring_area(part) < 1.0:
        return 0.0
    x, y = centroid_of(part)
    return math.sqrt(2 * ring_area(part) * (cut.normal[0] * x + cut.normal[1] * y - cut.offset) / length)


def _along(ring: Ring, cut: Cut) -> tuple[float, float]:
    """Where a cut enters and leaves a convex ring, measured to the left of its normal, mm."""
    nx, ny = cut.normal
    return chord(tuple((nx * x + ny * y, nx * y - ny * x) for x, y in ring), 0, cut.offset)


def _length_of(ring: Ring, cut: Cut) -> float:
    start, end = _along(ring, cut)
    return end - start
