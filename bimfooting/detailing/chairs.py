"""Chairs, which stand on a slab's bottom bars and hold up its top bars."""

import math
from collections.abc import Iterator
from itertools import product

import shapely
from shapely import Polygon

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.detailing.shapes import UP, X, Y, chair
from bimfooting.model.bars import BarSet, Placement, bend_step
from bimfooting.model.geometry import Point, on_axes
from bimfooting.model.reinforcement import spread
from bimfooting.model.units import round_down, round_up

# Our own detailing practice, in mm.
CHAIR_SPACING = 1000.0  # at most, each way
_PAST_THE_BARS = 50.0  # by which the top and each foot are longer than the spacing of the bars that they cross
_LENGTH_STEP = 50.0
_U_BAR_STEP = 5.0
_SHORTEST_RUN = 100.0
_TALLEST = (400.0, 800.0)  # in the thinnest slab bar, and in the next; taller chairs are of the third size
_OFF_THE_EDGE = 50.0  # inside the cover


def chairs(basis: DesignBasis, footing: Footing) -> Iterator[BarSet]:
    """The chairs under a footing's top bars, on a grid; none if it has no top bars, or no room under them.

    Each lies across the lowest layer of top bars.
    """
    mesh, materials, code = footing.mesh, basis.materials, basis.code
    if not mesh.layers or not mesh.layers[-1].on_top:
        return
    gap = footing.thickness - materials.both_covers - sum(mesh.diameters)
    if mesh.has_u_bars:  # their height is rounded down, and chairs pass under their top legs
        gap -= (gap + mesh.diameter("B2") + mesh.diameter("T2")) % _U_BAR_STEP
    diameter = code.catalogue.slab[sum(gap > limit for limit in _TALLEST)]
    height = round_down(gap, bend_step(diameter))
    if height < 2 * code.bend_radius(diameter, is_link=True) + 2 * diameter:
        return

    axis = 1 - mesh.layers[-1].axis
    margin = materials.cover + _OFF_THE_EDGE
    along, across = footing.size[axis] - 2 * margin, footing.size[1 - axis] - 2 * margin
    widest = max(layer.spacing for layer in mesh.layers if layer.axis != axis)
    share = along / _count(along)  # of that room, for each chair
    run = min(round_up(widest + _PAST_THE_BARS, _LENGTH_STEP), round_down(along / 3, _LENGTH_STEP))
    if run < _SHORTEST_RUN:
        return
    shape = chair(code, diameter, height, run)
    length = 3 * run

    room = Polygon(footing.plan, footing.openings).buffer(-materials.cover - diameter)
    shapely.prepare(room)
    level = materials.bottom_cover + mesh.bottom_thickness
    placements = []
    # Chairs that are longer than their share pass one another, side by side.
    aside = 2 * diameter if length + _LENGTH_STEP > share else 0.0
    for (number, station), line in product(enumerate(_grid(along, length)), _grid(across, 0.0)):
        position = line + aside * (number % 2)
        if room.contains(shapely.LineString(_ends(axis, station, position, length))):
            placements.append(Placement((*on_axes(axis, station, position), level), (X, Y)[axis], UP))
    if placements:
        yield BarSet("chair", shape, tuple(placements), CHAIR_SPACING)


def _ends(axis: int, station: float, position: float, length: float) -> list[Point]:
    return [on_axes(axis, station + side * length / 2, position) for side in (-1, 1)]


def _count(room: float) -> int:
    return max(1, math.ceil(room / CHAIR_SPACING))


def _grid(room: float, length: float) -> tuple[float, ...]:
    """The middles of chairs that take up a length of some room, about its centre. Each holds up an equal share."""
    count = _count(room)
    if count == 1:
        return (0.0,)
    return spread(count, round_down(min(room / count, (room - length) / (count - 1)), 5.0))
