"""The dimensioned sketch at the head of a calculation: a footing in plan and section, or a strap's free body."""

import math
from collections.abc import Callable, Iterable

from bimfooting.model.calculation import FootingSketch, FreeBody
from bimfooting.model.formula import Figure
from bimfooting.model.geometry import Box, Point, on_axes
from bimfooting.write.display import Display
from bimfooting.write.report.arithmetic import with_unit
from bimfooting.write.report.symbols import written
from bimfooting.write.svg import Picture

_INK, _GREY, _BLUE, _RED = "#222222", "#8a8a8a", "#1f5fa8", "#b5361c"
_CONCRETE, _UPPER, _SUPPORT, _FILL = "#f1f1ee", "#e0e0dc", "#c4c4c0", "#f6ecd4"
_DASHES = {"M": "", "V": "1.2 0.6"}  # of the sections for bending and for shear
_LETTERS = 1.6
_WIDTH = 88.0  # of the picture, mm
_GREATEST_HEIGHT = 27.0  # of a plan, mm
_MARGIN = 7.0  # for dimensions, mm
_STUB = 2.5  # of a column, above its base, mm on paper
_LONG = 1.9  # the length over the width from which a section goes under its plan, and not beside it

_ToPicture = Callable[[Iterable[Point]], list[Point]]


def _placed(origin: Point, at: Point, scale: float) -> _ToPicture:
    """How points go on to a picture, so that `origin` lands `at` a place on it."""
    return lambda points: [(at[0] + (x - origin[0]) * scale, at[1] + (y - origin[1]) * scale) for x, y in points]


def _dimension(picture: Picture, start: Point, end: Point, words: str, side: int = 1) -> None:
    """A level or upright dimension, with its words above it or to its left; or opposite, with a `side` of -1."""
    ticks = "".join(picture.outline([(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)]) for x, y in (start, end))
    picture.draw(picture.outline([start, end]) + ticks, _INK, 0.12)
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    if abs(end[0] - start[0]) >= abs(end[1] - start[1]):
        picture.text(words, (x, y + 1.5 * side), _LETTERS, "centre", _INK)
    else:
        picture.text(words, (x - 1.5 * side, y), _LETTERS, "centre", _INK, 90.0)


def footing_sketch(sketch: FootingSketch, display: Display) -> Picture:
    """A footing's plan and its section along x, with the sections and the perimeter that its calculation works."""
    box = Box.around(sketch.plan)
    length, width = box.size
    top = max(sketch.fill, *(support.top for support in sketch.supports))
    if sketch.is_strip:
        return _strip_sketch(sketch, top, display)
    if length > _LONG * width:
        scale = min((_WIDTH - 3 * _MARGIN) / length, 1.4 * _GREATEST_HEIGHT / (width + top))
        section_at = _MARGIN, 1.0
        plan_at = _MARGIN, 1.0 + top * scale + _STUB + _MARGIN
    else:
        scale = min((_WIDTH - 5 * _MARGIN) / (2 * length), _GREATEST_HEIGHT / max(width, top))
        plan_at = _MARGIN, _MARGIN - 2
        section_at = 2.5 * _MARGIN + length * scale, _MARGIN
    height = max(plan_at[1] + width * scale + 4, section_at[1] + top * scale + _STUB + 4)
    picture = Picture(_WIDTH, round(height, 1))
    _draw_plan(picture, sketch, _placed(box.low, plan_at, scale), display)
    _draw_section(picture, sketch, _placed((box.low[0], 0.0), section_at, scale), display)
    return picture


