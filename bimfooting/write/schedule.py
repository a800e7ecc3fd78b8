"""schedule.csv: a row for each bar mark in each layer of each type of member."""

import csv
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from bimfooting.model.bars import bar_name
from bimfooting.model.foundation import Foundation
from bimfooting.model.units import INCH
from bimfooting.write.display import POUND

_HEADER = (
    "member", "mark", "layer", "size_mm", "members", "bars_in_each", "count", "shape",
    "leg_a_mm", "leg_b_mm", "leg_c_mm", "bend_radius_mm", "cut_length_mm", "mass_kg", "status",
)  # fmt: skip


def write_schedule(foundation: Foundation, path: Path) -> None:
    header = list(_HEADER)
    if foundation.site.units == "us":
        header = [name.replace("size_mm", "size").replace("_mm", "_in").replace("_kg", "_lb") for name in header]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerow(header)
        csv.DictWriter(file, _HEADER).writerows(_rows(foundation))


def _rows(foundation: Foundation) -> Iterator[dict[str, object]]:
    is_us = foundation.site.units == "us"

    def length(value: float) -> str:
        return f"{round(4 * value / INCH) / 4:g}" if is_us else f"{value:.0f}"

    for mark, members in foundation.types.items():
        counts: Counter[tuple[str, str]] = Counter()
        for bars in members[0].bars:
            counts[bars.mark, bars.layer] += bars.count
        shapes = {bars.mark: bars.shape for bars in members[0].bars}
        for (bar_mark, layer), each in counts.items():
            shape, count = shapes[bar_mark], each * len(members)
            yield {
                "member": mark,
                "mark": bar_mark,
                "layer": layer,
                "size_mm": bar_name(shape.diameter).lstrip("Ø"),
                "members": len(members),
                "bars_in_each": each,
                "count": count,
                "shape": shape.name,
                **{f"leg_{letter}_mm": length(leg) for letter, leg in zip("abc", shape.legs, strict=False)},
                "bend_radius_mm": length(shape.inner_radius) if shape.bends else "",
                "cut_length_mm": length(shape.cut_length),
                "mass_kg": f"{count * shape.mass / (POUND if is_us else 1):.2f}",
                "status": ("pass" if all(member.passes for member in members) else "FAILS")
                + ", PRELIMINARY" * foundation.site.is_preliminary,
            }
    missing = [(g.id, [column.name for column in g.columns]) for g in foundation.groups if g.status == "unresolved"]
    for name, columns in missing + [("none", [entry.id]) for entry in foundation.site.skipped if entry.in_doubt]:
        status = f"UNRESOLVED: no footing for {', '.join(columns)}"
        yield {"member": name, "count": 0, "cut_length_mm": 0, "mass_kg": 0, "status": status}
