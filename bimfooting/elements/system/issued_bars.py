"""Gives the members of a kept system their bars just as they were issued."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from bimfooting.elements.system.as_fixed import AsFixed, packed, unpacked
from bimfooting.elements.system.fixed_members import SetOut, member_as_issued
from bimfooting.model.result import Member
from bimfooting.model.revision import MemberKey, PreviousMember
from bimfooting.model.support import Support

_SAME = 1.0  # mm
_AS_BUILT = 30.0  # mm, by which a built strap may seem longer, where a column stands a little off its starters


class Issued(NamedTuple):
    """The members of the previous revision, and the columns of a system whose footings are built."""

    members: Mapping[MemberKey, PreviousMember]
    built: Collection[Support]
    has_the_same_covers: bool


def members_as_issued(system: SetOut, issued: Issued) -> tuple[list[Member], tuple[str, ...]] | None:
    """All of a system's members as they were issued, with its clashes.

    None if any member has changed, or fails as it was fixed and is not built.
    """
    if not (issued.has_the_same_covers or issued.built):
        return None
    members, clashes = [], list[str]()
    for index, member in enumerate(system.members):
        before = issued.members.get(member.key)
        if before is None or not before.as_fixed or before.recipe != member.recipe or not _fits(member, before, _SAME):
            return None
        fixed = unpacked(before.as_fixed)
        restored = member_as_issued(system, index, fixed, before.as_fixed)
        if member.passes and not restored.passes and not _is_built(member, issued):
            return None
        members.append(restored)
        clashes += fixed.clashes
    return members, tuple(clashes)


def built_members(system: SetOut, issued: Issued) -> dict[int, Member]:
    """By their indices, those of a system's members that are built. The first release moved no bars."""
    found = {}
    for index, member in enumerate(system.members):
        before = issued.members.get(member.key)
        if before and _is_built(member, issued) and _fits(member, before, _AS_BUILT):
            text = before.as_fixed or packed(AsFixed())
            found[index] = member_as_issued(system, index, unpacked(text), text)
    return found


def _is_built(member: Member, issued: Issued) -> bool:
    return any(support in issued.built for support in member.supports)


def _fits(member: Member, before: PreviousMember, tolerance: float) -> bool:
    sizes = zip((*member.size, member.thickness), before.sizes, strict=True)
    return all(abs(now - then) <= tolerance for now, then in sizes)
