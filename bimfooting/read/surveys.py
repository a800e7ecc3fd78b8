"""A boundary from a surveyor's DXF or GeoJSON file."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Point
from bimfooting.model.units import M
from bimfooting.read.limits import CORNERS, DRAWING_BYTES
from bimfooting.read.quantities import POSITION
from bimfooting.read.text import decode, listed, read_bytes

LARGEST_SITE = 3000 * M

_SAGITTA = 2.0  # between an arc and the chords that stand for it
_GAP = 5.0  # between the ends of lines that are meant to meet
_LIKELY_LAYER = re.compile(r"bound|property|prop.?line|plot|parcel|grenz|grens|lindero|limite", re.IGNORECASE)
_USUAL_UNITS = "m", "mm", "cm", "ft", "in"
_DXF_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yard", 14: "dm", 21: "survey_foot"}


def read_survey(path: Path, layer: str | None, unit: str | None, columns: Sequence[Point]) -> tuple[Polygon, list[str]]:
    """Of several outlines, the one that holds the columns. Returns warnings too."""
    data = read_bytes(path, DRAWING_BYTES)
    if path.suffix.lower() == ".dxf":
        rings, unit, warnings = _from_dxf(data, path, layer, unit, columns)
    elif path.suffix.lower() in (".geojson", ".json"):
        rings, warnings = _from_geojson(decode(data, path), path, is_in_degrees=not unit), []
    else:
        raise InputError(f"{path}: a boundary is read from a .dxf or .geojson file. Save it as one of those.")
    plots = _scaled(rings, unit or "m")
    if any(not plot.is_valid for plot in plots):
        raise InputError(f"{path}: an outline crosses itself or has no area. Redraw it as one simple ring.")
    if len(plots) > 1 and len(plots := _holding(plots, columns)) != 1:
        raise InputError(f"{path}: {len(plots)} of its outlines hold all the columns. Leave only the boundary.")
    return plots[0], warnings


def _scaled(rings: list[Polygon], unit: str) -> list[Polygon]:
    size = POSITION.factor(unit) * M
    return [shapely.transform(ring, lambda points: points * size) for ring in rings]


def _holding(plots: list[Polygon], columns: Sequence[Point]) -> list[Polygon]:
    return [plot for plot in plots if shapely.intersects_xy(plot, np.reshape(columns, (-1, 2))).all()]


def _from_geojson(text: str, path: Path, is_in_degrees: bool) -> list[Polygon]:
    try:
        plots = [Polygon(rings[0], rings[1:]) for rings in _rings(json.loads(text))]
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: this is not valid GeoJSON ({error}). Export it again.") from None
    if not plots:
        raise InputError(f"{path}: it holds no polygon. Export the boundary as one.")
    x0, y0, x1, y1 = shapely.total_bounds(plots)
    if is_in_degrees and max(x1 - x0, y1 - y0) < 0.5 and max(map(abs, (x0, x1, 2 * y0, 2 * y1))) <= 180:
        raise InputError(f"{path}: it is in longitude and latitude. Export it in metres, in the model's coordinates.")
    return plots


def _rings(item: Any) -> Iterator[list[Any]]:
    kind = item["type"].lower()
    if kind in ("featurecollection", "geometrycollection", "feature"):
        parts = item.get("features") or item.get("geometries") or [item.get("geometry")]
        yield from (rings for part in parts if part for rings in _rings(part))
    elif kind in ("polygon", "multipolygon", "linestring"):
        at = item["coordinates"]
        for rings in at if kind == "multipolygon" else [at] if kind == "polygon" else [[at]] * (at[0] == at[-1]):
            found = [np.array(ring, dtype=float)[:, :2] for ring in rings]
            if not all(np.isfinite(ring).all() for ring in found):
                raise ValueError("a coordinate is not a number")
            yield found


def _from_dxf(
    data: bytes, path: Path, layer: str | None, unit: str | None, columns: Sequence[Point]
) -> tuple[list[Polygon], str, list[str]]:
    document = _open_dxf(data, path)
    unit, warnings = unit or _DXF_UNITS.get(document.header.get("$INSUNITS", 0)), []
    curves: dict[str, list[Any]] = {}
    for entity in _flattened(document.modelspace(), None, 0):
        curves.setdefault(entity.dxf.layer, []).append(entity)
    size = POSITION.factor(unit or "m") * M
    if layer:
        names = [name for name in curves if name.casefold() == layer.casefold()]
    else:
        names = [name for name in curves if _LIKELY_LAYER.search(name)] or list(curves)
    found = {name: rings for name in names if (rings := _closed(curves[name], size, path))}
    if len(found) != 1:
        cause = "several layers have" if found else f"layer {layer!r} has no" if layer else "no layer has a"
        raise InputError(
            f"{path}: {cause} closed outline{'s' * bool(found)}. Close the boundary, and name its layer with "
            f"--boundary-layer or `boundary_layer`. The layers are: {listed(list(found or curves)) or 'none'}."
        )
    ((name, rings),) = found.items()
    if not layer and len(curves) > 1:
        warnings.append(f"The boundary is taken from layer {name!r} of {path.name}.")
    if not unit:
        sensible = {
            u: [p for p in _scaled(rings, u) if p.is_valid and p.length < 4 * LARGEST_SITE] for u in _USUAL_UNITS
        }
        fitting = [each for each, plots in sensible.items() if _holding(plots, columns)]
        if len(fitting) != 1 and all(ring.is_valid for ring in rings):
            raise InputError(
                f'{path}: it does not say its units. Set them in the drawing, or give boundary_units = "m".'
            )
        unit = fitting[0] if fitting else "m"
        warnings.append(f"{path.name} does not say its units, and holds the columns only if they are {unit}.")
    return rings, unit, warnings


def _open_dxf(data: bytes, path: Path) -> Any:
    import ezdxf.recover
    from ezdxf.filemanagement import readfile

    is_binary = data.startswith(b"AutoCAD Binary DXF")
    if b"EOF" not in data[-200:]:
        raise InputError(f"{path}: this is not a DXF file, or it is cut short. Save it again as DXF.")
    try:
        return readfile(path) if is_binary else ezdxf.recover.read(io.BytesIO(data))[0]
    except Exception as error:  # damage raises many unrelated kinds
        raise InputError(f"{path}: this DXF file cannot be read ({error}). Save it again.") from None


def _flattened(entities: Any, layer: str | None, depth: int) -> Iterator[Any]:
    """What a block has on layer 0 is on the layer of its reference."""
    for entity in entities:
        if layer and entity.dxf.get("layer", "0") == "0":
            entity.dxf.layer = layer
        if entity.dxftype() == "INSERT" and depth < 3 and entity.block() is not None:
            yield from _flattened(entity.virtual_entities(), entity.dxf.layer, depth + 1)
        elif entity.dxftype() in ("LWPOLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE") or (
            entity.dxftype() == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)
        ):
            yield entity


def _closed(entities: list[Any], size: float, path: Path) -> list[Polygon]:
    """In the drawing's units. Separate lines and arcs are joined end to end."""
    from ezdxf.path import make_path

    lines, ends = [], dict[tuple[int, int], Point]()

    def met(x: float, y: float) -> Point:
        i, j = round(x * size / _GAP), round(y * size / _GAP)
        near = (ends[i + a, j + b] for a in (-1, 0, 1) for b in (-1, 0, 1) if (i + a, j + b) in ends)
        return next(near, None) or ends.setdefault((i, j), (x, y))

    for curve in map(make_path, entities):
        controls = np.array([(vertex.x, vertex.y) for vertex in curve.control_vertices()]).reshape(-1, 2)
        if not np.isfinite(controls).all():
            raise InputError(f"{path}: a coordinate is not a number. Redraw the boundary.")
        if len(controls) > 1:
            tolerance = max(_SAGITTA / size, float(np.ptp(controls, axis=0).max()) / CORNERS**1.5)
            points = [(vertex.x, vertex.y) for vertex in curve.flattening(tolerance)]
            lines.append(LineString([met(*points[0]), *points[1:-1], met(*points[-1])]))
    merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString([line for line in lines if line.length])))
    return [Polygon(line.coords) for line in merged if line.is_closed and len(line.coords) > 3]
