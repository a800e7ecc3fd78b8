"""A strap or a central beam: its elevation with the link zones, and a cross-section."""

import math
from collections.abc import Sequence

import shapely
from shapely import LinearRing, LineString, Polygon

from bimfooting.model.bars import BarSet
from bimfooting.model.geometry import Box
from bimfooting.write import bar_layers
from bimfooting.write.drawing.bar_views import (
    ProjectedBars,
    bars_in_section,
    call_outs_beside,
    call_outs_stacked,
    is_lying,
    point_at,
)
from bimfooting.write.drawing.context import Instance, column_above, level_mark, section_marks
from bimfooting.write.drawing.figure import Dimension, Figure
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.measuring import rounded_from
from bimfooting.write.drawing.terms import terms_of

_PAST = 300.0  # mm of a footing that are drawn past a beam's end


def beam_views(instances: Sequence[Instance]) -> list[Figure]:
    """The views of one type of strap or central beam: its elevation, and a section at midspan."""
    cut = Box.around(instances[0].member.plan).centre[0]
    return [_elevation(instances, cut), _cross_section(instances[0], cut)]


def _range(bars: BarSet) -> tuple[float, float]:
    places = [placement.origin[0] for placement in bars.placements]
    return min(places), max(places)


def _elevation(instances: Sequence[Instance], cut: float) -> Figure:
    first = instances[0]
    figure = first.new_view()
    beam = first.member
    box = Box.around(beam.plan)
    outline = Box((box.low[0], 0), (box.high[0], beam.thickness))
    figure.path("CONCRETE", outline.corners, closed=True)
    axis = LineString([(-1e5, 0), (1e5, 0)])
    lowest = 0.0
    for footing in first.touching("base"):
        start, _, end, _ = Polygon(first.local(footing.outline)).intersection(axis).bounds
        lowest = footing.bottom - beam.bottom
        footing_outline = Box((start, lowest), (end, footing.top - beam.bottom)).corners
        # A footing that runs on past the beam is broken off.
        in_view = shapely.clip_by_rect(LinearRing(footing_outline), box.low[0] - _PAST, -1e5, box.high[0] + _PAST, 1e5)
        for part in shapely.get_parts(in_view):
            figure.path("BEYOND", ((x, y) for x, y in part.coords))
    top = max(beam.thickness + 150, *(z + 100 for bars in beam.bars for _, _, z in bars.centrelines()[0]))
    for column in beam.columns:
        column_above(figure, column, beam.frame, 0, beam.thickness, top)
    if len(instances) == 1:
        for pedestal in first.touching("pedestal"):
            x, _ = Box.around(first.local(pedestal.outline)).centre
            figure.text(f"{pedestal.columns[0].name} ({pedestal.mark})", (x, top + 1.6 * figure.em), "centre")
    links = [bars for bars in beam.bars if bar_layers.is_member_link(bars)]
    tiers = _lengths(figure, first, links, lowest)
    # A leader keeps to the middle of its own bars, and clear of the section's marks and of the figures under it.
    figures = [Box.around(shape.label.corners) for shape in figure.shapes if isinstance(shape, Dimension)]
    busy = [(cut - 16 * figure.em, cut + 3 * figure.em), *((each.low[0], each.high[0]) for each in figures)]
    seen = []
    for bars, places, _ in bars_in_section(figure, beam.bars, (0, 2), 0.0):
        extent = Box.around(places)
        inner = Box.of_size(extent.size[0] * (0.5 if bars in links else 0.9) + 1, extent.size[1] + 1, extent.centre)
        clear = [p for p in places if inner.margin_around([p]) > 0 and not any(a < p[0] < b for a, b in busy)]
        if is_lying(bars):
            level = bars.placements[0].origin[2]
        elif bars in links:
            level = 0.15 * beam.thickness
        else:
            level = top
        seen.append(ProjectedBars(bars, sorted(clear or places, key=lambda place: abs(place[1] - level))))
    spread = point_at(seen, (4 * figure.em, math.inf), cut)
    above = [pointer for pointer in spread if _is_called_up_above(pointer.bars)]
    call_outs_stacked(figure, above, top + 2 * figure.em, 1)
    under_dimensions = lowest - (0.2 + 2.8 * tiers) * figure.em
    call_outs_stacked(figure, [pointer for pointer in spread if pointer not in above], under_dimensions, -1)
    figure.dimensions(1, (0, beam.thickness), min(box.low[0], figure.box.low[0]), -1)
    soffits = [instance.member.bottom for instance in instances]
    level_mark(figure, figure.box.low[0], 0, soffits, terms_of(figure.display).beam_level)
    section_marks(figure, "A", 1, cut, outline)
    return finished(figure, "ELEVATION", first.notes)


def _lengths(figure: Figure, instance: Instance, links: Sequence[BarSet], edge: float) -> int:
    """Dimensions the zones of links, the columns and the length, under an edge. Returns the number of tiers."""
    beam = instance.member
    box = Box.around(beam.plan)
    ends = box.low[0], box.high[0]
    tier = 1
    is_scheduled = any(bars.layer in figure.scheduled for bars in links) or instance.variations.has("L")
    if len(links) > 1 and not is_scheduled:
        starts = rounded_from(ends[0], (_range(bars)[0] for bars in links[1:]), figure.display)
        figure.dimensions(0, (*ends, *starts), edge, -1)
        tier += 1
    centres = [beam.frame.to_local(column.point)[0] for column in beam.columns]
    if instance.variations.has("a"):
        figure.lettered_dimension("a", 0, (ends[0], min(centres)), edge, -1, tier)
    else:
        figure.dimensions(0, (*ends, *rounded_from(ends[0], centres, figure.display)), edge, -1, tier)
    instance.dimension(figure, "L", 0, ends, edge, -1, tier + 1)
    return tier + 1


def _is_called_up_above(bars: BarSet) -> bool:
    return bar_layers.is_top(bars) or bar_layers.is_side(bars) or bar_layers.is_in_starter_cage(bars)


def _cross_section(instance: Instance, cut: float) -> Figure:
    figure = instance.new_view()
    beam = instance.member
    half = beam.size[1] / 2
    figure.path("CONCRETE", Box((-half, 0), (half, beam.thickness)).corners, closed=True)
    links = [bars for bars in beam.bars if bar_layers.is_member_link(bars)]
    nearest = min(links, key=lambda bars: max(_range(bars)[0] - cut, cut - _range(bars)[1]))
    shown = [bars for bars in beam.bars if is_lying(bars) or bars is nearest]
    seen = bars_in_section(figure, shown, (1, 2), cut)
    slabs = instance.touching("base") if beam.role == "beam" else []  # a central beam stands in its footing
    for footing in slabs:
        for side in (-1, 1):
            for level in (0.0, footing.thickness):
                figure.path("BEYOND", ((side * half, level), (side * (half + figure.em), level)))
    call_outs_beside(figure, point_at(seen, (math.inf, 3 * figure.em)), half + figure.em)
    figure.dimensions(0, (-half, half), 0, -1)
    figure.dimensions(1, (0, beam.thickness), -half, -1)
    return finished(figure, "SECTION A-A")
