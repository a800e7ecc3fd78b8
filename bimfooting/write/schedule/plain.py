"""schedule.csv: a row for each bar mark in each layer of each type of member."""

import csv
from collections.abc import Iterator
from pathlib import Path

from bimfooting.model.bars import bar_name
from bimfooting.model.result import DesignResult
from bimfooting.write.display import Display
from bimfooting.write.schedule.rows import bar_rows, unresolved_rows
from bimfooting.write.wording import as_cell

_HEADER = (
    "member", "mark", "layer", "size_mm", "members", "bars_in_each", "count", "shape", "shape_code",
    "leg_a_mm", "leg_b_mm", "leg_c_mm", "bend_radius_mm", "cut_length_mm", "mass_kg", "revision", "status", "at",
)  # fmt: skip
_US_HEADINGS = {
    "size_mm": "size",
    "leg_a_mm": "leg_a_in",
    "leg_b_mm": "leg_b_in",
    "leg_c_mm": "leg_c_in",
    "bend_radius_mm": "bend_radius_in",
    "cut_length_mm": "cut_length_in",
    "mass_kg": "mass_lb",
}


def write_csv(foundation: DesignResult, path: Path) -> None:
    """Writes schedule.csv, in mm and kg or in inches and pounds."""
    header = list(_HEADER)
    if foundation.site.units == "us":
        header = [_US_HEADINGS.get(name, name) for name in header]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerow(header)
        csv.DictWriter(file, _HEADER).writerows(_rows(foundation))


def _rows(foundation: DesignResult) -> Iterator[dict[str, object]]:
    display = Display.of(foundation)
    stage = ", PRELIMINARY" if foundation.site.is_preliminary else ""
    for row in bar_rows(foundation):
        shape = row.shape
        yield {
            "member": as_cell(row.member),
            "mark": row.mark,
            "layer": row.layer,
            "size_mm": bar_name(shape.diameter).lstrip("Ø"),
            "members": row.members,
            "bars_in_each": row.in_each,
            "count": row.count,
            "shape": shape.name,
            "shape_code": shape.code,
            **{f"leg_{letter}_mm": f"{display.number(leg):g}" for letter, leg in zip("abc", shape.legs, strict=False)},
            "bend_radius_mm": f"{display.number(shape.inner_radius):g}" if shape.bends else "",
            "cut_length_mm": f"{display.number(shape.cut_length):g}",
            "mass_kg": f"{display.convert(row.mass, 'kg')[0]:.2f}",
            "revision": foundation.revision.code,
            "status": ("pass" if row.passes else "FAILS") + stage,
            "at": as_cell(row.at),
        }
    for name, words in unresolved_rows(foundation):
        yield {"member": name, "count": 0, "cut_length_mm": 0, "mass_kg": 0, "status": words + stage}
