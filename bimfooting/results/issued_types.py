"""The types of issued members whose design.json does not state them, as that of the first release does not."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from bimfooting.model.result import Member
from bimfooting.model.revision import MemberKey, PreviousMember
from bimfooting.results.sameness import pedestal_type_fingerprint, rounded, strap_type_fingerprint
from bimfooting.sizing.member_types import FootingType, MemberType, StrapType, from_text


def with_types(
    issued: Mapping[MemberKey, PreviousMember], members: Sequence[Member]
) -> Mapping[MemberKey, PreviousMember]:
    """The issued members, each with its type's fingerprint where its recipe, or its footing's, tells that.

    A footing gets one only if it is of the type of one of the present `members`.
    """
    if all(before.type_fingerprint for before in issued.values()):
        return issued
    present = {member.type_fingerprint: member for member in members if member.role == "base"}
    by_meshes = {_concrete_and_meshes(member.recipe): digest for digest, member in present.items()}
    by_meshes.pop(None, None)
    under = {id: before for (role, ids), before in issued.items() if role == "base" for id in ids}
    typed = {}
    for (role, ids), before in issued.items():
        if role == "strap":
            digest = _strap_type(before)
        elif role == "pedestal":
            digest = _pedestal_type(before, under.get(min(ids, default="")))
        else:
            digest = by_meshes.get(_concrete_and_meshes(before.recipe), "")
        typed[role, ids] = replace(before, type_fingerprint=before.type_fingerprint or digest)
    return typed


def _stored(recipe: str, is_strap: bool) -> MemberType | None:
    """None for a mat, a strip or a central beam, which have no recipe."""
    try:
        return from_text(recipe, is_strap)
    except ValueError:
        return None


def _concrete_and_meshes(recipe: str) -> Hashable:
    stored = _stored(recipe, is_strap=False)
    if not isinstance(stored, FootingType):
        return None
    is_pad = sum(len(pedestal.starters) for pedestal in stored.pedestals) == 1
    sizes = stored.length, stored.width, stored.end_width, stored.corners, stored.thickness
    return is_pad, sizes, stored.steps, stored.is_sloped, stored.mesh


def _strap_type(strap: PreviousMember) -> str:
    stored = _stored(strap.recipe, is_strap=True)
    return strap_type_fingerprint(stored.width, stored.depth, stored.bars) if isinstance(stored, StrapType) else ""


def _pedestal_type(pedestal: PreviousMember, footing: PreviousMember | None) -> str:
    """Its cage is in its footing's recipe. It is not told if that has several cages for pedestals of its size."""
    stored = _stored(footing.recipe, is_strap=False) if footing else None
    if not isinstance(stored, FootingType):
        return ""
    length, width, _ = pedestal.sizes
    digests = set()
    for each in stored.pedestals:
        if each.sections and rounded(each.sections[0][:2]) == rounded((length, width)):
            cage = each.cage or next(filter(None, each.starters), None)
            digests.add(pedestal_type_fingerprint((length, width), cage, has_own_bars=each.cage is not None))
    return digests.pop() if len(digests) == 1 else ""
