"""`data.types`, which templates copied from release 0.1 set out in place of the calculations."""

from collections.abc import Iterator, Sequence
from typing import Any

from bimfooting.model.check import Check, worst
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import Support, Wall, names_of
from bimfooting.write.display import Display
from bimfooting.write.report.charts import chart_of, member_chart
from bimfooting.write.report.check_rows import check_name, check_row, checks_not_made
from bimfooting.write.report.facts import facts_of, lead_of, plates_of
from bimfooting.write.wording import (
    kind_of,
    section_of,
    type_size_of,
    type_steel,
    utilisation_of,
)


def type_as_released(foundation: DesignResult, members: Sequence[Member], display: Display) -> dict[str, Any]:
    """One of `data.types`: the facts, loads, diagrams and checks of one mark, for its most utilised member."""
    lead = lead_of(members)
    critical = lead.governing
    checks = list(_checks_to_show(lead, members))
    supports = dict.fromkeys(support for member, _ in checks for support in member.supports)
    not_made = checks_not_made(members, display)
    facts = list(facts_of(foundation, lead, members, display))
    facts += [("Base plate", words) for words in plates_of(foundation, members, display)]
    if not_made:
        # Every template shows the facts, whereas an older one's table can only say OK or FAILS.
        facts.append(("Not checked", " ".join(f"{name}, {place}: {reason}." for name, place, reason in not_made)))
    return {
        "mark": lead.mark,
        "kind": kind_of(lead),
        "size": type_size_of(members, display),
        "count": len(members),
        "bars": type_steel(members, display),
        "governs": check_name(critical),
        "utilisation": utilisation_of(critical),
        "passes": critical.passes,
        "is_pedestal": lead.role == "pedestal",
        "lead": names_of(lead.supports),
        "facts": [(name, words) for name, words in facts if words],
        "outline": str(member_chart(lead, display, (56.0, 70.0 if lead.is_mat else 38.0))),
        "loads": [row for support in supports for row in _loads(support, display)],
        "charts_across": 2 if lead.is_mat or lead.role == "strap" else 3,
        "charts": [[each.title, str(chart_of(each, lead, display))] for each in lead.diagrams()],
        "checks": [check_row(check, () if member is lead else member.supports, display) for member, check in checks],
        "checks_not_made": not_made,
    }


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


def _loads(support: Support, display: Display) -> Iterator[list[str]]:
    """A row for each case. That of a wall has its line load beside the name of the case."""
    first_cells = [support.name, section_of(support, display)]
    for case, load in support.loads.items():
        forces = [display.convert(force, "kN")[0] for force in (load.n, load.hx, load.hy)]
        moments = [display.convert(moment, "kNm")[0] for moment in (load.mx, load.my)]
        name = f"{case}, {display.quantity(load.n / support.length, 'kN/m')}" if isinstance(support, Wall) else case
        yield [*first_cells, name, *(f"{round(part, 1) + 0.0:.1f}" for part in (*forces, *moments))]
        first_cells = ["", ""]
