"""The calculation of each type of member, and the table of pedestals."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from bimfooting.model.calculation import Calculation, FreeBody, WorkedCheck
from bimfooting.model.check import Check, worst
from bimfooting.model.diagram import Diagram
from bimfooting.model.formula import Figure
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import names_of
from bimfooting.write.display import Display
from bimfooting.write.report.arithmetic import Line
from bimfooting.write.report.charts import chart_of, diagram_chart, member_chart
from bimfooting.write.report.check_rows import check_name, check_row, checks_not_made
from bimfooting.write.report.facts import facts_of, lead_of
from bimfooting.write.report.one_page import LINES_ON_A_PAGE, least_needed, length_of, lines_in, without
from bimfooting.write.report.sketches import footing_sketch, free_body_sketch
from bimfooting.write.report.working import blocks_of
from bimfooting.write.svg import Picture
from bimfooting.write.wording import kind_of, type_size_of, utilisation_of

Data = dict[str, Any]

_DIAGRAM_SIZE = 88.0, 21.0  # mm
_CHART_LINES = 8  # that a diagram takes, with its title
_ROW_LINES = 2.2  # that a listed check takes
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
    charts = [[title, str(picture)] for title, picture in _charts(lead, display)]
    room = math.inf
    if lead.role == "strap" or len(lead.supports) == 1:
        room = (
            LINES_ON_A_PAGE - sum(lines_in(f"{name:12}{words}") for name, words in facts) - _CHART_LINES * len(charts)
        )
    return _calculation(lead, members, calculation, display, room) | {
        "marks": [lead.mark],
        "title": f"{lead.mark}: {kind_of(lead)} {type_size_of(members, display)}",
        "facts": facts,
        "sketch": str(_sketch(lead, calculation, display)),
        "charts": charts,
        "table": [],
    }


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
    return _calculation(lead, everyone, lead.calculation(lead.checks), display, math.inf) | {
        "marks": [members[0].mark for members in types],
        "title": "Pedestals",
        "facts": [],
        "sketch": "",
        "charts": [],
        "table": table,
    }


def _calculation(
    lead: Member, members: Sequence[Member], calculation: Calculation, display: Display, room: float
) -> Data:
    """The working of the lead, and whatever else must be said of the checks of all the members.

    While that takes more lines than there is `room` for, the least utilised of the lesser checks is only listed.
    """
    worked = [part.check for part in calculation.parts if isinstance(part, WorkedCheck)]
    listed, detailing = [], []
    for member, check in _checks_to_list(lead, members, worked):
        row = check_row(check, () if member is lead else member.supports, display)
        if check.passes and (check.is_detailing or check.demand <= 0):
            detailing.append(row)
        else:
            listed.append(row)
    written_out: dict[Figure, Line] = {}
    blocks = blocks_of(calculation, lead.governing, display, written_out)
    while length_of(blocks) + _ROW_LINES * len(listed) > room:
        lesser = least_needed(calculation, lead.governing)
        if lesser is None:
            break
        calculation = without(calculation, lesser)
        blocks = blocks_of(calculation, lead.governing, display, written_out)
        listed.insert(0, check_row(lesser, (), display))
    critical = lead.governing
    failure = f"{lead.mark} FAILS: {check_name(critical).lower()}, at {utilisation_of(critical)}. Not for construction."
    return {
        "lead": f"{lead.mark} at {names_of(lead.supports)}",
        "failure": "" if critical.passes else failure,
        "blocks": blocks,
        "checks": listed,
        "detailing": detailing,
        "checks_not_made": checks_not_made(members, display),
    }


def _checks_to_list(lead: Member, members: Sequence[Member], worked: Sequence[Check]) -> Iterator[tuple[Member, Check]]:
    """Of the checks that are not worked: every failure, and the worst of each kind unless one as bad is worked."""
    by_id: dict[str, list[tuple[Member, Check]]] = {}
    for member in (lead, *(other for other in members if other is not lead)):
        for check in member.checks:
            if check.is_made:
                by_id.setdefault(check.id, []).append((member, check))
    for id, alike in by_id.items():
        printed = [check for check in worked if check.id == id]
        failures = [(member, check) for member, check in alike if not check.passes]
        yield from ((member, check) for member, check in failures if member is not lead or check not in printed)
        most_utilised = worst(check for _, check in alike)
        if not failures and utilisation_of(most_utilised) not in map(utilisation_of, printed):
            yield next(pair for pair in alike if pair[1] is most_utilised)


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
