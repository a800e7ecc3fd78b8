"""The bar schedule on the sheets, with a sketch of each shape."""

from collections.abc import Iterator
from functools import partial

from bimfooting.model.bars import BarShape
from bimfooting.model.geometry import Box, Frame, Point, Ring, circle
from bimfooting.model.result import DesignResult
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.table import Cell, Row, tables
from bimfooting.write.schedule.rows import BarRow, bar_rows, quantity_rows, totals_by_size

_HEADINGS = (
    "MEMBER",
    "MARK",
    "SIZE",
    "LAYER",
    "No. OF",
    "IN EACH",
    "TOTAL",
    "LENGTH",
    "CODE",
    "SHAPE",
    "A",
    "B",
    "C",
    "R",
    "AT",
)
_MOST_NAMED = 6  # members in a row
_BOX = ((2.0, 3.0), (8.5, 3.0), (8.5, 0.0), (2.0, 0.0), (2.0, 3.0))
_RING = Frame(6, 1.7).ring_to_world(circle(3.2, 20))
# In a space 13 by 3.6: the lines, and where the letters go.
_SKETCHES: dict[str, tuple[tuple[Ring, ...], Ring]] = {
    "straight": ((((1, 1), (12, 1)),), ((6.5, 2.2),)),
    "L": ((((2, 3), (2, 0.3), (12, 0.3)),), ((7, 1.4), (0.9, 1.7))),
    "U": ((((2, 3), (2, 0.3), (11, 0.3), (11, 3)),), ((0.9, 1.7), (6.5, 1.4), (12.1, 1.7))),
    "link": ((_BOX, ((2, 2.3), (3.1, 1.2)), ((2.7, 3), (3.8, 1.9))), ((6.3, 1), (9.6, 1.5), (0.9, 2))),
    "51": ((_BOX, ((2.35, 1.2), (2.35, 2.65), (3.9, 2.65))), ((6.3, 1), (9.6, 1.5), (0.9, 2))),
    "tie": ((((3.8, 2.2), (2, 0.4), (11, 0.4), (9.2, 2.2)),), ((1.6, 2), (6.5, 1.5), (11.4, 2))),
    "chair": ((((1, 0.3), (4, 0.3), (4, 3), (9, 3), (9, 0.3), (12, 0.3)),), ((2.2, 1.4), (5, 1.4), (7.2, 1.9))),
    "hoop": (((*_RING, _RING[0]), Frame(6, 1.7).ring_to_world(circle(3.8, 20)[:5])), ((6, 1.7), (8.8, 2.6))),
}  # fmt: skip


def bar_tables(foundation: DesignResult, blank: Figure, area: Point) -> Iterator[tuple[str, Figure]]:
    """The bar schedule, the steel by size and the quantities, in blocks that fit `area`, each with its subject."""
    display = blank.display
    rows = bar_rows(foundation)
    totals = [
        Row((display.bar(total.diameter), str(total.bars), display.run(total.length), display.mass(total.mass)))
        for total in totals_by_size(rows)
    ]
    quantities = [Row((name, f"{amount:.1f} {unit}")) for name, amount, unit in quantity_rows(foundation)]
    for title, headings, body in (
        ("BAR SCHEDULE", _HEADINGS, [_row(row, display) for row in rows]),
        ("STEEL BY SIZE", ("SIZE", "BARS", "LENGTH", "MASS"), totals),
        ("QUANTITIES", ("ITEM", "AMOUNT"), quantities),
    ):
        for block in tables(blank, title, headings, body, area):
            yield "BAR SCHEDULE", block


def _row(row: BarRow, display: Display) -> Row:
    shape = row.shape
    member = row.member if row.passes else f"{row.member} FAILS"
    legs = [*map(display.length, shape.legs), "", ""][:3]
    radius = display.small(shape.inner_radius) if shape.bends else ""
    cells: list[Cell] = [member, row.mark, display.bar(shape.diameter), row.layer]
    cells += map(str, (row.members, row.in_each, row.count))
    cells += [display.length(shape.cut_length), shape.code, partial(_draw_shape, shape), *legs, radius]
    cells.append(row.at if len(row.places) <= _MOST_NAMED else f"see the schedule of {row.member}")
    return Row(cells, fails=not row.passes)


def _draw_shape(shape: BarShape, figure: Figure, box: Box) -> None:
    lines, letters = _SKETCHES.get(shape.code) or _SKETCHES[shape.name]
    unit = box.size[0] / 13

    def at(point: Point) -> Point:
        return box.low[0] + unit * point[0], box.low[1] + unit * point[1]

    for line in lines:
        figure.path("BOTTOM_BARS", map(at, line))
    for letter, place in zip("ABC", letters, strict=False):
        figure.text(letter, at(place), "centre", 0.8 * unit / figure.em)
