"""The schedules of footings, beams and pedestals: a row for each set of members of one mark that are wholly alike."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from bimfooting.model.bars import BarSet
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import names_of
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.bar_views import whole_layers
from bimfooting.write.drawing.measuring import Cells, Line, MeasuredMember, drawn_member, is_central
from bimfooting.write.drawing.schedule_table import Entry, Schedule, schedule_of
from bimfooting.write.drawing.terms import terms_of
from bimfooting.write.drawing.text_metrics import wrapped
from bimfooting.write.ground_wording import zones_of
from bimfooting.write.wording import bars_in_words, from_to

_IN_A_ROW = 24  # members
_NAMES_WIDTH = 17.0  # in heights of text
_MOST_SETS = 4  # of a layer in one cell; with more, its detail gives them
_BENT_END = 1.0  # diameters: an end that is further than this from its bar's level is on a leg
_ON_ITS_DETAIL = "see detail"
_OWN_DETAIL = "its own"
_SHEET_NOTE = "SHEET", "SHEET is the number of the sheet on which the mark's own details start."


class DetailPlaces(NamedTuple):
    """Where the members' details are: the numbers of any typical details, and by mark, the sheets of the rest."""

    numbers: Mapping[Member, int]
    sheets: Mapping[str, int]

    def cells(self, member: Member) -> Cells:
        """The cells that lead from a member's row to its detail."""
        if member in self.numbers:
            return {"DETAIL": str(self.numbers[member]), "SHEET": ""}
        return {"DETAIL": _OWN_DETAIL if self.numbers else "", "SHEET": f"{self.sheets[member.mark]:02d}"}


def footing_schedule(foundation: DesignResult, details: DetailPlaces) -> Schedule:
    """Every footing's sizes, level and bars."""
    terms = terms_of(Display.of(foundation))
    level = "the top of the footing" if terms.gives_top_of_footing else "the founding level"
    notes = [
        ("L", "L runs from left to right in a footing's detail, at the ANGLE in the schedule of columns or walls."),
        ("a", f"a and b are to each column's {terms.centre} from the left end and the lower edge; - if it is central."),
        (terms.footing_level, f"{terms.footing_level} is {level}."),
        ("BOTTOM BARS", "B1 is the lowest layer. Where the bars are the same each way, those along L are lowest."),
        ("TOP BARS", "T1 is the highest layer."),
        ("END LEGS", "End legs are at both ends, unless one is named."),
    ]
    return schedule_of(
        "FOOTING SCHEDULE", _entries(foundation, ("base",), _footing_cells, details), [*notes, _SHEET_NOTE]
    )


def beam_schedule(foundation: DesignResult, details: DetailPlaces) -> Schedule:
    """Every strap's and central beam's sizes, level and bars."""
    display = Display.of(foundation)
    terms = terms_of(display)
    links = f"{terms.beam_link}s"
    notes = [
        (
            "AT",
            f"Columns are listed from the left of the elevation, and a is from its left end to their {terms.centre}s.",
        ),
        (
            "TOP BARS",
            display.term("Bars are 'up' from the underside to their centres, and start 'from' the left end."),
        ),
        (links.upper(), f"Z1 is the first zone of {links} from the left. A pair is two side by side, with four legs."),
        (links.upper(), f"{links.capitalize()} that would meet other bars are moved, or left out inside a joint."),
        ("END LEGS", "End legs are at both ends, unless one is named."),
    ]
    has_central_beams = any(member.role == "beam" for member in foundation.members)
    title = "BEAM SCHEDULE" if has_central_beams else "STRAP BEAM SCHEDULE"
    return schedule_of(title, _entries(foundation, ("beam", "strap"), _beam_cells, details), [*notes, _SHEET_NOTE])


def pedestal_schedule(foundation: DesignResult, details: DetailPlaces) -> Schedule:
    """Every pedestal's sizes, level and bars, but for its columns' starters."""
    terms = terms_of(Display.of(foundation))
    notes = [
        ("H", f"H is its height, and D the depth of the footing under it. {terms.starter.capitalize()}s: see columns."),
        ("a", f"a and b are to each column's {terms.centre} from the left and the lower face; - if it is central."),
        ("ANGLE", f"ANGLE is {terms.anticlockwise} from X to the first side, which runs across its plan."),
        ("CAGE", "A cage of '4 by 3' has 4 bars on each first side, and 3 on each other."),
        (f"{terms.link}s".upper(), f"The lowest {terms.link} is 'at' its height above the footing."),
    ]
    title = f"{terms.pedestal.upper()} SCHEDULE"
    return schedule_of(title, _entries(foundation, ("pedestal",), _pedestal_cells, details), [*notes, _SHEET_NOTE])


