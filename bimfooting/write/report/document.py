"""report.pdf: what the template sets, as plain text and pictures."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from bimfooting.model.result import DesignResult
from bimfooting.model.support import names_of
from bimfooting.write.display import Display
from bimfooting.write.report.chapters import chapters_of
from bimfooting.write.report.charts import plan_chart
from bimfooting.write.report.check_rows import check_row, checks_not_made
from bimfooting.write.report.earlier_templates import type_as_released
from bimfooting.write.report.facts import basis_of, plates_of
from bimfooting.write.report.front_pages import method_of, support_rows, type_row
from bimfooting.write.typesetting import typeset
from bimfooting.write.wording import (
    REVIEW,
    alarms,
    change_of,
    conditions_of,
    not_checked_of,
    on_conditions,
    status_of,
    warnings_of,
)

Data = dict[str, Any]  # offices keep their own copies of the template, so keys may be added but never changed


def write_report(foundation: DesignResult, path: Path) -> None:
    """Writes report.pdf, with the project's template."""
    typeset(foundation.site.style.report, report_data(foundation), path)


def report_data(foundation: DesignResult) -> Data:
    """What the project's template is given. One that does not name `data.chapters` gets `data.types` instead."""
    site = foundation.site
    display = Display.of(foundation)
    conditions = conditions_of(foundation)
    warnings = warnings_of(foundation)
    if "data.conditions" not in site.style.report:  # an older template has no place for them, and they must not be lost
        warnings = [f"CONDITION: {each}" for each in conditions] + warnings
    data: Data = {
        "project": site.name,
        "titles": dict(site.style.titles),
        "program": f"bimfooting {version('bimfooting')}",
        "revision": foundation.revision.code,
        "status": status_of(foundation),
        "alarms": alarms(foundation),
        "review": REVIEW,
        "basis": list(basis_of(foundation, display)),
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
    }
    has_chapters = "data.chapters" in site.style.report
    if has_chapters:
        data |= _calculations(foundation, display)
    if not has_chapters or "data.types" in site.style.report:
        data["plan"] = str(plan_chart(foundation, (180.0, 85.0)))
        data["types"] = [type_as_released(foundation, members, display) for members in foundation.types.values()]
    return data


def _calculations(foundation: DesignResult, display: Display) -> Data:
    return {
        "method": list(method_of(foundation, display)),
        "key_plan": str(plan_chart(foundation, (180.0, 225.0))),
        "supports": support_rows(foundation, display),
        "plates": list(plates_of(foundation, foundation.members, display)),
        "summary": [type_row(members, display) for members in foundation.types.values()],
        "chapters": chapters_of(foundation, display),
        "appendix": _appendix(foundation, display) if foundation.site.has_appendix else [],
    }


def _appendix(foundation: DesignResult, display: Display) -> list[Data]:
    """Every check of every member."""
    return [
        {
            "title": f"{member.mark} at {names_of(member.supports)}",
            "checks": [check_row(check, (), display) for check in member.checks if check.is_made],
            "checks_not_made": checks_not_made([member], display),
        }
        for members in foundation.types.values()
        for member in members
    ]
