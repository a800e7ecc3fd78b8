"""The bars of a mat, in its own axes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.anchorage import needs_splice
from bimfooting.detailing.chairs import chairs
from bimfooting.detailing.shapes import DOWN, UP, X, Y, long_bars, main_bar
from bimfooting.detailing.slab_bars import slab_link_shape
from bimfooting.elements.mat.geometry import BAR_MARGIN, SKEW_STEP, Mat, inside
from bimfooting.elements.mat.verify.steel import MatSteel
from bimfooting.model.bars import BarSet, Placement, Point3, bend_step, cut_step
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point, on_axes
from bimfooting.model.reinforcement import BAR_TIER, ExtraBars, Layer, SlabLinks, spread
from bimfooting.model.units import Array, round_down, round_up

_BASIC_SKEW_STEP = 500.0  # in which basic bars are cut at a skew edge; the U-bars are longer, to make up for it
_SHORTEST = 500.0  # of a bar: the tip of a corner gets none
_U_BAR_SLACK = 50.0  # on a U-bar's lap at a square edge, since the basic bars' lengths are rounded down
_SHORT_LEG_STEP = 250.0  # in which U-bars are shortened where the mat is narrow
_LINK_EDGE_DISTANCE = 6  # diameters, inside the cover
_HOOK_ROOM = 150.0  # that a link needs on the side of its hooks


class _ExtraCut(NamedTuple):
    """What makes extra bars of one run alike."""

    length: float
    meets_low_edge: bool
    meets_high_edge: bool


def mat_bars(basis: DesignBasis, mat: Mat) -> Iterator[BarSet]:
    """Every bar of a mat: each layer with its extra bars, then the U-bars, the links and the chairs."""
    steel = MatSteel(basis, mat, mat.mesh)
    for layer in mat.mesh.layers:
        yield from _basic_bars(steel, layer)
        for extra in steel.extras_of(layer):
            yield from _extra_bars(steel, layer, extra)
    for axis in (0, 1):
        yield from _u_bars(steel, axis)
    if mat.mesh.links:
        yield _links(basis, mat, mat.mesh.links)
    yield from chairs(basis, mat)


def _level(steel: MatSteel, layer: Layer, diameter: float) -> float:
    """The height of a bar's centre above the underside, mm. Bars of every size lie on the outer side of their layer."""
    inset = steel.mesh.inset(layer.name, steel.materials) - (steel.mesh.diameter(layer.name) - diameter) / 2
    return steel.mat.thickness - inset if layer.on_top else inset


def _axes(layer: Layer) -> tuple[Point3, Point3]:
    """The direction of a layer's bars, and that of their bends."""
    return (X, Y)[layer.axis], DOWN if layer.on_top else UP


def _chords(steel: MatSteel, axis: int, positions: tuple[float, ...]) -> Iterator[tuple[float, float, float]]:
    """The position, the start and the end of the room for each bar."""
    for across in positions:
        chords = steel.mat.bar_chords(axis, across, steel.cover)
        yield from ((across, low, high) for low, high in chords if high - low >= _SHORTEST)


def _basic_bars(steel: MatSteel, layer: Layer) -> Iterator[BarSet]:
    """Straight bars, in sets of one length; between square edges, each set also starts on one line."""
    is_square = steel.mat.region.is_rectilinear
    alike: dict[Point, list[Point3]] = {}
    for across, low, high in _chords(steel, layer.axis, layer.runs[0]):
        length = round_down(high - low, cut_step(layer.diameter) if is_square else _BASIC_SKEW_STEP)
        start = *on_axes(layer.axis, (low + high - length) / 2, across), _level(steel, layer, layer.diameter)
        alike.setdefault((length, round(low) if is_square else 0), []).append(start)
    axes = _axes(layer)
    for (length, _), starts in alike.items():
        yield from long_bars(steel.code, layer.name, layer.diameter, length, (0.0, 0.0), starts, axes, layer.spacing)


def _extra_bars(steel: MatSteel, layer: Layer, extra: ExtraBars) -> Iterator[BarSet]:
    """One run of extra bars, each bent where it meets an edge."""
    leg = steel.leg(layer, extra.diameter)
    step = bend_step(extra.diameter) if steel.mat.region.is_rectilinear else SKEW_STEP
    if not leg:
        step = max(step, cut_step(extra.diameter))
    nested = BAR_TIER if layer.on_top else 0.0  # top bars stop short of the bottom bars' bends
    shortest = 2 * (steel.code.bend_radius(extra.diameter) + extra.diameter)
    alike: dict[_ExtraCut, list[Point3]] = {}
    for across, low, high in _chords(steel, layer.axis, extra.positions):
        start, cut = _cut_to_fit(extra, low + nested, high - nested, step)
        if cut.length > shortest:
            origin = *on_axes(layer.axis, start, across), _level(steel, layer, extra.diameter)
            alike.setdefault(cut, []).append(origin)
    for cut, starts in alike.items():
        legs = (leg if cut.meets_low_edge else 0.0), (leg if cut.meets_high_edge else 0.0)
        sets = long_bars(steel.code, layer.name, extra.diameter, cut.length, legs, starts, _axes(layer), layer.spacing)
        yield from (replace(bars, is_extra=True) for bars in sets)