def _entries(
    foundation: DesignResult,
    roles: Sequence[str],
    cells_of: Callable[[MeasuredMember, Sequence[Line]], Cells],
    details: DetailPlaces,
) -> list[Entry]:
    display = Display.of(foundation)
    entries = []
    for mark, members in foundation.types.items():
        if members[0].role not in roles:
            continue
        drawn = drawn_member(members)
        places: dict[tuple[bool, tuple[tuple[str, str], ...]], list[str]] = {}
        for member in members:
            measured = MeasuredMember(foundation, member, drawn, display)
            lines = measured.lines()
            cells = details.cells(member) | cells_of(measured, lines)
            place = names_of(member.supports) if member.is_mat else "+".join(line.support.name for line in lines)
            places.setdefault((member.passes, tuple(cells.items())), []).append(place)
        for (passes, alike), names in places.items():
            for start in range(0, len(names), _IN_A_ROW):
                some = names[start : start + _IN_A_ROW]
                first_cells = {
                    "MARK": mark if passes else f"{mark} FAILS",
                    terms_of(display).number: str(len(some)),
                    "AT": _in_lines(some),
                }
                entries.append(Entry(first_cells | dict(alike), fails=not passes))
    return entries


def _in_lines(names: Sequence[str]) -> str:
    """A list of names, on as many lines as keep its cell narrow."""
    width = max(_NAMES_WIDTH, *(1.4 * len(name) + 1 for name in names))
    return "\n".join(wrapped(", ".join(names), width))


def _offsets(measured: MeasuredMember, lines: Sequence[Line]) -> Cells:
    """The distances a and b to the columns; blank for one that is central."""
    member = measured.member
    if member.is_mat:
        return {"a": _ON_ITS_DETAIL, "b": _ON_ITS_DETAIL}
    if member.walls or is_central(member):
        return {"a": "", "b": ""}
    return {letter: ", ".join(line.sizes[letter] for line in lines) for letter in "ab"}


def _footing_cells(measured: MeasuredMember, lines: Sequence[Line]) -> Cells:
    footing, display = measured.member, measured.display
    end_widths = footing.end_widths[::-1] if measured.is_end_for_end else footing.end_widths
    others = [bars for bars in footing.bars if not (bar_layers.is_main(bars) or bar_layers.is_in_starter_cage(bars))]
    return {
        "SHAPE": "" if footing.shape in ("flat", "beam") else footing.shape,
        "L": display.length(footing.size[0]),
        "W": from_to(*end_widths, display),
        "D": from_to(footing.tiers[0].high, footing.thickness, display),
        **_offsets(measured, lines),
        terms_of(display).footing_level: lines[0].sizes["LEVEL"],
        "BOTTOM BARS": "\n".join(_mesh(measured, list(filter(bar_layers.is_bottom, footing.bars)))),
        "TOP BARS": "\n".join(_mesh(measured, list(filter(bar_layers.is_top, footing.bars)))),
        "END LEGS": _ON_ITS_DETAIL if footing.is_mat else _end_legs(measured),
        "OTHER BARS": "\n".join(_other_bars(others, display)),
        "ZONE": zones_of(footing),
    }


def _mesh(measured: MeasuredMember, sets: Sequence[BarSet]) -> Iterator[str]:
    """The lines for the bars of one face of a footing."""
    display = measured.display
    if _is_same_each_way(sets):
        each_way = "E.W." if display.practice == "american" else "each way"
        size = display.bar(sets[0].shape.diameter, sets[0].count)
        words = bars_in_words(sets[0], display)
        yield words.replace(size, f"{size} {each_way}", 1) if display.practice == "american" else f"{words} {each_way}"
        return
    for layer, whole in whole_layers(sets).items():
        own = [bars for bars in sets if bars.layer == layer]
        direction = f"along {'LW'[bar_layers.axis_of(whole)]}"
        if measured.member.is_mat or len(own) > _MOST_SETS:
            spacing = f" @ {display.small(whole.spacing)}" if whole.spacing else ""
            yield f"{layer} {display.bar(whole.shape.diameter)}{spacing} {direction}: {_ON_ITS_DETAIL}"
            continue
        for bars in own:
            yield f"{layer} {bars_in_words(bars, display)} {direction}{_in_part(measured, bars)}"


def _is_same_each_way(sets: Sequence[BarSet]) -> bool:
    """Whether a face has two layers of the same whole bars, of which the outer runs along the footing."""
    if len(sets) != 2:
        return False
    outer, inner = sorted(sets, key=lambda bars: bars.layer)
    is_alike = (outer.mark, outer.count, outer.spacing) == (inner.mark, inner.count, inner.spacing)
    return is_alike and outer.pieces == 1 and (bar_layers.axis_of(outer), bar_layers.axis_of(inner)) == (0, 1)


