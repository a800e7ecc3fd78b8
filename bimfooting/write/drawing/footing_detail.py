"""A pad or a combined footing: a plan of each face's bars, and a section each way."""

import math
from collections.abc import Sequence

from bimfooting.model.bars import BarSet, Point3
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, Point, chord, mean_point
from bimfooting.model.result import Member
from bimfooting.write import bar_layers
from bimfooting.write.drawing.bar_views import (
    ProjectedBars,
    bars_in_section,
    by_layer,
    call_outs_beside,
    call_outs_past_corner,
    call_outs_stacked,
    is_lying,
    layer_of,
    mesh_in_plan,
    point_at,
)
from bimfooting.write.drawing.context import (
    COLUMN_STUB,
    Instance,
    blinding,
    clipped,
    footing_level_mark,
    section_marks,
)
from bimfooting.write.drawing.detail_grid import draw_grid
from bimfooting.write.drawing.figure import Circle, Figure
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.measuring import frame_as_drawn, is_central, rounded, rounded_from
from bimfooting.write.drawing.steelwork import column_in_plan, column_in_section
from bimfooting.write.drawing.terms import terms_of


def footing_views(instances: Sequence[Instance]) -> list[Figure]:
    """The views of one type of pad or combined footing: a plan of each face that has bars, and a section each way."""
    sets = instances[0].member.bars
    bottom = [bars for bars in sets if bar_layers.is_bottom(bars)]
    top = [bars for bars in sets if bar_layers.is_top(bars)]
    chairs = [bars for bars in sets if bar_layers.is_chair(bars)]
    upright = [bars for bars in sets if not is_lying(bars) and not bar_layers.is_chair(bars)]
    plans = []
    if bottom:
        plans.append(_plan(instances, "PLAN, BOTTOM BARS", bottom, upright))
    if top:
        plans.append(_plan(instances, "PLAN, TOP BARS", top, chairs))
    return [*plans, *(_section(instances, axis) for axis in _section_axes(instances))]


def _section_axes(instances: Sequence[Instance]) -> tuple[int, ...]:
    """The axes to cut along. One section serves a square pad under a central column, with like bars both ways."""
    first = instances[0]
    footing = first.member
    if len(footing.columns) > 1 or first.variations.has("a") or first.variations.has("b"):
        return 0, 1
    outlines = [Box.around(plan) for tier in footing.tiers for plan in (tier.plan, tier.top_plan)]
    is_square = footing.shape != "trimmed" and all(abs(box.size[0] - box.size[1]) < 1.0 for box in outlines)
    meshes = [bars for bars in footing.bars if bar_layers.is_main(bars)]
    along, across = (
        sorted((bars.mark, bars.count) for bars in meshes if bar_layers.axis_of(bars) == axis) for axis in (0, 1)
    )
    return (0,) if is_square and is_central(footing) and along == across else (0, 1)


def _common(instances: Sequence[Instance], *roles: str) -> list[Member]:
    """The first instance's neighbours of some roles, if every instance has the same in the same places."""

    def neighbours(instance: Instance) -> list[tuple[str, list[tuple[int, int]]]]:
        frame = frame_as_drawn(instance.member, instances[0].member)
        return sorted(
            (member.mark, sorted((round(x), round(y)) for x, y in frame.ring_to_local(member.outline)))
            for member in instance.touching(*roles)
        )

    first = neighbours(instances[0])
    return instances[0].touching(*roles) if all(neighbours(each) == first for each in instances) else []


