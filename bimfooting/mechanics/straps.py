"""Rigid straps, clear of the soil.

A strap is a beam between two column points. Each end is either pinned or holds its base level, by a couple
that brings that column's resultant onto the base's centre line. The couples of a group form one linear
system, which covers oblique straps, corners, chains and straps that hold a base at each end.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bimfooting.model.geometry import Point
from bimfooting.model.units import Array


class Lever(NamedTuple):
    """A strap's end that holds a base level. Vectors are in the axes of the loads."""

    own: int  # the loaded point at this end
    partner: int
    span: Point  # from this point to the partner
    to_centre: Point  # from this point to the centroid of its base
    axis: Point  # the direction in which the base is held level


class LineLoad(NamedTuple):
    """A uniform downward load on part of a strap, placed from the strap's first column point."""

    start: float
    end: float
    intensity: float


def balance(levers: Sequence[Lever], loads: Array) -> tuple[Array, Array]:
    """Adds the straps' forces to loads [set, point, (N, N·x, N·y, ...)], whose moments are about each point.

    Returns the new loads, and each lever's hogging couple [set, lever].
    """
    parts, flat = loads.shape[2], loads.reshape(len(loads), -1)
    per_couple, unbalance = np.zeros((2, len(levers), flat.shape[1]))
    for index, (own, partner, span, to_centre, axis) in enumerate(levers):
        length, at = math.hypot(*span), slice(own * parts, own * parts + 3)
        per_couple[index, at] = 1 / length, span[0] / length, span[1] / length
        per_couple[index, partner * parts] = -1 / length
        unbalance[index, at] = -(to_centre[0] * axis[0] + to_centre[1] * axis[1]), *axis
    system, wanted = unbalance @ per_couple.T, -(flat @ unbalance.T)
    # Singular only for a base that reaches its own partner, which the layout refuses.
    is_plain = len(levers) == 1 and system[0, 0]
    couples = wanted / system if is_plain else np.asarray(np.linalg.lstsq(system, wanted.T)[0].T, dtype=float)
    return (flat + couples @ per_couple).reshape(loads.shape), couples


def end_reactions(span: float, line_loads: Sequence[LineLoad]) -> tuple[float, float]:
    """Of a simply supported beam."""
    whole = far = 0.0
    for start, end, intensity in line_loads:
        force = intensity * (end - start)
        whole, far = whole + force, far + force * (start + end) / 2 / span
    return whole - far, far


def simple_beam_forces(span: float, line_loads: Sequence[LineLoad], stations: Array) -> tuple[Array, Array]:
    """Shear and sagging moment between the supports of a simply supported beam."""
    near, _ = end_reactions(span, line_loads)
    shear, moment = np.full_like(stations, near), near * stations
    for load in line_loads:
        passed = np.minimum(np.maximum(stations, load.start), load.end) - load.start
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
