"""What each action does to each base, once the straps have shared it out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from bimfooting.design.scheme import Scheme
from bimfooting.design.strap_line import StrapLine, strap_line
from bimfooting.design.weights import seat_weight, strap_weight
from bimfooting.mechanics.straps import Lever, balance, end_reactions
from bimfooting.model.geometry import Frame, Point
from bimfooting.model.units import Array


@dataclass(frozen=True)
class Effects:
    """At the level of the bases' underside."""

    on_bases: tuple[Array, ...]  # [action, seat, (N, N·x, N·y, Hx, Hy)] about each base's centre, in its axes
    couples: Array  # [action, strap, end]: hogging at the column points
    lines: tuple[StrapLine, ...]


def effects_of(scheme: Scheme) -> Effects:
    lines = {index: strap_line(scheme, strap) for index, strap in enumerate(scheme.straps)}
    on_bases, couples = _shared_out(scheme, range(len(scheme.bases)), lines)
    return Effects(on_bases, couples, tuple(lines.values()))


def loads_on(scheme: Scheme, index: int) -> Array:
    """One base's part of `effects_of`, from only the straps whose forces can reach it."""
    reached, lines = [index], dict[int, StrapLine]()
    for base in reached:
        for number, strap in enumerate(scheme.straps):
            if number not in lines and any(end.base == base for end in strap.ends):
                lines[number] = strap_line(scheme, strap)
                reached += [end.base for end in strap.ends if end.holds is not None and end.base not in reached]
    return _shared_out(scheme, [index], lines)[0][0]


def _shared_out(
    scheme: Scheme, wanted: Sequence[int], lines: Mapping[int, StrapLine]
) -> tuple[tuple[Array, ...], Array]:
    """The loads on some bases, and the couples, with some of the straps in place."""
    places = [(base, seat) for base in wanted for seat in range(len(scheme.bases[base].seats))]
    places += [(end.base, end.seat) for index in lines for end in scheme.straps[index].ends]
    number = {place: index for index, place in enumerate(dict.fromkeys(places))}
    seats = [(scheme.bases[base], scheme.bases[base].seats[seat]) for base, seat in number]
    loads = scheme.loading.on_seats(tuple((seat.columns, seat.point) for _, seat in seats), scheme.bottom)
    loads[-1, :, 0] = [seat_weight(scheme, base, seat) for base, seat in seats]

    levers: dict[tuple[int, int], Lever] = {}
    for index, line in lines.items():
        strap = scheme.straps[index]
        at = [number[end.base, end.seat] for end in strap.ends]
        loads[-1, at, 0] += end_reactions(line.span, strap_weight(scheme, strap, line))
        for which, end in enumerate(strap.ends):
            if end.holds is not None:
                (base, own), (_, partner) = seats[at[which]], seats[at[1 - which]]
                span, to_centre = _between(own.point, partner.point), _between(own.point, base.frame.origin)
                levers[index, which] = Lever(at[which], at[1 - which], span, to_centre, base.frame.axis(end.holds))

    couples = np.zeros((len(loads), len(scheme.straps), 2))
    if levers:
        loads[..., :3], solved = balance(list(levers.values()), loads[..., :3])
        for (index, which), couple in zip(levers, solved.T, strict=True):
            couples[:, index, which] = couple

    bases = [scheme.bases[index] for index in wanted]
    limits = pairwise(accumulate((len(base.seats) for base in bases), initial=0))
    on_bases = (
        in_frame(loads[:, a:b], [s.point for s in base.seats], base.frame)
        for base, (a, b) in zip(bases, limits, strict=True)
    )
    return tuple(on_bases), couples


def in_frame(loads: Array, points: Sequence[Point], frame: Frame) -> Array:
    """Takes [action, point, (N, N·x, N·y, Hx, Hy)] about world points to a frame's origin and axes."""
    cos, sin = frame.axis(0)
    turn = [[1, 0, 0, 0, 0], [0, cos, -sin, 0, 0], [0, sin, cos, 0, 0], [0, 0, 0, cos, -sin], [0, 0, 0, sin, cos]]
    turned: Array = (loads.reshape(-1, 5) @ np.array(turn, dtype=float)).reshape(loads.shape)
    turned[..., 1:3] += turned[..., :1] * np.array(frame.ring_to_local(points))
    return turned


def _between(start: Point, end: Point) -> Point:
    return end[0] - start[0], end[1] - start[1]
