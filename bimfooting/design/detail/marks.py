"""Marks: identical members share one, and so do identical bars."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from bimfooting.model.bars import BarSet, BarShape
from bimfooting.model.foundation import Group, Member


def mark_groups(groups: Sequence[Group]) -> tuple[Group, ...]:
    """Each kind of member is numbered from its smallest up, and bars in the order of their members."""
    members = [member for group in groups for member in group.members]
    identities = {member: _identity(member) for member in members}
    used: Counter[str] = Counter()
    marks: dict[Hashable, str] = {}
    bar_marks: dict[Hashable, str] = {}
    for member in sorted(members, key=_order):
        if identities[member] not in marks:
            used[_prefix(member)] += 1
            marks[identities[member]] = f"{_prefix(member)}{used[_prefix(member)]}"
        for bars in member.bars:
            bar_marks.setdefault(_bar_identity(bars.shape), f"{len(bar_marks) + 1:02d}")

    def marked(member: Member) -> Member:
        bars = tuple(replace(bars, mark=bar_marks[_bar_identity(bars.shape)]) for bars in member.bars)
        return replace(member, mark=marks[identities[member]], bars=bars)

    return tuple(
        replace(group, id=f"G{number}", members=tuple(marked(member) for member in group.members))
        for number, group in enumerate(groups, start=1)
    )


def _prefix(member: Member) -> str:
    if member.role == "base":
        return "M" if member.is_mat else "F" if len(member.columns) == 1 else "CF"
    return {"beam": "CB", "strap": "SB", "pedestal": "P"}[member.role]


def _order(member: Member) -> tuple[float, ...]:
    size = _rounded((member.size[0] * member.size[1] / 1e3, member.size[0], member.thickness, member.steel * 100))
    return ("F", "CF", "M", "CB", "SB", "P").index(_prefix(member)), *size


def _rounded(values: Iterable[float]) -> tuple[int, ...]:
    # The offset keeps whole and half millimetres, which are common, away from the edge of rounding.
    return tuple(round(value + 0.123) for value in values)


def _bar_identity(shape: BarShape) -> Hashable:
    return shape.name, shape.diameter, _rounded(value for corner in shape.corners for value in corner)


def _identity(member: Member) -> Hashable:
    """A base whose column stands elsewhere on it needs its own drawing, so it is another type.

    Starters count by their schedule alone: they stand on whatever mesh there is, with their feet turned to fit.
    """

    def positions(bars: BarSet) -> Hashable:
        if "starter" in bars.layer:
            return bars.count, bars.spacing
        return tuple(_rounded(place.origin) for place in bars.placements)

    bars = tuple((bars.layer, _bar_identity(bars.shape), positions(bars)) for bars in member.bars)
    seats = tuple(sorted(_rounded(member.frame.to_local(column.point)) for column in member.columns))
    tiers = tuple(
        _rounded((tier.high, *(v for corner in tier.plan + tier.top_plan for v in corner))) for tier in member.tiers
    )
    return member.role, tiers, member.holes, bars, seats
