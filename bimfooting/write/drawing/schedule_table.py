"""A schedule as words under headings, and how it is drawn."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bimfooting.model.geometry import Box, Point
from bimfooting.write.drawing.figure import TEXT, Figure, Passage
from bimfooting.write.drawing.measuring import Cells
from bimfooting.write.drawing.table import NOTHING, Row, tables
from bimfooting.write.drawing.text_metrics import wrapped

_LETTERING = 0.85  # of the usual
_NOTE_PITCH = 1.55  # in heights of the usual text
_NARROWEST_NOTE = 50.0
_BETWEEN_HALVES = 4.0  # mm on paper


class Entry(NamedTuple):
    """A row of a schedule by its headings, and whether it is of something that fails."""

    cells: Cells
    fails: bool = False


class Schedule(NamedTuple):
    """A titled table, with the notes that say how to read it."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...]


def schedule_of(title: str, entries: Sequence[Entry], notes: Iterable[tuple[str, str]]) -> Schedule:
    """A schedule without the headings that have nothing under them.

    Each of the `notes` is a heading and a sentence, which is kept if that heading is.
    """
    every_heading = dict.fromkeys(heading for entry in entries for heading in entry.cells)
    headings = tuple(heading for heading in every_heading if any(entry.cells.get(heading) for entry in entries))
    rows = tuple(Row([entry.cells.get(heading) or NOTHING for heading in headings], entry.fails) for entry in entries)
    kept = dict.fromkeys(note for heading, note in notes if heading in headings)
    return Schedule(title, headings, rows, tuple(kept))


def schedule_figures(schedule: Schedule, blank: Figure, room: Point) -> list[list[Figure]]:
    """A schedule in parts that fit `room` (mm on paper), each in its layouts and with the notes under it."""
    notes = " ".join(schedule.notes)
    most_lines = len(list(wrapped(notes, _NARROWEST_NOTE)))
    for_rows = room[0], room[1] - (1 + _NOTE_PITCH * most_lines) * TEXT
    parts = [[part] for part in tables(blank, schedule.title, schedule.headings, schedule.rows, for_rows, _LETTERING)]
    width, height = (side / blank.scale for side in parts[0][0].box.size)
    if len(parts) == 1 and height > width and 2 * width + _BETWEEN_HALVES < room[0]:
        parts[0].append(_in_halves(schedule, blank, for_rows))
    for layout in (layout for layouts in parts for layout in layouts):
        _write_under(layout, notes)
    return parts


def _in_halves(schedule: Schedule, blank: Figure, room: Point) -> Figure:
    """A tall schedule as two tables side by side."""
    figure = blank.blank()
    middle = (len(schedule.rows) + 1) // 2
    halves = (schedule.title, schedule.rows[:middle]), (f"{schedule.title}, CONTINUED", schedule.rows[middle:])
    left = 0.0
    for title, rows in halves:
        for half in tables(blank, title, schedule.headings, rows, room, _LETTERING):
            left = figure.place(half, (left, 0.0)).high[0] + _BETWEEN_HALVES * blank.scale
    return figure


def _write_under(table: Figure, notes: str) -> None:
    box = table.box
    width = max(_NARROWEST_NOTE, box.size[0] / table.em / _LETTERING)
    for number, line in enumerate(filter(None, wrapped(notes, width)), start=1):
        table.text(line, (box.low[0], box.low[1] - _NOTE_PITCH * number * table.em), size=_LETTERING)
    if notes:
        whole = table.box
        table.passages.append(Passage(notes, Box(whole.low, (whole.high[0], box.low[1]))))
