"""report.pdf: what the template sets, as plain text and pictures."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from bimfooting.model.check import Check, worst
from bimfooting.model.diagram import Contours, Diagram
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import Support, Wall, names_of
from bimfooting.model.text import Text
from bimfooting.model.units import Quantity
from bimfooting.write.display import Display
from bimfooting.write.ground_wording import allowances_in_words, service_in_words, soil_in_words, zones_of
from bimfooting.write.report.charts import contour_chart, diagram_chart, member_chart, plan_chart
from bimfooting.write.schedule.rows import quantity_rows
from bimfooting.write.svg import Picture
from bimfooting.write.typesetting import typeset
from bimfooting.write.wording import (
    REVIEW,
    alarms,
    change_of,
    conditions_of,
    cost_of,
    covers_of,
    critical_check,
    ground_of,
    kind_of,
    main_steel,
    not_checked_of,
    on_conditions,
    place_of,
    section_of,
    size_of,
    status_of,
    supports_counted,
    type_size_of,
    type_steel,
    utilisation_of,
    warnings_of,
    weight_rows,
)

Data = dict[str, Any]  # offices keep their own copies of the template, so keys may be added but never changed

_NO_COMBINATION = "-"


class _CheckRow(NamedTuple):
    """A row of the table of checks. Templates unpack it, so its length and its order are fixed."""

    name: str
    place: str
    combination: str
    clause: str
    formula: str
    values: str
    demand: str
    capacity: str
    utilisation: str
    passes: bool


class _NotCheckedRow(NamedTuple):
    name: str
    place: str
    reason: str


def write_report(foundation: DesignResult, path: Path) -> None:
    """Writes report.pdf, with the project's template."""
    site = foundation.site
    display = Display.of(foundation)
    conditions = conditions_of(foundation)
    warnings = warnings_of(foundation)
    if "data.conditions" not in site.style.report:  # an older template has no place for them, and they must not be lost
        warnings = [f"CONDITION: {each}" for each in conditions] + warnings
    data = {
        "project": site.name,
        "titles": dict(site.style.titles),
        "program": f"bimfooting {version('bimfooting')}",
        "revision": foundation.revision.code,
        "status": status_of(foundation),
        "alarms": alarms(foundation),
        "review": REVIEW,
        "basis": list(_basis(foundation, display)),
        "plan": str(plan_chart(foundation, (180.0, 85.0))),
        "units": "" if display.is_us else "mm",
        "warnings": warnings,
        "conditions": conditions,
        "on_conditions": on_conditions(foundation),
        "not_checked": not_checked_of(foundation),
        "changes": [change_of(change, display) for change in foundation.revision.changes],
        "combinations": [
            [each.limit_state, each.name, ", ".join(f"{factor:.4g} {case}" for case, factor in each.factors.items())]
            for each in foundation.combinations
        ],
        "load_units": "kip and kip-ft" if display.is_us else "kN and kNm",
        "types": [_type(foundation, members, display) for members in foundation.types.values()],
    }
    typeset(site.style.report, data, path)


def _basis(foundation: DesignResult, display: Display) -> Iterator[tuple[str, str]]:
    site = foundation.site
    soil = foundation.soil
    options = "".join(f", {key} = {value}" for key, value in site.code_options.items())
    yield "Code", foundation.code_title + options
    cover = covers_of(foundation.materials, display) + ("" if display.is_us else " mm")
    yield "Materials", f"{', '.join(foundation.grades)}, cover {cover}"
    facts = ("Ground level", soil.ground_level), ("Founding depth", soil.depth), ("Water table at", soil.water_depth)
    depths = "".join(f" {name} {display.quantity(value, 'm')}." for name, value in facts if value is not None)
    yield "Ground", f"{ground_of(foundation)}{depths} Unit weight {display.quantity(soil.unit_weight, 'kN/m3')}."
    if allowances := allowances_in_words(soil, display):
        yield "Allowances", allowances
    for zone in site.zones:
        own = allowances_in_words(zone.soil, display)
        yield "Zone", f"{zone.name}: {soil_in_words(zone.soil, display)}. {'' if own == allowances else own}".strip()
    for service in site.services:
        yield "Service", f"{service.name}: {service_in_words(service, display)}."
    totals = ", ".join(f"{case} {display.quantity(force, 'kN')}" for case, force in list(site.total_loads.items())[:8])
    sources = ", ".join(dict.fromkeys(support.load_source for support in site.supports))
    yield "Loads", f"{supports_counted(site)}, from {sources}. Downwards in all: {totals}."
    if site.weights:
        yield "Estimate", " ".join(f"{name}: {figure}." for name, figure in weight_rows(site.weights, display))
    amounts = ", ".join(f"{name.lower()} {amount:.1f} {unit}" for name, amount, unit in quantity_rows(foundation))
    yield "Quantities", f"{amounts.capitalize()}. {cost_of(foundation)}"


