"""Phrases that several outputs share."""

from collections import defaultdict
from collections.abc import Sequence

from bimfooting.model.bars import BarSet
from bimfooting.model.check import Check, governing
from bimfooting.model.member_kinds import Role
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.revision import Change
from bimfooting.model.site import Materials, Site
from bimfooting.model.support import Support, Wall, names_of
from bimfooting.model.weights import WeightBalance
from bimfooting.write import bar_layers
from bimfooting.write.display import Display

PRELIMINARY = "PRELIMINARY: the loads are estimated. Not for construction."
FAILING = "FAILS: a footing fails or a column has none. Not for construction."
_ALARMS = {"FAILS": FAILING, "PRELIMINARY": PRELIMINARY}
REVIEW = "A responsible engineer must review this design before it is built."
_BENDING = {
    "british": "Shape codes, radii and cut lengths follow BS 8666:2020.",
    "indian": "Cut lengths follow IS 2502. Shape codes are those of BS 8666.",
    "american": "Bends follow ACI 318 25.3. Cut lengths allow for them, and are rounded up to the inch.",
}


def warnings_of(foundation: DesignResult) -> list[str]:
    """A design's warnings, with their measurements in the project's units too."""
    return list(map(Display.of(foundation).with_customary, foundation.warnings))


def conditions_of(foundation: DesignResult) -> list[str]:
    """The conditions of a design's pass, with their measurements in the project's units too."""
    return list(map(Display.of(foundation).with_customary, foundation.conditions))


def not_checked_of(foundation: DesignResult) -> list[str]:
    """What a design does not check, with its measurements in the project's units too."""
    return list(map(Display.of(foundation).with_customary, foundation.not_checked))


def every_check_passes(foundation: DesignResult) -> str:
    """The words for a design that passes, which claim nothing for a check that could not be made."""
    all_made = all(check.is_made for member in foundation.members for check in member.checks)
    return "every check passes" if all_made else "every check that was made passes"


def on_conditions(foundation: DesignResult) -> str:
    """The words that follow a pass, such as ", on 2 conditions"; none if it has no condition."""
    count = len(foundation.conditions)
    return f", on {counted(count, 'condition')}" if count else ""


def alarm_words(foundation: DesignResult) -> list[str]:
    """One word for each reason why a design must not be built: "FAILS", "PRELIMINARY", both or neither."""
    words = []
    if not foundation.passes:
        words.append("FAILS")
    if foundation.site.is_preliminary:
        words.append("PRELIMINARY")
    return words


def alarms(foundation: DesignResult) -> list[str]:
    """A sentence for each reason why a design must not be built."""
    return [_ALARMS[word] for word in alarm_words(foundation)]


def status_of(foundation: DesignResult) -> str:
    """The status for a title block or the head of a page."""
    words = alarm_words(foundation)
    if words:  # whatever the office says
        return f"{', '.join(words)}: NOT FOR CONSTRUCTION"
    return foundation.site.style.titles.get("status") or "FOR REVIEW"


def bending_rules(foundation: DesignResult) -> str:
    """The note on a bar schedule that says which standard its shapes and cut lengths follow."""
    return f"{_BENDING[foundation.practice]} A, B and C are outside dimensions, and R is the inside radius."


def ground_of(foundation: DesignResult) -> str:
    """Sentences on the bearing pressure or the soil strength that a design relies on."""
    soil = foundation.soil
    said = []
    if soil.allowable_bearing:
        pressure = Display.of(foundation).quantity(soil.allowable_bearing, "kPa")
        said.append(f"The allowable bearing pressure is {pressure} {'net' if soil.bearing_is_net else 'gross'}.")
    if soil.strength:
        said.append(f"Bearing capacity is computed from the soil's strength ({soil.strength.method}).")
    return " ".join(said)


def cost_of(foundation: DesignResult) -> str:
    """A sentence on a design's cost, and on what sharing types added to it."""
    cost = foundation.cost
    added = foundation.rationalising
    share = f", of which rationalising added {added:.0f} ({added / (cost - added):.1%})" if added >= 0.5 else ""
    return f"Cost {cost:.0f}{share}."


def change_of(change: Change, display: Display) -> str:
    """A sentence on one change since the previous revision, and its cause."""
    marks = " to ".join(dict.fromkeys(filter(None, (change.earlier_mark, change.mark))))
    return f"{change.what.title()} {marks} under {names_of(change.supports)}: {display.in_words(change.why)}."


