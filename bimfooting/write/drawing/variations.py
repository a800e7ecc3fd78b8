"""What differs between the members of one mark, which its views letter or refer to the schedules for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bimfooting.model.bars import BarSet
from bimfooting.model.result import DesignResult, Member
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.measuring import Cells, MeasuredMember


@dataclass(frozen=True)
class Variations:
    """What differs between the members of one mark."""

    sizes: frozenset[str]  # by the keys of their measurements
    call_outs: Mapping[str, str]  # for each layer of bars that differs
    has_bolts: bool  # on any of the members
    has_moved_bars: bool  # in any of them

    def has(self, size: str) -> bool:
        """Whether the members differ in something, such as the dimension "L"."""
        return size in self.sizes


def variations_of(foundation: DesignResult, members: Sequence[Member], display: Display) -> Variations:
    """What differs between the members of one mark, of which the first is drawn."""
    sizes: list[str] = []
    layers: list[str] = []
    if len(members) > 1:
        lines = [MeasuredMember(foundation, member, members[0], display).lines() for member in members]
        sizes = _varying([[line.sizes for line in own] for own in lines])
        layers = _varying([[line.bars for line in own] for own in lines])
    if "L" in sizes:  # a beam's views then dimension only its first column
        sizes.append("a")
    call_outs = {}
    for layer in layers:
        sets = [bars for member in members for bars in member.bars if bars.layer == layer]
        call_outs[layer] = f"{_in_common(members, layer, display)}{_name_of(sets, display)}: see schedule"
    plates = [column.plate for member in members for column in member.plated_columns if column.plate]
    return Variations(
        sizes=frozenset(sizes),
        call_outs=call_outs,
        has_bolts=any(plate.bolts for plate in plates),
        has_moved_bars=any(bars.set_out for member in members for bars in member.bars),
    )


def _varying(cells: Sequence[Sequence[Cells]]) -> list[str]:
    """The headings under which some members differ. `cells` has each line of each member."""
    headings = dict.fromkeys(heading for own in cells for line in own for heading in line)

    def under(heading: str, own: Sequence[Cells]) -> tuple[tuple[int, str], ...]:
        return tuple((index, line[heading]) for index, line in enumerate(own) if heading in line)

    return [heading for heading in headings if len({under(heading, own) for own in cells}) > 1]


def _name_of(sets: Sequence[BarSet], display: Display) -> str:
    """What a layer is called. A pedestal's links go by their own name, and not by that of their cross-ties."""
    named = max(sets, key=lambda bars: (bars.shape.name != "tie", bars.count))
    return bar_layers.call_out_name(named, display.practice)


def _in_common(members: Sequence[Member], layer: str, display: Display) -> str:
    """As much of a layer's call-out as is true of all the members: "4-Ø25 ", "Ø8 @ 100 and 300 ", "Ø8 " or nothing."""
    by_member = [[bars for bars in member.bars if bars.layer == layer] for member in members]
    diameters = {bars.shape.diameter for sets in by_member for bars in sets}
    if len(diameters) > 1 or not all(by_member):
        return ""
    diameter = diameters.pop()
    if not bar_layers.is_link(by_member[0][0]):
        counts = {round(sum(bars.whole_bars for bars in sets)) for sets in by_member}
        return f"{display.bar(diameter, counts.pop() if len(counts) == 1 else None)} "
    spacings, *others = (sorted({bars.spacing or 0.0 for bars in sets}) for sets in by_member)
    if all(spacings) and all(other == spacings for other in others):
        return f"{display.bar(diameter)} @ {' and '.join(map(display.small, spacings))} "
    return f"{display.bar(diameter)} "
