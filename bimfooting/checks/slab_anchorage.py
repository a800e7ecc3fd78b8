"""Anchorage of a slab's bars, past each section that stresses them."""

from collections.abc import Callable, Iterator

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.rigid_footing import Slab
from bimfooting.checks.anchorage import POOR_BOND_DEPTH, anchored, needed_at_end, needed_length
from bimfooting.checks.bar_limits import narrowing
from bimfooting.checks.demands import Demand, SlabForces
from bimfooting.checks.flexure import flexure_check
from bimfooting.checks.skew_slab import lengths_past
from bimfooting.checks.slab_sections import steel_of, whole_section
from bimfooting.model.check import Check, CodeValue, Location, worst
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import TAPER_STEP, Layer, Mesh, bar_length
from bimfooting.model.sections import Bar

_TIE_LEVER_ARM = 0.9  # of d (EN 1992-1-1 9.8.2.2)
_BENDING_LEVER_ARM = 0.95  # of d: the most that flexure is allowed


def anchorage_checks(
    slab: Slab, forces: SlabForces, mesh: Mesh, layer: Layer, moments: list[tuple[Demand, float]]
) -> Iterator[Check]:
    """A layer's anchorage past its peaks of moment, at end columns, and as a tie near the edge.

    Each of the `moments` comes with the utilisation of the bars there.
    """
    footing, code = slab.footing, slab.code
    bar = _bar_of(slab, layer)

    def half_length(band: Point | None) -> float:
        return bar_length(_room_for_bars(footing, layer, band), slab.cover, layer.diameter, layer.leg) / 2

    def check(demand: Demand, used: float, needed: Callable[[float], CodeValue]) -> Check:
        """Where the bars differ in length, the longer ones may take the whole moment."""
        where = demand.where.in_layer(layer.name)
        if demand.line is None:
            straight = half_length(demand.band) - abs(demand.station)
            return anchored(code, bar, where, straight, needed(used), demand.combination)
        options = [
            anchored(code, bar, where, max(0.0, straight), needed(used / share), demand.combination)
            for share, straight in lengths_past(slab, mesh, layer, demand.line).items()
            if share >= min(used, 1.0)
        ]
        return min(options, key=lambda option: option.utilisation)

    def past_a_peak(used: float) -> CodeValue:
        return needed_length(code, bar, used)

    def as_a_tie(used: float) -> CodeValue:
        return code.anchorage(bar, min(1.0, used))

    at_peaks = [check(demand, used, past_a_peak) for demand, used in moments if _needs_anchoring(footing, demand)]
    if at_peaks:
        yield worst(at_peaks)

    for name, end in forces.ends:
        if name == layer.name:
            whole = whole_section(slab, mesh, name, steel_of(slab, mesh, name))
            hogging = max([demand.value for demand, _ in moments], default=0.0)
            needed = needed_at_end(code, bar, whole, end.support(hogging))
            where = Location(f"at the face of {end.column}", face=end.column).in_layer(name)
            yield anchored(code, bar, where, half_length(None) + end.inward * end.station, needed, end.combination)

    as_ties = []
    for tie in forces.ties:
        if tie.layer == layer.name:
            used = flexure_check(slab, mesh, tie).utilisation * _BENDING_LEVER_ARM / _TIE_LEVER_ARM
            as_ties.append(check(tie, used, as_a_tie))
    if as_ties:
        yield worst(as_ties)


def _needs_anchoring(footing: Footing, demand: Demand) -> bool:
    """An overhang of under half the thickness would stand unreinforced (EN 1992-1-1 12.9.3), so it anchors nothing."""
    is_short = demand.overhang is not None and demand.overhang <= footing.thickness / 2 + 1e-3
    return demand.is_peak and not is_short


def _bar_of(slab: Slab, layer: Layer) -> Bar:
    """The worst-placed bar of a layer: at its closest spacing, and with the side cover of the outermost."""
    footing = slab.footing
    has_extra_bars = len(layer.runs) > 1
    spacing = (layer.spacing / 2 if has_extra_bars else layer.spacing) * narrowing(slab, layer.axis)
    if footing.end_width or footing.corners:
        side_cover = slab.cover
    else:
        side_cover = round(footing.size[1 - layer.axis] / 2 - layer.runs[0][-1] - layer.diameter / 2)
    bonds_poorly = layer.on_top and footing.thickness > POOR_BOND_DEPTH
    return Bar(layer.diameter, spacing, layer.leg, bonds_poorly, side_cover=side_cover)


def _room_for_bars(footing: Footing, layer: Layer, band: Point | None) -> float:
    """The size of the concrete along a layer's bars, less what cutting them in steps may lose on a taper, mm."""
    if not footing.end_width:
        return footing.size[layer.axis]
    if layer.axis == 1 and band:  # the bars in the middle of the band
        return footing.width_at(sum(band) / 2) - TAPER_STEP
    return footing.size[layer.axis] - TAPER_STEP