def printable(text: str) -> str:
    """A text with a space in place of each control character."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def as_cell(text: str) -> str:
    """A text for a CSV cell, escaped so that a spreadsheet never takes it for a formula."""
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@")) else text


def size_of(member: Member, display: Display) -> str:
    """A member's length, width and thickness, such as "4000 × 1500 to 2400 × 600" for a trapezoid."""
    width = from_to(*member.end_widths, display)
    thickness = from_to(member.tiers[0].high, member.thickness, display)
    return f"{display.length(member.size[0])} × {width} × {thickness}"


def type_size_of(members: Sequence[Member], display: Display) -> str:
    """The size of the members of one mark, such as "400 × 700, 5200 to 7800 long" for straps that differ."""
    first = members[0]
    if first.role == "strap":
        section = first.size[1], first.thickness
        varying, word = [member.size[0] for member in members], "long"
    elif first.role == "pedestal":
        section = first.size
        varying, word = [member.thickness for member in members], "high"
    else:
        return size_of(first, display)
    if display.length(min(varying)) == display.length(max(varying)):
        return size_of(first, display)
    return f"{' × '.join(map(display.length, section))}, {from_to(min(varying), max(varying), display)} {word}"


def place_of(member: Member) -> str:
    """Which member it is, by the names of its columns or walls: "C7", or "C1+C2"."""
    return names_of(member.supports) if member.is_mat else "+".join(support.name for support in member.supports)


def from_to(first: float, last: float, display: Display) -> str:
    """A length that changes from one value to another, mm: "300 to 600", or "300" if it does not."""
    start, end = display.length(first), display.length(last)
    return start if start == end else f"{start} to {end}"


def kind_of(member: Member) -> str:
    """What a member is called, with its shape if that is not plain: "pad", or "stepped pad"."""
    return member.kind.name if member.shape in ("flat", "beam") else f"{member.shape} {member.kind.name}"


def call_out(bars: BarSet, display: Display, counted: bool = True, is_short: bool = False) -> str:
    """A set of bars as a drawing calls it up: 12H16-03-150 B1, 12-Ø16 @ 150 c/c B1, or (12) #5 @ 6" o.c. B1.

    The number of bars is given if they are `counted`. A short call-out has no "c/c".
    """
    size = _size_and_spacing(bars, display, counted, is_short)
    words = f"{size} {bar_layers.call_out_name(bars, display.practice)}"
    return f"{words} extra" if bars.is_extra else words


def bars_in_words(bars: BarSet, display: Display) -> str:
    """A set of bars with its mark, for a table that names its layer: 12H16-03-150, or 12-Ø16 @ 150 (bar 03)."""
    words = _size_and_spacing(bars, display, counted=True, is_short=True)
    return words if display.practice == "british" else f"{words} (bar {bars.mark})"


def _size_and_spacing(bars: BarSet, display: Display, counted: bool, is_short: bool) -> str:
    size = display.bar(bars.shape.diameter, bars.count if counted else None)
    spacing = display.small(bars.spacing) if bars.spacing and (bars.count > 1 or not counted) else ""
    if display.practice == "british":
        size = "-".join(filter(None, (size, bars.mark, spacing)))
    elif spacing:
        size += f" @ {spacing}"
        if display.practice == "american":
            size += " o.c."
        elif not is_short:
            size += " c/c"
    return size


def main_steel(member: Member, display: Display) -> str:
    """A member's steel by layer: its main bars, a footing's shear links, and a pedestal's vertical bars."""
    return ", ".join(_steel_by_layer(member, display))


def type_steel(members: Sequence[Member], display: Display) -> str:
    """The steel that all the members of one mark have. Only a pedestal's starters can differ."""
    first, *others = (_steel_by_layer(member, display) for member in members)
    if all(sorted(other) == sorted(first) for other in others):
        return ", ".join(first)
    common = [words for words in first if all(words in other for other in others)]
    return ", ".join([*common, "starters vary"])


def _steel_by_layer(member: Member, display: Display) -> list[str]:
    if member.is_mat:
        return [_mat_steel(member, display)]
    counts: defaultdict[tuple[str, float], float] = defaultdict(float)
    for bars in member.bars:
        name = _name_in_summary(bars, member)
        if name:
            counts[name, bars.shape.diameter] += bars.whole_bars
    return [f"{name} {display.bar(diameter, round(count))}" for (name, diameter), count in counts.items()]


