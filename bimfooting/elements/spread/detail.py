"""A spread footing as members, with its bars and its diagrams."""

from collections.abc import Hashable
from functools import partial

import numpy as np

from bimfooting.analysis.combinations import first_max
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.analysis.starter_sections import starter_sections
from bimfooting.analysis.system import SystemDesign
from bimfooting.detailing.beam_bars import beam_bars
from bimfooting.detailing.diagrams import diagram_stations, envelopes
from bimfooting.detailing.member import footing_member
from bimfooting.detailing.slab_bars import slab_bars
from bimfooting.elements.pedestal.detail import bars_by_pedestal, with_pedestals
from bimfooting.elements.protocol import FootingChecks
from bimfooting.elements.spread.central_beam import central_forces, central_shape
from bimfooting.model.bars import BarSet
from bimfooting.model.diagram import Contours, Diagram
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, on_axes
from bimfooting.model.member_kinds import CENTRAL_BEAM
from bimfooting.model.result import Member, Prismoid
from bimfooting.run import run_cache_by
from bimfooting.sizing.member_types import FootingType


def footing_diagrams(design: SystemDesign, index: int) -> list[Diagram | Contours]:
    """The net pressure, shear and moment along each axis that a footing bends on, as its checks have them."""
    slab = load_slab(design, index)
    diagrams: list[Diagram | Contours] = []
    for axis in (0, 1) if slab.footing.beam else slab.bends_along:
        supports = tuple((patch.box.low[axis], patch.box.high[axis]) for patch in slab.loaded.patches)
        half = slab.footing.size[axis] / 2
        stations = diagram_stations(-half, half, supports)
        shear, moment = slab.loaded.section_forces(axis, stations)
        state = first_max(np.abs(moment).max(axis=1))
        points = np.array([(1.0, *on_axes(axis, at, 0.0)) for at in stations.tolist()])
        net = np.maximum(points @ slab.loaded.contact.planes[state], 0.0) - slab.loaded.weight[state]
        title = f"Net pressure on the {'xy'[axis]} axis, {slab.states.name(state)}"
        diagrams.append(Diagram(title, "kPa", stations, net, net, supports, grows_downwards=True))
        diagrams += envelopes(f" along {'xy'[axis]}", stations, shear, moment, supports)
    return diagrams


def spread_members(design: SystemDesign, index: int, checks: FootingChecks) -> list[Member]:
    """A spread footing, any central beam, and its pedestals."""
    footing = design.footings[index]
    own_bars, on_pedestals = _bars_of(design, footing)
    slab = replace(
        footing_member(footing, design.bottom, own_bars, checks.own),
        diagrams=partial(footing_diagrams, design, index),
    )
    if not (footing.beam and footing.beam.bars):
        return with_pedestals(design, footing, slab, on_pedestals, checks)
    shape, zones = central_shape(design.basis, footing, footing.beam), central_forces(load_slab(design, index)).zones
    bars = tuple(beam_bars(design.basis, shape, zones, footing.beam.bars))
    tiers = (Prismoid.block(Box.around(footing.top_plan), footing.height),)
    beam = Member(
        CENTRAL_BEAM,
        footing.columns,
        footing.frame,
        design.bottom,
        tiers,
        bars,
        tuple(checks.beam),
        "bending and shear",
    )
    return [slab, *with_pedestals(design, footing, beam, on_pedestals, checks)]


def _bars_key(design: SystemDesign, footing: Footing) -> Hashable:
    """A key that is equal for footings that have the same bars in their own axes, with those of their pedestals."""
    standing = [(column.frame, column.z) for column in footing.columns]
    standing += [(each.frame, each.z) for pedestal in footing.pedestals for each in starter_sections(design, pedestal)]
    standing += [(pedestal.frame, pedestal.top) for pedestal in footing.pedestals]
    places: list[float] = []
    for frame, level in standing:
        places += [*footing.frame.to_local(frame.origin), frame.angle - footing.frame.angle, level - design.bottom]
    without_noise = tuple([round(1e7 * value) for value in places])
    return design.basis, FootingType.of(footing), footing.beam, without_noise


@run_cache_by(_bars_key, 2048)
def _bars_of(design: SystemDesign, footing: Footing) -> tuple[tuple[BarSet, ...], list[tuple[BarSet, ...]]]:
    """The footing's own bars, and those at each of its pedestals."""
    return tuple(slab_bars(design.basis, footing)), bars_by_pedestal(design, footing)