def _type(foundation: DesignResult, members: Sequence[Member], display: Display) -> Data:
    """The pages of one mark. They follow its `lead` member, which is the most utilised."""
    critical = critical_check(members)
    lead = next(member for member in members if member.governing is critical)
    checks = list(_checks_to_show(lead, members))
    supports = dict.fromkeys(support for member, _ in checks for support in member.supports)
    not_made = _checks_not_made(members, display)
    facts = list(_facts(foundation, lead, members, display))
    if not_made:
        # Every template shows the facts, whereas an older one's table can only say OK or FAILS.
        facts.append(("Not checked", " ".join(f"{name}, {place}: {reason}." for name, place, reason in not_made)))
    return {
        "mark": lead.mark,
        "kind": kind_of(lead),
        "size": type_size_of(members, display),
        "count": len(members),
        "bars": type_steel(members, display),
        "governs": _name(critical),
        "utilisation": utilisation_of(critical),
        "passes": critical.passes,
        "is_pedestal": lead.role == "pedestal",
        "lead": names_of(lead.supports),
        "facts": [(name, words) for name, words in facts if words],
        "outline": str(member_chart(lead, display, (56.0, 70.0 if lead.is_mat else 38.0))),
        "loads": [row for support in supports for row in _loads(support, display)],
        "charts_across": 2 if lead.is_mat or lead.role == "strap" else 3,
        "charts": [[each.title, str(_chart(each, lead, display))] for each in lead.diagrams()],
        "checks": [_check_row(check, () if member is lead else member.supports, display) for member, check in checks],
        "checks_not_made": not_made,
    }


def _facts(
    foundation: DesignResult, lead: Member, members: Sequence[Member], display: Display
) -> Iterator[tuple[str, str]]:
    if lead.role == "pedestal":
        yield "Why", "It fills the gap between the footing and the column."
    else:
        yield "Why", display.with_customary(foundation.group_of[lead].reason)
    sized_by = display.with_customary(lead.sized_by)
    yield "Set by", f"{sized_by[0].upper()}{sized_by[1:]}."
    yield "Bars", _for_each(members, lambda member: main_steel(member, display))
    if type_size_of(members, display) != size_of(members[0], display):
        yield "Sizes", _for_each(members, lambda member: size_of(member, display)) + "."
    levels = _for_each(
        members, lambda member: f"underside {display.level(member.bottom)}, top {display.level(member.top)}"
    )
    yield "Levels", f"{levels[0].upper()}{levels[1:]}."
    if len({member.fingerprint for member in members}) > 1:
        yield "Shown", f"The sketch is of the one at {names_of(lead.supports)}. Each is checked as it stands."
    critical = lead.governing
    under = "" if critical.combination == _NO_COMBINATION else f", under {critical.combination}"
    yield "Governs", f"{_name(critical)}, {display.in_words(critical.where.words)}{under}"
    yield "Used at", ", ".join(map(_use_of, members))
    if lead.soil and lead.soil != foundation.soil:
        zones = f"In {zones_of(lead)}: " if lead.zones else ""
        yield "Ground", f"{zones}{soil_in_words(lead.soil, display)}."
    yield from _plates(foundation, members, display)
    if lead.analysis:
        modulus = display.quantity(lead.analysis.subgrade.value, "kN/m3")
        method = f"{lead.analysis.method}; ks = {modulus} ({lead.analysis.subgrade.formula})"
        yield "Method", f"{method}; {_values(lead.analysis.values, display)}."


def _for_each(members: Sequence[Member], describe: Callable[[Member], str]) -> str:
    """What is said of the members of one mark: once if it is true of all, and else with where each is true."""
    places: dict[str, list[str]] = {}
    for member in members:
        places.setdefault(describe(member), []).append(place_of(member))
    if len(places) == 1:
        return next(iter(places))
    return "; ".join(f"{words} at {', '.join(names)}" for words, names in places.items())