def _name_in_summary(bars: BarSet, member: Member) -> str | None:
    """None for bars that a summary leaves out."""
    if bar_layers.is_main(bars):
        return bars.layer
    if member.role == "pedestal" and bar_layers.is_starter(bars):
        return "cage" if bar_layers.is_pedestal_starter(bars) else "starter"
    if member.role == "base" and bar_layers.is_member_link(bars):
        return "links"
    return None


def _mat_steel(mat: Member, display: Display) -> str:
    basic = {}
    for bars in mat.bars:
        if bar_layers.is_main(bars) and bars.spacing and not bars.is_extra:
            # Lapped bars alternate, so each of their sets is at twice the layer's spacing.
            spacing = bars.spacing / 2 if bars.pieces > 1 else bars.spacing
            basic[bars.layer] = f"{bars.layer} {display.bar(bars.shape.diameter)} @ {display.small(spacing)}"
    parts = list(basic.values())
    if any(bars.is_extra for bars in mat.bars):
        parts.append("extra bars")
    if any(map(bar_layers.is_member_link, mat.bars)):
        parts.append("links")
    return ", ".join(parts)


def critical_check(members: Sequence[Member]) -> Check:
    """The check that governs among some members: their worst failure, or else their most utilised."""
    return governing(member.governing for member in members)


def utilisation_of(check: Check) -> str:
    """A check's utilisation to two decimals, or "not checked". A failure never rounds down to 1.00."""
    if not check.is_made:
        return "not checked"
    shown = check.utilisation if check.passes else max(check.utilisation, 1.01)
    return f"{shown:.2f}"


def weight_rows(weights: WeightBalance, display: Display) -> list[tuple[str, str]]:
    """The weight balance of a load estimate: the building's dead and live load, where it goes, and its average."""
    forces = {
        "The building, dead and live": weights.total,
        "To columns": weights.on_columns,
        "To excluded columns": weights.on_excluded_columns,
        "To walls": weights.on_walls,
        "Resting on the ground": weights.on_the_ground,
        "Unaccounted for": weights.unaccounted,
    }
    if not weights.on_excluded_columns:
        del forces["To excluded columns"]
    rows = []
    for name, force in forces.items():
        shown, unit = display.convert(force, "kN")
        rows.append((name, f"{round(shown)} {unit}"))
    pressure, unit = display.convert(weights.per_floor_area, "kPa")
    area, area_unit = display.convert(weights.floor_area, "m2")
    return [*rows, (f"Averaged over {area:.0f} {area_unit} of suspended floor and roof", f"{pressure:.3g} {unit}")]


def counted(count: int, thing: str) -> str:
    """A number of things: "1 wall", or "2 walls"."""
    return f"{count} {thing}" if count == 1 else f"{count} {thing}s"


def supports_counted(site: Site) -> str:
    """How many columns and walls a site has, such as "12 columns and 1 wall"."""
    columns = counted(len(site.columns), "column")
    walls = counted(len(site.walls), "wall")
    if not site.walls:
        return columns
    return f"{columns} and {walls}" if site.columns else walls


def section_of(support: Support, display: Display) -> str:
    """A column's sides or diameter, or a wall's thickness and length."""
    if isinstance(support, Wall):
        return f"{display.small(support.thickness)} {support.material}, {display.length(support.length)} long"
    if support.shape == "round":
        return f"Ø{display.small(support.b)}"
    return f"{display.small(support.b)} × {display.small(support.h)}"


def covers_of(materials: Materials, display: Display, role: Role | None = None) -> str:
    """The cover of a kind of member, or of all: "50", or "75 bottom, 50 sides, 40 top"."""
    of_footings = {"bottom": materials.bottom_cover, "sides": materials.cover, "top": materials.top_cover}
    of_others = {"beams": materials.beam_cover, "pedestals": materials.pedestal_cover}
    covers = of_footings if role else of_footings | of_others
    if role and role != "base":
        return display.small(cover_of(materials, role))
    if len(set(covers.values())) == 1:
        return display.small(materials.cover)
    return ", ".join(f"{display.small(cover)} {face}" for face, cover in covers.items())


def cover_of(materials: Materials, role: Role) -> float:
    """The one cover that stands for a member, mm: for a footing, that of its bottom bars."""
    if role == "base":
        return materials.bottom_cover
    return materials.pedestal_cover if role == "pedestal" else materials.beam_cover
