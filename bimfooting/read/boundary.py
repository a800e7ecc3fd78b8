"""The boundary and the keep-out zones, and the columns that break them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import shapely
from shapely import LinearRing, Polygon

from bimfooting.model.column import Column
from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Box, Point, Ring
from bimfooting.model.site import Site
from bimfooting.model.units import M
from bimfooting.read.limits import CORNERS
from bimfooting.read.project_keys import ProjectFile
from bimfooting.read.quantities import DEPTH
from bimfooting.read.settings import Overrides
from bimfooting.read.surveys import LARGEST_SITE, read_survey
from bimfooting.read.text import listed

_FLUSH = 0.5  # a column this far over a line is on it


@dataclass(frozen=True)
class Outlines:
    boundary: Ring | None
    keep_out: tuple[Ring, ...]
    warnings: list[str]


def read_outlines(project: ProjectFile, overrides: Overrides, survey: Path | None, site: Site, file: str) -> Outlines:
    """From a survey, else the project file, else the model's site. Holes in a survey's plot are kept out of."""
    zones = [checked_ring(zone, f"{file}: keep_out[{i}]") for i, zone in enumerate(project.keep_out, start=1)]
    boundary, warnings = site.boundary, list[str]()
    if survey:
        layer, points = overrides.boundary_layer or project.boundary_layer, [c.point for c in site.columns]
        plot, warnings = read_survey(survey, layer, project.boundary_units, points)
        boundary, *holes = (_corners(ring, str(survey)) for ring in (plot.exterior, *plot.interiors))
        zones += holes
    elif isinstance(project.boundary, list):
        boundary = checked_ring(project.boundary, f"{file}: boundary")
    if survey and boundary and max(Box.around(boundary).size) > LARGEST_SITE:
        raise InputError(f"{survey}: the boundary is over {LARGEST_SITE / M:g} m across. Check its units.")
    if setback := _setback(project, overrides):
        boundary = _set_back(boundary, setback, site.columns, file)
    return Outlines(boundary, tuple(zones), warnings)


def _corners(ring: LinearRing, place: str) -> Ring:
    if len(ring.coords) > CORNERS:
        raise InputError(f"{place}: an outline has over {CORNERS:,} corners. Simplify it.")
    return checked_ring([(round(x, 3), round(y, 3)) for x, y, *_ in ring.coords], place)


def _setback(project: ProjectFile, overrides: Overrides) -> float | None:
    try:
        return project.setback if overrides.setback is None else DEPTH.read(overrides.setback)
    except ValueError as error:
        raise InputError(f"--setback: {str(error).partition('. ')[0]}. Give it in metres.") from None


def _set_back(boundary: Ring | None, setback: float, columns: Sequence[Column], file: str) -> Ring:
    if boundary is None:
        raise InputError(f"{file}: there is a set-back, but no boundary. Give one, or remove the set-back.")
    parts = shapely.get_parts(Polygon(boundary).buffer(-setback, join_style="mitre"))
    part = max(parts, key=lambda part: sum(shapely.contains_xy(part, *column.point) for column in columns))
    if part.is_empty:
        raise InputError(f"{file}: a set-back of {setback / M:g} m leaves nothing of the site. Reduce it.")
    return _corners(part.exterior, file)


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
        return listed([f"{c.name} at ({c.point[0] / M:.3f}, {c.point[1] / M:.3f}) m" for c in found])

    if boundary and (names := named((~shapely.contains(Polygon(boundary), shapes)).tolist())):
        remedy = "Check its units, any set-back, and that it is in the model's coordinates."
        yield f"{file}: boundary: wholly or partly outside it: {names}. {remedy}"
    for number, zone in enumerate(keep_out, start=1):
        if names := named(shapely.intersects(Polygon(zone), shapes).tolist()):
            yield f"{file}: keep_out[{number}]: wholly or partly inside it: {names}. Correct the zone or the column."
