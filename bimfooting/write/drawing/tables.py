"""The footing schedule and the notes."""

import math
import textwrap
from collections.abc import Sequence
from itertools import accumulate

from bimfooting.model.column import names_of
from bimfooting.model.foundation import Foundation, Member
from bimfooting.write.display import Display
from bimfooting.write.drawing.context import BLINDING
from bimfooting.write.drawing.figure import Figure, text_width
from bimfooting.write.drawing.site_plan import plan_figure
from bimfooting.write.wording import PRELIMINARY, critical_check, main_steel, size_of, utilisation_of

_HEADINGS = ("MARK", "No.", "L × W × D", "UNDERSIDE", "MAIN BARS", "COLUMNS", "UTILISATION")
_NOTE_WIDTH = 100  # letters


def footing_schedule(foundation: Foundation) -> Figure:
    figure = plan_figure(foundation)
    rows = (row for members in foundation.types.values() for row in _rows(members, figure.display))
    return _table(figure, "SCHEDULE OF MEMBERS", [_HEADINGS, *rows])


def setting_out(foundation: Foundation) -> Figure:
    """The centre of the box round each base, and the angle from X to its length."""
    figure, rows = plan_figure(foundation), [("BASE", "FIRST COLUMN", "CENTRE X", "CENTRE Y", "ANGLE")]
    for base in (member for member in foundation.members if member.role == "base"):
        x, y = map(figure.display.position, base.frame.origin)
        angle = round(math.degrees(math.remainder(base.frame.angle, 2 * math.pi)), 2) + 0.0
        rows.append((base.mark, base.columns[0].name, x, y, f"{angle:g}°"))
    return _table(figure, "SETTING OUT", rows)


def _table(figure: Figure, title: str, rows: Sequence[tuple[str, ...]]) -> Figure:
    widths = [max(text_width(row[i], figure.em) for row in rows) + 1.5 * figure.em for i in range(len(rows[0]))]
    edges, pitch = [0.0, *accumulate(widths)], 2.2 * figure.em
    for index, row in enumerate(rows):
        if row[0]:
            figure.path("FRAME", ((0, -index * pitch), (edges[-1], -index * pitch)))
        layer = "TITLE" if index == 0 else "FAILURES" if "FAILS" in row[-1] else "TEXT"
        for x, cell in zip(edges, row, strict=False):
            if cell:
                figure.text(cell, (x + 0.75 * figure.em, -(index + 0.5) * pitch), layer=layer)
    figure.path("FRAME", ((0, -len(rows) * pitch), (edges[-1], -len(rows) * pitch)))
    for x in edges:
        figure.path("FRAME", ((x, 0), (x, -len(rows) * pitch)))
    figure.text(title, (0, 2 * figure.em), size=1.4, layer="TITLE")
    return figure


def _rows(members: Sequence[Member], display: Display) -> list[tuple[str, ...]]:
    """One for each level that the type is found at, and more where its columns are many."""
    rows: list[tuple[str, ...]] = []
    for level in sorted({round(member.bottom) for member in members}):
        own = [member for member in members if round(member.bottom) == level]
        check, first = critical_check(own), own[0]
        names = textwrap.wrap(
            ", ".join(
                names_of(member.columns) if member.is_mat else "+".join(c.name for c in member.columns)
                for member in own
            ),
            36,
        ) or [""]
        verdict = utilisation_of(check) + ("" if check.passes else f" FAILS: {check.id}")
        rows.append(
            (
                first.mark,
                str(len(own)),
                size_of(first, display),
                display.level(level),
                main_steel(first, display),
                names[0],
                verdict,
            )
        )
        rows += [("", "", "", "", "", more, "") for more in names[1:]]
    return rows


def notes(foundation: Foundation) -> Figure:
    figure, soil = plan_figure(foundation), foundation.soil
    display, cover = figure.display, foundation.materials.cover
    ground = f"Bearing capacity is computed from the soil's strength ({soil.strength.method})." if soil.strength else ""
    if soil.allowable_bearing:
        kind = "net" if soil.bearing_is_net else "gross"
        ground = f"Allowable bearing pressure {display.quantity(soil.allowable_bearing, 'kPa')} {kind}. {ground}"
    units = "feet and inches, and levels in feet" if display.is_us else "millimetres, and levels in metres"
    general = [
        f"Designed to {foundation.code_title}. Concrete {foundation.grades[0]}, steel {foundation.grades[1]}.",
        f"Cover {display.small(cover)}, on blinding {display.small(BLINDING)} thick. Turn starters' feet to keep it.",
        ground,
        f"Dimensions are in {units}, in the model's coordinates.",
        "B1 is the lowest layer and B2 lies on it; T1 is the highest and T2 lies under it.",
        "Circled numbers are the bar marks of schedule.csv. On the plan, a column's pedestal is in brackets.",
    ]
    if any(member.role == "strap" for member in foundation.members):
        general.append("Straps must not bear on the soil: cast them on a collapsible void former between the bases.")
    general.append("A responsible engineer must review this design before it is built.")
    figure.text(foundation.site.name, (0, 0), size=2, layer="TITLE")
    y = -4 * figure.em
    if not foundation.passes:
        figure.text("THIS DESIGN FAILS OR IS INCOMPLETE. NOT FOR CONSTRUCTION.", (0, y), size=1.6, layer="FAILURES")
        y -= 4 * figure.em
    if foundation.site.is_preliminary:
        figure.text(PRELIMINARY, (0, y), size=1.6, layer="FAILURES")
        y -= 4 * figure.em
    for heading, items in (
        ("NOTES", general),
        ("WARNINGS", foundation.warnings),
        ("NOT CHECKED", foundation.not_checked),
    ):
        if items:
            figure.text(heading, (0, y), size=1.4, layer="TITLE")
            y -= 2.6 * figure.em
        for number, item in enumerate(items, start=1):
            figure.text(f"{number}.", (0, y))
            for line in textwrap.wrap(item, _NOTE_WIDTH):
                figure.text(line, (3 * figure.em, y))
                y -= 1.9 * figure.em
        y -= 2 * figure.em * bool(items)
    return figure
