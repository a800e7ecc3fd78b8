"""Clouds round the views and the rows of schedules that have changed, and clear places for their tags."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree

from bimfooting.model.geometry import Box, Point
from bimfooting.write.drawing import clouds
from bimfooting.write.drawing.figure import Dimension, Figure, Path, Text

# In heights of text.
_ARCS = 0.6  # of the usual size, so that a row's cloud keeps off the rows beside it
_JOIN = 0.1  # boxes that are within twice this share a cloud
_INSET = 0.18  # so that the arcs straddle a row's ruled line
_TAG_GAPS = 0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 30
_TAG_SIZES = 1.0, 0.8


def cloud_boxes(content: Figure, boxes: Sequence[Box], tables: Sequence[Box], room: Box, code: str) -> None:
    """Clouds some boxes of a sheet, and tags each cloud within `room`, clear of lettering, lines and `tables`."""
    em = content.em
    obstacles = STRtree([*_drawn(content), *(Polygon(box.corners) for box in tables)])
    changed = shapely.union_all([Polygon(box.grown(_JOIN * em).corners) for box in boxes])
    frames = [Polygon(shape.points).exterior for shape in content.shapes if isinstance(shape, Path)]
    blocks = [Polygon(part.box.corners) for part in content.parts]
    tags: list[Polygon] = []
    for area in shapely.get_parts(changed.buffer(-_INSET * em, join_style="mitre")):
        ring = tuple((x, y) for x, y in area.exterior.coords)
        content.path(clouds.LAYER, clouds.cloud(ring, _ARCS * em), closed=True)
        other_blocks = [block for block in blocks if not block.intersects(area)]  # a tag there would seem to be theirs
        centre, size = _tag_place(area, obstacles, frames, [*tags, *other_blocks], room, code, em)
        tag = Figure(size * content.scale, content.display)
        clouds.draw_tag(tag, code, centre)
        content.shapes += tag.shapes
        tags.append(Polygon(tag.box.corners))


def _drawn(content: Figure) -> Iterator[Polygon | LineString]:
    """The lettering and the lines of a sheet's blocks, without their frames."""
    for part in content.parts:
        for shape, offset in part.figure.flattened(part.offset):
            if isinstance(shape, Text):
                yield Polygon(np.add(shape.corners, offset))
            elif isinstance(shape, Dimension):
                yield Polygon(np.add(shape.label.corners, offset))
                yield LineString(np.add(shape.points, offset))
            elif isinstance(shape, Path) and len(shape.points) > 1:
                points = (*shape.points, shape.points[0]) if shape.closed else shape.points
                yield LineString(np.add(points, offset))


def _tag_place(
    area: Polygon,
    obstacles: STRtree,
    frames: Sequence[LineString],
    taken: Sequence[Polygon],
    room: Box,
    code: str,
    em: float,
) -> tuple[Point, float]:
    """The centre and the size of a tag in the nearest clear place to a cloud, by choice at its top right corner.

    One of the `frames` may cross its triangle, but not its lettering.
    """
    corner = area.bounds[2], area.bounds[3]
    frame_lines = shapely.union_all(frames)
    kept_clear = shapely.union_all(taken)
    for gap in _TAG_GAPS:
        for size in _TAG_SIZES:
            width, height = clouds.tag_size(code, size * em)
            centres = _places_beside(area, width / 2 + gap * em, height / 2 + gap * em, em)
            triangle = (-width / 2, -height / 2), (width / 2, -height / 2), (0.0, height / 2)
            triangles = shapely.polygons(centres[:, np.newaxis] + np.array(triangle))
            is_clear = shapely.within(triangles, Polygon(room.corners)) & ~shapely.intersects(triangles, kept_clear)
            is_clear[obstacles.query(triangles, "intersects")[0]] = False
            xs, ys = centres.T
            lettering = shapely.box(xs - width / 4, ys - 0.45 * height, xs + width / 4, ys - 0.1 * height)
            is_clear &= ~shapely.intersects(lettering, frame_lines)
            if is_clear.any():
                clear = centres[is_clear]
                x, y = clear[np.argmin(np.hypot(*(clear - corner).T))].tolist()
                return (x, y), size
    return corner, 1.0


def _places_beside(area: Polygon, across: float, up: float, step: float) -> np.ndarray:
    """Points `step` apart on rings just inside and just outside the box round an area, mm."""
    left, bottom, right, top = area.bounds
    across += step / 2
    up += step / 2
    rings = [shapely.box(left - across, bottom - up, right + across, top + up).exterior]
    if right - left > 2 * across and top - bottom > 2 * up:
        rings.append(shapely.box(left + across, bottom + up, right - across, top - up).exterior)
    return shapely.get_coordinates(shapely.segmentize(rings, step))
