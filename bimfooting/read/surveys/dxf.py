"""The lines and hatches of a DXF file."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from bimfooting.model.errors import InputError
from bimfooting.model.units import Array
from bimfooting.read.surveys.drawing import Curve, Drawing, DrawingLayer, FilledArea
from bimfooting.read.text import decode, is_utf8

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yard", 14: "dm", 21: "survey_foot"}
_CURVES = "LWPOLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"
_HATCHES = "HATCH", "MPOLYGON"
_FILLED = "SOLID", "TRACE"
# These may show an outline, in a form that is not read. An INSERT counts only if it cannot be exploded.
_UNREAD = "REGION", "3DSOLID", "3DFACE", "MESH", "POLYLINE", "MLINE", "INSERT", "ACAD_PROXY_ENTITY"
_CIVIL_3D_PREFIX = "AECC"
_ROUND_TEXT = 8  # the flag of a hatch's path that only keeps the pattern off a label
_DEEPEST_BLOCK = 8
_OLDER_THAN_UTF8 = re.compile(rb"\$ACADVER\s+1\s+AC10[01]\d")


def read_dxf(data: bytes, path: Path) -> Drawing:
    """The model space of a DXF file, with its blocks exploded."""
    document = open_dxf(data, path)
    layers: dict[str, DrawingLayer] = {}
    spellings: dict[str, str] = {}  # layer names ignore letter case
    for name, entity in exploded(document.modelspace(), "0", ()):
        legible = name.encode(errors="replace").decode() or "0"
        layer = layers.setdefault(spellings.setdefault(legible.casefold(), legible), DrawingLayer())
        try:
            _add(entity, layer)
        except (ValueError, TypeError, IndexError, ArithmeticError) as error:
            raise InputError(
                f"{path}: a {entity.dxftype()} on layer {legible!r} cannot be read ({error}). Redraw it."
            ) from None
    in_use = {name: layer for name, layer in layers.items() if layer.curves or layer.areas or layer.unread}
    return Drawing(path, in_use, _UNITS.get(document.header.get("$INSUNITS", 0)))


def open_dxf(data: bytes, path: Path) -> Any:
    """The ezdxf document that a file's contents make. Raises InputError if they are not a whole DXF file."""
    import ezdxf.recover
    from ezdxf.filemanagement import readfile

    is_binary = data.startswith(b"AutoCAD Binary DXF")
    if not is_binary:
        data = _in_a_known_encoding(data, path)
    if b"EOF" not in data[-200:]:
        raise InputError(f"{path}: this is not a DXF file, or it is cut short. Save it again as DXF.")
    try:
        return readfile(path) if is_binary else ezdxf.recover.read(io.BytesIO(data))[0]
    except Exception as error:  # damage raises many unrelated kinds
        raise InputError(f"{path}: this DXF file cannot be read ({error}). Save it again.") from None


def _in_a_known_encoding(data: bytes, path: Path) -> bytes:
    """The file as it is if it declares its code page, and otherwise with DXF's escapes for all but ASCII."""
    if data.isascii():
        return data
    if b"$DWGCODEPAGE" in data and _OLDER_THAN_UTF8.search(data) and not is_utf8(data):
        return data
    if not data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.replace(b"\0", b"")
    escaped = re.sub("[\x80-\uffff]", lambda letter: f"\\U+{ord(letter[0]):04X}", decode(data, path))
    return escaped.encode("ascii", errors="replace")