def _plan(instances: Sequence[Instance], title: str, mesh: Sequence[BarSet], upright: Sequence[BarSet]) -> Figure:
    first = instances[0]
    figure = first.new_view()
    footing = first.member
    box = Box.around(footing.plan)
    pointers = mesh_in_plan(figure, mesh, box)
    _concrete_in_plan(figure, instances, box)
    _upright_bars_in_plan(figure, upright)
    for column in footing.columns:
        column_in_plan(figure, first, column)
        if len(instances) == 1 and len(footing.columns) > 1:
            figure.text(column.name, column.box_in(footing.frame).centre, "centre", 0.9, "MEMBER_MARKS")

    centres = [footing.frame.to_local(column.point) for column in footing.columns]
    left_width, right_width = footing.end_widths
    is_trapezoid = left_width != right_width
    for axis in (0, 1):
        ends = box.low[axis], box.high[axis]
        edge = box.low[1 - axis]
        if axis and is_trapezoid:
            ends = -left_width / 2, left_width / 2
            figure.dimensions(1, (-right_width / 2, right_width / 2), box.high[0], 1)
        if first.variations.has("ab"[axis]):
            nearest = min(centre[axis] for centre in centres)
            figure.lettered_dimension("ab"[axis], axis, (box.low[axis], nearest), edge, -1)
        else:
            stops = rounded_from(ends[0], (centre[axis] for centre in centres), figure.display)
            figure.dimensions(axis, (*ends, *stops), edge, -1, tier=1)
        figure.dimensions(axis, ends, edge, -1, tier=2)
        if axis in _section_axes(instances):
            section_marks(figure, "AB"[axis], axis, centres[0][1 - axis], box)
        if footing.shape == "trimmed":  # its corners are set out from the two other sides
            between = [corner[axis] for corner in footing.plan if ends[0] + 5 < corner[axis] < ends[1] - 5]
            stops = rounded_from(ends[0], between, figure.display)
            if stops:
                figure.dimensions(axis, (*ends, *stops), box.high[1 - axis], 1)
    if len(instances) == 1 and (len(footing.columns) > 1 or footing.shape == "trimmed"):
        draw_grid(figure, first)
    has_dimensions_beside = is_trapezoid or footing.shape == "trimmed"
    call_outs_beside(figure, pointers, box.high[0] + figure.em * (4 if has_dimensions_beside else 1))
    return finished(figure, title)


def _concrete_in_plan(figure: Figure, instances: Sequence[Instance], box: Box) -> None:
    first = instances[0]
    for tier in first.member.tiers:
        figure.path("CONCRETE", tier.top_plan, closed=True)
        if tier.plan != tier.top_plan:
            for hip in zip(tier.plan, tier.top_plan, strict=True):
                figure.path("COLUMNS", hip)
    for beam in _common(instances, "strap", "beam"):
        figure.path("BEYOND", clipped(first.local(beam.outline), box), closed=True)
    for pedestal in first.touching("pedestal"):
        layer = "CONCRETE" if _common(instances, "pedestal") else "BEYOND"
        figure.path(layer, first.local(pedestal.outline), closed=True)


def _upright_bars_in_plan(figure: Figure, sets: Sequence[BarSet]) -> None:
    """A dot for each starter and each shear link, and a line for each chair."""
    for bars in sets:
        if bar_layers.is_starter_link(bars):
            continue
        if bar_layers.is_chair(bars):
            for line in bars.centrelines():
                figure.path(layer_of(bars), (line[0][:2], line[-1][:2]), width=bars.shape.diameter)
            continue
        point = bars.shape.corners[0] if bar_layers.is_column_starter(bars) else (0, 0)
        for place in bars.placements:
            figure.shapes.append(Circle(layer_of(bars), place.apply(point)[:2], 0.17 * figure.em, filled=True))


