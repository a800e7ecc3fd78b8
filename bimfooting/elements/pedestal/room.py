"""Whether a pedestal's own cage is clear of the starters and bolts that stand inside it. Lengths are in mm."""

import math

import numpy as np
import shapely

from bimfooting.analysis.footing import Pedestal
from bimfooting.analysis.starter_sections import starters_by_section
from bimfooting.analysis.system import SystemDesign
from bimfooting.detailing.bar_space import TOUCHING
from bimfooting.detailing.shapes import tie
from bimfooting.model.geometry import Box, Point, Ring, on_axes
from bimfooting.model.reinforcement import Cage, spread
from bimfooting.model.support import Support


class InsidePedestal:
    """The starters of a pedestal's columns with their links, and any given bolts, in the pedestal's plan."""

    def __init__(self, design: SystemDesign, pedestal: Pedestal) -> None:
        self.code, self.size = design.basis.code, (pedestal.length, pedestal.width)
        self.uprights: list[tuple[shapely.MultiPoint, float]] = []  # centres, with their radius
        self.starters: list[tuple[Ring, float]] = []
        self.columns: list[tuple[Support, float]] = []  # with the cover to their starters' links
        self.frame = pedestal.frame
        for column, cage in starters_by_section(design, pedestal):
            bolts = column.plate.bolts if column.plate else None
            if cage:
                points = self.frame.ring_to_local(column.frame.ring_to_world(cage.points(column.b, column.h)))
                self.starters.append((points, cage.diameter / 2))
                self.uprights.append((shapely.multipoints(points), cage.diameter / 2))
                self.columns.append((column, cage.cover))
            elif bolts and bolts.diameter:
                points = self.frame.ring_to_local(column.frame.ring_to_world(bolts.points))
                self.uprights.append((shapely.multipoints(points), bolts.radius))

    def is_cleared_by(self, cage: Cage) -> bool:
        """Whether a cage's bars are outside the starters' links, and its links and cross-ties miss every upright."""
        inside_links = Box.of_size(*self.size).grown(TOUCHING - cage.cover - cage.link_diameter)
        if any(inside_links.margin_around(points) < radius for points, radius in self.starters):
            return False
        bars = self.frame.ring_to_world(cage.points(*self.size))
        for column, cover in self.columns:
            if min(_outside_links(column, cover, bar) for bar in bars) < cage.diameter / 2 - TOUCHING:
                return False
        return not self.uprights or all(self._ties_are_clear(cage, axis) for axis in (0, 1))

    def _ties_are_clear(self, cage: Cage, axis: int) -> bool:
        """Each tie may be hooked from either side of its bars."""
        shape = tie(self.code, cage.link_diameter, self.size[axis] - 2 * cage.cover)
        for position in spread(cage.counts[1 - axis], cage.spacings(*self.size)[1 - axis])[1:-1]:
            ways = [[on_axes(axis, x, position + side * y) for x, y in shape.polyline] for side in (1, -1)]
            lines = shapely.linestrings(ways)
            gaps = [shapely.distance(centres, lines) - radius for centres, radius in self.uprights]
            if np.min(gaps, axis=0).max() < cage.link_diameter / 2 - TOUCHING / 2:
                return False
        return True


def _outside_links(column: Support, cover: float, point: Point) -> float:
    """How far a point in the world is outside the links of a column's starters; not positive if it is inside."""
    x, y = column.frame.to_local(point)
    if column.shape == "round":
        return math.hypot(x, y) - column.b / 2 + cover
    return math.hypot(max(abs(x) - column.b / 2 + cover, 0.0), max(abs(y) - column.h / 2 + cover, 0.0))
