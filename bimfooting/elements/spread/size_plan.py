"""The least outline of a footing that the ground accepts and the site has room for."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bimfooting.analysis.contact import gross_loads
from bimfooting.analysis.design_basis import DesignBasis, typical_bearing
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.footing_actions import actions_of, loads_on
from bimfooting.analysis.self_weight import self_weight_of
from bimfooting.analysis.settlement import rigid_settlements
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.bearing import allowed_pressure, pressure_checks
from bimfooting.checks.rigidity import footing_rigidity, strap_rigidity
from bimfooting.checks.settlement import settlement_checks
from bimfooting.checks.stability import stability_checks
from bimfooting.elements.spread.placing import LEAST_TAPER_RATIO, FootingPlacement
from bimfooting.elements.spread.placing_at_boundary import BoundaryPlacement
from bimfooting.mechanics.contact import peak_with_tension
from bimfooting.model.check import Check, all_pass, worst
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, Point
from bimfooting.model.text import Text, measured, mm
from bimfooting.model.units import M2, Array, round_up
from bimfooting.sizing.request import FootingRequest, SizingFailure
from bimfooting.sizing.search import least, least_near, size_range
from bimfooting.sizing.settlement_limit import within_settlement_limit

# The limits and the preferences of the search, all our own.
GREATEST_OVERHANG = 6000.0
_LEAST_SIDE = 750.0
_AMPLE_LAND = 3000.0  # round a column, for a pad of any likely size
_STRIDE = 4  # size steps between the lengths that are tried first
_NEAR = 2  # size steps each way, round a size that has passed at the boundary
_MOST_JUDGED = 3  # of the plans that fail, to say which came nearest
_UNEVEN_PENALTY = 0.04  # of its area: what a pad's equal overhangs are worth
_OBLONG_PENALTY = 0.1  # likewise, what a square is worth, unless the cheapest is wanted
_ASPECT_PENALTY = 0.1  # of the area, times the logarithm of the ratio of the overhangs
_CORNER_PENALTY = 0.4  # likewise, of the ratio of the sides of a corner pad that is set to the boundary
_OVERHANG_ALLOWANCE = 400.0  # added to both for that ratio, so that short ones may differ
_WIDEST_TRAPEZOID = 1.5  # its wide end over its length: past this, it is better a rectangle
_TIE_BREAK = 1e-6  # of the area, for each mm of a side that is better short
_LOOSE_AREA_RATIO = 2.0  # a limit on area above this has an allowance too, since light columns need next to none
_AREA_ALLOWANCE = 1 * M2

_Place = tuple[int, int]  # of a size, among the lengths and the widths


class _Trial(NamedTuple):
    design: SystemDesign | None  # if it has room
    passes: bool = False
    utilisation: float = math.inf  # of one that plainly fails, only roughly
    governing: str = ""  # the id of its worst check


def weighs_its_footings(basis: DesignBasis) -> bool:
    """Whether self-weight is worked out from the concrete and fill, and not allowed for as a share of the load."""
    return isinstance(basis.options.self_weight, str)


def choose_plan(
    design: SystemDesign, index: int, request: FootingRequest, smallest: Point = (0, 0)
) -> Footing | SizingFailure:
    """A footing with the least plan, of at least a length and a width (mm), that passes; or why there is none."""
    search = _BoundaryPlanSearch if request.follows_boundary else PlanSearch
    return search(design, index, request, smallest).run()


class PlanSearch:
    """Searches a table of lengths and widths for the plan with the lowest score that passes on the ground.

    Along a line of the table, sizes are first too small, then right, then too large for the site. So each line is
    bisected, among those sizes that would beat the best so far.
    """

    placement_type = FootingPlacement

    def __init__(self, design: SystemDesign, index: int, request: FootingRequest, smallest: Point) -> None:
        self.design, self.index, self.request = design, index, request
        self.placement = self.placement_type(design, index, request)
        self.pedestals_size = self.placement.pedestals.size
        self.span = Box.around(self.placement.frame.to_local(each.point) for each in request.pedestals).size[0]
        self.lengths = self._sides(0, smallest[0])
        self.widths = self._sides(1, smallest[1])
        self.scores = np.zeros((0, 0))  # [length, width]
        self.best: _Place | None = None
        self.score_to_beat = math.inf
        self.tried: dict[Point, _Trial] = {}

    @property
    def _has_one_size(self) -> bool:
        return len(self.lengths) == len(self.widths) == 1

    def run(self) -> Footing | SizingFailure:
        """The footing with the best plan, or why there is none. A plan that is given need only have room."""
        if self._has_one_size:
            trial, set_by = self._trial(self._size_at((0, 0))), "the project file"
        else:
            self.scores = self._scores(np.array(self.lengths)[:, None], np.array(self.widths)[None])
            earlier = self.design.footings[self.index]
            was_chosen = bool(earlier.plan_set_by)
            if was_chosen:
                self._search_near(earlier.size)
            if self.best is None:
                self._search_everywhere()
            trial = self._trial(self._size_at(self.best)) if self.best else _Trial(None)
            set_by = trial.governing
        if trial.design is None:
            # A pad of limited area has other options left, before it need share its partner's footing.
            is_last_option = math.isinf(self.request.max_area_ratio)
            return SizingFailure(self.index, self._why_none_passes(), self.placement.meets if is_last_option else None)
        return replace(trial.design.footings[self.index], plan_set_by=set_by)

    def allows(self, lengths: Array, widths: Array) -> NDArray[np.bool_]:
        """Whether each of some sizes is worth trying, and has room where the footing would best stand."""
        boundary, centre = self.placement.boundary, self.placement.centre
        allowed = self._worth_trying(lengths, widths)
        if boundary.edges and allowed.any() and not boundary.holds(Box.of_size(lengths.max(), widths.max(), centre)):
            sizes = list(zip(lengths.tolist(), widths.tolist(), strict=True))
            fits = {size: boundary.holds(Box.of_size(*size, centre)) for size in set(sizes)}
            allowed &= [fits[size] for size in sizes]
        return allowed

    def least_plans(self, reach: int) -> list[Point]:
        """The least size that passes, for each length within `reach` steps of the best plan's."""
        if self.best is None and isinstance(self.run(), SizingFailure):
            return []
        row, column = self.best or (0, 0)
        widths = self.widths[max(0, column - 2 * reach) : column + 2 * reach + 1]
        lengths = self.lengths[max(0, row - reach) : row + reach + 1]
        found = (self._least_of([(length, width) for width in widths]) for length in lengths)
        return [size for size in found if size]

    def _size_at(self, place: _Place) -> Point:
        return self.lengths[place[0]], self.widths[place[1]]

    def _search_near(self, size: Point) -> None:
        """Searches round a size that was chosen earlier."""
        row, column = bisect_left(self.lengths, size[0] - 1e-6), bisect_left(self.widths, size[1] - 1e-6)
        # The least width of that length rules out most sizes untried. It is found again, in its turn.
        columns = np.flatnonzero(self.scores[row] < math.inf).tolist() if row < len(self.lengths) else []
        if columns:
            sizes = [(self.lengths[row], self.widths[at]) for at in columns]
            found = least_near(sizes, self._is_past_too_small, bisect_left(columns, column))
            if found and self._trial(found).passes:
                self.score_to_beat = float(self.scores[row, columns[sizes.index(found)]]) + 2e-3
        self._climb((row, column))

    def _search_everywhere(self) -> None:
        """Searches the whole table: coarsely, then more finely while nothing passes, then round the best."""
        # Sizes with even overhangs give a first answer, which rules out most others untried.
        even_widths = np.array(self.lengths) - np.subtract(*self.pedestals_size)
        unevenness = np.abs(np.subtract.outer(even_widths, self.widths)).round()
        unevenness[self.scores == np.inf] = np.inf
        evenest = enumerate(unevenness.argmin(axis=1).tolist())
        self._search(place for place in evenest if math.isfinite(self.scores[place]))
        rows, columns = range(len(self.lengths)), range(len(self.widths))
        self._search_lines(rows[::_STRIDE], columns[::_STRIDE])
        for first, stride in ((_STRIDE // 2, _STRIDE), (1, 2)):
            if self.best is None:
                self._search_lines(rows[first::stride], columns[first::stride])
        if self.best:
            self._climb(self.best)

    def _climb(self, place: _Place) -> None:
        """Searches the lengths and widths next to these, and then next to any better size that it finds."""
        rows, columns = (
            range(max(at - _STRIDE + 1, 0), min(at + _STRIDE, count))
            for at, count in zip(place, self.scores.shape, strict=True)
        )
        self._search_lines(rows, columns)
        if self.best and self.best != place:
            self._climb(self.best)

    def _search_lines(self, rows: range, columns: range) -> None:
        """Searches the widths of some lengths, and if need be the lengths of some widths."""
        lowest_scores = self.scores[rows.start : rows.stop : rows.step].min(axis=1).tolist()
        for row, lowest in zip(rows, lowest_scores, strict=True):
            if lowest < self.score_to_beat:
                better = (self.scores[row] < self.score_to_beat).nonzero()[0].tolist()
                self._search([(row, column) for column in better])
        # Sliding a footing sideways can undo what widening it gains.
        if self.request.movable[1] and not self.placement.restrained_axes:
            for column in columns:
                better = np.flatnonzero(self.scores[:, column] < self.score_to_beat).tolist()
                self._search([(row, column) for row in better])

    def _search(self, line: Iterable[_Place]) -> None:
        """Makes the least size on a line that passes the best."""
        places = {(self.lengths[row], self.widths[column]): (row, column) for row, column in line}
        found = self._least_of(list(places)) if places else None
        if found:
            self.best = places[found]
            self.score_to_beat = float(self.scores[self.best]) - 1e-3

    def _least_of(self, sizes: list[Point]) -> Point | None:
        """The first of some growing sizes that passes, if any does."""
        if not self._is_past_too_small(sizes[-1]):
            return None
        if math.isfinite(self.score_to_beat) and self._trial(sizes[-1]).passes:  # it beats the best, so hardly by much
            return least_near(sizes, lambda size: self._trial(size).passes, len(sizes) - 1)
        size = sizes[0] if self._is_past_too_small(sizes[0]) else least(sizes, self._is_past_too_small)
        return size if size and self._trial(size).design else None

    def _is_past_too_small(self, size: Point) -> bool:
        trial = self._trial(size)
        return trial.passes or trial.design is None

    def _trial(self, size: Point) -> _Trial:
        if size not in self.tried:
            self.tried[size] = self._try(size)
        return self.tried[size]

    def _try(self, size: Point) -> _Trial:
        design = self.placement.placed(size)
        if design is None:
            if size in self.placement.too_large:  # and so is whatever is larger both ways
                self.scores[bisect_left(self.lengths, size[0]) :, bisect_left(self.widths, size[1]) :] = np.inf
            return _Trial(None)
        in_bearing = self._least_bearing_utilisation(design)
        if in_bearing > 1 + 1e-6:
            return _Trial(design, False, in_bearing)
        checks = self._checks(design)
        governing = worst(checks)
        return _Trial(design, all_pass(checks), governing.utilisation, governing.id)

    def _least_bearing_utilisation(self, design: SystemDesign) -> float:
        """A lower bound on the utilisation in bearing, which is far quicker to find than the check."""
        basis, footing = design.basis, design.footings[self.index]
        soil = design.soil(footing)
        if not (soil.allowable_bearing and weighs_its_footings(basis)):
            return 0.0
        weight = self_weight_of(design, footing)
        actions = loads_on(design, self.index).sum(axis=1)
        states = design.states(footing, "service", actions)
        loads = gross_loads(footing, states.combine(actions), states.self_weight * weight.counted)
        return peak_with_tension(footing.plan, loads) / allowed_pressure(soil, weight.displaced, is_transient=True)

    def _checks(self, design: SystemDesign) -> list[Check]:
        """The checks that depend on the plan, as far as the first kind that fails."""
        footing, on_pedestals = design.footings[self.index], loads_on(design, self.index)
        checks = pressure_checks(design, footing, on_pedestals)
        if all_pass(checks) and design.soil(footing).settles:
            checks += settlement_checks(design, self.index, actions_of(design))
            checks += within_settlement_limit(design, self.index, self.request, rigid_settlements)
        if all_pass(checks):
            checks += stability_checks(design, footing, on_pedestals)
        if all_pass(checks) and not self._has_one_size:
            checks += self._rigidity_checks(design)
        return checks

    def _rigidity_checks(self, design: SystemDesign) -> list[Check]:
        """The rigidity of a footing or of straps that may be no stiffer, which only a larger plan can then cure."""
        footing, fixed = design.footings[self.index], self.request.fixed
        checks = []
        thickest = fixed.thickness or design.basis.options.max_thickness
        is_flat = not (footing.beam or footing.steps or fixed.shape in ("stepped", "sloped"))
        if thickest and is_flat:
            at_thickest = design.with_footing(self.index, replace(footing, thickness=thickest))
            checks.append(footing_rigidity(at_thickest, self.index))
        if any(strap.is_stiffest and end.footing == self.index for strap in design.straps for end in strap.ends):
            checks.append(strap_rigidity(design)[self.index])
        return checks

    def _sides(self, axis: int, smallest: float) -> Sequence[float]:
        """The lengths or the widths to choose from, mm."""
        fixed = self.request.fixed
        if axis == 0 and fixed.length:
            return [fixed.length]
        if axis == 1 and fixed.width:
            return [max(fixed.width, fixed.end_width or 0.0)]
        step = self.design.basis.options.size_step
        enclosed = self.placement.min_extent.size[axis]
        largest_step = max(((each.length, each.width)[axis] for each in fixed.steps), default=0.0)
        first = round_up(max(_LEAST_SIDE, enclosed, smallest, largest_step), step)
        return size_range(first, max(first, enclosed + 2 * GREATEST_OVERHANG + self.span), step)

    def _worth_trying(self, lengths: Array, widths: Array) -> NDArray[np.bool_]:
        """Whether each size has area for the load, encloses the pedestals, and keeps to the request's proportions."""
        request, basis = self.request, self.design.basis
        load, extent, centre = self.placement.least_load, self.placement.min_extent, self.placement.centre
        spare = self._spare_pressure()
        possible: NDArray[np.bool_] = lengths * spare * widths >= load
        if math.isfinite(request.max_area_ratio):
            is_strapped = bool(self.placement.restrained_axes)
            own_load = self._columns_load() if is_strapped else load  # without what its straps add
            needed = own_load / min(spare, typical_bearing(basis.soils.at(request.supports)))
            allowance = _AREA_ALLOWANCE if is_strapped or request.max_area_ratio > _LOOSE_AREA_RATIO else 0.0
            possible &= lengths * widths <= request.max_area_ratio * needed + allowance
        if request.is_square:
            possible &= np.abs(lengths - widths) < 1.0
        for axis, sides in enumerate((lengths, widths)):
            if not request.movable[axis]:
                half = max(extent.high[axis] - centre[axis], centre[axis] - extent.low[axis])
                possible &= sides >= 2 * (half - 1e-3)
        if not (request.fixed.length or request.fixed.width):
            if self._keeps_even_overhangs():
                unevenness = np.abs(lengths - widths - np.subtract(*self.pedestals_size))
                possible &= unevenness <= basis.options.size_step / 2 + 0.1
            if request.is_tapered and not request.fixed.shape:
                possible &= widths <= _WIDEST_TRAPEZOID * lengths
            aspect = request.max_aspect + 1e-9
            possible &= (lengths - self.span <= widths * aspect) & (widths <= lengths * aspect)
        return possible

    def _columns_load(self) -> float:
        """The unfactored gravity load of the footing's own columns, N."""
        loading = self.design.loading
        loads = loading.resultant(self.request.supports, self.placement.frame.origin, 0.0)
        return max(0.0, float(loading.gravity @ loads[:, 0]))

    def _keeps_even_overhangs(self) -> bool:
        """Whether it is a pad that is widened to settle with its neighbours, which would stretch away from them."""
        request, placement = self.request, self.placement
        if len(request.pedestals) > 1 or any(request.movable) or request.separation_lines or placement.restrained_axes:
            return False
        is_widened = math.isfinite(request.settlement_limit)
        return is_widened and placement.boundary.holds(placement.pedestals.grown(_AMPLE_LAND))

    def _scores(self, lengths: Array, widths: Array) -> Array:
        """Each size's area, with a penalty on uneven overhangs, which cost depth; infinite if not worth trying."""
        sides, areas = (lengths, widths), lengths * widths
        is_pad = len(self.request.pedestals) == 1
        if self.request.is_tapered:  # the longer it is past its loads' centre, the more it tapers
            past = np.maximum(lengths / 2 - self._to_nearer_end(), 0.0)
            areas = areas * (1 + np.maximum((lengths - 6 * past) / (lengths + 6 * past), LEAST_TAPER_RATIO)) / 2
            penalty = _TIE_BREAK * lengths
        elif self.placement.restrained_axes and is_pad:  # the shorter it is along its straps, the less they carry
            penalty = _TIE_BREAK * np.asarray(sum(sides[axis or 0] for axis in self.placement.restrained_axes))
        else:
            x, y = (
                np.maximum(sides[axis] - self.pedestals_size[axis], 0).round() + _OVERHANG_ALLOWANCE for axis in (0, 1)
            )
            penalty = np.abs(_ASPECT_PENALTY * np.log(x) - _ASPECT_PENALTY * np.log(y))
            if is_pad and self.design.basis.options.rationalise and not any(self.request.movable):
                penalty += np.where(np.abs(lengths - widths) > 1.0, _OBLONG_PENALTY, 0.0)
            elif is_pad:
                penalty += np.where(np.abs(x - y) > self.design.basis.options.size_step / 2, _UNEVEN_PENALTY, 0.0)
        scores: Array = areas * (1 + penalty)
        scores[~self._worth_trying(lengths, widths)] = np.inf
        return scores

    def _to_nearer_end(self) -> float:
        """The distance from the resultant to the nearer end of what the footing must enclose, mm."""
        extent, along = self.placement.min_extent, self.placement.resultant[0]
        return min(along - extent.low[0], extent.high[0] - along)

    def _spare_pressure(self) -> float:
        """The most pressure that the soil can have left for the columns, MPa."""
        basis = self.design.basis
        weight = self_weight_of(self.design, self.design.footings[self.index])
        allowed = allowed_pressure(basis.soils.at(self.request.supports), weight.displaced, is_transient=True)
        return allowed - weight.counted if weighs_its_footings(basis) else allowed

    def _why_none_passes(self) -> str:
        placed = [(trial.utilisation, size, trial.design) for size, trial in self.tried.items() if trial.design]
        if not placed:
            return self._why_none_was_tried()
        # A trial's utilisation may be only a lower bound, so the likeliest few are checked in full.
        judged: list[tuple[float, Point, Check]] = []
        for bound, size, design in sorted(placed, key=lambda trial: trial[0])[:_MOST_JUDGED]:
            if all(bound < utilisation for utilisation, _, _ in judged):
                check = worst(self._checks(design))
                judged.append((check.utilisation, size, check))
        utilisation, size, check = min(judged)
        failure = f", fails in {check.id} at {utilisation:.2f}"
        return Text("no footing that fits passes; the best one tried, ", mm(*size), failure)

    def _why_none_was_tried(self) -> str:
        spare = self._spare_pressure()
        length, width = self.lengths[-1], self.widths[-1]
        if spare * (length * width) >= self.placement.least_load:
            return "there is no room for a footing large enough for the load"
        weight = self_weight_of(self.design, self.design.footings[self.index])
        allowed = allowed_pressure(self.design.basis.soils.at(self.request.supports), weight.displaced)
        if spare > allowed / 2:
            return Text("a footing of ", mm(length, width), " is too small for the load")
        return Text(
            "a footing and its fill alone weigh ",
            measured(weight.counted, "kPa"),
            f", which {'exceeds' if spare <= 0 else 'leaves too little of'} the allowable pressure of ",
            measured(allowed, "kPa"),
            ". If that pressure is net, give soil.bearing_is_net = true",
        )


class _BoundaryPlanSearch(PlanSearch):
    """For a pad that is set to the boundary, sizes are tried from the least up.

    No line can be bisected: a pad may be too narrow for its strap to cross it, or too wide to be under its resultant.
    """

    placement_type = BoundaryPlacement

    def _scores(self, lengths: Array, widths: Array) -> Array:
        """Between two straps a pad is a cantilever from each, so the squarer it is the thinner it may be."""
        scores = super()._scores(lengths, widths)
        if len(self.placement.restrained_axes) == 2:
            scores *= 1 + _CORNER_PENALTY * np.abs(np.log(lengths / widths))
        return scores

    def _search_near(self, size: Point) -> None:
        place = bisect_left(self.lengths, size[0] - 1e-6), bisect_left(self.widths, size[1] - 1e-6)
        self._scan(*(range(max(at - _NEAR, 0), at + _NEAR + 1) for at in place))

    def _search_everywhere(self) -> None:
        self._scan(range(0, len(self.lengths), 2), range(0, len(self.widths), 2))
        if self.best:
            self._search_near(self._size_at(self.best))

    def _scan(self, rows: range, columns: range) -> None:
        """Makes the best the least size that passes, of some lengths and widths."""
        worth_trying = np.argwhere(self.scores < self.score_to_beat).tolist()
        places = [(row, column) for row, column in worth_trying if row in rows and column in columns]
        for place in sorted(places, key=lambda place: self.scores[place]):
            if self._trial(self._size_at(place)).passes:
                self.best, self.score_to_beat = place, float(self.scores[place])
                return
