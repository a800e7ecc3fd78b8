"""The bars of a beam, in its own axes."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.bar_room import hooks_are_on_top
from bimfooting.checks.beam import BeamShape, Zone, end_inset, inside_links, side_bar_levels, to_inside_of_links
from bimfooting.detailing.shapes import DOWN, UP, X, Y, link, long_bars
from bimfooting.model.bars import BarSet, Placement, cut_step
from bimfooting.model.reinforcement import LINK_STEP, PAIRED_LINK, BarRows, BeamBars, bar_length, spread
from bimfooting.model.units import round_down, round_up


def beam_bars(basis: DesignBasis, shape: BeamShape, zones: Sequence[Zone], bars: BeamBars) -> Iterator[BarSet]:
    """Every bar of a beam, bent and placed: bottom, top, side bars and links."""
    yield from _main_bars(basis, shape, bars.bottom, bars.link_diameter, on_top=False)
    yield from _main_bars(basis, shape, bars.top, bars.link_diameter, on_top=True)
    if bars.side_count:
        yield from _side_bars(basis, shape, bars)
    yield from _links(basis, shape, zones, bars)


def _side_bars(basis: DesignBasis, shape: BeamShape, bars: BeamBars) -> Iterator[BarSet]:
    half = (inside_links(basis, shape, bars.link_diameter)[0] - bars.side_diameter) / 2
    low, spacing = side_bar_levels(shape, bars)
    inset = end_inset(basis, len(bars.top.counts))  # short of the top bars' legs
    length = round_down(shape.end - shape.start - 2 * inset, cut_step(bars.side_diameter))
    start = (shape.start + shape.end - length) / 2
    starts = [(start, y, low + spacing * (number + 1)) for y in (-half, half) for number in range(bars.side_count)]
    return long_bars(basis.code, "side", bars.side_diameter, length, (0.0, 0.0), starts, (X, UP), None)


def _main_bars(basis: DesignBasis, shape: BeamShape, rows: BarRows, link: float, on_top: bool) -> Iterator[BarSet]:
    room = inside_links(basis, shape, link)[0]
    face, axes = ("T", (X, DOWN)) if on_top else ("B", (X, UP))
    for row, count in enumerate(rows.counts):
        inset = to_inside_of_links(shape, link, on_top) + rows.row_inset(row)
        level = shape.depth - inset if on_top else inset
        length = bar_length(shape.end - shape.start, end_inset(basis, row), rows.diameter, rows.leg)
        start = (shape.start + shape.end - length) / 2
        starts = [(start, y, level) for y in spread(count, rows.spacing(room, row))]
        layer = f"{face}{row + 1}"
        yield from long_bars(basis.code, layer, rows.diameter, length, (rows.leg, rows.leg), starts, axes, None)


def _links(basis: DesignBasis, shape: BeamShape, zones: Sequence[Zone], bars: BeamBars) -> Iterator[BarSet]:
    """Four legs are two like links, side by side along the beam, that overlap in the middle."""
    diameter = bars.link_diameter
    width, height = (side + 2 * diameter for side in inside_links(basis, shape, diameter))
    if bars.link_legs == 2:
        link_width, offsets = width, [(0.0, 0.0)]
    else:
        link_width = round_down(width * PAIRED_LINK, LINK_STEP)
        offsets = [(side * diameter / 2, side * (width - link_width) / 2) for side in (-1, 1)]
    bent = link(basis.code, diameter, (link_width, height))
    level = to_inside_of_links(shape, diameter, on_top=False) - diameter + height / 2
    towards_hooks = UP if hooks_are_on_top(bars.top, bars.bottom) else DOWN
    inset = round_up(basis.materials.beam_cover + 2 * diameter, basis.options.module / 2)
    for spacing, stations in _link_stations(shape.start + inset, shape.end - inset, zones, bars.link_spacings):
        placements = (Placement((x + dx, y, level), Y, towards_hooks) for x in stations for dx, y in offsets)
        yield BarSet("link", bent, tuple(placements), spacing)


def _link_stations(
    first: float, last: float, zones: Sequence[Zone], spacings: Sequence[float]
) -> Iterator[tuple[float, list[float]]]:
    """Each run of links at one spacing, with their stations. Closer links carry on into the next zone."""
    alike = groupby(zip(spacings, zones, strict=True), key=lambda pair: pair[0])
    runs = [(spacing, max(zone.end for _, zone in pairs)) for spacing, pairs in alike]
    start = first
    for number, (spacing, end) in enumerate(runs):
        next_spacing = runs[number + 1][0] if number + 1 < len(runs) else spacing
        rounding = math.ceil if next_spacing > spacing else math.floor
        count = min(rounding((min(end, last) - start) / spacing), math.floor((last - start) / spacing)) + 1
        if count >= 1:
            stations = [start + index * spacing for index in range(count)]
            yield spacing, stations
            start = stations[-1] + min(spacing, next_spacing)
