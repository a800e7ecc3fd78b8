"""The calculation of each type of member, and the table of pedestals."""

from collections.abc import Iterator, Sequence
from typing import Any

from bimfooting.model.calculation import Calculation, FreeBody, WorkedCheck
from bimfooting.model.check import Check, worst
from bimfooting.model.diagram import Diagram
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import names_of
from bimfooting.write.display import Display
from bimfooting.write.drawing.terms import kind_in_words
from bimfooting.write.report.charts import chart_of, diagram_chart, member_chart
from bimfooting.write.report.check_rows import check_name, check_row, checks_not_made
from bimfooting.write.report.facts import facts_of, lead_of
from bimfooting.write.report.one_page import with_working
from bimfooting.write.report.sketches import footing_sketch, free_body_sketch
from bimfooting.write.svg import Picture
from bimfooting.write.wording import type_size_of, utilisation_of

Data = dict[str, Any]

_DIAGRAM_SIZE = 88.0, 21.0  # mm
_PEDESTAL_FACTS = "Set by", "Bars", "Sizes", "Levels", "Used at"


def chapters_of(foundation: DesignResult, display: Display) -> list[Data]:
    """A calculation for each type of footing and beam, and then one for all the pedestals."""
    chapters = [_chapter(foundation, members, display) for members in _in_order(foundation)]
    pedestals = [members for members in foundation.types.values() if members[0].role == "pedestal"]
    return [*chapters, _pedestals(foundation, pedestals, display)] if pedestals else chapters


def _in_order(foundation: DesignResult) -> list[list[Member]]:
    """Footings first, each with any central beam. Then each strap, followed by the pad that it holds level."""
    types = foundation.types
    footing_at = {each: member for member in foundation.members if member.role == "base" for each in member.supports}
    leads = {mark: lead_of(members) for mark, members in types.items()}
    held = {each for member in foundation.members for each in member.holds}

    pairs: list[str] = []
    for mark, lead in leads.items():
        if lead.role == "strap":
            pads = [footing_at[each].mark for member in (lead, *types[mark]) for each in member.holds]
            pairs += [mark, *(pad for pad in pads if held.intersection(leads[pad].supports))]
    others: list[str] = []
    for mark, lead in leads.items():
        if lead.role == "base" and mark not in pairs:
            beams = [each for each in leads.values() if each.role == "beam"]
            others += [mark, *(beam.mark for beam in beams if footing_at[beam.supports[0]].mark == mark)]
    rest = [mark for mark, lead in leads.items() if lead.role != "pedestal"]
    return [types[mark] for mark in dict.fromkeys([*others, *pairs, *rest])]


def _chapter(foundation: DesignResult, members: Sequence[Member], display: Display) -> Data:
    lead = lead_of(members)
    calculation = lead.calculation(lead.checks)
    facts = [(name, words) for name, words in facts_of(foundation, lead, members, display) if words]
    if lead.role == "strap":
        footings = [each for each in foundation.group_of[lead].members if each.role == "base"]
        marks = [f"{each.mark} at {at.name}" for at in lead.supports for each in footings if at in each.supports]
        facts.append(("Joins", f"{' and '.join(marks)}, which are worked under their own marks."))
    sketch, charts = _sketch(lead, calculation, display), list(_charts(lead, display))
    chapter = _checks(lead, members, calculation, display) | {
        "marks": [lead.mark],
        "title": f"{lead.mark}: {kind_in_words(lead, display)} {type_size_of(members, display)}",
        "facts": facts,
        "sketch": str(sketch),
        "charts": [[title, str(picture)] for title, picture in charts],
        "picture_height": sketch.height + sum(picture.height for _, picture in charts),
        "table": [],
    }
    is_one_page = lead.role == "strap" or len(lead.supports) == 1
    return with_working(chapter, calculation, lead.governing, display, is_one_page)