def _plates(foundation: DesignResult, members: Sequence[Member], display: Display) -> Iterator[tuple[str, str]]:
    """The plate of each column on some footings, with its greatest ultimate forces, for the steelwork's designer."""
    columns = {column.id for member in members if member.role == "base" for column in member.columns}
    for column, plate, forces, _ in foundation.plates:
        if column.id not in columns:
            continue
        sizes = Text(plate.in_words, "; ", plate.bolts.in_words) if plate.bolts else plate.in_words
        assumed = plate.beyond(column.plate)
        remark = f" (assumed: {', '.join(assumed)})" if assumed else ""
        greatest = [
            f"{name} {display.quantity(value, unit)} ({combination})"
            for name, value, unit, combination in forces
            if combination
        ]
        words = f"{column.name}: {display.in_words(sizes)}{remark}."
        yield "Base plate", f"{words} Greatest ultimate {'; '.join(greatest)}." if greatest else words


def _use_of(member: Member) -> str:
    zones = f", in {zones_of(member)}" if member.zones else ""
    return f"{names_of(member.supports)} ({utilisation_of(member.governing)}{zones})"


def _chart(diagram: Diagram | Contours, member: Member, display: Display) -> Picture:
    if isinstance(diagram, Diagram):
        return diagram_chart(diagram, display, (88.0 if member.role == "strap" else 58.0, 27.0))
    return contour_chart(diagram, member, display, (88.0, 80.0))


def _checks_to_show(lead: Member, members: Sequence[Member]) -> Iterator[tuple[Member, Check]]:
    """Of the checks that were made, all of the lead's; and another member's if it fails or is the worst of its kind."""
    by_id: dict[str, list[tuple[Member, Check]]] = {}
    for member in (lead, *(other for other in members if other is not lead)):
        for check in member.checks:
            if check.is_made:
                by_id.setdefault(check.id, []).append((member, check))
    for alike in by_id.values():
        most_utilised = worst(check for _, check in alike)
        for member, check in alike:
            if member is lead or check is most_utilised or not check.passes:
                yield member, check


def _checks_not_made(members: Sequence[Member], display: Display) -> list[_NotCheckedRow]:
    """Each once. Where a type has several members, it names the supports of those that it applies to."""
    supports: dict[_NotCheckedRow, list[Support]] = {}
    for member in members:
        for check in member.checks:
            if not check.is_made:
                place = display.in_words(check.where.words)
                row = _NotCheckedRow(_name(check), place, display.with_customary(check.rule.formula))
                supports.setdefault(row, []).extend(member.supports)
    if len(members) == 1:
        return list(supports)
    return [row._replace(place=f"{row.place} (at {names_of(own)})") for row, own in supports.items()]


def _name(check: Check) -> str:
    return check.id.replace("_", " ").replace("one way", "one-way").capitalize()


def _values(values: Mapping[str, Quantity], display: Display) -> str:
    return ", ".join(f"{name} = {display.quantity(*value)}" for name, value in values.items())


def _check_row(check: Check, elsewhere: Sequence[Support], display: Display) -> _CheckRow:
    """`elsewhere` has the supports of the check's member, unless that is the lead."""
    place = display.in_words(check.where.words)
    return _CheckRow(
        name=_name(check),
        place=f"{place} (at {names_of(elsewhere)})" if elsewhere else place,
        combination="" if check.combination == _NO_COMBINATION else check.combination,
        clause=check.rule.clause,
        formula=check.rule.formula.replace("<=", "≤").replace(">=", "≥"),
        values=_values({**check.values, **check.rule.values}, display),
        demand=display.quantity(check.demand, check.unit),
        capacity=display.quantity(check.capacity, check.unit),
        utilisation=utilisation_of(check),
        passes=check.passes,
    )


def _loads(support: Support, display: Display) -> Iterator[list[str]]:
    """A row for each case. That of a wall has its line load beside the name of the case."""
    first_cells = [support.name, section_of(support, display)]
    for case, load in support.loads.items():
        forces = [display.convert(force, "kN")[0] for force in (load.n, load.hx, load.hy)]
        moments = [display.convert(moment, "kNm")[0] for moment in (load.mx, load.my)]
        name = f"{case}, {display.quantity(load.n / support.length, 'kN/m')}" if isinstance(support, Wall) else case
        yield [*first_cells, name, *(f"{round(part, 1) + 0.0:.1f}" for part in (*forces, *moments))]
        first_cells = ["", ""]
