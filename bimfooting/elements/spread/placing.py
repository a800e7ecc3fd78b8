"""Where a footing of a given size stands: under its loads, as nearly as the site and its straps allow."""

from itertools import product

from bimfooting.analysis.buildable_area import LocalBoundary
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.footing_actions import loads_on
from bimfooting.analysis.strap_line import strap_line, uncrossed_length
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.fit import FLUSH
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, Frame, Point, margin_inside, mean_point, on_axes
from bimfooting.model.units import round_down, round_nearest, round_up
from bimfooting.sizing.request import FootingRequest

# All of these are our own.
LEAST_TAPER_RATIO = 0.4  # of a trapezoid's narrow end to its wide one
_PROJECTION = 150.0  # past the pedestals, wherever there is room for it
_SETTING_OUT = 5.0  # the step in which a footing's centre is placed, unless a lone column has a round offset
_WORTH_OFFSETTING = 75.0  # a lone column nearer than this to its resultant stays at the centre
_WORTH_OFFSETTING_AT_AN_EDGE = 40.0  # likewise, along the edge, where a strapped pad has less room to grow
_MOST_MOVES = 4  # of a strapped footing after its resultant
_ROUNDING = 1e-3  # mm
_SURE_SHARE = 0.98  # of the service load on the present outline, that any other outline has too
_SURE_SHARE_IF_STRAPPED = 0.6  # a strap's share of the load moves with the outline


