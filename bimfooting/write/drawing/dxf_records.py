"""The plain entities of a DXF file, as ready-made records.

ezdxf makes the document, its tables, blocks and dimensions. A set of sheets also has tens of thousands of lines and
texts, and making each an ezdxf entity would take most of the time of the whole job's writing.
"""

import math
from collections.abc import Sequence

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.tagwriter import AbstractTagWriter

from bimfooting.model.geometry import Point
from bimfooting.model.style import Align

FONT = "FOOTINGS"

_ALIGNMENTS = {"left": 0, "centre": 1, "right": 2}


class Records(DXFGraphic):
    """Entities that stand in a layout or a block as one. Lengths are in the drawing's units, and angles in radians."""

    DXFTYPE = "LINE"  # it needs no class of its own in the file

    def __init__(self) -> None:
        super().__init__()
        self._records: list[str] = []

    @classmethod
    def of(cls, layout: BaseLayout) -> "Records":
        """An empty set of records at the end of a layout or a block."""
        records = cls.new(doc=layout.doc)
        layout.doc.entitydb.add(records)
        layout.add_entity(records)
        return records

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        """Writes the records in place of this entity."""
        tagwriter.write_str("".join(self._records))

    def _add(self, kind: str, layer: str, tags: str) -> None:
        assert self.doc
        handle = self.doc.entitydb.next_handle()
        self._records.append(f"0\n{kind}\n5\n{handle}\n330\n{self.dxf.owner}\n100\nAcDbEntity\n8\n{layer}\n{tags}")

    def line(self, layer: str, start: Point, end: Point) -> None:
        """Adds a LINE."""
        self._add("LINE", layer, f"100\nAcDbLine\n10\n{start[0]}\n20\n{start[1]}\n11\n{end[0]}\n21\n{end[1]}\n")

    def polyline(self, layer: str, points: Sequence[Point], is_closed: bool, width: float, dashes: float) -> None:
        """Adds an LWPOLYLINE, whose layer's dashes are `dashes` times as long."""
        corners = "".join([f"10\n{x}\n20\n{y}\n" for x, y in points])
        manner = f"90\n{len(points)}\n70\n{int(is_closed)}\n43\n{width:g}\n"
        self._add("LWPOLYLINE", layer, f"48\n{dashes:g}\n100\nAcDbPolyline\n{manner}{corners}")

    def dot(self, layer: str, centre: Point, radius: float) -> None:
        """Adds a filled circle, as an LWPOLYLINE of two wide arcs."""
        x, y = centre
        arcs = "".join(f"10\n{x + side * radius / 2:.5f}\n20\n{y}\n42\n1\n" for side in (-1, 1))
        self._add("LWPOLYLINE", layer, f"100\nAcDbPolyline\n90\n2\n70\n1\n43\n{radius:g}\n{arcs}")

    def circle(self, layer: str, centre: Point, radius: float) -> None:
        """Adds a CIRCLE."""
        self._add("CIRCLE", layer, f"100\nAcDbCircle\n10\n{centre[0]}\n20\n{centre[1]}\n40\n{radius:g}\n")

    def text(self, layer: str, words: str, at: Point, height: float, align: Align, angle: float) -> None:
        """Adds a TEXT, with `at` halfway up it."""
        x, y = at
        manner = f"50\n{math.degrees(angle):g}\n7\n{FONT}\n72\n{_ALIGNMENTS[align]}\n"
        start = f"100\nAcDbText\n10\n{x}\n20\n{y}\n40\n{height:g}\n1\n{words}\n"
        self._add("TEXT", layer, f"{start}{manner}11\n{x}\n21\n{y}\n100\nAcDbText\n73\n2\n")

    def figure(self, layer: str, words: str, at: Point, height: float, angle: float) -> None:
        """Adds the MTEXT of a dimension, with its middle at a point."""
        start = f"100\nAcDbMText\n10\n{at[0]}\n20\n{at[1]}\n40\n{height:g}\n71\n5\n1\n{words}\n7\n{FONT}\n"
        self._add("MTEXT", layer, f"{start}11\n{math.cos(angle):.9f}\n21\n{math.sin(angle):.9f}\n31\n0\n")