def _strip_sketch(sketch: FootingSketch, top: float, display: Display) -> Picture:
    box = Box.around(sketch.plan)
    scale = min((_WIDTH - 4 * _MARGIN) / box.size[0], _GREATEST_HEIGHT / top)
    picture = Picture(_WIDTH, round(top * scale + _MARGIN + _STUB + 6, 1))
    on = _placed((box.low[0], 0.0), (_MARGIN, _MARGIN + 2), scale)
    _draw_section(picture, sketch, on, display)
    (left, bottom), (right, _) = on([(box.low[0], 0.0), (box.high[0], 0.0)])
    for label, _, station in sketch.cuts:
        ((x, y),) = on([(station, sketch.elevation[1][1])])
        picture.draw(picture.outline([(x, bottom - 1), (x, y)]), _BLUE, 0.18, dashes=_DASHES[label])
        picture.text(label, (x, bottom - 2.3), _LETTERS, "centre", _BLUE)
    words = f"{sketch.symbols[0]} = {display.length(box.size[0])}"
    _dimension(picture, (left, bottom - 4.5), (right, bottom - 4.5), words, side=-1)
    return picture


def _draw_plan(picture: Picture, sketch: FootingSketch, on: _ToPicture, display: Display) -> None:
    box = Box.around(sketch.plan)
    picture.draw(picture.outline(on(sketch.plan), True), _INK, 0.25, _CONCRETE)
    for ring in sketch.upper_plans:
        picture.draw(picture.outline(on(ring), True), _INK, 0.12, _UPPER)
    for support in sketch.supports:
        picture.draw(picture.outline(on(support.outline), True), _INK, 0.18, _SUPPORT)
    if sketch.perimeter:
        picture.draw("".join(picture.outline(on(side)) for side in sketch.perimeter), _RED, 0.2)
        x, y = Box.around(on(point for side in sketch.perimeter for point in side)).high
        picture.text("u", (x + 0.4, y + 0.6), _LETTERS, "left", _RED)
    labelled: list[Point] = []
    for label, axis, station in sketch.cuts:
        start, end = on(on_axes(axis, station, edge[1 - axis]) for edge in (box.low, box.high))
        picture.draw(picture.outline([start, end]), _BLUE, 0.18, dashes=_DASHES[label])
        at = end[0] + 1.5 * axis, end[1] + 1.5 * (1 - axis)
        if all(math.dist(at, other) > 1.3 * _LETTERS for other in labelled):
            picture.text(label, at, _LETTERS, "centre", _BLUE)
            labelled.append(at)

    (left, bottom), (right, upper) = on([box.low, box.high])
    sizes = [f"{symbol} = {display.length(size)}" for symbol, size in zip(sketch.symbols, box.size, strict=True)]
    _dimension(picture, (left, bottom - 1.8), (right, bottom - 1.8), sizes[0], side=-1)
    _dimension(picture, (left - 2, bottom), (left - 2, upper), sizes[1])
    x, y = right + 3.5, bottom - 3.5
    picture.draw(picture.outline([(x, y + 3), (x, y), (x + 3, y)]), _GREY, 0.15)
    picture.text("x", (x + 4, y), _LETTERS, "centre", _GREY)
    picture.text("y", (x, y + 4.5), _LETTERS, "centre", _GREY)


def _draw_section(picture: Picture, sketch: FootingSketch, on: _ToPicture, display: Display) -> None:
    box = Box.around(sketch.elevation)
    (left, bottom), (right, concrete), (_, fill) = on([box.low, box.high, (0.0, sketch.fill)])
    edge_depth = sketch.elevation[1][1]
    if sketch.fill > edge_depth:
        picture.draw(picture.outline(Box((left, bottom), (right, fill)).corners, True), fill=_FILL)
        picture.draw(picture.outline([(left - 1, fill), (right + 1, fill)]), _GREY, 0.18)
    picture.draw(picture.outline(on(sketch.elevation), True), _INK, 0.25, _CONCRETE)
    for level in sketch.bar_levels:
        ((_, y),) = on([(0.0, level)])
        picture.draw(picture.outline([(left + 0.6, y), (right - 0.6, y)]), _RED, 0.25)

    named: list[float] = []
    for support in sketch.supports:
        plan = Box.around(support.outline)
        (start, _), (end, top) = on([(plan.low[0], 0.0), (plan.high[0], support.top)])
        has_pedestal = top > concrete + 0.01
        outline = Box((start, concrete), (end, top if has_pedestal else top + _STUB))
        picture.draw(picture.outline(outline.corners, True), _INK, 0.18, _SUPPORT)
        words = f"{support.name[:14]}, {' × '.join(map(display.length, plan.size))}"
        if len(sketch.supports) > 1 or sketch.is_strip:
            words = support.name[:14]
        if all(abs(outline.centre[0] - other) > _LETTERS * len(words) for other in named):
            picture.text(words, (outline.centre[0], max(outline.high[1], fill) + 1.6), _LETTERS, "centre", _INK)
            named.append(outline.centre[0])

    _dimension(picture, (right + 2, bottom), (right + 2, concrete), "", side=-1)
    picture.text(display.length(box.size[1]), (right + 3, (bottom + concrete) / 2), _LETTERS, "left", _INK)
    if edge_depth < box.size[1]:
        ((_, edge),) = on([(0.0, edge_depth)])
        _dimension(picture, (left - 1.5, bottom), (left - 1.5, edge), "")
        picture.text(display.length(edge_depth), (left - 2.5, (bottom + edge) / 2), _LETTERS, "right", _INK)
    if fill > concrete + 2:
        _dimension(picture, (right + 2, concrete), (right + 2, fill), "", side=-1)
        words = f"{display.length(sketch.fill - box.size[1])} fill"
        picture.text(words, (right + 3, (concrete + fill) / 2), _LETTERS, "left", _INK)