class FootingPlacement:
    """Places one footing at each size that is tried, in its own axes and about the middle of its columns."""

    def __init__(self, design: SystemDesign, index: int, request: FootingRequest) -> None:
        self.design, self.index, self.request = design, index, request
        self.frame = Frame(*mean_point(pedestal.point for pedestal in request.pedestals), request.angle)
        self.restrained_axes = {strap.ends[which].restrained_axis for strap, which in design.holding(index)}
        self.pedestals = Box.around(
            corner for pedestal in request.pedestals for corner in self.frame.ring_to_local(pedestal.outline)
        )
        self._has_a_lone_column = len(request.supports) == 1
        self._offset_step = design.basis.options.module / 2  # 25 mm, or 1 in
        if request.may_encroach:
            self.boundary = LocalBoundary(())
        else:
            self.boundary = design.basis.land.room(self.frame, self.pedestals, request.separation_lines)
        is_fixed = request.fixed.length or request.fixed.width or request.fixed.centre
        # The box that the footing must enclose.
        self.min_extent = self.pedestals.grown(-FLUSH) if is_fixed else self._with_projections()
        self.least_load, self.resultant = self._loads(design)
        self.centre = self._wanted_centre(self.resultant)  # where a footing that has room would stand
        self.meets: int | None = None  # the footing of a strap's partner, once a size has reached it
        self.too_large: set[Point] = set()  # for the site

    def placed(self, size: Point) -> SystemDesign | None:
        """The design with the footing at this length and width (mm); None if the site or its straps leave no room."""
        must_fit = not self.request.may_encroach
        wanted = self.centre
        # A strapped footing follows its resultant along the edge, and the resultant follows the strap.
        for move in range(_MOST_MOVES):
            centre = self._round_centre(size, wanted)
            if centre is None:
                if move == 0:
                    self.too_large.add(size)
                return None
            footing = self._footing_at(size, centre)
            design = self.design.with_footing(self.index, footing)
            if must_fit and not self._stops_short_of_partners(design, footing):
                return None
            if len(self.restrained_axes) != 1:
                break
            before, wanted = wanted, self._following(design)
            if wanted == before:
                break
        return None if must_fit and not self._is_crossed_by_straps(design, footing) else design

    def _following(self, design: SystemDesign) -> Point:
        """The centre that is wanted next, under the resultant that the footing has where it now stands."""
        _, resultant = self._loads(design)
        return self._wanted_centre(resultant)

    def _round_centre(self, size: Point, wanted: Point) -> Point | None:
        """The nearest centre that has room. An edge pad that is pushed along the edge goes on to a round offset."""
        centre = self._nearest_centre(size, wanted)
        if centre is None or len(self.restrained_axes) != 1 or not self._has_a_lone_column:
            return centre
        axis = 1 if 0 in self.restrained_axes else 0
        pushed = centre[axis] - wanted[axis]
        if not pushed:
            return centre
        step = self._offset_step
        offset = round_up(centre[axis], step) if pushed > 0 else round_down(centre[axis], step)
        further = self._nearest_centre(size, on_axes(axis, offset, wanted[1 - axis]))
        return further if further and abs(further[axis] - offset) < _ROUNDING else centre

    def _nearest_centre(self, size: Point, wanted: Point) -> Point | None:
        """The centre nearest to the one that is wanted, at which a footing of this size has room."""
        centre = self.boundary.place(size, self.min_extent, wanted, self.request.movable, _SETTING_OUT)
        if self.request.may_encroach and (self.request.fixed.centre is not None or centre is None):
            return wanted
        return centre

    def _footing_at(self, size: Point, centre: Point) -> Footing:
        """The footing at a centre. A trapezoid that would miss a pedestal becomes a rectangle, unless it is given."""
        near, far = self._end_widths(size, centre)
        frame = self.frame.moved_to(centre)
        own = self.design.footings[self.index]
        end_width = None if near == far else far
        footing = replace(own, frame=frame, length=size[0], width=near, end_width=end_width, corners=())
        if near != far and not self.request.fixed.end_width:
            to_enclose = frame.ring_to_local(self.frame.ring_to_world(self.min_extent.corners))
            if margin_inside(footing.plan, to_enclose) < -FLUSH:
                return replace(footing, width=size[1], end_width=None)
        return footing

    def _end_widths(self, size: Point, centre: Point) -> Point:
        """The widths at the -x end and the +x end, which put a trapezoid's centroid under the resultant."""
        fixed = self.request.fixed
        length, wide = size
        if fixed.end_width:
            return fixed.width or wide, fixed.end_width
        if not self.request.is_tapered:
            return wide, wide
        # The centroid lies (b1 + 2 b2)/(3 (b1 + b2)) of the length from the end of width b1.
        offset = self.resultant[0] - centre[0]
        ratio = max((length - 6 * abs(offset)) / (length + 6 * abs(offset)), LEAST_TAPER_RATIO)
        narrow = min(wide, round_up(max(wide * ratio, self.min_extent.size[1]), self.design.basis.options.size_step))
        return (narrow, wide) if offset > 0 else (wide, narrow)

    def _stops_short_of_partners(self, design: SystemDesign, footing: Footing) -> bool:
        """Whether the footing ends before the column at the far end of each strap. One that it reaches is noted."""
        for strap, which in design.holding(self.index):
            partner, axis = strap.ends[1 - which], strap.ends[which].restrained_axis or 0
            if abs(footing.frame.to_local(design.pedestal_at(partner).point)[axis]) < footing.size[axis] / 2:
                self.meets = partner.footing
                return False
        return True

    def _is_crossed_by_straps(self, design: SystemDesign, footing: Footing) -> bool:
        """Whether each strap that restrains the footing crosses the whole of it."""
        for strap, which in design.holding(self.index):
            end = strap_line(design, strap).ends[which]
            if uncrossed_length(footing, end, strap.ends[which].restrained_axis or 0) > FLUSH:
                return False
        return True

    def _loads(self, design: SystemDesign) -> tuple[float, Point]:
        """A lower bound on the service load (N), and where the unfactored gravity loads act."""
        footing = design.footings[self.index]
        actions = loads_on(design, self.index).sum(axis=1)
        force, moment_x, moment_y = (design.loading.gravity @ actions)[:3].tolist()
        if force <= 0:
            return 0.0, (0.0, 0.0)
        resultant = self.frame.to_local(footing.frame.to_world((moment_x / force, moment_y / force)))
        greatest = float(design.states(footing, "service", actions).combine(actions)[:, 0].max())
        return greatest * (_SURE_SHARE_IF_STRAPPED if self.restrained_axes else _SURE_SHARE), resultant

    def _wanted_centre(self, resultant: Point) -> Point:
        """The centre that is given; or else the one under a resultant, along each axis that no strap restrains."""
        fixed = self.request.fixed
        if fixed.centre is not None:
            return self.frame.to_local(fixed.centre)
        x, y = (0.0 if axis in self.restrained_axes else self._set_out(resultant[axis]) for axis in (0, 1))
        if fixed.length and fixed.width and fixed.end_width:  # from a trapezoid's centroid to its middle
            x -= round(fixed.length * (fixed.end_width - fixed.width) / (6 * (fixed.end_width + fixed.width)))
        return x, y

    def _set_out(self, offset: float) -> float:
        """An offset from the columns as it is built, mm. Under a lone column it is none, or else a round figure."""
        if self.request.fixed.length and self.request.fixed.width:
            return round_nearest(offset, 1.0)
        if not self._has_a_lone_column:
            return round_nearest(offset, _SETTING_OUT)
        least = _WORTH_OFFSETTING_AT_AN_EDGE if self.restrained_axes else _WORTH_OFFSETTING
        return round_nearest(offset, self._offset_step) if abs(offset) >= least else 0.0

    def _with_projections(self) -> Box:
        """The box round the pedestals, with a projection on each side that has room, less what counts as flush."""
        if self.boundary.holds(self.pedestals.grown(_PROJECTION)):
            return self.pedestals.grown(_PROJECTION - FLUSH)
        extent = self.pedestals
        for axis, side in product((0, 1), (-1, 1)):
            dx, dy = on_axes(axis, side * _PROJECTION, 0.0)
            wider = Box.around((*extent.corners, *((x + dx, y + dy) for x, y in extent.corners)))
            if self.boundary.holds(wider):
                extent = wider
        return extent.grown(-FLUSH)