def exploded(entities: Iterable[Any], outer_layer: str, blocks: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    """Each entity with its layer. What a block has on layer 0 is on the layer of its reference."""
    for entity in entities:
        layer = _layer_of(entity)
        if layer == "0":
            layer = outer_layer
        if entity.dxftype() == "INSERT" and _can_be_exploded(entity, blocks):
            contents, is_whole = _contents(entity)
            yield from exploded(contents, layer, (*blocks, entity.dxf.name))
            if not is_whole:
                yield layer, entity
        else:
            yield layer, entity


def _contents(reference: Any) -> tuple[list[Any], bool]:
    """What a block reference shows, in its place; and whether that has everything that may be an outline."""
    skipped: list[str] = []

    def note(entity: Any, reason: str) -> None:
        skipped.append(entity.dxftype())

    contents = []
    for copy in reference.multi_insert() if reference.mcount > 1 else [reference]:
        contents += copy.virtual_entities(skipped_entity_callback=note)
    return contents, not any(kind in (*_CURVES, *_HATCHES, *_FILLED) or _is_unread(kind) for kind in skipped)


def _is_unread(kind: str) -> bool:
    return kind in _UNREAD or kind.startswith(_CIVIL_3D_PREFIX)


def _layer_of(entity: Any) -> str:
    if entity.dxf.is_supported("layer"):
        return str(entity.dxf.layer)
    return str(entity.graphic_properties().get("layer", "0"))  # of a kind that ezdxf does not know


def _can_be_exploded(reference: Any, blocks: Sequence[str]) -> bool:
    block = reference.block()
    if block is None or (block.block.is_xref and not len(block)):
        return False
    return len(blocks) < _DEEPEST_BLOCK and reference.dxf.name not in blocks


def _add(entity: Any, layer: DrawingLayer) -> None:
    from ezdxf.path import make_path

    kind = entity.dxftype()
    if kind in _CURVES or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
        layer.curves += _curves([make_path(entity)])
    elif kind in _FILLED:
        layer.areas += map(FilledArea, _curves([make_path(entity)]))
    elif kind in _HATCHES:
        layer.areas += _hatched_areas(entity)
    elif _is_unread(kind):
        layer.unread.append(kind)


def _curves(paths: Iterable[Any]) -> Iterator[Curve]:
    for path in paths:
        points = _in_plan(path.control_vertices())
        if not np.isfinite(points).all():
            raise ValueError("a coordinate is not a number")
        if len(points) > 1 and np.ptp(points, axis=0).any():
            yield Curve(points, partial(_flattened, path) if path.has_curves else None)


def _flattened(path: Any, sagitta: float) -> Array:
    return _in_plan(path.flattening(sagitta))


def _in_plan(vertices: Iterable[Any]) -> Array:
    return np.array([(vertex.x, vertex.y) for vertex in vertices]).reshape(-1, 2)


def _hatched_areas(hatch: Any) -> Iterator[FilledArea]:
    """A loop inside an odd number of others is an island, since programs do not flag the outer loops reliably."""
    from ezdxf.math import NULLVEC
    from ezdxf.path import from_hatch_boundary_path

    offset = hatch.dxf.offset_vector if hatch.dxftype() == "MPOLYGON" else NULLVEC
    loops: list[Curve] = []
    for boundary in hatch.paths:
        if not boundary.path_type_flags & _ROUND_TEXT:
            path = from_hatch_boundary_path(boundary, hatch.ocs(), hatch.dxf.elevation.z, offset)
            loops += (loop for loop in _curves(path.sub_paths()) if len(loop.points) > 2)
    if len(loops) < 2:
        yield from map(FilledArea, loops)
        return
    around = _enclosing_loops(loops)
    for index, loop in enumerate(loops):
        depth = len(around[index])
        if depth % 2 == 0:
            islands = [other for other, outer in zip(loops, around, strict=True) if outer == around[index] | {index}]
            yield FilledArea(loop, tuple(islands))


def _enclosing_loops(loops: Sequence[Curve]) -> list[set[int]]:
    """For each loop, the indices of the larger ones that it lies in."""
    shapes = []
    for loop in loops:
        corners = loop.chords(float(np.ptp(loop.points, axis=0).max()) / 1000)
        shapes.append(shapely.make_valid(shapely.Polygon(corners)))
    around: list[set[int]] = [set() for _ in loops]
    for inner, outer in shapely.STRtree(shapes).query(shapes).T.tolist():
        is_smaller = shapes[inner].area < 0.999 * shapes[outer].area
        if is_smaller and shapes[inner].intersection(shapes[outer]).area > 0.9 * shapes[inner].area:
            around[inner].add(outer)
    return around
