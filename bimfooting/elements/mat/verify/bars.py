"""The checks of a mat's bars: bending and one-way shear on each cut, and the limits on each layer."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations
from bimfooting.elements.mat.analysis.design_strips import Demands
from bimfooting.elements.mat.verify.steel import MatSteel
from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.reinforcement import ExtraBars, Layer
from bimfooting.model.units import Array, M, Unit


def strength_checks(steel: MatSteel, states: PatternedCombinations, demands: Demands) -> Iterator[Check]:
    """The check of bending or of one-way shear on the worst cut at each place."""
    cuts, links = demands.cuts, steel.mesh.links
    layer = steel.mesh.layer(demands.layer)
    areas = steel.area_on(layer, cuts) if layer else np.zeros(len(cuts.station))
    is_linked = steel.is_linked(cuts, links.zones if links and demands.is_shear else ())

    def resistance(cut: int) -> CodeValue:
        section = steel.section(demands.layer, float(cuts.width[cut]), float(areas[cut]))
        if links and is_linked[cut]:
            return steel.linked_shear(section, links)
        return steel.code.slab_shear(section) if demands.is_shear else steel.code.flexure(section)

    # A table finds the worst cuts quickly; those that are reported get the code's own resistance.
    capacities = np.interp(areas / cuts.width, *steel.strengths(demands.layer, demands.is_shear)) * cuts.width
    capacities[is_linked] = [resistance(cut).value for cut in np.flatnonzero(is_linked).tolist()]
    unit: Unit = "kN" if demands.is_shear else "kNm"
    for cut in _reported_cuts(demands, capacities):
        where, state = cuts.where(cut).in_layer(demands.layer), int(demands.state[cut])
        check = Check.at_most(demands.id, where, demands.value[cut], resistance(cut), unit, states.name(state))
        if demands.check_values:
            check = check._replace(values=demands.check_values(int(cuts.place[cut]), state))
        yield check


def _reported_cuts(demands: Demands, capacities: Array) -> list[int]:
    """The most utilised cut at each place; and of a strip that shows its working, that of the greatest moment."""
    # Both are rounded, so that float noise does not choose between equals.
    utilisations = (demands.value / np.maximum(capacities, 1e-6)).round(6)
    values = demands.value.round(-1)
    order = np.lexsort((-values, -utilisations, demands.cuts.place))
    _, first_of_each_place = np.unique(demands.cuts.place[order], return_index=True)
    reported: list[int] = order[first_of_each_place].tolist()
    if demands.check_values and int(np.argmax(values)) not in reported:
        reported.append(int(np.argmax(values)))
    return reported


def layer_checks(steel: MatSteel, layer: Layer) -> Iterator[Check]:
    """The limits on a layer's steel and spacing, for a metre of width, and the fit of its U-bars."""
    code = steel.code

    def at(words: str) -> Location:
        return Location(f"{layer.name}, {words}", layer.name)

    area = bar_area(layer.diameter) * M / layer.spacing
    section = steel.section(layer.name, M, area)
    least = max(code.min_steel("slab", section), code.face_steel(M, section.height), key=lambda rule: rule.value)
    yield Check.at_least("min_steel", at("each metre"), area, least, "mm2")
    widest = code.max_spacing("slab", section, layer.diameter)
    yield Check.at_most("spacing", at("greatest"), layer.spacing, widest, "mm")

    extras = steel.extras_of(layer)
    thickest_extra = max((extra.diameter for extra in extras), default=0.0)
    crowded = section._replace(steel=area + bar_area(thickest_extra) * M / layer.spacing)
    yield Check.at_most("max_steel", at("each metre"), crowded.steel, code.max_steel(crowded), "mm2")
    if extras:
        widest = code.max_spacing("slab", crowded, layer.diameter)
        yield Check.at_most("spacing", at("among extra bars"), layer.spacing / 2, widest, "mm")

    u_bars = steel.u_bars(layer.axis)
    gaps = [_basic_gap(layer), *(_extra_gap(layer, extra) for extra in extras)]
    least_gap = round(min(gaps) - u_bars.diameter, 3)  # a U-bar or a lap lies beside each bar
    gap_needed = code.min_gap(max(u_bars.diameter, thickest_extra))
    yield Check.at_least("spacing", at("least gap"), least_gap, gap_needed, "mm")
    if not layer.on_top:
        bends = 2 * (code.bend_radius(u_bars.diameter) + u_bars.diameter)
        rule = CodeValue(bends, "geometry", "both bends of a U-bar lie within the cover")
        yield Check.at_least("fit", Location(f"U-bars of {layer.name}", layer.name), u_bars.height, rule, "mm")


def _basic_gap(layer: Layer) -> float:
    """The least clear gap between a layer's basic bars, mm."""
    return min(b - a for a, b in pairwise(layer.runs[0])) - layer.diameter


def _extra_gap(layer: Layer, extra: ExtraBars) -> float:
    """The least clear gap between an extra bar and a basic one, mm."""
    apart = float(np.abs(np.subtract.outer(extra.positions, layer.runs[0])).min())
    return apart - (layer.diameter + extra.diameter) / 2
