"""schedule.pdf: the bar schedule member by member, in the form of its standard."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from bimfooting.model.bending import Practice
from bimfooting.model.result import DesignResult
from bimfooting.write.bar_layers import layer_name
from bimfooting.write.display import Display
from bimfooting.write.drawing.terms import kind_in_words
from bimfooting.write.schedule.rows import BarRow, quantity_rows, rows_by_mark, totals_by_size, unresolved_rows
from bimfooting.write.schedule.sketches import sketch, sketch_name
from bimfooting.write.typesetting import typeset
from bimfooting.write.wording import REVIEW, alarms, bending_rules, printable, status_of, type_size_of

Data = dict[str, Any]  # offices keep their own copies of the template, so keys may be added but never changed

_TITLES: dict[Practice, str] = {"british": "Bar schedule", "indian": "Bar bending schedule", "american": "Bar list"}
_HEADINGS: dict[Practice, tuple[str, ...]] = {
    "british": (
        "Bar mark", "Type and size", "No. of members", "No. in each", "Total no.", "Length of each bar", "Shape code"
    ),
    "indian": ("Bar mark", "Dia.", "No. of members", "No. in each", "Total no.", "Cutting length", "Shape code"),
    "american": ("Mark", "Size", "No. of members", "No. in each", "Total quantity", "Length", "Bend type"),
}  # fmt: skip


def write_schedule(foundation: DesignResult, path: Path) -> None:
    """Writes schedule.pdf, with the project's template."""
    site, display = foundation.site, Display.of(foundation)
    rows = rows_by_mark(foundation)
    by_type = groupby(rows, key=lambda row: row.member)
    data = {
        "title": _TITLES[foundation.practice],
        "project": printable(site.name),
        "titles": dict(site.style.titles),
        "revision": foundation.revision.code,
        "status": status_of(foundation),
        "alarms": [*alarms(foundation), *(printable(words) for _, words in unresolved_rows(foundation))],
        "notes": _notes(foundation, display),
        "paper": "us-letter" if display.is_us else "a4",
        "headings": _headings(foundation.practice, display),
        "sketches": {name: str(sketch(name)) for name in sorted({sketch_name(row.shape) for row in rows})},
        "members": [_member(foundation, mark, list(own), display) for mark, own in by_type],
        "sizes": [
            (display.bar(total.diameter), str(total.bars), display.run(total.length), display.mass(total.mass))
            for total in totals_by_size(rows)
        ],
        "mass": display.mass(sum(row.mass for row in rows)),
        "quantities": [(name, f"{amount:.1f} {unit}") for name, amount, unit in quantity_rows(foundation)],
    }
    typeset(site.style.schedule, data, path)


def _notes(foundation: DesignResult, display: Display) -> list[str]:
    units = "feet and inches" if display.is_us else "millimetres"
    return [
        f"Steel is {foundation.grades[1]}. Dimensions are in {units}. Sketches are not to scale.",
        bending_rules(foundation),
        REVIEW,
    ]


def _headings(practice: Practice, display: Display) -> list[str]:
    mass = "Weight" if practice == "american" else "Mass"
    return [*_HEADINGS[practice], "Shape", *"ABCR", f"{mass} ({display.convert(0, 'kg')[1]})", "Position", "At", "Rev."]


def _member(foundation: DesignResult, mark: str, rows: Sequence[BarRow], display: Display) -> Data:
    """One type of member with its rows. They have the revision's code if any member has changed, joined or left."""
    members = foundation.types[mark]
    is_revised = any(mark in (change.mark, change.earlier_mark) for change in foundation.revision.changes)
    return {
        "mark": mark,
        "description": f"{kind_in_words(members[0], display)}, {type_size_of(members, display)}",
        "number": len(members),
        "passes": all(member.passes for member in members),
        "mass": display.mass(sum(row.mass for row in rows)),
        "revision": foundation.revision.code if is_revised else "",
        "rows": [_row(row, members[0].role in ("strap", "beam"), display) for row in rows],
    }


def _row(row: BarRow, is_in_a_beam: bool, display: Display) -> Data:
    shape = row.shape
    return {
        "mark": row.mark,
        "size": display.bar(shape.diameter),
        "counts": (row.members, row.in_each, row.count),
        "length": display.length(shape.cut_length),
        "code": shape.code,
        "sketch": sketch_name(shape),
        "legs": [*map(display.length, shape.legs), "", ""][:3],
        "radius": display.small(shape.inner_radius) if shape.bends else "",
        "mass": f"{display.convert(row.mass, 'kg')[0]:.1f}",
        "position": ", ".join(layer_name(layer, display.practice, is_in_a_beam) for layer in row.layers),
        "at": printable(row.at),
        "passes": row.passes,
    }
