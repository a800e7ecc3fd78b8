"""A layer of parallel bars as whole bars, each of which may be lapped from several pieces. Lengths are in mm."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bimfooting.detailing.assembly import MemberBars, shifted, unit
from bimfooting.mechanics.free_places import Blocked
from bimfooting.model.bars import Placement

_NOISE = 0.5


class Piece(NamedTuple):
    """One placement of one of a member's sets of bars, by their indices."""

    bar_set: int
    placement: int


class WholeBar(NamedTuple):
    """A bar's pieces, and its place across its layer. Every second piece lies beside the others, towards the middle."""

    place: float
    pieces: tuple[Piece, ...]


def whole_bars(member: MemberBars, layer: str, across: int) -> list[WholeBar]:
    """The bars of a layer, in their order along the axis that lies across them."""
    places = []
    for index in member.indices_of(layer):
        for number, placement in enumerate(member.sets[index].placements):
            places.append((_place_of(placement, across), Piece(index, number)))
    groups: list[list[tuple[float, Piece]]] = []
    for place, piece in sorted(places):
        diameter = member.sets[piece.bar_set].shape.diameter
        if groups and place - groups[-1][0][0] <= diameter + _NOISE:
            groups[-1].append((place, piece))
        else:
            groups.append([(place, piece)])
    return [WholeBar(max((at for at, _ in group), key=abs), tuple(piece for _, piece in group)) for group in groups]


def _place_of(placement: Placement, across: int) -> float:
    """Where a bar's line crosses the member's axis. The bars of a tapered footing fan out."""
    origin, heading = placement.origin, placement.x_axis
    return origin[across] - origin[1 - across] * heading[across] / heading[1 - across]


def blocked_across(
    alike: Sequence[MemberBars], bars: Sequence[WholeBar], across: int, low: float, high: float
) -> list[Blocked]:
    """For each bar, the places between two limits at which it would clash in any of some like members.

    Pieces that differ only in their place across the layer are tried once.
    """
    found: dict[object, np.ndarray] = {}
    by_pieces: dict[tuple[object, ...], Blocked] = {}
    blocked = []
    for bar in bars:
        keys: list[object] = []
        for piece in bar.pieces:
            own = alike[0].sets[piece.bar_set]
            placement = own.placements[piece.placement]
            at_zero = shifted(placement, unit(across), -bar.place)
            key = piece.bar_set, tuple(round(value, 2) for value in at_zero.origin), placement.x_axis
            if key not in found:
                # A fanned bar slides a little askew of the axis.
                sideways = placement.normal
                shifts = sorted((low * sideways[across], high * sideways[across]))
                each = [member.blocked_shifts(own, at_zero, sideways, *shifts) for member in alike]
                found[key] = np.sort(np.concatenate(each) / sideways[across], axis=1)
            keys.append(key)
        if tuple(keys) not in by_pieces:
            by_pieces[tuple(keys)] = Blocked(np.concatenate([found[key] for key in keys]))
        blocked.append(by_pieces[tuple(keys)])
    return blocked


def place_whole_bars(
    member: MemberBars, bars: Sequence[WholeBar], across: int, places: Sequence[float] | None, are_clear: bool
) -> None:
    """Puts a layer's bars at some places, or with none, as set out. Unless they `are_clear`, clashes are noted."""
    indices = sorted({piece.bar_set for bar in bars for piece in bar.pieces})
    placements = {index: list(member.sets[index].placements) for index in indices}
    for bar, place in zip(bars, places or (), strict=False):
        for index, number in bar.pieces:
            placements[index][number] = shifted(placements[index][number], unit(across), place - bar.place)
    for index in indices:
        member.place(index, placements[index], is_clear=are_clear)
