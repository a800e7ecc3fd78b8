"""The tables and the words that come before the calculations."""

from collections.abc import Iterator, Sequence
from typing import Any

from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import Support, Wall
from bimfooting.write.display import Display
from bimfooting.write.drawing.terms import kind_in_words
from bimfooting.write.ground_wording import zones_of
from bimfooting.write.report.check_rows import check_name
from bimfooting.write.wording import critical_check, section_of, type_size_of, type_steel, utilisation_of

Data = dict[str, Any]

_MOST_CASES = 8  # that a column's line has room for

_SIGNS = (
    "N is downwards. Moments are right-handed with z up, so My presses the +x side and Mx the −y side. A calculation "
    "is in its member's own axes, into which the loads are resolved. A load's subscript is its case (D dead, L live, "
    "Lr roof, S snow, W wind, E earthquake), and then the number of its column; u marks an ultimate figure."
)
_PATTERNS = (
    "Variable loads (live, roof and snow) are also left off each column wherever that is worse, and the parts marked "
    "± take their worst signs. Each check names its combination, with any such pattern."
)
_FOOTINGS = (
    "Pads, combined footings and strips are rigid, on a plane of pressure that takes no tension. Their concrete is "
    "designed for the net pressure, since their own weight and their fill bend nothing."
)
_STRAPS = (
    "A strap is rigid and clear of the soil. It keeps the pad at its edge level, so that pad's reaction acts at its "
    "centroid, and it is pinned at its partner. Straps that share a column are solved together, as one network."
)
_MATS = "A mat's pressures and forces come from a numerical analysis, which its own pages name."
_READING = (
    "Each type is worked for its governing member: symbol = formula = numbers = result. A symbol keeps its value "
    "until it is given another. Where numbers carry no units they give the result as they stand, with lengths in {}. "
    "A figure with no formula says where it comes from. The ratio is demand over capacity, and over 1 fails."
)
_METRIC_RULES = " A rule whose constants are in N and mm is worked in those, and its result is converted."


def method_of(foundation: DesignResult, display: Display) -> Iterator[tuple[str, str]]:
    """How the design was analysed, and how to read its calculations, each under its heading."""
    members = list(foundation.members)
    concrete = display.quantity(foundation.materials.unit_weight, "kN/m3")
    yield "Weights", f"Concrete weighs {concrete}. Fill is soil of the unit weight above."
    yield "Signs", _SIGNS
    yield "Patterns", _PATTERNS
    if any(member.role == "base" and not member.is_mat for member in members):
        yield "Footings", _FOOTINGS
    if any(member.role == "strap" for member in members):
        yield "Straps", _STRAPS
    if any(member.is_mat for member in members):
        yield "Mats", _MATS
    if display.is_us:
        yield "Working", _READING.format("feet or inches as the result needs") + _METRIC_RULES
    else:
        yield "Working", _READING.format("m or mm as the result needs")


def type_row(members: Sequence[Member], display: Display) -> Data:
    """The summary's row for the members of one mark."""
    critical = critical_check(members)
    return {
        "mark": members[0].mark,
        "count": len(members),
        "kind": kind_in_words(members[0], display),
        "size": type_size_of(members, display),
        "bars": type_steel(members, display),
        "governs": check_name(critical),
        "utilisation": utilisation_of(critical),
        "passes": critical.passes,
    }


def support_rows(foundation: DesignResult, display: Display) -> list[Data]:
    """A row for each column and wall: its loads, what it stands on, and the check that governs those members."""
    under: dict[Support, list[Member]] = {support: [] for support in foundation.site.supports}
    for member in foundation.members:
        for support in member.supports:
            under[support].append(member)
    return [_support_row(support, members, display) for support, members in under.items()]


def _support_row(support: Support, members: Sequence[Member], display: Display) -> Data:
    row = {"name": support.name, "section": section_of(support, display), "loads": _loads_in_words(support, display)}
    if not members:
        return row | {"marks": "NO FOOTING", "governs": "See the warnings", "utilisation": "", "passes": False}
    critical = critical_check(members)
    governed = next(member for member in members if member.governing is critical)
    zones = "".join(f", in {zones_of(member)}" for member in members if member.zones)
    return row | {
        "marks": ", ".join(member.mark for member in members) + zones,
        "governs": f"{governed.mark}: {check_name(critical).lower()}",
        "utilisation": utilisation_of(critical),
        "passes": critical.passes,
    }


def _loads_in_words(support: Support, display: Display) -> str:
    """Each case with its downward force, and any other component by name. A wall's force is for each unit of length."""
    cases = []
    for case, load in list(support.loads.items())[:_MOST_CASES]:
        if isinstance(support, Wall):
            words = [f"{case}, {display.quantity(load.n / support.length, 'kN/m')}"]
        else:
            words = [f"{case} {round(display.convert(load.n, 'kN')[0], 1) + 0.0:g}"]
        forces = {"Hx": display.convert(load.hx, "kN"), "Hy": display.convert(load.hy, "kN")}
        moments = {"Mx": display.convert(load.mx, "kNm"), "My": display.convert(load.my, "kNm")}
        words += [f"{name} {round(value, 1):g}" for name, (value, _) in (forces | moments).items() if round(value, 1)]
        cases.append(", ".join(words))
    if len(support.loads) > _MOST_CASES:
        cases.append(f"and {len(support.loads) - _MOST_CASES} more cases, in design.json")
    return "; ".join(cases)
