"""Which members a typical detail and a row of a schedule describe in full, and which need details of their own."""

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
    STRIP = 3
    STRAP = 4
    PEDESTAL = 5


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
    return Typical.CENTRED_PAD if is_central(member) else Typical.OFFSET_PAD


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
