"""The bars of members that meet, as they are put in place one set after another. Lengths are in mm."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from bimfooting.detailing.bar_space import BarSpace
from bimfooting.mechanics.free_places import Blocked
from bimfooting.model.bars import BarSet, BarShape, Placement, Point3
from bimfooting.model.frozen import replace
from bimfooting.model.result import Member
from bimfooting.model.units import Array


class Part(NamedTuple):
    """A layer of bars, in a member that is given by its index."""

    member: int
    layer: str


class Assembly:
    """The bars of one footing system that are in place, in the axes of its first member."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.space = BarSpace()
        self.clashes: set[tuple[Part, Part]] = set()
        self._parts: list[Part] = []  # of each bar in the space, by its number
        self.members = [MemberBars(self, index, member, members[0]) for index, member in enumerate(members)]

    def add(self, part: Part, lines: Array, radius: float) -> range:
        """Puts centrelines in place without looking for clashes, and returns their numbers in the space."""
        self._parts += [part] * len(lines)
        return self.space.add(lines, radius)

    def note_clashes(self, part: Part, numbers: Iterable[int]) -> None:
        """Records that a layer passes through some bars that are in place."""
        self.clashes.update((self._parts[number], part) for number in numbers)

    def remove(self, reserved: Iterable[range]) -> None:
        """Frees the room that was reserved for some bars."""
        for numbers in reserved:
            self.space.remove(numbers)


class MemberBars:
    """One member's part in an assembly. Its `sets` start as they are set out, and are replaced as they are placed."""

    def __init__(self, assembly: Assembly, index: int, member: Member, first: Member) -> None:
        self.assembly, self.index, self.member = assembly, index, member
        self.sets = list(member.bars)
        self._last: tuple[Sequence[Placement], BarShape, Array] | None = None
        axes = [(*first.frame.direction_to_local(member.frame.axis(axis)), 0.0) for axis in (0, 1)]
        self.axes = np.array([*axes, (0.0, 0.0, 1.0)])  # its own, in the assembly's
        self.origin = np.array([*first.frame.to_local(member.frame.origin), member.bottom - first.bottom])

    def indices_of(self, *layers: str) -> list[int]:
        """The indices of its sets of bars in some layers."""
        return [index for index, bars in enumerate(self.sets) if bars.layer in layers]

    def in_assembly(self, points: Array) -> Array:
        """Points [..., axis] in its axes, in the assembly's."""
        moved: Array = points @ self.axes + self.origin
        return moved

    def reserve(self, layer: str, points: Array, diameter: float) -> range:
        """Keeps other bars off some centrelines [bar, point, axis] in its axes. Returns their numbers in the space."""
        return self.assembly.add(Part(self.index, layer), self.in_assembly(points), diameter / 2)

    def place(self, index: int, placements: Sequence[Placement] | None = None, is_clear: bool = False) -> None:
        """Puts a set in place, as it stands or at new placements. Unless it `is_clear`, its clashes are recorded."""
        if placements is not None:
            self.move(index, placements)
        bars = self.sets[index]
        if not is_clear:
            self.note_clashes(bars)
        self.assembly.add(Part(self.index, bars.layer), self._lines(bars, bars.placements), bars.shape.diameter / 2)

    def _lines(self, bars: BarSet, placements: Sequence[Placement]) -> Array:
        """The centrelines of bars in the assembly's axes. The last are kept, since bars are tried and then placed."""
        if self._last is None or self._last[0] is not placements or self._last[1] is not bars.shape:
            self._last = placements, bars.shape, self.in_assembly(bars.close_points(placements))
        return self._last[2]

    def move(self, index: int, placements: Sequence[Placement]) -> None:
        """Gives a set new placements, without putting it in place."""
        self.sets[index] = _moved(self.sets[index], tuple(placements))

    def note_clashes(self, bars: BarSet) -> None:
        """Records every layer in place that some bars pass through."""
        met = self.assembly.space.overlaps(self._lines(bars, bars.placements), bars.shape.diameter / 2)
        self.assembly.note_clashes(Part(self.index, bars.layer), met.others.tolist())

    def note_clash_within(self, index: int) -> None:
        """Records it if any bars of a set pass through one another."""
        if crossing_one_another(self.sets[index]):
            part = Part(self.index, self.sets[index].layer)
            self.assembly.clashes.add((part, part))

    def clashing(self, bars: BarSet, placements: Sequence[Placement]) -> set[int]:
        """The indices of the placements at which a bar of a set would pass through one that is in place."""
        lines = self._lines(bars, tuple(placements))
        return set(self.assembly.space.overlaps(lines, bars.shape.diameter / 2).bars.tolist())

    def has_clash(self, index: int) -> bool:
        """Whether any bar of a set, as it stands, would pass through one that is in place."""
        return bool(self.clashing(self.sets[index], self.sets[index].placements))

    def blocked_shifts(self, bars: BarSet, placement: Placement, direction: Point3, least: float, most: float) -> Array:
        """The ranges of shifts at which one bar would clash, as it slides at right angles to its plane."""
        (line,) = self.in_assembly(bars.close_points([placement]))
        heading = np.array(direction) @ self.axes
        return self.assembly.space.blocked(line, bars.shape.diameter / 2, heading, least, most)

    def blocked_along(self, bars: BarSet, placement: Placement, axis: int, low: float, high: float) -> Blocked:
        """Where one bar would clash, as it slides between two coordinates on the axis at right angles to its plane."""
        start = placement.origin[axis]
        return Blocked(start + self.blocked_shifts(bars, placement, unit(axis), low - start, high - start))


def crossing_one_another(bars: BarSet) -> set[int]:
    """The indices of the bars of a set that pass through others of it."""
    space, lines, radius = BarSpace(), bars.close_points(), bars.shape.diameter / 2
    space.add(lines, radius)
    met = space.overlaps(lines, radius)
    return set(met.bars[met.bars != met.others].tolist())


def unit(axis: int) -> Point3:
    """The direction of the x (0), the y (1) or the z (2) axis."""
    return float(axis == 0), float(axis == 1), float(axis == 2)


def shifted(placement: Placement, direction: Point3, distance: float) -> Placement:
    """A placement that is moved by a distance in a direction, mm."""
    (x, y, z), (dx, dy, dz) = placement.origin, direction
    return Placement((x + dx * distance, y + dy * distance, z + dz * distance), placement.x_axis, placement.y_axis)


def _moved(bars: BarSet, placements: tuple[Placement, ...]) -> BarSet:
    if placements == bars.placements:
        return bars
    set_out = (bars.set_out or bars.placements) if len(placements) == bars.count else ()
    return replace(bars, placements=placements, set_out=set_out)
