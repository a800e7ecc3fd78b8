"""Revision clouds, and the triangles that tag them."""

import math
from collections.abc import Iterator
from itertools import pairwise

import shapely
from shapely import Polygon

from bimfooting.model.geometry import Box, Frame, Point, Ring, angle_between
from bimfooting.model.result import DesignResult
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.plan_space import PlanSpace, Wording, places_round
from bimfooting.write.drawing.text_metrics import text_width

LAYER = "REVISIONS"

# In heights of text.
_ARC = 2.2
_RISE = 0.45
_CLEAR = 0.8
_TAG_TEXT = 0.8
_POINTS_IN_AN_ARC = 5


def cloud(ring: Ring, em: float) -> Ring:
    """A ring of small arcs that bulge out of an outline. `em` is the height of the usual lettering, mm."""
    outline = shapely.orient_polygons(Polygon(ring)).exterior
    arcs = max(6, round(outline.length / (_ARC * em)))
    cusps = outline.interpolate([number / arcs for number in range(arcs + 1)], normalized=True)
    points = []
    for start, end in pairwise((x, y) for x, y in shapely.get_coordinates(cusps).tolist()):
        chord = Frame(*start, angle_between(start, end))
        for number in range(_POINTS_IN_AN_ARC):
            turn = math.pi * number / _POINTS_IN_AN_ARC
            points.append(
                chord.to_world((math.dist(start, end) * (1 - math.cos(turn)) / 2, -_RISE * em * math.sin(turn)))
            )
    return tuple(points)


def tag_size(code: str, em: float) -> Point:
    """The width and the height of the triangle round a revision's code, mm."""
    width = text_width(code, _TAG_TEXT * em)
    return 1.7 * width + 1.9 * em, 3.4 * em


def draw_tag(figure: Figure, code: str, centre: Point) -> None:
    """Draws a revision's code in a triangle."""
    width, height = tag_size(code, figure.em)
    x, y = centre
    bottom = y - height / 2
    figure.path(LAYER, ((x - width / 2, bottom), (x + width / 2, bottom), (x, bottom + height)), closed=True)
    figure.text(code, (x, bottom + 0.7 * figure.em), "centre", _TAG_TEXT, LAYER)


def draw_clouds(space: PlanSpace, foundation: DesignResult, window: Box) -> list[Box]:
    """Clouds whatever has been added, changed or removed in a window of the plan. Returns the box round each cloud."""
    em = space.figure.em
    changed = shapely.union_all([Polygon(ring).buffer(0) for ring in _changed_outlines(foundation)])
    clouded = changed.intersection(Polygon(window.corners)).buffer(_CLEAR * em, join_style="mitre", mitre_limit=1.5)
    boxes = []
    for part in shapely.get_parts(clouded):
        if part.area:
            points = cloud(tuple((x, y) for x, y in part.exterior.coords), em)
            space.draw(LAYER, points, closed=True)
            boxes.append(Box.around(points))
    return boxes


def tag_clouds(space: PlanSpace, foundation: DesignResult, clouds: list[Box], window: Box) -> None:
    """Tags each cloud with the revision's code, and says which footings have moved, how far, and which have gone."""
    em = space.figure.em
    code = foundation.revision.code
    size = tag_size(code, em)
    for box in clouds:
        gap = 0.1 * em
        patch = None
        while patch is None:
            patch = space.find(size, Frame(0.0, 0.0), places_round(box, size, gap))
            gap += em
        space.take(patch)
        draw_tag(space.figure, code, patch.frame.origin)
    for words, outline in _remarks(foundation, space.figure.display):
        box = Box.around(outline)
        if window.margin_around([box.centre]) >= 0:
            label = [Wording(LAYER, words, _TAG_TEXT)]
            places = box.centre, *places_round(box, space.size_of(label), (_CLEAR + 2 * _RISE) * em)
            if not space.write_at(label, Frame(0.0, 0.0), places):
                space.write_with_leader(label, Frame(*box.centre))


def _remarks(foundation: DesignResult, display: Display) -> Iterator[tuple[str, Ring]]:
    """What a cloud alone does not show, with the outline that it is said of: a move, or a member that has gone."""
    changes = foundation.revision.changes
    moves = {(change.mark, change.supports): change.moved for change in changes}
    for member in foundation.members:
        moved = moves.get((member.mark, member.supports))
        if moved and member.role == "base":
            yield f"{member.mark} MOVED {display.length(moved)}", member.outline
    for change in changes:
        if change.earlier_outline:
            yield f"{change.earlier_mark} REMOVED", change.earlier_outline


def _changed_outlines(foundation: DesignResult) -> Iterator[Ring]:
    """Where each member that has changed now is, and where each that has gone was."""
    changes = foundation.revision.changes
    changed = {(change.mark, change.supports) for change in changes}
    yield from (member.outline for member in foundation.members if (member.mark, member.supports) in changed)
    yield from (change.earlier_outline for change in changes if change.earlier_outline)
