"""Ruled tables and lists, in as many parts as a sheet needs."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from bimfooting.model.geometry import Box, Point
from bimfooting.write.drawing.figure import TEXT, Figure, Passage
from bimfooting.write.drawing.text_metrics import text_width, wrapped

Sketch = Callable[[Figure, Box], None]
Cell = str | Sketch  # a text may have several lines

NOTHING = "-"  # in an empty cell

# Sizes, in heights of text.
_SKETCH = 13.0, 4.2
_LINE = 1.8
_ROW_LINE = 1.6
_PAD = 0.6
_WIDEST_CELL = 44.0
_NOTE_WIDTH = 76.0


class Row(NamedTuple):
    """A row of a table. One that `fails` is lettered on the layer of failures."""

    cells: Sequence[Cell]
    fails: bool = False


class _WrappedRow(NamedTuple):
    cells: list[list[str] | Sketch]  # each text as its lines
    height: float
    layer: str


def tables(
    blank: Figure, title: str, headings: Sequence[str], rows: Sequence[Row], area: Point, size: float = 1.0
) -> Iterator[Figure]:
    """A ruled table, in parts that fit `area` (mm on paper). Its letters are `size` times the usual, or less to fit."""
    widths = [_width(column) for column in zip(headings, *(row.cells for row in rows), strict=True)]
    size = min(size, area[0] / TEXT / (sum(widths) + 1))
    head = _wrapped_row(headings, "TITLE")
    body = [_wrapped_row(row.cells, "FAILURES" if row.fails else "TEXT") for row in rows]
    room = area[1] / TEXT / size - 4 / size - head.height
    start = 0
    while start < len(body):
        depths = accumulate(row.height for row in body[start : start + int(room)])
        end = start + max(1, sum(1 for depth in depths if depth <= room))
        figure = blank.blank()
        figure.text(_title_of_part(title, start), (0, 2 * blank.em), size=1.4, layer="TITLE")
        boxes = _draw_rows(figure, [head, *body[start:end]], widths, size)
        for row, box in zip(rows[start:end], boxes[1:], strict=True):
            figure.passages.append(Passage(_said_by(row, title, headings), box))
        yield figure
        start = end


def _said_by(row: Row, title: str, headings: Sequence[str]) -> str:
    """What a row says, which a new column that is empty in it does not alter."""
    cells = zip(headings, row.cells, strict=True)
    said = [f"{heading}: {cell}" for heading, cell in cells if isinstance(cell, str) and cell != NOTHING]
    return "\n".join([title, *sorted(said)])


def _title_of_part(title: str, first_row: int) -> str:
    return f"{title}, CONTINUED" if first_row else title


def _width(column: Sequence[Cell]) -> float:
    return min(_WIDEST_CELL, max(map(_cell_width, column))) + 2 * _PAD


def _cell_width(cell: Cell) -> float:
    if not isinstance(cell, str):
        return _SKETCH[0]
    return max(text_width(line, 1.0) for line in cell.split("\n"))


def _lines(text: str) -> list[str]:
    return [line for part in text.split("\n") for line in wrapped(part, _WIDEST_CELL)]


def _wrapped_row(cells: Sequence[Cell], layer: str) -> _WrappedRow:
    contents = [_lines(cell) if isinstance(cell, str) else cell for cell in cells]
    height = max(len(cell) * _ROW_LINE if isinstance(cell, list) else _SKETCH[1] for cell in contents)
    return _WrappedRow(contents, height + _PAD, layer)


def _draw_rows(figure: Figure, rows: Sequence[_WrappedRow], widths: Sequence[float], size: float) -> list[Box]:
    """Returns the box of each row."""
    boxes = []
    em = size * figure.em
    edges = [0.0, *accumulate(widths)]
    top = 0.0
    for row in rows:
        figure.path("FRAME", ((0, top), (edges[-1] * em, top)))
        bottom = top - row.height * em
        for x, width, cell in zip(edges, widths, row.cells, strict=False):
            if isinstance(cell, list):
                for number, line in enumerate(filter(None, cell)):
                    level = (top + bottom) / 2 + ((len(cell) - 1) / 2 - number) * _ROW_LINE * em
                    figure.text(line, ((x + _PAD) * em, level), size=size, layer=row.layer)
            else:
                cell(figure, Box((x * em, bottom), ((x + width) * em, top)).grown(-_PAD * em))
        boxes.append(Box((0.0, bottom), (edges[-1] * em, top)))
        top = bottom
    figure.path("FRAME", ((0, top), (edges[-1] * em, top)))
    for x in edges:
        figure.path("FRAME", ((x * em, 0), (x * em, top)))
    return boxes


def numbered(blank: Figure, title: str, items: Sequence[str], area: Point) -> Iterator[Figure]:
    """A numbered list, in parts that fit `area` (mm on paper). An empty list has no parts."""
    width = min(_NOTE_WIDTH, area[0] / TEXT - 5)
    most_lines = int((area[1] / TEXT - 5) / _LINE)
    lines = []
    for number, item in enumerate(items, start=1):
        first, *others = wrapped(item.replace("`", "'"), width)
        lines.append((f"{number}.", first))
        lines += [("", line) for line in others]
    for start in range(0, len(lines), most_lines):
        figure = blank.blank()
        figure.text(_title_of_part(title, start), (0, 2.6 * figure.em), size=1.4, layer="TITLE")
        for row, texts in enumerate(lines[start : start + most_lines]):
            for x, words in zip((0.0, 3.6), texts, strict=True):
                if words:
                    figure.text(words, (x * figure.em, -row * _LINE * figure.em))
        yield figure