def _pedestals(foundation: DesignResult, types: Sequence[Sequence[Member]], display: Display) -> Data:
    """One table of every type, and the working of the worst."""
    everyone = [member for members in types for member in members]
    lead = lead_of(everyone)
    table = []
    for members in types:
        own = lead_of(members)
        facts = [fact for fact in facts_of(foundation, own, members, display) if fact[0] in _PEDESTAL_FACTS]
        row = check_row(own.governing, own.supports, display)
        table.append({"mark": own.mark, "size": type_size_of(members, display), "facts": facts, "check": row})
    calculation = lead.calculation(lead.checks)
    chapter = _checks(lead, everyone, calculation, display) | {
        "marks": [members[0].mark for members in types],
        "title": "Pedestals",
        "facts": [],
        "sketch": "",
        "charts": [],
        "picture_height": 0.0,
        "table": table,
    }
    return with_working(chapter, calculation, lead.governing, display, is_one_page=False)


def _checks(lead: Member, members: Sequence[Member], calculation: Calculation, display: Display) -> Data:
    """What must be said of the checks of all the members, besides the lead's calculation."""
    worked = [part.check for part in calculation.parts if isinstance(part, WorkedCheck)]
    listed, detailing = [], []
    for member, check in _checks_to_list(lead, members, worked):
        row = check_row(check, () if member is lead else member.supports, display)
        if check.passes and (check.is_detailing or check.demand <= 0):
            detailing.append(row)
        else:
            listed.append(row)
    critical = lead.governing
    failure = f"{lead.mark} FAILS: {check_name(critical).lower()}, at {utilisation_of(critical)}. Not for construction."
    return {
        "lead": f"{lead.mark} at {names_of(lead.supports)}",
        "failure": "" if critical.passes else failure,
        "checks": listed,
        "detailing": detailing,
        "checks_not_made": checks_not_made(members, display),
    }


def _checks_to_list(lead: Member, members: Sequence[Member], worked: Sequence[Check]) -> Iterator[tuple[Member, Check]]:
    """Of the checks that are not worked: every failure, and the worst of each kind unless one as bad is worked."""
    by_kind: dict[tuple[str, str], list[tuple[Member, Check]]] = {}
    for member in (lead, *(other for other in members if other is not lead)):
        for check in member.checks:
            if check.is_made:
                by_kind.setdefault(_kind_of(check), []).append((member, check))
    for kind, alike in by_kind.items():
        printed = [check for check in worked if _kind_of(check) == kind]
        failures = [(member, check) for member, check in alike if not check.passes]
        yield from ((member, check) for member, check in failures if member is not lead or check not in printed)
        most_utilised = worst(check for _, check in alike)
        if not failures and utilisation_of(most_utilised) not in map(utilisation_of, printed):
            yield next(pair for pair in alike if pair[1] is most_utilised)


def _kind_of(check: Check) -> tuple[str, str]:
    """Bearing may be checked against both an allowable pressure and the soil's strength, under different clauses."""
    return check.id, check.rule.clause if check.id == "bearing" else ""


def _sketch(lead: Member, calculation: Calculation, display: Display) -> Picture:
    if calculation.sketch is None:
        return member_chart(lead, display, (88.0, 70.0 if lead.is_mat else 38.0))
    if isinstance(calculation.sketch, FreeBody):
        return free_body_sketch(calculation.sketch, display)
    return footing_sketch(calculation.sketch, display)


def _charts(lead: Member, display: Display) -> Iterator[tuple[str, Picture]]:
    """A mat's contours, and the diagrams along a strap or a combined footing. A pad needs none."""
    if len(lead.supports) < 2:
        return
    diagrams = lead.diagrams()
    for diagram in diagrams if lead.is_mat else diagrams[:3]:
        if isinstance(diagram, Diagram):
            yield diagram.title, diagram_chart(diagram, display, _DIAGRAM_SIZE)
        else:
            yield diagram.title, chart_of(diagram, lead, display)