def _section(instances: Sequence[Instance], axis: int) -> Figure:
    """Along an axis, through the first column."""
    first = instances[0]
    figure = first.new_view()
    footing = first.member
    cut = footing.frame.to_local(footing.columns[0].point)[1 - axis]
    low, high = chord(footing.plan, 1 - axis, cut)
    left: list[Point] = []
    right: list[Point] = []
    top_edges: list[float] = []
    for tier in footing.tiers:
        underside = chord(tier.plan, 1 - axis, cut)
        top = chord(tier.top_plan, 1 - axis, cut)
        left += [(underside[0], tier.low), (top[0], tier.high)]
        right += [(underside[1], tier.low), (top[1], tier.high)]
        top_edges += top
    figure.path("CONCRETE", dict.fromkeys((*right, *left[::-1])), closed=True)
    notes = blinding(figure, instances, axis, cut, (low, high))
    seen = bars_in_section(figure, _near_cut(footing.bars, axis, cut), (axis, 2), cut)
    _above(figure, instances, axis, cut)

    has_tiers = len(footing.tiers) > 1
    if footing.shape in ("trimmed", "trapezoidal"):  # the cut may end on a slanting edge
        top_edges = rounded_from(low, top_edges, figure.display)
    figure.dimensions(0, top_edges, -instances[0].blinding, -1)
    if has_tiers:
        figure.dimensions(0, (low, high), -instances[0].blinding, -1, tier=2)
        figure.dimensions(1, (0, footing.thickness), low - instances[0].blinding, -1, tier=2)
    starters = filter(bar_layers.is_column_starter, footing.bars)
    tips = [max(z for _, _, z in bars.centrelines()[0]) for bars in starters]
    figure.dimensions(1, (0, *(tier.high for tier in footing.tiers)), low - instances[0].blinding, -1)
    if tips:
        tip = footing.thickness + rounded(tips[0] - footing.thickness, figure.display)
        first.dimension(figure, "p", 1, (footing.thickness, tip), low - first.blinding, -1)
    past_dimensions = low - instances[0].blinding - (8 if has_tiers else 5) * figure.em
    footing_level_mark(figure, past_dimensions, instances)
    _call_outs_in_section(figure, footing, seen, axis, high)

    letter = "AB"[axis]
    title = f"SECTION {letter}-{letter}"
    beams = sorted({beam.mark for each in instances for beam in each.touching("strap", "beam")})
    if beams and axis == 0:
        notes.append(f"For the bars of {', '.join(beams)}, see their details.")
    return finished(figure, title, notes if axis else [*first.notes, *notes])


def _call_outs_in_section(
    figure: Figure, footing: Member, seen: Sequence[ProjectedBars], axis: int, right_edge: float
) -> None:
    """Each layer past the right edge; and the starters beside their columns."""
    em = figure.em
    in_slab = [each for each in seen if not bar_layers.is_in_starter_cage(each.bars)]
    pointers = point_at(by_layer(in_slab, footing.bars), (1.5 * em, math.inf), right_edge - em)
    above = [pointer for pointer in pointers if not bar_layers.is_bottom(pointer.bars)]
    below = [pointer for pointer in pointers if bar_layers.is_bottom(pointer.bars)]
    call_outs_past_corner(figure, above, (right_edge, footing.thickness), 1)
    near_edge = [pointer for pointer in below if not pointer.bars.is_extra or pointer.at[0] > right_edge - 8 * em]
    call_outs_past_corner(figure, near_edge, (right_edge, 0.0), -1)
    under_the_rest = min(figure.box.low[1], -3 * len(near_edge) * em) + em
    call_outs_stacked(figure, [pointer for pointer in below if pointer not in near_edge], under_the_rest, -1)
    cages = [each for each in seen if bar_layers.is_in_starter_cage(each.bars)]
    lowest = footing.thickness + (2 + 3.2 * len(above)) * em
    for column in footing.columns:
        extent = column.box_in(footing.frame)
        own = [each for each in cages if extent.margin_around([_middle(each.bars)]) > 0]
        call_outs_beside(figure, point_at(own, (math.inf, 3 * em)), extent.high[axis], lowest)


def _near_cut(sets: Sequence[BarSet], axis: int, cut: float) -> list[BarSet]:
    """Of the bars across a tapered footing, those that the cut sees; of the starters, those of its own columns."""

    def distance(bars: BarSet) -> float:
        return min(abs(place.origin[0] - cut) for place in bars.placements)

    def is_seen(bars: BarSet) -> bool:
        if bar_layers.is_in_starter_cage(bars):
            return abs(_middle(bars)[0] - cut) < 100
        if not is_lying(bars) or bar_layers.axis_of(bars) == 0 or bars.pieces > 1:
            return True
        return bars is min((each for each in sets if each.layer == bars.layer and not each.is_extra), key=distance)

    seen = [bars for bars in sets if axis == 0 or is_seen(bars)]
    return [_one_row(bars, axis, cut) if bar_layers.is_chair(bars) else bars for bars in seen]


