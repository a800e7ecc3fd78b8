"""The ultimate moments, shears and torques in a footing, at every place that is checked."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bimfooting.analysis.combinations import first_max
from bimfooting.analysis.rigid_footing import Slab
from bimfooting.analysis.skew_straps import is_skew_pad
from bimfooting.checks.anchorage import NEGLIGIBLE_MOMENT
from bimfooting.checks.demands import Demand, SlabForces
from bimfooting.checks.skew_slab import add_cantilevers_from_oblique_straps, on_trimmed_cuts
from bimfooting.checks.slab_bands import add_end_strips, column_band_moments
from bimfooting.checks.slab_runs import LEAST_RUN, Run
from bimfooting.checks.working import derived, given
from bimfooting.model.check import Check, Location
from bimfooting.model.reinforcement import AXES, Mesh, layer_name
from bimfooting.model.units import Array

__all__ = ["Demand", "SlabForces", "slab_forces", "span_torques", "torsion_check", "twisting"]

_SLIGHT_TORSION = 0.25  # of what plain concrete takes: under this its bars need no bends (as ACI 318 22.7.4)
_DIRECTIONS = ("along the length", "across the width")


def slab_forces(slab: Slab, mesh: Mesh) -> SlabForces:
    """Every demand on a footing's slab. They depend on the bars' diameters, since shear is taken at d from a face."""
    cache = slab.cache
    if mesh.diameters not in cache:
        cache[mesh.diameters] = _forces(slab, mesh)
    forces: SlabForces = cache[mesh.diameters]
    return forces


def _forces(slab: Slab, mesh: Mesh) -> SlabForces:
    forces = SlabForces()
    for axis in slab.bends_along:
        for number in range(len(slab.footing.pedestals)):
            for side in (-1, 1):
                run = Run(slab, mesh, axis, number, side)
                if run.length >= LEAST_RUN:
                    run.add_to(forces)
    if len(slab.footing.pedestals) > 1 and not slab.held:
        forces.moments += column_band_moments(slab, mesh)
    if slab.footing.beam:
        add_end_strips(slab, mesh, forces)
    if slab.footing.corners:
        for demands in (forces.moments, forces.shears, forces.ties):
            demands[:] = on_trimmed_cuts(slab.footing, demands)

    twist, forces.needs_bends = twisting(slab)
    if np.count_nonzero(twist):
        forces.twists += _moments_with_twist(slab, twist, forces.moments)
    if slab.held and is_skew_pad(slab.design, slab.index):  # its cuts along the straps have their own twisting
        add_cantilevers_from_oblique_straps(slab, mesh, forces)
    return forces


def twisting(slab: Slab) -> tuple[Array, bool]:
    """The twisting moment per unit width [state], between columns or about straps; and whether it needs bends."""
    torsion = torsion_check(slab)
    if torsion and not slab.footing.beam:
        torques, _ = span_torques(slab)
        if torques.max() > NEGLIGIBLE_MOMENT:
            return torques / (2 * slab.footing.width_at(0)), torsion.utilisation > _SLIGHT_TORSION
    return slab.twist, bool(np.count_nonzero(slab.twist))


def _moments_with_twist(slab: Slab, twist: Array, moments: list[Demand]) -> Iterator[Demand]:
    """Twisting needs steel on both faces both ways, on top of bending (Wood-Armer).

    Between two straps it carries the whole load by itself, so there it is not added to the cantilevers.
    """
    state = first_max(twist)
    combination = slab.states.name(state)
    adds_to_bending = len(slab.held) < 2
    for axis in (0, 1):
        where = Location(f"twisting, bars {_DIRECTIONS[axis]}")
        for on_top in (False, True):
            layer = layer_name(axis, on_top)
            bending = [demand for demand in moments if demand.layer == layer] if adds_to_bending else []
            for demand in [Demand(layer, where, 0.0, combination), *bending]:
                value = demand.value + twist.item(state) * _width_of(slab, demand)
                yield demand._replace(where=where, value=value, combination=combination, steps=())


def _width_of(slab: Slab, demand: Demand) -> float:
    if demand.band:
        return demand.band[1] - demand.band[0]
    if demand.cut:
        return demand.cut[-1][1]
    return slab.footing.size[1 - AXES[demand.layer]]


def span_torques(slab: Slab) -> tuple[Array, float]:
    """The greatest torque [state] between the columns (N·mm), and the footing's least width there (mm)."""
    boxes = sorted((patch.box for patch in slab.loaded.patches), key=lambda box: box.centre)
    stations = [face for first, second in pairwise(boxes) for face in sorted((first.high[0], second.low[0]))]
    return np.abs(slab.loaded.torques(np.array(stations))).max(axis=1), min(map(slab.footing.width_at, stations))


def torsion_check(slab: Slab) -> Check | None:
    """The plastic torsional stress between the columns of a combined footing, MPa; None for any other footing.

    Columns that tilt it differently twist it. It gets no links for that, so the concrete must do.
    """
    footing = slab.footing
    if len(footing.pedestals) < 2 or slab.held:
        return None
    torques, width = span_torques(slab)
    state = first_max(torques)
    torque = torques.item(state)
    if footing.beam is None:
        rectangles = [(width, footing.thickness)]
    else:
        rectangles = [(footing.beam.width, footing.beam.depth), (width - footing.beam.width, footing.thickness)]

    steps, terms, modulus = [given("T", torque, "kNm")], [], 0.0
    for number, sides in enumerate(rectangles, start=1):
        thin, wide = sorted(sides)
        if thin > 0:
            modulus += thin**2 * (wide - thin / 3) / 2
            steps += given(f"h{number}", thin, "mm"), given(f"b{number}", wide, "mm")
            terms.append(f"h{number}**2 * (b{number} - h{number} / 3)")
    stress = torque / modulus
    steps.append(derived("vt", f"2 * T / ({' + '.join(terms)})", stress, "MPa"))

    limit, where = slab.code.plain_torsion(), Location("between the columns")
    return Check("torsion", where, stress, limit.value, "MPa", limit, slab.states.name(state), steps=tuple(steps))
