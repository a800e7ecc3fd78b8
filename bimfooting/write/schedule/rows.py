"""What every form of the schedule lists."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bimfooting.model.bars import BarShape
from bimfooting.model.result import DesignResult, Member
from bimfooting.write.display import Display
from bimfooting.write.wording import place_of

_MOST_NAMED = 200  # members in one row, so that their names fit a spreadsheet's cell

_Bars = tuple[str, tuple[str, ...]]  # a bar mark, and the layers that it is in


@dataclass(frozen=True)
class BarRow:
    """One bar mark, in one layer or more, of those members of a type that have the same number of it."""

    member: str
    mark: str
    layers: tuple[str, ...]
    shape: BarShape
    members: int
    in_each: int
    passes: bool
    places: tuple[str, ...] = ()  # of its members, unless they are all those of the type

    @property
    def layer(self) -> str:
        """The name of its layer, or those of its layers."""
        return ", ".join(self.layers)

    @property
    def at(self) -> str:
        """Which members of the type it is for: "all", or each by its columns."""
        return ", ".join(self.places) or "all"

    @property
    def count(self) -> int:
        """The number of these bars in all its members."""
        return self.members * self.in_each

    @property
    def mass(self) -> float:
        """The mass of these bars in all its members, kg."""
        return self.count * self.shape.mass


class SizeTotal(NamedTuple):
    """All the bars of one diameter: how many there are, their length in mm, and their mass in kg."""

    diameter: float
    bars: int
    length: float
    mass: float


def bar_rows(foundation: DesignResult) -> list[BarRow]:
    """The rows of the bar schedule, type by type and layer by layer."""
    return [row for name, members in foundation.types.items() for row in _rows_of_type(name, members, _by_layer)]


def rows_by_mark(foundation: DesignResult) -> list[BarRow]:
    """As `bar_rows`, but a member's bars of one mark are one row, whatever their layers."""
    return [row for name, members in foundation.types.items() for row in _rows_of_type(name, members, _by_mark)]


def _by_layer(member: Member) -> Counter[_Bars]:
    counts: Counter[_Bars] = Counter()
    for bars in member.bars:
        counts[bars.mark, (bars.layer,)] += bars.count
    return counts


def _by_mark(member: Member) -> Counter[_Bars]:
    counts: Counter[_Bars] = Counter()
    for bars in member.bars:
        layers = dict.fromkeys(each.layer for each in member.bars if each.mark == bars.mark)
        counts[bars.mark, tuple(layers)] += bars.count
    return counts


def _rows_of_type(
    name: str, members: Sequence[Member], counted: Callable[[Member], Counter[_Bars]]
) -> Iterator[BarRow]:
    """Members share a row where they have the same number of a bar in its layers. A layer's rows are kept together."""
    shapes = {bars.mark: bars.shape for member in members for bars in member.bars}
    by_layers: dict[tuple[str, ...], dict[tuple[str, int], list[Member]]] = {}
    for member in members:
        for (mark, layers), in_each in counted(member).items():
            by_layers.setdefault(layers, {}).setdefault((mark, in_each), []).append(member)
    for layers, alike in by_layers.items():
        for (mark, in_each), having in alike.items():
            is_in_all = len(having) == len(members)
            most = len(having) if is_in_all else _MOST_NAMED
            for start in range(0, len(having), most):
                own = having[start : start + most]
                places = () if is_in_all else tuple(map(place_of, own))
                passes = all(member.passes for member in own)
                yield BarRow(name, mark, layers, shapes[mark], len(own), in_each, passes, places)


def totals_by_size(rows: Sequence[BarRow]) -> Iterator[SizeTotal]:
    """The total of each size of bar, smallest first."""
    for diameter in sorted({row.shape.diameter for row in rows}):
        own = [row for row in rows if row.shape.diameter == diameter]
        length = sum(row.count * row.shape.cut_length for row in own)
        yield SizeTotal(diameter, sum(row.count for row in own), length, sum(row.mass for row in own))


def quantity_rows(foundation: DesignResult) -> list[tuple[str, float, str]]:
    """The name, amount and unit of each of the site's quantities, in the project's units."""
    total = foundation.quantities
    display = Display.of(foundation)
    return [
        ("Concrete", *display.convert(total.concrete, "m3")),
        ("Reinforcement", *display.convert(total.steel, "kg")),
        ("Blinding", *display.convert(total.blinding, "m3")),
        ("Formwork", *display.convert(total.formwork, "m2")),
        ("Excavation", *display.convert(total.excavation, "m3")),
    ]


def unresolved_rows(foundation: DesignResult) -> Iterator[tuple[str, str]]:
    """The id of each group that has no footing, and what to say of it. A column that was skipped is in group "none"."""
    for group in foundation.groups:
        if group.status == "unresolved":
            yield group.id, f"UNRESOLVED: no footing for {', '.join(each.name for each in group.supports)}"
    for skipped in foundation.site.skipped:
        if skipped.in_doubt:
            yield "none", f"UNRESOLVED: no footing for {skipped.id}"