def _one_row(chairs: BarSet, axis: int, cut: float) -> BarSet:
    """The row of chairs that is nearest to a cut."""
    nearest = min((place.origin[1 - axis] for place in chairs.placements), key=lambda at: abs(at - cut))
    row = (place for place in chairs.placements if abs(place.origin[1 - axis] - nearest) < (chairs.spacing or 0.0) / 4)
    return replace(chairs, placements=tuple(row))


def _above(figure: Figure, instances: Sequence[Instance], axis: int, cut: float) -> None:
    """Beams, pedestals and columns, which have details of their own."""
    first = instances[0]
    footing = first.member
    on_cut = footing.columns if axis == 0 else footing.columns[:1]
    for beam in _common(instances, "strap", "beam"):
        start, end = chord(clipped(first.local(beam.outline), Box.around(footing.plan)), 1 - axis, cut)
        if end > start:
            outline = Box((start, beam.bottom - footing.bottom), (end, beam.top - footing.bottom))
            figure.path("BEYOND", outline.corners, closed=True)
    low_end, _ = chord(footing.plan, 1 - axis, cut)
    pedestals = [pedestal for pedestal in first.touching("pedestal") if set(pedestal.columns) & set(on_cut)]
    highest = max(float(bars.points()[:, :, 2].max()) for bars in footing.bars) if footing.bars else 0.0
    for pedestal in pedestals:
        extent = Box.around(first.local(pedestal.outline))
        top = pedestal.top - footing.bottom
        outline = Box((extent.low[axis], top - pedestal.thickness), (extent.high[axis], top))
        figure.path("CONCRETE", outline.corners, closed=True)
        _starters_beyond(figure, footing, pedestal, axis, top + COLUMN_STUB)
        is_common = bool(_common(instances, "pedestal"))
        name = pedestal.mark if is_common else terms_of(figure.display).pedestal.capitalize()
        _refer_to_schedules(figure, name, outline, is_at_left_edge=outline.low[0] - low_end < COLUMN_STUB)
    for column in on_cut:
        column_base = column.z - footing.bottom
        column_in_section(figure, first, column, axis, column_base, max(column_base + COLUMN_STUB, highest + 100))


def _refer_to_schedules(figure: Figure, name: str, pedestal: Box, is_at_left_edge: bool) -> None:
    """Names a pedestal above its top: on its left, unless the boundary may be there."""
    x = pedestal.high[0] + 0.6 * figure.em if is_at_left_edge else pedestal.low[0] - 0.6 * figure.em
    for words, rise in ((f"{name} and its bars:", 2.7), ("see schedules", 1.1)):
        at = x, pedestal.high[1] + rise * figure.em
        figure.text(words, at, "left" if is_at_left_edge else "right", 0.9, "MEMBER_MARKS")


def _middle(bars: BarSet) -> Point:
    return mean_point(place.origin[:2] for place in bars.placements)


def _starters_beyond(figure: Figure, footing: Member, pedestal: Member, axis: int, top: float) -> None:
    """A pedestal's bars, thinly, up to the level at which its column is broken off."""
    rise = pedestal.bottom - footing.bottom

    def in_view(point: Point3) -> Point:
        in_footing = footing.frame.to_local(pedestal.frame.to_world(point[:2]))
        return round(in_footing[axis]), round(min(point[2] + rise, top))

    sets = [bars for bars in pedestal.bars if bars.shape.name != "tie"]
    lines = {tuple(map(in_view, line)) for bars in sets for line in bars.centrelines()}
    for line in sorted(lines):
        figure.path("OTHER_BARS", line)