def _in_part(measured: MeasuredMember, bars: BarSet) -> str:
    """Where extra bars lie, or how pieces lap; nothing for whole bars right across a footing."""
    if bars.is_extra:
        across = 1 - bar_layers.axis_of(bars)
        extent = measured.extent(bars)
        band = " to ".join(dict.fromkeys(measured.distance(corner[across]) for corner in extent))
        return f",\nextra, {band} from the {('left end', 'lower edge')[across]}"
    return f", lap {measured.display.length(bars.lap)}" if bars.lap else ""


def _other_bars(sets: Sequence[BarSet], display: Display) -> Iterator[str]:
    """A footing's chairs, links and edge bars."""
    by_name: dict[str, list[BarSet]] = {}
    for bars in sets:
        by_name.setdefault(bar_layers.call_out_name(bars, display.practice), []).append(bars)
    for name, own in by_name.items():
        if len(own) > _MOST_SETS:
            yield f"{name}: {_ON_ITS_DETAIL}"
        else:
            yield from (f"{bars_in_words(bars, display)} {name}" for bars in own)


def _end_legs(measured: MeasuredMember) -> str:
    """The length of the legs of each layer that has any, and their end if they are only at one."""
    layers: dict[str, dict[str, None]] = {}  # by the words for their legs
    for bars in measured.member.bars:
        if bar_layers.is_main(bars) and bars.shape.name in ("L", "U"):
            leg = bars.shape.runs[0] if bars.shape.name == "U" else min(bars.shape.runs)
            end = "" if bars.shape.name == "U" else _bent_end(measured, bars)
            layers.setdefault(f"{measured.display.length(leg)} {end}".strip(), {})[bars.layer] = None
    return "\n".join(f"{', '.join(names)}: {words}" for words, names in layers.items())


def _bent_end(measured: MeasuredMember, bars: BarSet) -> str:
    """The end of a member at which bars with one leg have it."""
    axis = bar_layers.axis_of(bars)
    ends = set()
    for place in bars.placements:
        first, heel, last = (place.apply(corner) for corner in bars.shape.corners)
        straight_end = last if abs(first[2] - heel[2]) > _BENT_END * bars.shape.diameter else first
        is_at_start = (heel[axis] < straight_end[axis]) != measured.is_end_for_end
        ends.add((("right", "left"), ("upper", "lower"))[axis][is_at_start])
    return ends.pop() if len(ends) == 1 else "outer"


def _of_layers(member: Member, lines: Sequence[Line], is_wanted: Callable[[BarSet], bool]) -> dict[str, str]:
    """The words for some of a member's bars, by layer."""
    layers = dict.fromkeys(bars.layer for bars in member.bars if is_wanted(bars))
    return {layer: "\n".join(line.bars[layer] for line in lines if layer in line.bars) for layer in layers}


def _beam_cells(measured: MeasuredMember, lines: Sequence[Line]) -> Cells:
    beam, display = measured.member, measured.display
    terms = terms_of(display)

    def named(is_wanted: Callable[[BarSet], bool]) -> str:
        by_layer = _of_layers(beam, lines, is_wanted)
        return "\n".join(f"{layer} {words}" for layer, cell in by_layer.items() for words in cell.split("\n"))

    zones = "\n".join(_of_layers(beam, lines, bar_layers.is_member_link).values()).splitlines()
    return {
        "b × D": f"{display.length(beam.size[1])} × {display.length(beam.thickness)}",
        "L": lines[0].sizes["L"],
        "a": ",\n".join(line.sizes["a"] for line in lines),
        terms.beam_level: lines[0].sizes["LEVEL"],
        "TOP BARS": named(bar_layers.is_top),
        "BOTTOM BARS": named(bar_layers.is_bottom),
        "END LEGS": _end_legs(measured),
        "SIDE BARS": "\n".join(_of_layers(beam, lines, bar_layers.is_side).values()).replace(") ", ")\n"),
        f"{terms.beam_link}s".upper(): "\n".join(f"Z{number} {zone}" for number, zone in enumerate(zones, start=1)),
    }


def _pedestal_cells(measured: MeasuredMember, lines: Sequence[Line]) -> Cells:
    pedestal, display = measured.member, measured.display
    terms = terms_of(display)
    sizes = lines[0].sizes

    def listed(is_wanted: Callable[[BarSet], bool]) -> str:
        return "\n".join(_of_layers(pedestal, lines, is_wanted).values())

    return {
        "SIZE": " × ".join(map(display.length, measured.box.size)),
        "H": sizes["H"],
        "D": sizes["D"],
        terms.pedestal_level: sizes["LEVEL"],
        **_offsets(measured, lines),
        "ANGLE": sizes.get("ANGLE", ""),
        "CAGE": listed(bar_layers.is_pedestal_starter) or f"the {terms.starter}s",
        f"{terms.link}s".upper(): listed(bar_layers.is_member_link),
        f"{terms.starter} {terms.link}s".upper(): listed(bar_layers.is_starter_link),
    }
