"""An office's house style. Lengths are millimetres on paper."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from bimfooting.model.geometry import Box, Point, Ring

LineType = Literal["Continuous", "DASHED", "CENTER"]
DetailStyle = Literal["each", "typical"]  # every type to scale, or lettered details keyed to schedules


@dataclass(frozen=True)
class Pen:
    """A drawing layer's name, colour, line weight and type of line."""

    name: str  # of its layer
    colour: int
    pen: float
    line: LineType = "Continuous"


@dataclass(frozen=True)
class Caption:
    """A text of the title block, with its place and size on the sheet."""

    text: str  # with $fields
    at: Point
    height: float
    width: float  # that it is shrunk or wrapped to


@dataclass(frozen=True)
class SheetTemplate:
    """A sheet: its size, the room for drawings and for notes, and its title block."""

    size: Point
    area: Box  # for the drawings
    notes: Box
    lines: tuple[Ring, ...]
    captions: tuple[Caption, ...]


@dataclass(frozen=True)
class Style:
    """An office's pens, sheet, report template and titles."""

    pens: Mapping[str, Pen]
    sheet: SheetTemplate
    report: str  # typst source
    titles: Mapping[str, str] = field(default_factory=dict)
    details: DetailStyle = "each"
