"""A column of headings, notes and small tables, lettered as large as its box allows."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate

from bimfooting.model.geometry import Box, Point
from bimfooting.write.drawing import clouds
from bimfooting.write.drawing.figure import TEXT, Figure
from bimfooting.write.drawing.text_metrics import wrapped

# In heights of text.
_PITCH = 1.6
_PAD = 0.5
_CLOUD_ARCS = 0.7
_SHRINK = 0.92


class Panel:
    """Lettering that runs down from the origin of a figure. `width` and `depth` are in heights of its text."""

    def __init__(self, figure: Figure, width: float) -> None:
        self.figure = figure
        self.width = width
        self.depth = 0.0

    def at(self, x: float, below: float = 0.0) -> Point:
        """The point that is some heights of text from the left, and below what has been written."""
        return x * self.figure.em, -(self.depth + below) * self.figure.em

    @contextmanager
    def clouded(self, code: str) -> Iterator[None]:
        """Clouds what is written meanwhile, which is set narrower to leave room for a tag with a revision's code."""
        em, whole_width = self.figure.em, self.width
        tag_width, tag_height = clouds.tag_size(code, 1.0)
        self.depth += _PAD
        top = self.depth
        self.depth += _PAD / 2
        self.width -= tag_width + 3 * _PAD
        yield
        outline = Box(self.at(-_PAD), self.at(self.width + _PAD, top - self.depth))
        self.figure.path(clouds.LAYER, clouds.cloud(outline.corners, _CLOUD_ARCS * em), closed=True)
        self.width = whole_width
        clouds.draw_tag(self.figure, code, self.at(whole_width - tag_width / 2, top + tag_height / 2 - self.depth))
        self.depth = max(self.depth + _PAD, top + tag_height)

    def heading(self, words: str) -> None:
        """Writes a heading, with a space above it."""
        self.depth += 1.2 if self.depth else 0.0
        self.paragraph(words, size=1.2, layer="TITLE")
        self.depth += 0.2

    def paragraph(self, words: str, indent: float = 0.0, size: float = 1.0, layer: str = "TEXT") -> None:
        """Writes some words, on as many lines as they need."""
        for line in wrapped(words, (self.width - indent) / size):
            self.figure.text(line, self.at(indent, _PITCH * size / 2), size=size, layer=layer)
            self.depth += _PITCH * size
        self.depth += 0.35

    def note(self, number: int, words: str) -> None:
        """Writes a numbered note."""
        self.figure.text(f"{number}.", self.at(0.0, _PITCH / 2))
        self.paragraph(words, indent=3.0)

    def table(self, rows: Sequence[Sequence[str]], shares: Sequence[float], size: float = 0.9) -> None:
        """Writes a ruled table, whose columns share the panel's width in some proportions."""
        edges = [0.0, *accumulate(self.width * share / sum(shares) for share in shares)]
        top = self.depth
        for row in rows:
            self.figure.path("FRAME", (self.at(0.0), self.at(self.width)))
            deepest = 1
            for left, right, words in zip(edges, edges[1:], row, strict=False):
                lines = [line for line in wrapped(words, (right - left - 2 * _PAD) / size) if line]
                for number, line in enumerate(lines):
                    self.figure.text(line, self.at(left + _PAD, _PAD / 2 + (number + 0.5) * _PITCH * size), size=size)
                deepest = max(deepest, len(lines))
            self.depth += deepest * _PITCH * size + _PAD
        self.figure.path("FRAME", (self.at(0.0), self.at(self.width)))
        for x in edges:
            self.figure.path("FRAME", (self.at(x, top - self.depth), self.at(x)))
        self.depth += 0.35


def fill_box(sheet: Figure, box: Box, write: Callable[[Panel], None], largest: float = 1.0) -> None:
    """Puts a panel in a box of a sheet (mm on paper), at up to `largest` times the usual lettering."""
    size = largest
    while True:
        panel = Panel(Figure(sheet.scale * size, sheet.display), box.size[0] / (TEXT * size))
        write(panel)
        excess = panel.depth * TEXT * size / box.size[1]
        if excess <= 1:
            break
        size *= min(_SHRINK, max(0.5, excess**-0.5))
    taken = Box((0.0, -box.size[1] * sheet.scale), (box.size[0] * sheet.scale, 0.0))
    sheet.place(panel.figure, (box.low[0] * sheet.scale, box.high[1] * sheet.scale), taken)