def _cut_to_fit(extra: ExtraBars, low: float, high: float, step: float) -> tuple[float, _ExtraCut]:
    """Where an extra bar starts and how it is cut, in the room from `low` to `high`."""
    start, end = max(extra.start, low), min(extra.end, high)
    meets_low, meets_high = extra.start <= low, extra.end >= high
    length = end - start
    if meets_low != meets_high:  # its free end is cut to a round length
        length = round_up(length, 2 * SKEW_STEP)
    if length >= high - low:
        length = round_down(high - low, step)
        return (low + high - length) / 2, _ExtraCut(length, True, True)
    return high - length if meets_high else start, _ExtraCut(length, meets_low, meets_high)


def _u_bars(steel: MatSteel, axis: int) -> Iterator[BarSet]:
    """One at each end of each bar, on the side of it that no lap takes."""
    code = steel.code
    beside, diameter, room = steel.u_bars(axis)
    # A mat that is too thin for both bends fails its check, but its bars must still be ones that can be bent.
    height = max(room, 2 * (code.bend_radius(diameter) + diameter))
    slack = _U_BAR_SLACK if steel.mat.region.is_rectilinear else _BASIC_SKEW_STEP / 2
    # The outer U-bars reach out to the cover, so that their bends are clear of the inner layers. Any U-bar
    # may be moved out that far, so each has as much more lap.
    outwards = BAR_MARGIN - 1.0 if axis == 0 and steel.mat.region.is_rectilinear else 0.0
    full_leg = round_up(code.splice_lap(diameter) + code.bend_radius(diameter) + diameter + slack + BAR_MARGIN, 50.0)
    level = steel.materials.bottom_cover + (steel.mesh.diameter("B1") if axis else 0.0)
    alike: dict[float, list[Placement]] = {}
    for across, low, high in _chords(steel, axis, beside.runs[0]):
        leg = min(full_leg, round_down(high - low + outwards, _SHORT_LEG_STEP))
        low_side = diameter if across > 0 else -diameter
        high_side = -low_side if high - low < 2 * leg else low_side  # two that overlap lie either side of the bar
        for end, inwards, side in ((low, 1.0, low_side), (high, -1.0, high_side)):
            origin = *on_axes(axis, end + inwards * (diameter / 2 - outwards), across + side), level
            alike.setdefault(leg, []).append(Placement(origin, UP, (*on_axes(axis, inwards, 0.0), 0.0)))
    for leg, placements in alike.items():
        yield BarSet(f"U{axis + 1}", main_bar(code, diameter, height, (leg, leg)), tuple(placements), beside.spacing)


def _links(basis: DesignBasis, mat: Mat, links: SlabLinks) -> BarSet:
    """The links that fit within the cover. Their hooks point along x, or back along it near an edge."""
    shape, level = slab_link_shape(basis, mat, links)
    xs, ys = _link_positions(mat, links)
    inner = mat.mesh.layers[1]
    if needs_splice(basis.code, mat.size[1] - 2 * (basis.materials.cover + BAR_MARGIN), 0.0):
        xs = xs - np.copysign(inner.diameter / 2, xs)  # between a bar and the pieces that lap it, to hook round either
    margin = basis.materials.cover + _LINK_EDGE_DISTANCE * links.diameter
    room = shapely.union_all([part.shape for part in inside(mat.region, margin)])
    hooks = np.where(shapely.intersects_xy(room, xs + _HOOK_ROOM, ys), 1.0, -1.0)
    fits = shapely.intersects_xy(room, xs, ys) & shapely.intersects_xy(room, xs + _HOOK_ROOM * hooks, ys)
    points = zip(xs[fits].tolist(), ys[fits].tolist(), hooks[fits].tolist(), strict=True)
    placements = tuple(Placement((x, y, level), UP, (way, 0.0, 0.0)) for x, y, way in points)
    return BarSet("link", shape, placements, links.spacing)


def _link_positions(mat: Mat, links: SlabLinks) -> tuple[Array, Array]:
    """The x and the y of each link: on one grid, out to the first line at or past each zone's edge."""
    outer, inner = mat.mesh.layers[:2]
    # Each hooks round a bar of the inner layers, and stands clear of the outer ones.
    lines = [_link_lines(inner, mat.size[0], links), _link_lines(outer, mat.size[1], links) + outer.spacing / 4]
    wanted = np.zeros([len(line) for line in lines], dtype=bool)
    for zone in links.zones:
        x, y = (
            slice(max(int(np.searchsorted(line, low, "right")) - 1, 0), int(np.searchsorted(line, high)) + 1)
            for line, low, high in zip(lines, zone.low, zone.high, strict=True)
        )
        wanted[x, y] = True
    xs, ys = np.meshgrid(*lines, indexing="ij")
    return xs[wanted], ys[wanted]


def _link_lines(layer: Layer, width: float, links: SlabLinks) -> Array:
    """At every bar of a layer or every few; evenly across the width, if links are closer than its bars."""
    every = int(links.spacing / layer.spacing + 1e-6)
    return np.array(layer.runs[0][::every] if every else spread(int(width / links.spacing) + 1, links.spacing))
