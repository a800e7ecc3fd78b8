"""Rigid straps, clear of the soil.

A strap is a beam between two column points. Each end is either pinned or holds its base level, by a couple
that brings that column's resultant onto the base's centre line. The couples of a group form one linear
system, which covers oblique straps, corners, chains and straps that hold a base at each end.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bimfooting.model.geometry import Point
from bimfooting.model.units import Array


@dataclass(frozen=True)
class Lever:
    """A strap's end that holds a base level. Vectors are in the axes of the loads."""

    own: int  # the loaded point at this end
    partner: int
    span: Point  # from this point to the partner
    to_centre: Point  # from this point to the centroid of its base
    axis: Point  # the direction in which the base is held level


@dataclass(frozen=True)
class LineLoad:
    """A uniform downward load on part of a strap, placed from the strap's first column point."""

    start: float
    end: float
    intensity: float


def balance(levers: Sequence[Lever], loads: Array) -> tuple[Array, Array]:
    """Adds the straps' forces to loads [set, point, (N, N·x, N·y)], whose moments are about each point.

    Returns the new loads, and each lever's hogging couple [set, lever].
    """
    per_couple = np.zeros((len(levers), *loads.shape[1:]))
    unbalance = np.zeros_like(per_couple)
    for index, lever in enumerate(levers):
        length = float(np.hypot(*lever.span))
        per_couple[index, lever.own] = 1 / length, lever.span[0] / length, lever.span[1] / length
        per_couple[index, lever.partner, 0] = -1 / length
        unbalance[index, lever.own] = -np.dot(lever.to_centre, lever.axis), *lever.axis
    system = np.tensordot(unbalance, per_couple, ((1, 2), (1, 2)))
    # Singular only for a base that reaches its own partner, which the layout refuses.
    couples = np.linalg.lstsq(system, -np.tensordot(unbalance, loads, ((1, 2), (1, 2))))[0].T
    return loads + np.tensordot(couples, per_couple, 1), np.asarray(couples, dtype=float)


def end_reactions(span: float, line_loads: Sequence[LineLoad]) -> tuple[float, float]:
    """Of a simply supported beam."""
    forces = [(load.intensity * (load.end - load.start), (load.start + load.end) / 2) for load in line_loads]
    far = sum(force * place / span for force, place in forces)
    return sum(force for force, _ in forces) - far, far


def simple_beam_forces(span: float, line_loads: Sequence[LineLoad], stations: Array) -> tuple[Array, Array]:
    """Shear and sagging moment between the supports of a simply supported beam."""
    near, _ = end_reactions(span, line_loads)
    shear, moment = np.full_like(stations, near), near * stations
    for load in line_loads:
        passed = np.clip(stations, load.start, load.end) - load.start
        shear -= load.intensity * passed
        moment -= load.intensity * passed * (stations - load.start - passed / 2)
    return shear, moment


def lever_forces(span: float, couple: Array, soil: Array, soil_reach: float, stations: Array) -> tuple[Array, Array]:
    """Shear and sagging moment [set, station] from one lever, with stations measured from its column.

    `soil` is the base's upward line load on the strap, which ends `soil_reach` from the column. Summing from
    the partner's end puts the peak where it is: inside the base.
    """
    loaded = np.maximum(soil_reach - stations, 0)
    shear = couple[:, None] / span - soil[:, None] * loaded
    return shear, -couple[:, None] * (1 - stations / span) + soil[:, None] * loaded**2 / 2
