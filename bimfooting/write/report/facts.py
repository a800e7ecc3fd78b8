"""What the report says in words of a design, and of each type of member."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import names_of
from bimfooting.model.text import Text
from bimfooting.write.display import Display
from bimfooting.write.grades import concrete_grade
from bimfooting.write.ground_wording import allowances_in_words, service_in_words, soil_in_words, zones_of
from bimfooting.write.report.check_rows import NO_COMBINATION, check_name, values_in_words
from bimfooting.write.schedule.rows import quantity_rows
from bimfooting.write.wording import (
    cost_of,
    covers_of,
    critical_check,
    ground_of,
    main_steel,
    place_of,
    size_of,
    supports_counted,
    type_size_of,
    utilisation_of,
    weight_rows,
)


def basis_of(foundation: DesignResult, display: Display) -> Iterator[tuple[str, str]]:
    """The code, the materials, the ground, the loads and the quantities of a design, each under its heading."""
    site = foundation.site
    soil = foundation.soil
    options = "".join(f", {key} = {value}" for key, value in site.code_options.items())
    yield "Code", foundation.code_title + options
    cover = covers_of(foundation.materials, display) + ("" if display.is_us else " mm")
    concrete, steel = foundation.grades
    ordered = concrete_grade(foundation, foundation.materials.concrete)
    if ordered not in concrete:
        concrete += f", ordered as {ordered}"
    yield "Materials", f"{concrete}, {steel}, cover {cover}"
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


def facts_of(
    foundation: DesignResult, lead: Member, members: Sequence[Member], display: Display
) -> Iterator[tuple[str, str]]:
    """What is said of the members of one mark, each under its heading. The `lead` is the one that is shown."""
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
    under = "" if critical.combination == NO_COMBINATION else f", under {critical.combination}"
    yield "Governs", f"{check_name(critical)}, {display.in_words(critical.where.words)}{under}"
    yield "Used at", ", ".join(map(_use_of, members))
    if lead.soil and lead.soil != foundation.soil:
        zones = f"In {zones_of(lead)}: " if lead.zones else ""
        yield "Ground", f"{zones}{soil_in_words(lead.soil, display)}."
    if lead.analysis:
        modulus = display.quantity(lead.analysis.subgrade.value, "kN/m3")
        method = f"{lead.analysis.method}; ks = {modulus} ({lead.analysis.subgrade.formula})"
        yield "Method", f"{method}; {values_in_words(lead.analysis.values, display)}."


def _for_each(members: Sequence[Member], describe: Callable[[Member], str]) -> str:
    """What is said of the members of one mark: once if it is true of all, and else with where each is true."""
    places: dict[str, list[str]] = {}
    for member in members:
        places.setdefault(describe(member), []).append(place_of(member))
    if len(places) == 1:
        return next(iter(places))
    return "; ".join(f"{words} at {', '.join(names)}" for words, names in places.items())


def plates_of(foundation: DesignResult, members: Iterable[Member], display: Display) -> Iterator[str]:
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
        yield f"{words} Greatest ultimate {'; '.join(greatest)}." if greatest else words


def _use_of(member: Member) -> str:
    zones = f", in {zones_of(member)}" if member.zones else ""
    return f"{names_of(member.supports)} ({utilisation_of(member.governing)}{zones})"


def lead_of(members: Sequence[Member]) -> Member:
    """The member of a type whose check governs, which the report shows."""
    critical = critical_check(members)
    return next(member for member in members if member.governing is critical)
