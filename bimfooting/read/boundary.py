"""The boundary and keep-out zones of the project file, and the columns that break them."""

from collections.abc import Iterator, Sequence

import shapely
from shapely import Polygon

from bimfooting.model.column import Column
from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Point, Ring
from bimfooting.model.units import M
from bimfooting.read.project_keys import ProjectFile

_FLUSH = 0.5  # a column this far over a line is on it


def outlines(project: ProjectFile, file: str) -> tuple[Ring | None, tuple[Ring, ...]]:
    boundary = None if project.boundary is None else checked_ring(project.boundary, f"{file}: boundary")
    return boundary, tuple(
        checked_ring(zone, f"{file}: keep_out[{i}]") for i, zone in enumerate(project.keep_out, start=1)
    )


def checked_ring(corners: Sequence[Point], place: str) -> Ring:
    ring = tuple(
        corner for corner, following in zip(corners, [*corners[1:], *corners[:1]], strict=True) if corner != following
    )
    if len(ring) < 3:
        raise InputError(f"{place}: an outline needs three or more corners. Give them as [[x, y], ...].")
    if not Polygon(ring).is_valid:
        raise InputError(f"{place}: the outline crosses itself or has no area. List its corners in order round it.")
    return ring


def trespassers(columns: Sequence[Column], boundary: Ring | None, keep_out: Sequence[Ring], file: str) -> Iterator[str]:
    shapes = shapely.buffer([Polygon(column.outline) for column in columns], -_FLUSH)

    def named(wrong: Sequence[bool]) -> str:
        found = (column for column, is_wrong in zip(columns, wrong, strict=True) if is_wrong)
        return ", ".join(f"{c.name} at ({c.point[0] / M:.3f}, {c.point[1] / M:.3f})" for c in found)

    if boundary and (names := named((~shapely.contains(Polygon(boundary), shapes)).tolist())):
        yield f"{file}: boundary: wholly or partly outside it: {names}. Give it in metres, in the model's coordinates."
    for number, zone in enumerate(keep_out, start=1):
        if names := named(shapely.intersects(Polygon(zone), shapes).tolist()):
            yield f"{file}: keep_out[{number}]: wholly or partly inside it: {names}. Correct the zone or the column."
