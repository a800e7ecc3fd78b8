"""Where a strapped pad stands when it is set to the boundary, and trimmed by it if the boundary is not square."""

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.system import SystemDesign
from bimfooting.analysis.trimmed_plan import common_part, land_around, without_slight_bends
from bimfooting.checks.fit import FLUSH
from bimfooting.elements.spread.placing import FootingPlacement
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, Point, Ring, margin_inside, ring_area
from bimfooting.sizing.request import FootingRequest

# All of these are our own.
_LAND_CONSIDERED = 5000.0  # mm round the pedestal
_LEAST_KEPT = 0.6  # of the rectangle round a trimmed pad
_MOST_SHIFTS = 4  # along each axis in turn, since against a skew edge one changes the room for the other
_ROUNDING = 0.005  # mm
_SAME_OUTLINE = 0.005  # mm


class BoundaryPlacement(FootingPlacement):
    """Places the rectangle round a pad as near to its loads as the land reaches, and cuts off what lies outside."""

    def __init__(self, design: SystemDesign, index: int, request: FootingRequest) -> None:
        super().__init__(design, index, request)
        self._pedestal = self.frame.ring_to_local(request.pedestals[0].outline)
        self._land = land_around(self.boundary.edges, self.pedestals.grown(_LAND_CONSIDERED), self._pedestal)

    def _nearest_centre(self, size: Point, wanted: Point) -> Point | None:
        """The centre nearest to the one that is wanted, at which the land reaches all four sides of the rectangle."""
        if not self._land:
            return None
        centre = list(wanted)
        for _ in range(0 if self.request.fixed.centre else _MOST_SHIFTS):
            before = list(centre)
            for axis in (0, 1) if self.restrained_axes == {1} else (1, 0):  # along the edge, and then away from it
                reached = common_part(self._land, Box.of_size(*self._stretched(size, axis), _point(centre)).corners)
                if not reached:
                    return None
                land, half = Box.around(reached), size[axis] / 2
                centre[axis] = min(max(wanted[axis], land.low[axis] + half), land.high[axis] - half)
            if centre == before:
                break
        return _point(centre) if self._is_usable(size, _point(centre)) else None

    @staticmethod
    def _stretched(size: Point, axis: int) -> Point:
        """The strip of land along an axis in which a pad of a size may slide."""
        return (size[0], 4 * _LAND_CONSIDERED) if axis else (4 * _LAND_CONSIDERED, size[1])

    def _plan(self, size: Point, centre: Point) -> Ring:
        """About its own centre."""
        plan = common_part(Box.of_size(*size, centre).corners, self._land, -_ROUNDING)
        return tuple((round(x - centre[0], 3) + 0.0, round(y - centre[1], 3) + 0.0) for x, y in plan)

    def _is_usable(self, size: Point, centre: Point) -> bool:
        plan = self._plan(size, centre)
        if len(plan) < 3 or ring_area(plan) < _LEAST_KEPT * size[0] * size[1]:
            return False
        if any(abs(side - wanted) > FLUSH for side, wanted in zip(Box.around(plan).size, size, strict=True)):
            return False
        return margin_inside(plan, [(x - centre[0], y - centre[1]) for x, y in self._pedestal]) >= -FLUSH

    def _footing_at(self, size: Point, centre: Point) -> Footing:
        """The footing at a centre: a plain rectangle, if the boundary cuts nothing off."""
        footing = super()._footing_at(size, centre)
        plan = self._plan(size, centre)
        is_whole = margin_inside(plan, footing.plan) > -_ROUNDING
        if is_whole:
            return footing
        pedestal = footing.frame.ring_to_local(footing.pedestals[0].outline)
        return replace(footing, corners=without_slight_bends(plan, pedestal, FLUSH))

    def _following(self, design: SystemDesign) -> Point:
        """Trimming moves the centroid, which is what should lie under the resultant."""
        _, resultant = self._loads(design)
        centroid = design.footings[self.index].centroid
        return self._wanted_centre((resultant[0] - centroid[0], resultant[1] - centroid[1]))


def with_outline(
    design: SystemDesign, index: int, request: FootingRequest, size: Point, corners: Ring
) -> SystemDesign | None:
    """The design with a pad of a size (mm) set to the boundary; None unless that trims it to just these corners."""
    placed = BoundaryPlacement(design, index, request).placed(size) if request.follows_boundary else None
    if placed is None:
        return None
    footing = placed.footings[index]
    if min(margin_inside(footing.plan, corners), margin_inside(corners, footing.plan)) < -_SAME_OUTLINE:
        return None
    return placed.with_footing(index, replace(footing, corners=corners))


def _point(coordinates: list[float]) -> Point:
    return coordinates[0], coordinates[1]
