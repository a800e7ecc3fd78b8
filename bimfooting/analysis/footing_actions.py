"""What each action does to each footing, once the straps have shared it out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bimfooting.analysis.self_weight import pedestal_weight, strap_weight
from bimfooting.analysis.strap_line import StrapLine, strap_line
from bimfooting.analysis.system import SystemDesign, cached_by_geometry
from bimfooting.mechanics.straps import Lever, balance, end_reactions
from bimfooting.model.geometry import Frame, Point, Ring
from bimfooting.model.units import Array


@dataclass(frozen=True)
class FootingActions:
    """The effect of each action on each footing and strap of a system, at the level of the underside."""

    on_footings: tuple[Array, ...]  # [action, pedestal, (N, N·x, N·y, Hx, Hy)] about each footing's centre, in its axes
    couples: Array  # [action, strap, end]: hogging at the column points
    lines: tuple[StrapLine, ...]


@cached_by_geometry
def actions_of(design: SystemDesign) -> FootingActions:
    """The effect of each action on every footing and strap of a design."""
    if not design.straps:
        on_footings = tuple([loads_on(design, index) for index in range(len(design.footings))])
        return FootingActions(on_footings, np.zeros((len(on_footings[0]), 0, 2)), ())
    lines = {index: strap_line(design, strap) for index, strap in enumerate(design.straps)}
    return FootingActions(*_shared_out(design, range(len(design.footings)), lines), tuple(lines.values()))


@cached_by_geometry
def loads_on(design: SystemDesign, index: int) -> Array:
    """One footing's loads [action, pedestal, (N, N·x, N·y, Hx, Hy)], from only the straps whose forces can reach it."""
    reached = [index]
    lines: dict[int, StrapLine] = {}
    for footing in reached:  # which grows as straps lead to more footings
        for number, strap in enumerate(design.straps):
            if number not in lines and footing in (strap.ends[0].footing, strap.ends[1].footing):
                lines[number] = strap_line(design, strap)
                restrained = [end.footing for end in strap.ends if end.restrained_axis is not None]
                reached += [other for other in restrained if other not in reached]
    (loads,), _ = _shared_out(design, [index], lines)
    return loads


@cached_by_geometry
def loads_without_levers(design: SystemDesign) -> Array:
    """The loads [action, footing, (N, N·x, N·y)], were the straps only to rest on their two ends."""
    lines = dict(enumerate(actions_of(design).lines))
    on_footings, _ = _shared_out(design, range(len(design.footings)), lines, as_levers=False)
    return np.stack([on_pedestals[..., :3].sum(axis=1) for on_pedestals in on_footings], axis=1)


def _shared_out(
    design: SystemDesign, wanted: Sequence[int], lines: Mapping[int, StrapLine], as_levers: bool = True
) -> tuple[tuple[Array, ...], Array]:
    """The loads on some footings, and the couples, with some of the straps in place."""
    footings = design.footings
    # Number the pedestals: first those of the wanted footings, and then any others at which a strap ends.
    places = [(footing, pedestal) for footing in wanted for pedestal in range(len(footings[footing].pedestals))]
    places += [(end.footing, end.pedestal) for index in lines for end in design.straps[index].ends]
    number = {place: index for index, place in enumerate(dict.fromkeys(places))}
    pedestals = [(footings[footing], footings[footing].pedestals[pedestal]) for footing, pedestal in number]
    weights = [pedestal_weight(design, footing, pedestal) for footing, pedestal in pedestals]

    levers: dict[tuple[int, int], Lever] = {}
    for index, line in lines.items():
        strap = design.straps[index]
        at = [number[end.footing, end.pedestal] for end in strap.ends]
        shares = end_reactions(line.span, strap_weight(design, strap, line))
        for which, end in enumerate(strap.ends):
            weights[at[which]] += shares[which]
            if as_levers and end.restrained_axis is not None:
                footing, own = pedestals[at[which]]
                _, partner = pedestals[at[1 - which]]
                span = _between(own.point, partner.point)
                centre = footing.frame.to_world(footing.centroid) if footing.corners else footing.frame.origin
                to_centre = _between(own.point, centre)
                axis = footing.frame.axis(end.restrained_axis)
                levers[index, which] = Lever(at[which], at[1 - which], span, to_centre, axis)

    standing = tuple([(pedestal.columns, pedestal.point) for _, pedestal in pedestals])
    loads = design.loading.on_pedestals(standing, design.bottom)
    loads[-1, :, 0] = weights
    couples = np.zeros((len(loads), len(design.straps), 2))
    if levers:
        loads, solved = balance(list(levers.values()), loads)
        for lever, (index, which) in enumerate(levers):
            couples[:, index, which] = solved[:, lever]

    on_footings, first = [], 0
    for footing in (footings[index] for index in wanted):
        points = [pedestal.point for pedestal in footing.pedestals]
        on_footings.append(in_frame(loads[:, first : first + len(points)], points, footing.frame))
        first += len(points)
    return tuple(on_footings), couples


def in_frame(loads: Array, points: Sequence[Point], frame: Frame) -> Array:
    """Loads [action, point, (N, N·x, N·y, Hx, Hy)] about points in the world, moved to a frame's origin and axes."""
    moved = (loads.swapaxes(0, 1) @ _moves(frame.angle, frame.ring_to_local(points))).swapaxes(0, 1).copy()
    moved.flags.writeable = False  # it is cached, and shared
    return moved


@lru_cache(maxsize=1024)
def _moves(angle: float, points: Ring) -> Array:
    """For each point, the matrix that takes a load there to the origin, in axes that are turned by an angle."""
    cos, sin = math.cos(angle), math.sin(angle)
    turning = [(0, cos, -sin, 0, 0), (0, sin, cos, 0, 0), (0, 0, 0, cos, -sin), (0, 0, 0, sin, cos)]
    return np.array([[(1, x, y, 0, 0), *turning] for x, y in points], dtype=float)


def _between(start: Point, end: Point) -> Point:
    return end[0] - start[0], end[1] - start[1]
