"""Which members a typical detail and a row of a schedule describe in full, and which need details of their own."""

import math
from collections.abc import Sequence
from enum import Enum

from bimfooting.model.member_kinds import PAD, PEDESTAL, STRAP, STRIP
from bimfooting.model.result import DesignResult, Member
from bimfooting.write import bar_layers
from bimfooting.write.drawing.measuring import is_central, is_skew

_MOST_ZONES = 2  # of links, in the typical strap
_MOST_SETS = 4  # of a layer, as a schedule's cell lists them


class Typical(Enum):
    """The typical details, in the order that they are numbered."""

    CENTRED_PAD = 1
    OFFSET_PAD = 2
    PAD_WITH_STRAP_ALONG_W = 3
    PAD_WITH_STRAP_ALONG_L = 4
    PAD_WITH_STRAPS_BOTH_WAYS = 5
    STRIP = 6
    STRAP = 7
    PEDESTAL = 8


# For each detail of a pad whose column is offset, the axes that its straps run along: 0 for L, and 1 for W.
STRAP_AXES: dict[Typical, tuple[int, ...]] = {
    Typical.OFFSET_PAD: (),
    Typical.PAD_WITH_STRAP_ALONG_W: (1,),
    Typical.PAD_WITH_STRAP_ALONG_L: (0,),
    Typical.PAD_WITH_STRAPS_BOTH_WAYS: (0, 1),
}


def typical_members(foundation: DesignResult) -> dict[Typical, list[Member]]:
    """The members that each typical detail stands for, if any. A mark is left out whole if one of its members is."""
    found: dict[Typical, list[Member]] = {typical: [] for typical in Typical}
    for members in foundation.types.values():
        choices = [_typical_for(member, foundation.group_of[member].members) for member in members]
        if None in choices:
            continue
        for member, typical in zip(members, choices, strict=True):
            if typical:
                found[typical].append(member)
    return {typical: members for typical, members in found.items() if members}


def _typical_for(member: Member, group: Sequence[Member]) -> Typical | None:
    if member.kind == PEDESTAL:
        return Typical.PEDESTAL
    if member.kind == STRAP:
        return Typical.STRAP if _is_plain_strap(member, group) else None
    if member.kind not in (PAD, STRIP) or not _is_plain_slab(member):
        return None
    if member.kind == STRIP:
        return Typical.STRIP
    if any(bar_layers.axis_of(bars) == 1 for bars in member.bars if bars.layer in ("B1", "T1")):
        return None  # the details have the outer layers along L
    if is_central(member):
        return Typical.CENTRED_PAD
    axes = _strap_axes(member, group)
    return next(typical for typical, drawn in STRAP_AXES.items() if drawn == axes)


def _strap_axes(pad: Member, group: Sequence[Member]) -> tuple[int, ...]:
    """The axes of a pad that its straps run along, or most nearly along, in order."""
    axes = set()
    for strap in group:
        if strap.role == "strap" and set(strap.supports) & set(pad.supports):
            turn = strap.frame.angle - pad.frame.angle
            axes.add(1 if abs(math.sin(turn)) > abs(math.cos(turn)) else 0)
    return tuple(sorted(axes))


def _is_plain_slab(footing: Member) -> bool:
    """Whether it is a flat rectangle without shear links, whose bars its row of the schedule lists in full."""
    layers = [bars.layer for bars in footing.bars]
    is_listed = all(layers.count(layer) <= _MOST_SETS for layer in layers)
    return footing.shape == "flat" and is_listed and not any(map(bar_layers.is_member_link, footing.bars))


def _is_plain_strap(strap: Member, group: Sequence[Member]) -> bool:
    """Whether it runs squarely from the one footing that it holds level, with whole bars and few zones of links."""
    footings = [each for each in group if each.role == "base" and set(each.supports) & set(strap.supports)]
    zones = sum(map(bar_layers.is_member_link, strap.bars))
    has_whole_bars = all(bars.pieces == 1 for bars in strap.bars)
    starts_at_the_edge = len(strap.holds) == 1 and not strap.is_turned
    return starts_at_the_edge and zones <= _MOST_ZONES and has_whole_bars and not is_skew(strap, footings)