def free_body_sketch(body: FreeBody, display: Display) -> Picture:
    """A strap between its footings, with their loads and reactions, the span and the eccentricities."""
    whole = Box.around(corner for box in (body.beam, *(end.footing for end in body.ends)) for corner in box.corners)
    scale = min((_WIDTH - _MARGIN) / whole.size[0], 9.0 / whole.size[1])
    ground = 16.0
    top = ground + whole.size[1] * scale
    picture = Picture(_WIDTH, round(top + 14, 1))
    on = _placed(whole.low, ((_WIDTH - whole.size[0] * scale) / 2, ground), scale)

    def label(figure: Figure) -> str:
        symbol = written(figure.symbol).replace("_{", "").replace("}", "")
        return f"{symbol} = {with_unit(figure.value, figure.unit, display)}"

    def across(station: float) -> float:
        return on([(station, 0.0)])[0][0]

    picture.draw(picture.outline(on(body.beam.corners), True), _INK, 0.25, _UPPER)
    for end in body.ends:
        picture.draw(picture.outline(on(end.footing.corners), True), _INK, 0.25, _CONCRETE)
    picture.text(label(body.weight), (across(body.span.value / 2), top + 2), _LETTERS, "centre", _INK)
    for end in body.ends:
        x, under = across(end.station), across(end.reaction_station)
        _arrow(picture, (x, top + 6), (x, top))
        within = min(max(x, 12.0), _WIDTH - 12.0)
        picture.text(end.name[:20], (within, top + 11), _LETTERS, "centre", _INK)
        picture.text(label(end.load), (within, top + 8), _LETTERS, "centre", _BLUE)
        _arrow(picture, (under, ground - 5), (under, ground))
        picture.text(label(end.reaction), (min(max(under, 12.0), _WIDTH - 12.0), ground - 7), _LETTERS, "centre", _BLUE)
        if end.eccentricity:
            _dimension(picture, (x, ground - 2.5), (under, ground - 2.5), "")
            inward = 1 if end is body.ends[0] else -1
            at, align = (under + 1.5 * inward, ground - 2.5), "left" if inward > 0 else "right"
            picture.text(label(end.eccentricity), at, _LETTERS, align, _INK)
    _dimension(picture, (across(0.0), 4.0), (across(body.span.value), 4.0), label(body.span))
    picture.text(body.combination[:70], (_WIDTH / 2, 1.5), _LETTERS, "centre", _GREY)
    return picture


def _arrow(picture: Picture, tail: Point, tip: Point) -> None:
    """An upright force."""
    x, y = tip
    back = y + (1.5 if tail[1] > y else -1.5)
    picture.draw(picture.outline([tail, (x, back)]), _BLUE, 0.3)
    picture.draw(picture.outline([tip, (x - 0.6, back), (x + 0.6, back)], True), fill=_BLUE)
